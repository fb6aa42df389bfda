# SPDX-License-Identifier: GPL-2.0-only
"""The report of a study, for the terminal."""

import math
from collections import Counter
from typing import Mapping, Optional

from ..analysis.comparison import Difference
from ..analysis.result import StudyResult
from ..support.finding import Finding, format_remarks
from ..support.text import count, list_some, paragraph, printable, ranges, table
from . import tables
from .headline import choose_headline, is_total
from .wording import Scale, Wording

MOST_METRICS = 40  # beyond it, a summary takes the place of the table
SUMMARY_ROWS = 14
MOST_ROWS = 200
MOST_REMARKS = 6
MOST_PLACES = 6  # of a percentage


def describe_runs(result: StudyResult) -> str:
    runs = f"run{'s' * (len(result.runs) > 1)} {ranges(result.runs, most=3)}"
    return f"seed {ranges(result.randomness.seeds, most=3)}, {runs}"


def describe_verdict(result: StudyResult) -> str:
    """Return nothing unless two generators were compared."""
    if not (verification := result.verification) or result.error:
        return ""
    metrics = count(len(verification.tests), "metric")
    return {
        "differ": "The results depend on the generator. A third one will show which is at fault.",
        "inconclusive": "No difference was found, but the findings leave that in doubt.",
        "agree": f"No difference was found in {metrics}. With {(1 - verification.alpha) * 100:g}% "
        "confidence for all at once, the means differ by no more than the last column; "
        "four times the runs would about halve it.",
    }[verification.verdict]


def _locate(result: StudyResult, parameters: Mapping[str, str]) -> list[str]:
    return [parameters[name] for name in result.axes]


def _list_scales(result: StudyResult) -> dict[str, Scale]:
    """Only --unit converts here, so that the numbers are otherwise those of the CSV files."""
    wording = Wording(result)
    return {
        name: wording.find_asked_scale(wording.get_subject(name)) or Scale(metric.unit)
        for name, metric in result.metrics.items()
    }


def _format_estimate(scale: Scale, *estimate: Optional[float]) -> list[Optional[str]]:
    """Give a value and its two ends six digits, or as many more as keep two of the width."""
    _, low, high = numbers = [number and number * scale.factor for number in estimate]
    digits = 6
    if low is not None and high is not None and 0 < high - low < math.inf:
        size, width = (math.floor(math.log10(x)) for x in (max(-low, high), high - low))
        digits = min(max(digits, size - width + 2), 17)
    return [None if number is None else f"{number:.{digits}g}" for number in numbers]


def _tabulate_means(result: StudyResult) -> tables.Table:
    rows: list[tables.Row] = [
        (
            *_locate(result, point.parameters),
            name,
            *_format_estimate(scale, each.mean, each.low, each.high),
            each.n,
            scale.unit,
        )
        for name, scale in _list_scales(result).items()
        for point in result.points
        if (each := point.intervals.get(name))
    ]
    titles = ("metric", "mean", "low", "high", "n", "unit")
    return tables.Table(tables.make_header(result.axes, titles), rows)


def _format_relative(each: Difference) -> Optional[str]:
    """Keep two digits of the interval's width, and one of an end that leaves out 0."""
    if each.relative is None:
        return None
    if each.relative_low is None or each.relative_high is None:
        return f"{100 * each.relative:+.3g}%"
    percents = [100 * x for x in (each.relative, each.relative_low, each.relative_high)]
    places = max(0, 1 - math.floor(math.log10(max(percents[2] - percents[1], 1e-9))))
    while each.differs and places <= MOST_PLACES and not all(round(x, places) for x in percents):
        places += 1
    form = f"+.{places}f" if places <= MOST_PLACES else "+.3g"
    share, low, high = (format(x, form) for x in percents)
    return f"{share}% ({low} to {high})"


