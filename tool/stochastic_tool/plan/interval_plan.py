# SPDX-License-Identifier: GPL-2.0-only
"""How sure a study is to be, and when it has enough runs."""

import math
from dataclasses import dataclass
from typing import Optional, Sequence

from ..support.checked import require, require_within
from ..support.text import Json

FIRST_LOOK = 20  # a rule that may stop sooner too often misses the rare large values


def list_looks(first: int, last: int) -> list[int]:
    """Return 20, 30, 45, 68 and so on. Each look widens the intervals, so they are few."""
    looks = [first]
    while looks[-1] < last:
        looks.append(min(last, math.ceil(1.5 * looks[-1])))
    return looks


@dataclass(frozen=True)
class IntervalPlan:
    confidence: float = 0.95
    precision: Optional[float] = None
    max_runs: int = 1000
    alpha: float = 0.05  # of the test of two generators
    tolerance: Optional[float] = None  # of --until-resolved, as a share of the baseline's mean
    looks: Sequence[int] = ()  # the numbers of runs at which that rule may stop
    had_other_rule: bool = False  # a rule chose the runs by intervals that `report` has replaced

    def to_json(self) -> Json:
        """Return its fields of study.json."""
        return {
            "confidence": self.confidence,
            "precision": self.precision,
            "alpha": self.alpha,
            "tolerance": self.tolerance,
            "looks": list(self.looks),
        }

    @classmethod
    def from_json(cls, study: Json) -> "IntervalPlan":
        tolerance, looks = study.get("tolerance"), require(study.get("looks", []), list, of=int)
        if tolerance is not None and not looks:
            raise ValueError("its tolerance has no looks")
        return cls(
            confidence=require_within(study["confidence"], 0, 1),
            precision=study["precision"] and require_within(study["precision"], 0, 1),
            alpha=require_within(study["alpha"], 9e-6, 1),
            tolerance=None if tolerance is None else require_within(tolerance, 0, 1),
            looks=looks,
        )
