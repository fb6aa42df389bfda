# SPDX-License-Identifier: GPL-2.0-only
"""The report of a study, for the terminal."""

from collections import Counter

from ..analysis.result import StudyResult
from ..support.finding import Finding, format_remarks
from ..support.text import count, list_some, paragraph, printable, ranges, table
from . import tables
from .headline import choose_headline

MOST_METRICS = 40  # beyond it, a summary takes the place of the table
SUMMARY_ROWS = 14
MOST_ROWS = 200
MOST_REMARKS = 6
TITLES = {
    "half_width": "+-",
    "variance_reduction": "variance reduction",
    "runs_needed": "runs needed",
}


def describe_runs(result: StudyResult) -> str:
    return (
        f"seed {ranges(result.randomness.seeds, most=3)}, runs {result.runs[0]}-{result.runs[-1]}"
    )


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


def _format_table(result: StudyResult, whole: tables.Table, file: str) -> list[str]:
    column = len(result.plan.axes)  # of the metric's name
    rows = whole.rows
    is_chosen = bool(result.plan.reading.metrics)
    if len(result.metrics) > 1 and len(result.metrics if is_chosen else rows) > MOST_METRICS:
        shown = set(choose_headline(result, max(1, SUMMARY_ROWS // len(result.points))))
        rows = [row for row in rows if row[column] in shown]
    rows = rows[:MOST_ROWS]
    header = [*whole.header[:column], *(TITLES.get(name, name) for name in whole.header[column:])]
    lines = [table(header, rows)] if rows else []
    if len(rows) < len(whole.rows):
        seen = {row[column] for row in rows}
        rest = Counter(metric.base for name, metric in result.metrics.items() if name not in seen)
        text = (
            f"{count(len(whole.rows) - len(rows), 'more row')} in {result.plan.directory / file}."
        )
        if rest:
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
        lines = [
            printable(
                f"{' + '.join(result.randomness.generators)}, {runs}; {level} Student intervals"
            )
        ]
        lines += _format_table(result, tables.make_summary(result), "summary.csv")
    if plan.baseline and result.comparisons:
        lines += [
            "",
            paragraph(
                f"Minus {'='.join(plan.baseline)}, paired by run; the intervals "
                f"hold together at {level}"
            ),
        ]
        lines += _format_table(result, tables.make_comparisons(result), "comparisons.csv")
    lines += _format_remarks(result)
    if verdict := describe_verdict(result):
        lines.append(paragraph(verdict))
    if result.methods:
        lines.append(paragraph(f"For a methods section: {result.methods}"))
    return "\n".join(lines)