def _tabulate_comparisons(result: StudyResult) -> tables.Table:
    order = {name: index for index, name in enumerate(result.metrics)}
    scales = _list_scales(result)
    rows: list[tables.Row] = []
    for comparison in sorted(result.comparisons, key=lambda each: order[each.metric]):
        each = comparison.estimate
        rows.append(
            (
                *_locate(result, comparison.parameters),
                comparison.metric,
                *_format_estimate(scales[comparison.metric], each.difference, each.low, each.high),
                scales[comparison.metric].unit,
                _format_relative(each),
                each.settled or each.differs,
                each.variance_reduction and float(f"{each.variance_reduction:.3g}"),
                each.n,
                each.runs_needed,
            )
        )
    verdict = "settled" if result.comparisons[0].estimate.settled else "differs"
    titles = (
        "metric",
        "difference",
        "low",
        "high",
        "unit",
        "relative",
        verdict,
        "variance reduction",
        "n",
        "runs needed",
    )
    return tables.Table(tables.make_header(result.axes, titles), rows)


def _format_table(result: StudyResult, whole: tables.Table, file: str) -> list[str]:
    column = len(result.plan.axes)  # of the metric's name
    rows = whole.rows
    is_chosen = bool(result.plan.reading.metrics)
    if len(result.metrics) > 1 and len(result.metrics if is_chosen else rows) > MOST_METRICS:
        shown = choose_headline(result, max(1, SUMMARY_ROWS // len(result.points)))
        rows = [row for name in shown for row in rows if row[column] == name]
    else:
        rows = sorted(rows, key=lambda row: not is_total(result.metrics[str(row[column])]))
    rows = rows[:MOST_ROWS]
    lines = [table(whole.header, rows)] if rows else []
    if len(rows) < len(whole.rows):
        seen = {row[column] for row in rows}
        rest = Counter(metric.base for name, metric in result.metrics.items() if name not in seen)
        text = (
            f"{count(len(whole.rows) - len(rows), 'more row')} in {result.plan.directory / file}."
        )
        if len({metric.base for metric in result.metrics.values()}) > 1 and rest:
            text += f" Choose with --metric among {list_some(rest, 10)}."
        lines.append(paragraph(text))
    return lines


def _format_remarks(result: StudyResult) -> list[str]:
    """Show the first finding of every kind before the second of any."""
    findings, notes = result.findings, result.notes
    seen: Counter[str] = Counter()

    def rank(finding: Finding) -> int:
        seen[finding.kind] += 1
        return seen[finding.kind]

    shown = sorted(findings, key=rank)[: max(MOST_REMARKS, len(seen))]
    lines = format_remarks(shown, notes[:MOST_REMARKS])
    if hidden := len(findings) + len(notes) - len(lines):
        page = result.plan.directory / "report.html"
        lines.append(paragraph(f"{hidden} more findings and notes are in {page}."))
    return lines


def _describe_looks(result: StudyResult) -> str:
    plan = result.plan.intervals
    looks = f", over up to {len(plan.looks)} looks" if plan.looks[1:] else ""
    return looks + (f"; tolerance {plan.tolerance * 100:g}%" if plan.tolerance else "")


def format_study(result: StudyResult) -> str:
    plan, runs = result.plan, describe_runs(result)
    level = f"{plan.intervals.confidence * 100:g}%"
    if result.verification:
        lines = [
            f"{runs.capitalize()}; false alarms in at most {plan.intervals.alpha * 100:g}% of such "
            "comparisons"
        ]
        lines += _format_table(result, tables.make_verification(result.verification), "summary.csv")
    else:
        generators = " + ".join(result.randomness.generators)
        kind = f"{level} Student intervals, widened for skewness"
        lines = [printable(f"{generators}, {runs}; {kind if result.runs[1:] else 'no intervals'}")]
        lines += _format_table(result, _tabulate_means(result), "summary.csv")
    if plan.baseline and result.comparisons:
        lines += [
            "",
            paragraph(
                f"Minus {'='.join(plan.baseline)}, paired by run; the intervals "
                f"hold together at {level}{_describe_looks(result)}"
            ),
        ]
        lines += _format_table(result, _tabulate_comparisons(result), "comparisons.csv")
    lines += _format_remarks(result)
    if verdict := describe_verdict(result):
        lines.append(paragraph(verdict))
    if result.methods:
        lines.append(paragraph(f"For a methods section: {result.methods}"))
    return "\n".join(lines)
