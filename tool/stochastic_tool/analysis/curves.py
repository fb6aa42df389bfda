# SPDX-License-Identifier: GPL-2.0-only
"""What --plot cdf and --plot series show of the inside of runs, which are read again for it."""

import array
import itertools
import math
import zlib
from collections import defaultdict
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any, Iterable, Iterator, Mapping, NamedTuple, Optional, Sequence

import numpy as np

from ..plan.presentation import Plot, find_entry
from ..plan.reading_plan import ReadingPlan
from ..reading import timing, units
from ..reading.curves import Course, Curve
from ..reading.identity import Identity
from ..reading.reduction import EACH, TIME_MEAN
from ..reading.remarks import Remarks
from ..reading.run_reader import RunReader
from ..reading.summaries import has_summary_word
from ..reading.value import Kind, Value, parse_number
from ..support.lines import UnreadableError
from ..support.text import matches
from .bounds import find_bounds
from .focus import TOTALS
from .inference import estimate_mean
from .result import Courses, Curves, Distributions, PointCourse, PointDistribution, StudyResult
from .tally import Tally

MOST_RUNS = 200  # of a point
MOST_CURVES = 12  # of one --plot
MOST_STEPS = 200  # of a course, unless --every says how long they are
MANY_VALUES = 10  # in a run
MOST_VALUES = 2000  # that are kept of a run


class _Name(NamedTuple):
    whole: str
    base: str


class _Weighted(NamedTuple):
    """The values of one run."""

    values: Any
    weights: Any  # they add up to 1
    unit: str
    size: int
    is_over_time: bool = False


@dataclass
class _Run:
    courses: dict[_Name, Course] = field(default_factory=dict)
    distributions: dict[_Name, _Weighted] = field(default_factory=dict)


def _name(base: str, labels: Sequence[str]) -> str:
    return f"{base}[{', '.join(labels)}]" if labels else base


def _condense(values: Any, weights: Any) -> tuple[Any, Any]:
    """Keep the least, the greatest, and enough between them to miss no share by much."""
    order = np.argsort(values)
    values, shares = values[order], np.cumsum(weights[order]) / weights.sum()
    if len(values) > MOST_VALUES:
        kept = np.searchsorted(shares, np.linspace(0, 1, MOST_VALUES, endpoint=False))
        kept = np.unique([*kept, len(values) - 1])
        values, shares = values[kept], shares[kept]
    return values, np.diff(shares, prepend=0)


class _Numbers:
    """Those of one name in a run, in the unit of the first."""

    def __init__(self, unit: str, plan: ReadingPlan) -> None:
        self._unit, self._window = unit, plan.window
        self._holds = TIME_MEAN in plan.repeated.split(",")
        self._numbers = array.array("d")
        self._steps: dict[tuple[str, ...], list[tuple[float, float]]] = defaultdict(list)

    def add(self, value: Value) -> None:
        number = units.convert(parse_number(value.text), value.unit, self._unit)
        if number is None or math.isnan(number):
            return
        if self._holds and value.time is not None:
            self._steps[value.owner].append((value.time, number))
        elif timing.is_within(value, self._window):
            self._numbers.append(number)

    def drop_last(self) -> None:
        del self._numbers[-1:]

    def weigh(self) -> Optional[_Weighted]:
        """Under --repeated time-mean, a value counts for as long as it holds."""
        values, weights = np.array(self._numbers), np.ones(len(self._numbers))
        if self._steps:
            start, end = self._window.start, self._window.end
            end = max(each[-1][0] for each in self._steps.values()) if end is None else end
            series = [np.array(each).T for each in self._steps.values()]
            values = np.concatenate([numbers for _, numbers in series])
            weights = np.concatenate(
                [np.diff(np.clip([*times, end], start, end)) for times, _ in series]
            )
        if not (is_counted := weights > 0).any():
            return None
        kept = _condense(values[is_counted], weights[is_counted])
        return _Weighted(*kept, self._unit, len(values), bool(self._steps))


