# SPDX-License-Identifier: GPL-2.0-only
"""A study: the same runs at each of some points, and how to read them."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional, Sequence

from .. import ToolError
from .interval_plan import IntervalPlan
from .presentation import Presentation
from .reading_plan import ReadingPlan
from .shard import Shard

MAX_RUN = 2**51 - 1  # beyond it, MRG32k3a's runs are those of the next stream
MAX_FORCED_RUN = 2**32 - 1
RERUN, CHECK = "rerun", "check"


@dataclass(frozen=True)
class Steering:
    """How a run's number and streams reach the program. Results depend on each of these."""

    run_option: Optional[str] = None
    force_run: bool = False
    force_seed: bool = False
    pin_streams: bool = False


@dataclass(frozen=True)
class Point:
    """One configuration. Runs of different points are never averaged."""

    command: list[str]  # with the program's absolute path
    generator: str
    seed: int
    settings: dict[str, str]  # the environment variables that configure ns-3
    directory: Path
    steering: Steering = Steering()
    parameters: dict[str, str] = field(default_factory=dict)  # what a sweep varies, as typed


@dataclass(frozen=True)
class Plan:
    verb: str  # only a name, for the directory and the page; no stage acts on it
    command: list[str]  # without the parameters of a point
    directory: Path
    points: list[Point]
    first_run: int
    runs: int
    reading: ReadingPlan
    jobs: int = 1
    timeout: Optional[float] = None
    cluster: Optional[str] = None
    discard: Sequence[str] = ()  # globs
    intervals: IntervalPlan = IntervalPlan()
    compares_generators: bool = False  # its two points differ in the generator alone
    axes: Sequence[str] = ()  # the parameters: first x, then lines, then panels
    typed: Sequence[str] = ()  # the tool's arguments, for the page
    baseline: Optional[tuple[str, str]] = None  # a parameter and its value
    presentation: Presentation = field(default_factory=Presentation)
    shard: Optional[Shard] = None  # the part of the runs that this call makes, unless all
    rebuilt: Optional[str] = None  # RERUN or CHECK, for the runs of an earlier build
    arguments: str = ""  # the text of the study file that repeats the call

    def list_runs(self, size: int) -> range:
        runs = range(self.first_run, self.first_run + size)
        if runs and runs[-1] > MAX_RUN:
            raise ToolError(f"run {runs[-1]} is too high: from 2^51 on, runs repeat other streams")
        if runs and runs[-1] > MAX_FORCED_RUN and self.points[0].steering.force_run:
            raise ToolError(f"run {runs[-1]} is too high: --force-run takes runs below 2^32")
        return runs
