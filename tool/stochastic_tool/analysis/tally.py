# SPDX-License-Identifier: GPL-2.0-only
"""What the runs of one point gave, gathered a run at a time so that none stays in memory."""

import array
import itertools
import math
import multiprocessing
import os
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from typing import Container, Iterator, Optional, Sequence

from ..execution.store import Store
from ..plan.plan import Point
from ..plan.reading_plan import ReadingPlan
from ..reading import survey
from ..reading.collector import Reading, Tag
from ..reading.identity import Identity
from ..reading.run_reader import RunReader
from ..reading.sources import Depth
from ..support import process
from ..support.cores import count_cores
from ..support.text import Json

MANY_RUNS = 2000  # from which it pays to read on all cores
NEVER_RAN = "left no readable result"

RunsBy = dict[tuple[str, str], list[int]]


class Column:
    """The values of one tag in one unit."""

    __slots__ = ("runs", "numbers", "aliases", "was_spelt", "odd_text", "is_reduced")

    def __init__(self, first: Reading) -> None:
        self.runs, self.numbers = array.array("q"), array.array("d")
        self.aliases = first.aliases  # those that it has in every run
        self.was_spelt = bool(first.aliases)
        self.odd_text: Optional[str] = None  # one that is no number
        self.is_reduced = False  # in some run

    def add(self, run: int, reading: Reading) -> None:
        self.is_reduced |= reading.is_reduced
        self.runs.append(run)
        self.numbers.append(reading.number)
        if reading.aliases != self.aliases:
            self.aliases = tuple(alias for alias in self.aliases if alias in reading.aliases)
        if math.isnan(reading.number):
            self.odd_text = reading.text


@dataclass
class Facts:
    """What the runs say of themselves."""

    succeeded: list[int] = field(default_factory=list)
    failures: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    absent: set[int] = field(default_factory=set)  # never made, and so not failed
    unmade: int = 0  # how many of those the study has asked for
    unseen: list[int] = field(default_factory=list)  # in which no stream was intercepted
    obstacle: str = ""  # why not, if that is known
    is_watched: bool = True  # for outside randomness; runs that the first release stored were not
    users: dict[tuple[int, int], list[int]] = field(default_factory=lambda: defaultdict(list))
    generators: set[str] = field(default_factory=set)
    escaped: set[str] = field(default_factory=set)
    libraries: set[str] = field(default_factory=set)
    absent_inputs: set[str] = field(default_factory=set)
    transient: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    outside: dict[tuple[str, bool], list[int]] = field(default_factory=lambda: defaultdict(list))
    problems: RunsBy = field(default_factory=lambda: defaultdict(list))  # by kind and message
    notes: dict[str, None] = field(default_factory=dict)
    has_time: bool = False  # the window applied to something
    datagrams: list[int] = field(default_factory=list)  # sent, in each run that has only UDP
    digests: set[Optional[int]] = field(default_factory=set)  # two of them at most
    has_printed: bool = False
    disk: "Counter[str]" = field(default_factory=Counter)  # bytes, by the files' suffix

    def add(self, run: int, result: Json, generator: str) -> None:
        self.succeeded.append(run)
        if not result["intercepted"]:
            self.unseen.append(run)
            self.obstacle = self.obstacle or str(result.get("obstacle", ""))
        self.is_watched &= "findings" in result
        self.notes.update(dict.fromkeys(map(str, result.get("doubts", ()))))
        for seed, used in result["runs"]:
            self.users[int(seed), int(used)].append(run)
        self.generators.update(map(str, result.get("generators", [generator])))
        self.escaped.update(map(str, result["escaped"]))
        self.libraries.update(result["files"])
        absent = (name for name, digest in result.get("inputs", {}).items() if digest == "absent")
        self.absent_inputs.update(map(str, result.get("missed", absent)))
        for path in result.get("transient", ()):
            self.transient[path].append(run)
        for path, is_harmless in result.get("outside", {}).items():
            self.outside[path, is_harmless].append(run)
        for finding in result.get("findings", ()):
            self.problems[str(finding["kind"]), str(finding["message"])].append(run)
        for path in result.get("uncopied", ()):
            self.problems[
                "unseen_input",
                f"the program updates {path}, which could not be copied " "to its run",
            ].append(run)
        if not result.get("overlaid", True):
            self.problems[
                "unseen_input",
                "the program is linked statically, so its runs start in "
                "an empty directory; give each input by its absolute name, and each output by a "
                "relative one",
            ].append(run)
        if len(self.digests) < 2:
            self.digests.add(result.get("digest"))
        self.has_printed |= any(result.get("sizes", {}).values())
        for name, size in result.get("written", {}).items():
            self.disk[os.path.splitext(name)[1]] += size