class _Reader:
    def __init__(self, result: StudyResult, plot: Plot, tally: Tally) -> None:
        plan = result.plan.reading
        self._plan = replace(plan, metrics=[plot.metric]) if plot.metric else plan
        self._wishes, self._tally = self._plan.metrics, tally
        self._identity = tally.identity or Identity()
        self._reader = RunReader(self._plan, tally.point.parameters, self._identity)
        is_one_value = plan.repeated == EACH and plot.metric in result.metrics
        has_totals = not self._wishes and any(
            each.base in TOTALS for each in result.metrics.values()
        )
        self._wants_values = plot.kind == "cdf" and not is_one_value and not has_totals
        self._wants_courses = plot.kind == "series"

    def _choose(self, base: str, labels: Sequence[str]) -> Optional[str]:
        """Return the name under which it was asked for: without its labels, if that fits."""
        if not self._wishes:
            return None if base.startswith("flow.") else base
        names = (base, _name(base, labels))
        return next(
            (name for name in names if any(matches(name, wish) for wish in self._wishes)), None
        )

    def _add_curves(self, curves: Iterable[Curve], run: _Run) -> None:
        for each in curves:
            if not self._choose(each.name, each.labels):
                continue
            name = _Name(_name(each.name, each.labels), each.name)
            if isinstance(each, Course):
                run.courses.update({name: each} if self._wants_courses else {})
            elif not self._wants_courses:
                weights = np.diff(each.shares, prepend=0)
                run.distributions[name] = _Weighted(each.values, weights, each.unit, each.count)

    def _is_datum(self, value: Value) -> bool:
        own = value.labels
        is_summary = own and (has_summary_word(own) or own[-1] in self._identity.summaries.labels)
        return value.kind not in (Kind.KEY, Kind.GUESSED_KEY) and not is_summary

    def read(self, number: int) -> _Run:
        run, numbers, store = _Run(), dict[_Name, _Numbers](), self._tally.store
        result = store.result(number)
        try:
            for source in (
                self._reader.list_sources(store.path(number), result, Remarks()) if result else ()
            ):
                self._add_curves(source.curves or (), run)
                for value in source.values if self._wants_values else ():
                    if (chosen := self._choose(value.name, value.labels)) and self._is_datum(value):
                        if (name := _Name(chosen, value.name)) not in numbers:
                            numbers[name] = _Numbers(value.unit, self._plan)
                        numbers[name].add(value)
        except (UnreadableError, OSError, EOFError, zlib.error):
            return _Run()  # a finding has told of it
        for name, own in numbers.items():
            if name.base in self._identity.summaries.last_of:
                own.drop_last()
            if name not in run.distributions and (weighted := own.weigh()):
                run.distributions[name] = weighted
        return run


def _mix(runs: Sequence[_Weighted], unit: str) -> PointDistribution:
    """Each run has the same weight, as it has in a mean."""
    fitting = [(each, factor) for each in runs if (factor := units.find_factor(each.unit, unit))]
    every = np.concatenate([np.asarray(each.values) * float(factor) for each, factor in fitting])
    values, places = np.unique(every, return_inverse=True)
    weights = np.bincount(places, np.concatenate([each.weights for each, _ in fitting]))
    shares = np.minimum(np.cumsum(weights) / len(fitting), 1)
    return PointDistribution(values.tolist(), shares.tolist(), len(fitting))


def _list_distributions(
    result: StudyResult, points: Sequence[Sequence[_Run]]
) -> Iterator[Distributions]:
    """A few values in a run, as of two flows, are left to the distribution over the runs."""
    bases = {metric.base for metric in result.metrics.values()}
    found: dict[_Name, dict[int, list[_Weighted]]] = defaultdict(lambda: defaultdict(list))
    for point, runs in enumerate(points):
        for run in runs:
            for name, weighted in run.distributions.items():
                found[name][point].append(weighted)
    for name, own in found.items():
        largest = max((each for runs in own.values() for each in runs), key=lambda each: each.size)
        if largest.size >= (MANY_VALUES if name.base in bases and not largest.is_over_time else 2):
            mixed = {
                point: _mix(runs, largest.unit)
                for point, runs in own.items()
                if any(units.find_factor(each.unit, largest.unit) for each in runs)
            }
            yield Distributions(*name, largest.unit, mixed, largest.is_over_time)


