# SPDX-License-Identifier: GPL-2.0-only
"""How sure a study is to be, and when it has enough runs."""

from dataclasses import dataclass
from typing import Optional

from ..support.checked import require_within
from ..support.text import Json


@dataclass(frozen=True)
class IntervalPlan:
    confidence: float = 0.95
    precision: Optional[float] = None
    max_runs: int = 1000
    alpha: float = 0.05  # of the test of two generators

    def to_json(self) -> Json:
        """Return its fields of study.json."""
        return {"confidence": self.confidence, "precision": self.precision, "alpha": self.alpha}

    @classmethod
    def from_json(cls, study: Json) -> "IntervalPlan":
        return cls(
            confidence=require_within(study["confidence"], 0, 1),
            precision=study["precision"] and require_within(study["precision"], 0, 1),
            alpha=require_within(study["alpha"], 9e-6, 1),
        )