class Tally:
    def __init__(self, point: Point, reading: ReadingPlan, depth: Depth = Depth.WHOLE) -> None:
        self.point = point
        self.store = Store(point.directory)
        self.runs: Sequence[int] = range(0)
        self.planned: Optional[Container[int]] = None  # unless all its runs are
        self.facts = Facts()
        self.columns: dict[tuple[Tag, str], Column] = {}  # by tag and unit
        self.unsteady_aliases: set[str] = set()  # each was given to a tag in some runs only
        self.identity: Optional[Identity] = None  # of the whole study, from its first runs
        self.reading, self.depth = reading, depth

    def extend(self, runs: Sequence[int]) -> None:
        """Read the runs that are new."""
        self.identity = self.identity or _survey([self], [runs])
        reader = RunReader(self.reading, self.point.parameters, self.identity, self.depth)
        for run in runs[len(self.runs) :]:
            if not os.path.lexists(self.store.path(run)):
                self.facts.absent.add(run)
                self.facts.unmade += self.planned is None or run in self.planned
                continue
            result = self.store.result(run) or {"failure": NEVER_RAN}
            if result["failure"]:
                self.facts.failures[str(result["failure"])].append(run)
            else:
                self._add(run, result, reader)
        self.runs = runs

    def _add(self, run: int, result: Json, reader: RunReader) -> None:
        self.facts.add(run, result, self.point.generator)
        found = reader.read(self.store.path(run), result)
        for problem in found.problems:
            self.facts.problems[problem].append(run)
        self.facts.notes.update(dict.fromkeys(found.notes))
        self.facts.has_time |= found.has_time
        if found.datagrams is not None:
            self.facts.datagrams.append(found.datagrams)
        for reading in found.readings:
            key = reading.tag, reading.unit
            if key not in self.columns:
                self.columns[key] = Column(reading)
            column = self.columns[key]
            if column.aliases != reading.aliases:
                self.unsteady_aliases.update(set(column.aliases) ^ set(reading.aliases))
            column.add(run, reading)


def _list_sound(tally: Tally, runs: Sequence[int]) -> Iterator[survey.StoredRun]:
    for run in runs:
        if (result := tally.store.result(run)) and not result["failure"]:
            yield survey.StoredRun(tally.store.path(run), result, tally.point.parameters)


def _survey(tallies: Sequence[Tally], runs: Sequence[Sequence[int]]) -> Identity:
    """Begin with the last point, which tends to be the largest, and spread out from there."""
    step = -(-len(tallies) // survey.MOST_POINTS)
    chosen = dict.fromkeys([len(tallies) - 1, *range(0, len(tallies), step)])
    sound = (_list_sound(tallies[index], runs[index]) for index in chosen)
    firsts = [list(itertools.islice(each, survey.MOST_RUNS)) for each in sound]
    return survey.survey(tallies[0].reading, firsts, tallies[0].depth == Depth.TRIAL)


def extend_all(tallies: Sequence[Tally], runs: Sequence[Sequence[int]]) -> None:
    """Read the new runs of all points, so that a name means the same at each."""
    identity = tallies[0].identity or _survey(tallies, runs)
    for tally, own in zip(tallies, runs):
        tally.identity = identity
        tally.extend(own)


def _read_point(tally: Tally, identity: Identity, runs: Sequence[int]) -> Tally:
    tally.identity = identity
    tally.extend(runs)
    return tally


def read_points(
    points: Sequence[Point],
    reading: ReadingPlan,
    runs: Sequence[Sequence[int]],
    planned: Sequence[range] = (),
) -> list[Tally]:
    jobs = min(len(points), count_cores())
    tallies = [Tally(point, reading) for point in points]
    for tally, own in zip(tallies, planned):
        tally.planned = own
    arguments = tallies, [_survey(tallies, runs)] * len(points), runs
    if jobs == 1 or sum(map(len, runs)) < MANY_RUNS:
        return list(map(_read_point, *arguments))
    with ProcessPoolExecutor(
        jobs, multiprocessing.get_context("fork"), process.end_with_parent
    ) as pool:
        return list(pool.map(_read_point, *arguments))
