# SPDX-License-Identifier: GPL-2.0-only
"""Finds the metrics that --metric asks for, and explains an empty result."""

import fnmatch
import os
import shlex
from collections import defaultdict
from dataclasses import replace
from typing import Mapping, NamedTuple, Optional, Sequence

from ..execution import outputs
from ..plan.reading_plan import ReadingPlan
from ..reading.run_reader import RunReader
from ..reading.units import split_unit
from ..support.text import list_some
from .naming import Catalogue, Doubt, Metric, Refusal
from .tally import Tally

NOT_RESULTS = (".pcap", ".pcapng", ".tr", ".png", ".pdf", ".eps", ".db")
EXPLAINING = ("crowded", "unreadable_result", "reader_failed")  # why a run gave nothing


class Selection(NamedTuple):
    metrics: list[Metric]
    refusals: dict[int, list[Refusal]]  # by point
    error: Optional[str]


def matches(name: str, wish: str) -> bool:
    """Brackets stand for themselves, or else for a choice of characters."""
    return (
        name == wish
        or fnmatch.fnmatchcase(name, wish.replace("[", "[[]"))
        or ("[" in wish and fnmatch.fnmatchcase(name, wish))
    )


def find_metrics(metrics: Mapping[str, Metric], wish: str) -> list[str]:
    """A name without labels stands for all that have them, unless a metric has just that name."""
    named = [
        name
        for name, metric in metrics.items()
        if wish in (name, metric.alias)
        or not metric.is_key
        and (matches(name, wish) or metric.alias and matches(metric.alias, wish))
    ]
    return named or [
        name
        for name, metric in metrics.items()
        if not metric.is_key
        and (wish == metric.series or matches(metric.base, split_unit(wish)[0]))
    ]


def _find_refusals(catalogue: Catalogue, wish: str, has_metrics: bool) -> list[Refusal]:
    stem = _find_stem(wish)
    found = [
        each for each in catalogue.refusals if matches(each.base, stem) or matches(stem, each.base)
    ]
    if found or has_metrics or "#" not in wish:
        return found
    # The K-th value of a name that has labels, and whose order changes.
    points = {
        part.point
        for metric in catalogue.metrics.values()
        for part in metric.parts
        if metric.base == stem and "[" in metric.series
    }
    return [Refusal(point, wish, Doubt.LABELS, True) for point in sorted(points)]


def _find_stem(wish: str) -> str:
    return wish.partition("[")[0].partition("#")[0]


def select(catalogue: Catalogue, tallies: Sequence[Tally], plan: ReadingPlan) -> Selection:
    example = next(tally for tally in tallies if tally.facts.succeeded)
    is_explained = not catalogue.metrics and any(
        kind in EXPLAINING for tally in tallies for kind, _ in tally.facts.problems
    )
    names: set[str] = set()
    refusals, error = [], None
    if not plan.metrics:
        names = {name for name, metric in catalogue.metrics.items() if not metric.is_key}
        refusals = catalogue.refusals
    for wish in plan.metrics:
        found = find_metrics(catalogue.metrics, wish)
        refused = _find_refusals(catalogue, wish, bool(found))
        if not (found or refused or is_explained):
            akin = [
                name for name, each in catalogue.metrics.items() if each.base == _find_stem(wish)
            ]
            hint = f"the names are {list_some(akin, 20)}" if akin else describe_names(example, plan)
            error = f"--metric={wish}: no run gave it; {hint}"
        names.update(found)
        refusals += refused
    if not (names or refusals or error):
        hint = "see the findings" if is_explained else describe_files(example, plan)
        error = f"no metric: {hint}"
    by_point = defaultdict(list)
    for refusal in refusals:
        by_point[refusal.point].append(refusal)
    return Selection(
        [metric for name, metric in catalogue.metrics.items() if name in names], by_point, error
    )


def describe_names(tally: Tally, plan: ReadingPlan) -> str:
    """Say what a run did give, for someone who asked for something else."""
    run = tally.facts.succeeded[0]
    found = RunReader(replace(plan, metrics=()), is_glance=True).read(
        tally.store.path(run), tally.store.result(run) or {"run": run}
    )
    names = list(dict.fromkeys(reading.tag.name for reading in found.readings))
    return f"the names are {list_some(names, 20)}" if names else describe_files(tally, plan)


def describe_files(tally: Tally, plan: ReadingPlan) -> str:
    run = tally.store.path(tally.facts.succeeded[0])
    files = outputs.list_outputs(run)
    unread: Sequence[str] = [
        name
        for name, path in files.items()
        if os.path.getsize(path)
        and not name.endswith(NOT_RESULTS)
        and not outputs.matches(name, plan.results)
    ]
    wrote = f"the run wrote {list_some(list(files), 12)}" if files else "the run wrote no file"
    if unread:
        return f"{wrote}; read one with --results {shlex.quote(unread[0])}, or with --reader"
    return (
        f"{wrote}; print name=value lines, a table or JSON (see {run}/stdout), or give a "
        "--pattern that matches, or a --reader"
    )