def _choose_step(courses: Sequence[Course], every: Optional[float]) -> float:
    """Return a multiple of the step of each."""
    step = max(each.step for each in courses)
    if every:
        return step * max(1, round(every / step))
    longest = max(each.step * len(each.values) for each in courses)
    multiples = (digit * 10**power for power in itertools.count() for digit in (1, 2, 5))
    return step * float(
        next(each for each in multiples if longest <= step * each * (MOST_STEPS + 2))
    )


def _drop_slivers(course: Course, step: float) -> Course:
    """Measuring begins and ends within a step, and one packet in a sliver of it is no rate."""
    coarse = course.coarsen(step)
    if len(coarse.values) < 3 or not np.allclose(course.weights[1:-1], course.step):
        return coarse  # its weights are no seconds
    return replace(coarse, values=np.where(coarse.weights > 0.99 * step, coarse.values, np.nan))


def _line_up(
    courses: Mapping[int, Course], step: float, runs: Sequence[int]
) -> tuple[list[float], Any]:
    """Return the middles of the steps, and for each of them the value of each run."""
    even = {run: _drop_slivers(each, step) for run, each in courses.items()}
    first = min(each.first for each in even.values())
    size = max(each.first + len(each.values) for each in even.values()) - first
    values = np.full((size, runs.index(max(courses)) + 1), np.nan)
    for run, each in even.items():
        values[each.first - first :, runs.index(run)][: len(each.values)] = each.values
    return [float(f"{(first + index + 0.5) * step:.12g}") for index in range(size)], values


def _list_courses(result: StudyResult, points: Sequence[Mapping[int, _Run]]) -> Iterator[Courses]:
    found: dict[_Name, dict[int, dict[int, Course]]] = defaultdict(lambda: defaultdict(dict))
    for point, runs in enumerate(points):
        for number, run in runs.items():
            for name, course in run.courses.items():
                found[name][point][number] = course
    confidence = result.plan.intervals.confidence
    for name, own in found.items():
        every = [each for runs in own.values() for each in runs.values()]
        step, unit = _choose_step(every, result.plan.reading.window.every), every[0].unit
        lined = {
            point: _line_up(runs, step, result.points[point].runs) for point, runs in own.items()
        }
        columns = [values.ravel() for _, values in lined.values()]
        if np.isnan(np.concatenate(columns)).all():
            continue
        label = find_entry(result.plan.presentation.labels, *name)
        bounds, means = find_bounds(name.base, unit, columns, label=label), {}
        for point, (times, values) in lined.items():
            present = (row[~np.isnan(row)].tolist() for row in values)
            intervals = [estimate_mean(row, confidence, bounds) if row else None for row in present]
            means[point] = PointCourse(times, values, intervals)
        yield Courses(*name, unit, means, bounds)


def _find(result: StudyResult, plot: Plot, tallies: Sequence[Tally]) -> Curves:
    """The first runs show whether it pays to read the others."""
    readers = [_Reader(result, plot, tally) for tally in tallies]
    for most in (2, MOST_RUNS):
        points = [
            {run: reader.read(run) for run in tally.facts.succeeded[:most]}
            for reader, tally in zip(readers, tallies)
        ]
        found: Curves = [
            *itertools.islice(_list_courses(result, points), MOST_CURVES),
            *itertools.islice(
                _list_distributions(result, [list(runs.values()) for runs in points]), MOST_CURVES
            ),
        ]
        if not found:
            break
    return found


def add_curves(result: StudyResult, tallies: Sequence[Tally]) -> StudyResult:
    plots = [plot for plot in result.plan.presentation.plots if plot.kind in ("cdf", "series")]
    curves = {plot: _find(result, plot, tallies) for plot in plots}
    notes = []
    if any(curves.values()) and any(len(tally.facts.succeeded) > MOST_RUNS for tally in tallies):
        notes.append(f"a curve from within the runs is of the first {MOST_RUNS} at each point.")
    return replace(result, curves=MappingProxyType(curves)).with_notes(notes)
