# SPDX-License-Identifier: GPL-2.0-only
"""A study: the same runs at each of some points, and how to read them."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence

from .. import ToolError

MAX_RUN = 2**51 - 1  # beyond it, MRG32k3a's runs are those of the next stream


@dataclass(frozen=True)
class Point:
    """One configuration. Runs of different points are never averaged."""

    command: list[str]  # with the program's absolute path
    generator: str
    seed: int
    settings: dict[str, str]  # the environment variables that configure ns-3
    directory: Path


@dataclass(frozen=True)
class ReadingPlan:
    metrics: Sequence[str] = ()  # all, if empty
    patterns: Sequence["re.Pattern[str]"] = ()
    repeated: str = "each"


@dataclass(frozen=True)
class Plan:
    directory: Path
    points: list[Point]
    first_run: int
    runs: int
    reading: ReadingPlan
    jobs: int = 1
    timeout: Optional[float] = None
    cluster: Optional[str] = None
    confidence: float = 0.95
    precision: Optional[float] = None
    max_runs: int = 1000

    def list_runs(self, size: int) -> range:
        runs = range(self.first_run, self.first_run + size)
        if runs[-1] > MAX_RUN:
            raise ToolError(f"run {runs[-1]} is too high: from 2^51 on, runs repeat other streams")
        return runs
