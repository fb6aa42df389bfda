# SPDX-License-Identifier: GPL-2.0-only
"""The report of a study, for the terminal."""

from collections import Counter
from typing import Sequence

from ..analysis.gathering import Study
from ..support.text import Json, count, paragraph, ranges, remarks, table
from . import tables

MOST_METRICS = 40  # beyond it, a summary takes the place of the table
SUMMARY_ROWS = 14
MOST_ROWS = 200
MOST_REMARKS = 6


def describe_runs(report: Json) -> str:
    runs = ranges([report["first_run"]]) + f"-{report['first_run'] + report['runs'] - 1}"
    return f"seed {ranges(report['seeds'], most=3)}, runs {runs}"


def describe_verdict(report: Json) -> str:
    return {
        "differ": "The results depend on the generator. A third one will show which is at fault.",
        "inconclusive": "No difference was found, but the findings leave that in doubt.",
        "agree": f"No difference was found in {count(len(tables.list_own(report['metrics'])), 'metric')}. "
                 f"With {(1 - report['alpha']) * 100:g}% confidence for all at once, the means differ "
                 "by no more than the last column; four times the runs would about halve it.",
    }[report["verdict"]]


def choose_headline(study: Study, most: int) -> list[str]:
    """Return the metrics to show if not all fit: those that vary, and some of every name."""
    sizes = Counter(metric.base for metric in study.metrics.values())
    seen: Counter[str] = Counter()

    def rank(name: str) -> tuple[bool, int, int]:
        intervals = {sample.intervals.get(name) for sample in study.samples} - {None}
        is_constant = len(intervals) == 1 and not any(each and each.half_width for each in intervals)
        base = study.metrics[name].base
        seen[base] += 1
        return is_constant, seen[base] if sizes[base] > 4 else 1, sizes[base]

    chosen = set(sorted(study.metrics, key=rank)[:most])
    return [name for name in study.metrics if name in chosen]


def _format_table(study: Study, whole: tables.Table, file: str, most_metrics: int) -> list[str]:
    column = 0 if study.plan.verb == "verify" else len(study.plan.axes)
    rows = whole.rows
    if len(study.metrics) > most_metrics:
        shown = set(choose_headline(study, max(1, SUMMARY_ROWS // len(study.samples))))
        rows = [row for row in rows if row[column] in shown]
    rows = rows[:MOST_ROWS]
    header = ["+-" if name == "half_width" else name.replace("_", " ") if index >= column else name
              for index, name in enumerate(whole.header)]
    lines = [table(header, rows)] if rows else []
    if len(rows) < len(whole.rows):
        seen = {row[column] for row in rows}
        rest = Counter(metric.base for name, metric in study.metrics.items() if name not in seen)
        names = ", ".join(f"{base} ({size})" if size > 1 else base for base, size in list(rest.items())[:8])
        lines.append(paragraph(f"{count(len(whole.rows) - len(rows), 'more row')} in "
                               f"{study.plan.directory / file}" + (
                                   f": {names}{', ...' * (len(rest) > 8)}. Choose with --metric" if rest else "") + "."))
    return lines


def _format_remarks(study: Study, findings: Sequence[Json], notes: Sequence[str]) -> list[str]:
    """Show the first finding of every kind before the second of any."""
    seen: Counter[str] = Counter()
    ranked = []
    for finding in findings:
        ranked.append((seen[finding["kind"]], finding))
        seen[finding["kind"]] += 1
    shown = [finding for _, finding in sorted(ranked, key=lambda each: each[0])]
    shown = shown[:max(MOST_REMARKS, len(seen))]
    hidden = len(findings) - len(shown) + len(notes[MOST_REMARKS:])
    return remarks(shown, notes[:MOST_REMARKS]) + [
        f"{hidden} more findings and notes are in {study.plan.directory / 'report.html'}."] * bool(hidden)


def format_study(study: Study, report: Json) -> str:
    plan = study.plan
    most = MOST_METRICS if plan.verb != "sweep" or plan.reading.metrics else max(
        1, MOST_METRICS // len(study.samples))
    if plan.verb == "verify":
        lines = [f"{describe_runs(report).capitalize()}; false alarms in at most "
                 f"{plan.alpha * 100:g}% of such comparisons",
                 *_format_table(study, tables.make_verification(report), "summary.csv", most)]
    else:
        lines = [f"{report['generator']}, {describe_runs(report)}; {plan.confidence * 100:g}% Student "
                 "intervals", *_format_table(study, tables.make_summary(study), "summary.csv", most)]
    if plan.baseline and report.get("comparisons"):
        lines += ["", paragraph(f"Minus {'='.join(plan.baseline)}, paired by run; the intervals hold "
                                f"together at {plan.confidence * 100:g}%"),
                  *_format_table(study, tables.make_comparisons(study, report), "comparisons.csv", most)]
    lines += _format_remarks(study, report["findings"], report["notes"])
    if plan.verb == "verify" and not study.error:
        lines.append(paragraph(describe_verdict(report)))
    if report["methods"]:
        lines.append(paragraph(f"For a methods section: {report['methods']}"))
    return "\n".join(lines)
