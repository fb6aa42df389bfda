# SPDX-License-Identifier: GPL-2.0-only
"""The result of a study. Nothing in it changes, and the text, files and JSON only show it."""

from dataclasses import dataclass, field, replace
from typing import (
    Any,
    Collection,
    Iterable,
    Literal,
    Mapping,
    NamedTuple,
    Optional,
    Sequence,
    Union,
)

from ..plan.plan import Plan
from ..plan.presentation import Plot
from ..reading.value import Position
from ..support.finding import Finding
from .bounds import Bounds
from .comparison import Difference
from .inference import Interval


@dataclass(frozen=True)
class MetricInfo:
    name: str
    base: str  # without labels
    series: str  # with labels, but without its position
    position: Optional[Position]
    unit: str
    aliases: Sequence[str]  # the other names that releases gave it
    bounds: Bounds  # what it is known to keep to; infinite where nothing is known
    is_reduced: bool  # --repeated made it of several values in some run, or counted them


class AsideResult(NamedTuple):
    """What is no result, and stays in the JSON under the name that a release gave it."""

    role: str
    unit: str
    values: Sequence[float]  # by run, with NaN for none
    interval: Interval


@dataclass(frozen=True)
class PointResult:
    parameters: Mapping[str, str]  # its value on each of the result's axes
    runs: Sequence[int]
    failures: Mapping[int, str]  # why each of these runs gave nothing
    values: Mapping[str, Any]  # by metric, a read-only array by run, with NaN for none
    intervals: Mapping[str, Interval]  # of the same metrics
    absent: Collection[int] = ()  # the runs that were never made
    unmade: int = 0  # how many of those the study has asked for
    asides: Mapping[str, AsideResult] = field(default_factory=dict)


@dataclass(frozen=True)
class Comparison:
    """One metric at one point, minus the same at the point's baseline."""

    parameters: Mapping[str, str]
    baseline: Mapping[str, str]
    metric: str
    estimate: Difference


@dataclass(frozen=True)
class GeneratorTest:
    """One metric under two generators."""

    stock_mean: float
    other_mean: float
    n: tuple[int, int]
    difference: float
    half_width: float  # Welch's
    low: Optional[float]  # the widened interval of the difference
    high: Optional[float]
    could_hide: Optional[float]  # the largest difference that the runs leave possible
    could_hide_relative: Optional[float]
    p_value: float
    differs: bool


@dataclass(frozen=True)
class Verification:
    stock_generator: str
    generator: str
    alpha: float
    tests: Mapping[str, GeneratorTest]  # by metric
    verdict: Literal["agree", "differ", "inconclusive"]


@dataclass(frozen=True)
class Randomness:
    """What the runs really drew from, which the program may have chosen."""

    generators: Sequence[str]
    seeds: Sequence[int]
    runs: Sequence[int]


class PointCourse(NamedTuple):
    times: Sequence[float]  # seconds
    values: Any  # for each time an array by run, with NaN for none
    intervals: Sequence[Optional[Interval]]


@dataclass(frozen=True)
class Courses:
    """What --measure saw over time."""

    name: str
    base: str  # without labels
    unit: str
    points: Mapping[int, PointCourse]  # by their place in the result
    bounds: Bounds


class PointDistribution(NamedTuple):
    values: Sequence[float]  # in order
    shares: Sequence[float]  # that do not exceed each
    runs: int


@dataclass(frozen=True)
class Distributions:
    """Of the many values that each run has of one name."""

    name: str
    base: str
    unit: str
    points: Mapping[int, PointDistribution]
    is_over_time: bool  # each value counts for as long as it holds


Curves = Sequence[Union[Courses, Distributions]]


@dataclass(frozen=True)
class StudyResult:
    plan: Plan
    axes: Sequence[str]  # what tells the points apart: parameters, the generator, or nothing
    metrics: Mapping[str, MetricInfo]
    points: Sequence[PointResult]
    randomness: Randomness
    findings: Sequence[Finding]
    notes: Sequence[str]
    methods: str  # the paragraph for a paper; empty if a finding contradicts it
    error: Optional[str]  # why there is nothing to report but findings
    comparisons: Sequence[Comparison] = ()
    verification: Optional[Verification] = None
    curves: Mapping[Plot, Curves] = field(default_factory=dict)  # for the plots that need them

    @property
    def runs(self) -> Sequence[int]:
        """Those of the point that has most."""
        return max((point.runs for point in self.points), key=len)

    def with_values_of(self, other: "StudyResult") -> "StudyResult":
        """Add the metrics of another reading of the same runs, without their intervals."""
        points = [
            replace(own, values={**theirs.values, **own.values})
            for own, theirs in zip(self.points, other.points)
        ]
        return replace(self, metrics={**other.metrics, **self.metrics}, points=points)

    def with_first_notes(self, notes: Iterable[str]) -> "StudyResult":
        """The terminal shows only the first few."""
        return replace(self, notes=(*notes, *self.notes))

    def with_notes(self, notes: Iterable[str]) -> "StudyResult":
        return replace(self, notes=(*self.notes, *notes))
