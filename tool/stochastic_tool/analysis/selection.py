# SPDX-License-Identifier: GPL-2.0-only
"""Finds the metrics that --metric asks for, and explains an empty result."""

import filecmp
from collections import defaultdict
from typing import NamedTuple, Optional, Sequence

from ..execution import outputs
from ..plan.probe_plan import MEASURE
from ..plan.reading_plan import ReadingPlan, Window
from ..support.text import list_some, matches
from . import hints
from .asides import Aside, list_asides
from .line_hints import describe_unread_lines
from .naming import Catalogue, Doubt, Metric, Refusal
from .settings import is_setting
from .tally import Tally
from .wishes import find_wished

# Why a run gave nothing.
EXPLAINING = ("crowded", "unreadable_result", "reader_failed", "empty_file")


class Selection(NamedTuple):
    metrics: list[Metric]
    refusals: dict[int, list[Refusal]]  # by point
    error: Optional[str]
    notes: list[str]
    asides: list[Aside]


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


def _varies(metric: Metric) -> bool:
    """What is no number counts as one value."""
    return len({repr(number) for part in metric.parts for number in part.column.numbers}) > 1


def _do_files_vary(tally: Tally, globs: Sequence[str]) -> bool:
    """Compare these files alone in the first runs. An animation may differ where no result does."""
    if len(tally.facts.digests) < 2:
        return False
    runs = [
        [path for name, path in files.items() if name in globs or outputs.matches(name, globs)]
        for files in map(outputs.list_outputs, map(tally.store.path, tally.facts.succeeded[:10]))
    ]
    return any(
        len(paths) != len(runs[0])
        or not all(filecmp.cmp(*pair, shallow=False) for pair in zip(paths, runs[0]))
        for paths in runs[1:]
    )


def _check_options(tallies: Sequence[Tally], plan: ReadingPlan) -> Optional[str]:
    """An option that does nothing would leave numbers that look as if it had."""
    if unseen := sorted(tallies[0].identity.unseen if tallies[0].identity else ()):
        return f"--key={unseen[0]}: the first runs have no such name or column"
    if plan.window != Window() and not any(each.facts.has_time for each in tallies):
        return "--from, --to and --every need values that have a time, and none has"
    for glob in plan.flows:
        causes = [
            cause
            for tally in tallies
            for (_, cause), runs in tally.facts.problems.items()
            if cause.startswith(f"no flow matches --flows {glob};")
            for _ in runs
        ]
        if len(causes) >= sum(len(tally.facts.succeeded) for tally in tallies):
            return causes[0]
    return None


def _explain(tallies: Sequence[Tally]) -> Optional[str]:
    problems = [each for tally in tallies for each in tally.facts.problems if each[0] in EXPLAINING]
    if not problems:
        return None
    return "see the findings" if problems[0][0] == "crowded" else problems[0][1]


def select(catalogue: Catalogue, tallies: Sequence[Tally], plan: ReadingPlan) -> Selection:
    explanation = None if catalogue.metrics else _explain(tallies)
    unread = hints.find_unread(tallies, plan)
    names: set[str] = set()
    refusals, error, notes = [], None, []
    settings: list[str] = []
    if not plan.metrics:
        results = {name: each for name, each in catalogue.metrics.items() if not each.is_key}
        settings = [name for name, metric in results.items() if is_setting(metric, tallies)]
        if settings:
            notes.append(f"left out as settings that the program echoes: {list_some(settings)}.")
        names, refusals = set(results).difference(settings), catalogue.refusals
        files = unread.names if unread.options else unread.records
        if (
            names
            and files
            and MEASURE not in tallies[0].point.settings
            and not any(_varies(results[name]) for name in names)
            and any(_do_files_vary(tally, files) for tally in tallies)
        ):
            fixed, names = [name for name in results if name in names], set()
            notes.append(
                "the files differ, so these are left out, whose numbers do not: "
                f"{list_some(fixed)}. If one is a result, name it with --metric."
            )
    asides = list(list_asides(catalogue, settings))
    for wish in plan.metrics:
        found = find_wished(catalogue.metrics, wish, plan.repeated)
        found = found or _find_keys(catalogue, asides, wish)
        refused = _find_refusals(catalogue, wish, bool(found))
        if not (found or refused or explanation):
            others = _describe_others(catalogue, wish, tallies, plan, unread)
            error = f"--metric={wish}: no run gave it; {others}"
        names.update(found)
        refusals += refused
    if not (names or refusals or error):
        error = f"no metric: {_explain(tallies) or hints.describe_nothing(tallies, unread)}"
    elif not error and (error := _check_options(tallies, plan)):
        names, refusals = set(), []
    if not (names or error or plan.metrics or MEASURE in tallies[0].point.settings):
        notes.append("no metric is left; for UDP or TCP traffic, --measure flows needs none.")
    if (error or not plan.metrics) and (lines := describe_unread_lines(tallies, plan)):
        notes.insert(0, f"{lines}.")
    if unread.names and unread.describe() not in (error or ""):
        notes.insert(0, f"{unread.describe()}.")
    by_point = defaultdict(list)
    for refusal in refusals:
        by_point[refusal.point].append(refusal)
    chosen = [metric for name, metric in catalogue.metrics.items() if name in names]
    asides = [each for each in asides if not plan.metrics or _is_wished(each, plan.metrics)]
    return Selection(chosen, by_point, error, notes, asides)


def _is_wished(aside: Aside, wishes: Sequence[str]) -> bool:
    """A name without labels stands for a key's values, but not for what has other names too."""
    names = [aside.metric.name, *[aside.metric.base] * (aside.role == "key")]
    return any(matches(name, wish) for name in names for wish in wishes)


def _find_keys(catalogue: Catalogue, asides: Sequence[Aside], wish: str) -> list[str]:
    """Return what a release gave for this wish, if there is no result to give for it."""
    wished = {each.metric.name for each in asides if _is_wished(each, [wish])}
    return [
        name
        for name, metric in catalogue.metrics.items()
        if wished.intersection((name, *metric.aliases))
    ]


def _describe_others(
    catalogue: Catalogue,
    wish: str,
    tallies: Sequence[Tally],
    plan: ReadingPlan,
    unread: hints.Unread,
) -> str:
    akin = [name for name, each in catalogue.metrics.items() if each.base == _find_stem(wish)]
    if names := akin or hints.list_names(tallies, plan):
        return f"the names are {list_some(names, 20)}"
    return hints.describe_nothing(tallies, unread)
