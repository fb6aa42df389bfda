# SPDX-License-Identifier: GPL-2.0-only
"""Looks through the first runs of a study, before any is read for its results."""

import contextlib
import zlib
from collections import Counter
from dataclasses import replace
from typing import Mapping, NamedTuple, Sequence

from ..execution import outputs
from ..plan.reading_plan import ReadingPlan
from ..support.lines import UnreadableError
from ..support.text import Json
from . import file_names, labels, measured_labels
from .endings import find_endings
from .identity import Identity, Place, Record, list_spellings
from .interleaving import find_mixing
from .keys import KeyFinder
from .reduction import TIME_MEAN
from .remarks import Remarks
from .sources import Depth, Sources
from .summaries import find_summaries
from .value import Value

MOST_POINTS = 8
MOST_RUNS = 10  # of a point
ENOUGH = 20_000  # records; once it has as many, it is content with two runs


class StoredRun(NamedTuple):
    directory: str
    result: Json
    parameters: Mapping[str, str]


class _Seen(NamedTuple):
    records: list[list[list[Record]]]  # by point and run
    values: list[list[tuple[object, Value]]]  # by run, each with its source
    places: list[list[Place]]  # for each source of each run
    counters: set[str]


def _look(
    plan: ReadingPlan, run: StoredRun, known: Identity, depth: Depth
) -> tuple[list[Record], list[tuple[object, Value]], list[list[Place]]]:
    records: list[Record] = []
    values: list[tuple[object, Value]] = []
    places: dict[str, list[Place]] = {}
    sources = Sources(plan, run.parameters, replace(known, records=records, places=places), depth)
    # The reading itself reports what is wrong.
    with contextlib.suppress(UnreadableError, OSError, EOFError, zlib.error):
        for source in sources.list_sources(run.directory, run.result, Remarks()):
            values += ((source.label, value) for value in source.values)
    return sorted(records, key=lambda record: record[:2]), values, list(places.values())


def _find_unseen(
    named: frozenset[str], runs: Sequence[list[tuple[object, Value]]]
) -> frozenset[str]:
    names = {value.name for run in runs for _, value in run}
    seen = {label for run in runs for _, value in run for label in value.labels}
    spellings = {each for name in names for each in list_spellings(name)}
    return frozenset(key for key in named - spellings if not any(key in each for each in seen))


def _look_through(
    plan: ReadingPlan, points: Sequence[Sequence[StoredRun]], known: Identity, depth: Depth
) -> _Seen:
    records, values, places, counters = seen = _Seen([], [], [], set())
    for runs in points:
        records.append([])
        for run in runs:
            own, own_values, own_places = _look(plan, run, known, depth)
            records[-1].append(own)
            values.append(own_values)
            places += own_places
            for label in {label for _, value in own_values for label in value.labels}:
                counters |= labels.list_counters(label, run.result["run"])
            is_plain = len(own) == len({record.shape for record in own}) and not known.named
            is_plain &= max(Counter(each.name for _, each in own_values).values(), default=1) == 1
            is_enough = sum(len(each) for point in records for each in point) > ENOUGH
            if is_plain and run is runs[1 % len(runs)] or is_enough and len(records[-1]) > 1:
                break
        if runs and is_enough:
            break
    return seen


def survey(plan: ReadingPlan, points: Sequence[Sequence[StoredRun]], is_trial: bool) -> Identity:
    """Take runs that succeeded, so that a name means the same at every point."""
    named, depth = frozenset(plan.keys), Depth.TRIAL if is_trial else Depth.SURVEY
    records, values, places, counters = _look_through(plan, points, Identity(named), depth)
    finder = KeyFinder(records)
    if endings := find_endings(places):  # rows that those headings told apart are a loop's passes
        again = _look_through(plan, points, Identity(named, endings=endings), depth)
        finder.loops.update(KeyFinder(again.records).loops)
    seen = {name for point in records for run in point for each in run for name in each.shape}
    has_steps = TIME_MEAN in plan.repeated or plan.window.every
    stored = [(run, outputs.list_outputs(run.directory)) for runs in points for run in runs]
    has_stamps = file_names.has_changing_stamps(names for _, names in stored)
    for run, names in stored:
        counters.update(*(labels.list_counters(name, run.result["run"]) for name in names))
    return Identity(
        named,
        finder.keys,
        find_mixing(records if has_steps else ()),
        frozenset(finder.settings),
        loops=finder.loops,
        closings=frozenset(finder.list_closings()),
        endings=endings,
        measured=measured_labels.find_places(records),
        headers=frozenset(finder.list_headers()),
        summaries=find_summaries(values if plan.repeated != "each" else ()),
        run_places=file_names.find_run_places(
            (
                run.result["run"],
                file_names.mask_stamps(names, run.parameters, has_stamps).values(),
            )
            for run, names in stored
        ),
        has_stamps=has_stamps,
        counters=frozenset(counters),
        unseen=_find_unseen(named - seen, values) if named else frozenset(),
    )
