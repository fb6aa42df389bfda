# SPDX-License-Identifier: GPL-2.0-only
"""The values of each metric at one point, and every reason not to trust them."""

import functools
import math
from dataclasses import dataclass, field
from typing import Any, Collection, Sequence

import numpy as np

from ..plan.plan import Point
from ..support.finding import Finding, FindingKind
from ..support.text import ranges
from .inference import Interval
from .tally import Facts


@dataclass
class Sample:
    """Gathering fills it; everything after that only reads it."""

    point: Point
    runs: Sequence[int]  # in order; a run has the same place at every point
    facts: Facts
    values: dict[str, Any] = field(default_factory=dict)  # an array by run, with NaN for none
    intervals: dict[str, Interval] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    names: Collection[str] = ()  # of the values that were read

    @functools.cached_property
    def succeeded(self) -> set[int]:
        return set(self.facts.succeeded)

    @functools.cached_property
    def run_array(self) -> Any:
        return np.array(self.runs)

    def report(
        self, kind: FindingKind, runs: Sequence[int], message: str, **details: object
    ) -> None:
        self.findings.append(Finding(kind, message, {"runs": list(runs), **details}))

    def list_present(self, name: str) -> list[float]:
        return [value for value in self.values[name].tolist() if not math.isnan(value)]

    def list_generators(self) -> list[str]:
        """Return those that were really drawn from."""
        return sorted(self.facts.generators) or [self.point.generator]

    def list_seeds(self) -> list[int]:
        return sorted({seed for seed, _ in self.facts.users}) or [self.point.seed]


def name_runs(runs: Sequence[int]) -> str:
    return f"run{'s' * (len(runs) > 1)} {ranges(runs, most=10)}"
