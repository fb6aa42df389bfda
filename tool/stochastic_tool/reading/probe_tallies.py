# SPDX-License-Identifier: GPL-2.0-only
"""Turns the probe's histograms and courses into values and curves, joining those of one flow."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple, Sequence, Union

import numpy as np

from ..support.text import Json
from .curves import SHARES, Course, Curve, Distribution
from .remarks import Remarks
from .value import Kind, Value

PERCENTS = (50, 95, 99)
POINTS = 8  # that stand for the numbers inside a bin
MAX_INTERVALS = 5000  # the probe makes 500 at most, but a long silence may surround them


class Ranking:
    """The numbers of some records, in order."""

    def __init__(self, records: Sequence[Json]) -> None:
        single = np.array([each for record in records for each in record["values"]], float)
        bins = np.array([each for record in records for each in record["bins"]], float)
        low, width, count, at_low = bins.reshape(-1, 4).T
        points = np.minimum(count - at_low, POINTS)
        owner, place = np.nonzero(np.arange(POINTS) < points[:, None])
        inner = low[owner] + width[owner] * (place + 1) / points[owner]
        numbers = np.concatenate([single, low, inner])
        weights = np.concatenate(
            [np.ones(len(single)), at_low, (count - at_low)[owner] / points[owner]]
        )
        order = np.argsort(numbers)
        self._numbers, self._ranks = numbers[order], np.cumsum(weights[order])
        self.count = len(single) + int(count.sum())

    def find(self, shares: Union[float, Sequence[float]]) -> Any:
        """Return for each share the least number that so many do not exceed."""
        # The margin keeps a rank such as 0.07 * 100 from being rounded up to the next number.
        ranks = np.array(shares) * self._ranks[-1] * (1 - 1e-12)
        return self._numbers[np.searchsorted(self._ranks, ranks)]


class Intervals(NamedTuple):
    """Equal intervals that cover the time steps from start to end."""

    width: int
    start: int
    end: int

    @classmethod
    def fit(cls, courses: Sequence[Sequence[float]], start: int, end: int) -> "Intervals":
        width = max([1, *(int(course[0]) for course in courses)])
        while (end - start) // width > MAX_INTERVALS:
            width *= 5 if str(width)[0] == "1" else 2
        return cls(width, int(start), int(end))

    @property
    def first(self) -> int:
        return self.start // self.width

    def list_lengths(self) -> Any:
        """The first and the last may be cut short."""
        edges = np.arange(self.first, -(-self.end // self.width) + 1) * self.width
        return np.diff(np.clip(edges, self.start, self.end))

    def add_up(self, courses: Sequence[Sequence[float]]) -> Any:
        """What happens at the very end belongs to the last interval."""
        sums = np.zeros(len(self.list_lengths()))
        for width, first, *amounts in courses:
            places = (int(first) + np.arange(len(amounts))) * int(width) // self.width - self.first
            np.add.at(sums, np.clip(places, 0, len(sums) - 1), amounts)
        return sums


@dataclass
class Yield:
    """What one simulation gave."""

    steps_per_second: float
    labels: tuple[str, ...]  # of the simulation; values get them from their source
    remarks: Remarks
    values: list[Value] = field(default_factory=list)
    curves: list[Curve] = field(default_factory=list)

    def add(self, name: str, number: float, unit: str, flow: tuple[str, ...] = ()) -> None:
        kind = Kind.FLOW if flow else Kind.LABELLED
        self.values.append(Value(name, repr(float(number)), unit, flow, kind=kind))

    def add_ranking(
        self, name: str, ranking: Ranking, unit: str, divisor: float = 1, flow: tuple[str, ...] = ()
    ) -> None:
        """Add the percentiles and the distribution, unless there are no numbers."""
        if ranking.count:
            for percent in PERCENTS:
                self.add(f"{name}_p{percent}", ranking.find(percent / 100) / divisor, unit, flow)
            numbers = ranking.find(SHARES) / divisor
            labels = self.labels + flow
            self.curves.append(Distribution(name, labels, unit, ranking.count, SHARES, numbers))

    def add_course(
        self,
        name: str,
        unit: str,
        intervals: Intervals,
        sums: Any,
        weights: Any,
        flow: tuple[str, ...] = (),
    ) -> None:
        step = intervals.width / self.steps_per_second
        means = sums / np.where(weights > 0, weights, np.nan)
        labels = self.labels + flow
        self.curves.append(Course(name, labels, unit, step, intervals.first, means, weights))
