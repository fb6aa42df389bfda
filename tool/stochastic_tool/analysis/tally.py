# SPDX-License-Identifier: GPL-2.0-only
"""What the runs of one point gave, gathered a run at a time so that none stays in memory."""

import array
import math
import multiprocessing
import os
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from typing import Optional, Sequence

from ..execution.store import Store
from ..plan.plan import Point
from ..plan.reading_plan import ReadingPlan
from ..reading.collector import Reading, Tag
from ..reading.run_reader import RunReader
from ..support import process
from ..support.text import Json

MANY_RUNS = 2000  # from which it pays to read on all cores
NEVER_RAN = "left no readable result"

RunsBy = dict[tuple[str, str], list[int]]


class Column:
    """The values of one tag in one unit."""

    __slots__ = ("runs", "numbers", "alias", "was_spelt", "odd_text")

    def __init__(self, first: Reading) -> None:
        self.runs, self.numbers = array.array("q"), array.array("d")
        self.alias = first.alias  # empty unless it is the same in every run
        self.was_spelt = bool(first.alias)
        self.odd_text: Optional[str] = None  # one that is no number

    def add(self, run: int, reading: Reading) -> None:
        self.runs.append(run)
        self.numbers.append(reading.number)
        if reading.alias != self.alias:
            self.alias = ""
        if math.isnan(reading.number):
            self.odd_text = reading.text


@dataclass
class Facts:
    """What the runs say of themselves."""

    succeeded: list[int] = field(default_factory=list)
    failures: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    unseen: list[int] = field(default_factory=list)  # in which no stream was intercepted
    obstacle: str = ""  # why not, if that is known
    is_watched: bool = True  # for outside randomness; runs that the first release stored were not
    users: dict[tuple[int, int], list[int]] = field(default_factory=lambda: defaultdict(list))
    generators: set[str] = field(default_factory=set)
    escaped: set[str] = field(default_factory=set)
    libraries: set[str] = field(default_factory=set)
    absent_inputs: set[str] = field(default_factory=set)
    outside: dict[tuple[str, bool], list[int]] = field(default_factory=lambda: defaultdict(list))
    problems: RunsBy = field(default_factory=lambda: defaultdict(list))  # by kind and message
    notes: dict[str, None] = field(default_factory=dict)
    digests: set[Optional[int]] = field(default_factory=set)  # two of them at most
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
        self.absent_inputs.update(
            name for name, digest in result.get("inputs", {}).items() if digest == "absent"
        )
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
                "an empty directory; give each input by its absolute name",
            ].append(run)
        if len(self.digests) < 2:
            self.digests.add(result.get("digest"))
        for name, size in result.get("written", {}).items():
            self.disk[os.path.splitext(name)[1]] += size


class Tally:
    def __init__(self, point: Point, reading: ReadingPlan) -> None:
        self.point = point
        self.store = Store(point.directory)
        self.runs = range(0)
        self.facts = Facts()
        self.columns: dict[tuple[Tag, str], Column] = {}  # by tag and unit
        self.unsteady_aliases: set[str] = set()  # each was given to a tag in some runs only
        self._reading = reading

    def extend(self, runs: range) -> None:
        """Read the runs that are new."""
        reader = RunReader(self._reading, self.point.parameters)
        for run in runs[len(self.runs) :]:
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
        for reading in found.readings:
            key = reading.tag, reading.unit
            if key not in self.columns:
                self.columns[key] = Column(reading)
            column = self.columns[key]
            if column.alias != reading.alias:
                self.unsteady_aliases.update((column.alias, reading.alias))
            column.add(run, reading)


def _read_point(point: Point, reading: ReadingPlan, runs: range) -> Tally:
    tally = Tally(point, reading)
    tally.extend(runs)
    return tally


def read_points(
    points: Sequence[Point], reading: ReadingPlan, runs: Sequence[range]
) -> list[Tally]:
    jobs = min(len(points), len(os.sched_getaffinity(0)))
    arguments = points, [reading] * len(points), runs
    if jobs == 1 or sum(map(len, runs)) < MANY_RUNS:
        return list(map(_read_point, *arguments))
    with ProcessPoolExecutor(
        jobs, multiprocessing.get_context("fork"), process.end_with_parent
    ) as pool:
        return list(pool.map(_read_point, *arguments))
