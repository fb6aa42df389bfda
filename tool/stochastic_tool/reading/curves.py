# SPDX-License-Identifier: GPL-2.0-only
"""A run's courses over time and its distributions. They are for figures, and are no metrics."""

from dataclasses import dataclass, replace
from typing import Any, Union

import numpy as np

# Every percent, and finer steps in the upper tail.
SHARES = (*(percent / 100 for percent in range(100)), 0.995, 0.998, 0.999, 0.9995, 0.9999, 1.0)


@dataclass(frozen=True)
class Course:
    """values[i] is the mean from (first + i) * step seconds for one step, or NaN."""

    name: str
    labels: tuple[str, ...]
    unit: str
    step: float
    first: int
    values: Any
    weights: Any  # of each value: its seconds, or how many numbers it is the mean of

    def coarsen(self, step: float) -> "Course":
        """The step must be a multiple of its own, as that of any longer run is."""
        intervals = (self.first + np.arange(len(self.values))) // round(step / self.step)
        places = intervals - intervals[0]
        sums = np.bincount(places, np.where(self.weights > 0, self.values * self.weights, 0))
        weights = np.bincount(places, self.weights)
        values = sums / np.where(weights > 0, weights, np.nan)
        return replace(self, step=step, first=int(intervals[0]), values=values, weights=weights)


@dataclass(frozen=True)
class Distribution:
    """values[i] is the least number that the share shares[i] of all `count` do not exceed."""

    name: str
    labels: tuple[str, ...]
    unit: str
    count: int
    shares: tuple[float, ...]
    values: Any


Curve = Union[Course, Distribution]
