# SPDX-License-Identifier: GPL-2.0-only
"""The report of a study, for the terminal."""

from collections import Counter
from typing import Sequence

from ..analysis.gathering import Study
from ..support.text import Json, count, list_some, paragraph, printable, ranges, remarks, table
from . import tables

MOST_METRICS = 40  # beyond it, a summary takes the place of the table
SUMMARY_ROWS = 14
MOST_ROWS = 200
MOST_REMARKS = 6
TITLES = {
    "half_width": "+-",
    "variance_reduction": "variance reduction",
    "runs_needed": "runs needed",
}


def describe_runs(report: Json) -> str:
    first = report["first_run"]
    return f"seed {ranges(report['seeds'], most=3)}, runs {first}-{first + report['runs'] - 1}"


def describe_verdict(report: Json) -> str:
    metrics = count(len(tables.list_own(report["metrics"])), "metric")
    return {
        "differ": "The results depend on the generator. A third one will show which is at fault.",
        "inconclusive": "No difference was found, but the findings leave that in doubt.",
        "agree": f"No difference was found in {metrics}. With {(1 - report['alpha']) * 100:g}% "
        "confidence for all at once, the means differ by no more than the last column; "
        "four times the runs would about halve it.",
    }[report["verdict"]]


def choose_headline(study: Study, most: int) -> list[str]:
    """Return the metrics to show if not all fit: those that vary, and some of every name."""
    sizes = Counter(metric.base for metric in study.metrics.values())
    seen: Counter[str] = Counter()

    def rank(name: str) -> tuple[bool, int, int]:
        intervals = {each.intervals[name] for each in study.samples if name in each.intervals}
        is_constant = len(intervals) == 1 and intervals.pop().half_width is None
        base = study.metrics[name].base
        seen[base] += 1
        return is_constant, seen[base] if sizes[base] > 4 else 1, sizes[base]

    chosen = set(sorted(study.metrics, key=rank)[:most])
    return [name for name in study.metrics if name in chosen]


def _format_table(study: Study, whole: tables.Table, file: str) -> list[str]:
    column = len(study.plan.axes)  # of the metric's name
    rows = whole.rows
    is_chosen = bool(study.plan.reading.metrics)
    if len(study.metrics) > 1 and len(study.metrics if is_chosen else rows) > MOST_METRICS:
        shown = set(choose_headline(study, max(1, SUMMARY_ROWS // len(study.samples))))
        rows = [row for row in rows if row[column] in shown]
    rows = rows[:MOST_ROWS]
    header = [*whole.header[:column], *(TITLES.get(name, name) for name in whole.header[column:])]
    lines = [table(header, rows)] if rows else []
    if len(rows) < len(whole.rows):
        seen = {row[column] for row in rows}
        rest = Counter(metric.base for name, metric in study.metrics.items() if name not in seen)
        text = f"{count(len(whole.rows) - len(rows), 'more row')} in {study.plan.directory / file}."
        if rest:
            text += f" Choose with --metric among {list_some(rest, 10)}."
        lines.append(paragraph(text))
    return lines


def _format_remarks(study: Study, findings: Sequence[Json], notes: Sequence[str]) -> list[str]:
    """Show the first finding of every kind before the second of any."""
    seen: Counter[str] = Counter()

    def rank(finding: Json) -> int:
        seen[finding["kind"]] += 1
        return seen[finding["kind"]]

    shown = sorted(findings, key=rank)[: max(MOST_REMARKS, len(seen))]
    lines = remarks(shown, notes[:MOST_REMARKS])
    if hidden := len(findings) + len(notes) - len(lines):
        page = study.plan.directory / "report.html"
        lines.append(paragraph(f"{hidden} more findings and notes are in {page}."))
    return lines


def format_study(study: Study, report: Json) -> str:
    plan, runs = study.plan, describe_runs(report)
    level = f"{plan.confidence * 100:g}%"
    if plan.verb == "verify":
        lines = [
            f"{runs.capitalize()}; false alarms in at most {plan.alpha * 100:g}% of such "
            "comparisons"
        ]
        lines += _format_table(study, tables.make_verification(report), "summary.csv")
    else:
        lines = [printable(f"{report['generator']}, {runs}; {level} Student intervals")]
        lines += _format_table(study, tables.make_summary(study), "summary.csv")
    if plan.baseline and report["comparisons"]:
        lines += [
            "",
            paragraph(
                f"Minus {'='.join(plan.baseline)}, paired by run; the intervals "
                f"hold together at {level}"
            ),
        ]
        lines += _format_table(study, tables.make_comparisons(study, report), "comparisons.csv")
    lines += _format_remarks(study, report["findings"], report["notes"])
    if plan.verb == "verify" and not study.error:
        lines.append(paragraph(describe_verdict(report)))
    if report["methods"]:
        lines.append(paragraph(f"For a methods section: {report['methods']}"))
    return "\n".join(lines)
