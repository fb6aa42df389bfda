# SPDX-License-Identifier: GPL-2.0-only
"""report.html: one file that opens offline."""

import base64
import importlib
import shlex
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple, Optional, Sequence

from ..analysis.result import StudyResult
from ..support.text import count, format_cell, printable
from . import tables, text
from .contents import choose_metrics, is_equal, list_comparisons
from .rounding import Rounded, round_difference, round_estimate, round_relative
from .sentences import describe_comparison
from .wording import Wording

MOST_ROWS = 2000
FIRST_SENTENCES = 24  # the others are folded away
FIRST_METRICS = 12  # in the table that stands for figures, where there are none


class Picture(NamedTuple):
    caption: str
    stem: str  # of its files
    png: bytes
    is_difference: bool

    def encode(self) -> str:
        return base64.b64encode(self.png).decode()


class Section(NamedTuple):
    title: str
    table: tables.Table
    file: str = ""  # that has all of its rows
    size: int = 0  # how many those are


def _split(number: Optional[Rounded]) -> tuple[str, str]:
    return (number.format_value(), number.format_interval() or "-") if number else ("-", "-")


def _locate(wording: Wording, parameters: Any) -> list[str]:
    return [wording.name_value(name, parameters[name]) for name in wording.result.axes]


def _tabulate_means(wording: Wording, names: Sequence[str]) -> Section:
    result = wording.result
    found = [(name, point) for name in names for point in result.points if name in point.intervals]
    rows: list[tables.Row] = []
    for name, point in found[:MOST_ROWS]:
        each, scale = point.intervals[name], wording.choose_scale(wording.get_subject(name))
        mean = round_estimate(each.mean, each.low, each.high, scale.factor, digits=10)
        rows.append(
            (*_locate(wording, point.parameters), wording.entitle(name), *_split(mean), each.n)
        )
    header = [*wording.entitle_parameters(result.axes), "Metric", "Mean", "Interval", "Runs"]
    return Section(
        f"Means, with {wording.method}", tables.Table(header, rows), "summary.csv", len(found)
    )


def _tabulate_differences(wording: Wording) -> Section:
    result = wording.result
    order = {name: index for index, name in enumerate(result.metrics)}
    rows: list[tables.Row] = []
    for comparison in sorted(result.comparisons, key=lambda each: order[each.metric])[:MOST_ROWS]:
        each, scale = comparison.estimate, wording.choose_scale(
            wording.get_subject(comparison.metric)
        )
        rows.append(
            (
                *_locate(wording, comparison.parameters),
                wording.entitle(comparison.metric),
                *_split(round_difference(each, scale.factor)),
                *_split(round_relative(each)),
                each.settled or each.differs,
                each.n,
                each.runs_needed,
            )
        )
    titles = "Metric,Difference,Interval,Relative (%),Interval,Differs,Runs,Runs needed".split(",")
    return Section(
        f"Differences from {wording.describe_baseline()}, together at {wording.level}",
        tables.Table([*wording.entitle_parameters(result.axes), *titles], rows),
        "comparisons.csv",
        len(result.comparisons),
    )


def _choose_answer(wording: Wording, has_figures: bool) -> Optional[Section]:
    result = wording.result
    if result.verification:
        return Section("The two generators", tables.make_verification(result.verification))
    most = max(1, FIRST_METRICS // len(result.points))
    return (
        None
        if has_figures and result.axes
        else _tabulate_means(wording, choose_metrics(result, most))
    )


def _list_sentences(wording: Wording) -> tuple[list[str], int]:
    """Also return how many comparisons are open. Those of a series are left to the table."""
    chosen = list_comparisons(wording.result)
    sentences = [describe_comparison(wording, each) for each in chosen]
    unresolved = sum(
        not sentence and not is_equal(each) for sentence, each in zip(sentences, chosen)
    )
    return list(filter(None, sentences))[:MOST_ROWS], unresolved


def _merge_findings(result: StudyResult) -> dict[str, list[str]]:
    merged = defaultdict(list)
    for finding in result.findings:
        merged[finding.kind.value].append(finding.message)
    return merged


def format_page(wording: Wording, pictures: Sequence[Picture], notes: Sequence[str]) -> str:
    jinja2: Any = importlib.import_module("jinja2")  # optional for replicate and verify
    environment = jinja2.Environment(
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: printable(value)
        if type(value) is str
        else value,  # not a macro's HTML
    )
    environment.filters.update(cell=format_cell, counted=count)
    template = environment.from_string(Path(__file__).with_name("page.html").read_text("utf-8"))
    result, plan = wording.result, wording.result.plan
    sections = [_tabulate_means(wording, list(result.metrics))]
    sections += [_tabulate_differences(wording)] if plan.baseline else []
    sentences, unresolved = _list_sentences(wording)
    return str(
        template.render(
            result=result,
            verb=plan.verb,
            program=Path(plan.command[0]).name,
            runs=text.describe_runs(result),
            level=wording.level,
            verdict=text.describe_verdict(result),
            figures=[each for each in pictures if not each.is_difference],
            differences=[each for each in pictures if each.is_difference],
            answer=_choose_answer(wording, bool(pictures)),
            sentences=sentences[:FIRST_SENTENCES],
            more_sentences=sentences[FIRST_SENTENCES:],
            unresolved=unresolved,
            findings=_merge_findings(result),
            notes=[*result.notes, *notes],
            sections=[each for each in sections if each.table.rows],
            command=shlex.join(["stochastic", *plan.typed] if plan.typed else plan.command),
            varied={
                name: ", ".join(dict.fromkeys(point.parameters[name] for point in plan.points))
                for name in plan.axes
            },
        )
    )
