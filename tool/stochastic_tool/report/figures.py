# SPDX-License-Identifier: GPL-2.0-only
"""Chooses what each figure shows: its axes, lines and panels."""

import enum
import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Iterator, Mapping, NamedTuple, Optional, Sequence

from ..analysis.result import Comparison, StudyResult
from ..reading import units
from ..reading.quantity import parse_quantity
from ..reading.value import parse_number

MAX_PANELS = 24
MAX_LINES = 16
MAX_TICS = 12
# Where numbers are large or small, the axis takes the first of these in which they reach 1.
HANDY_UNITS = {
    "bit/s": ("Gbit/s", "Mbit/s", "kbit/s"),
    "bps": ("Gbps", "Mbps", "kbps"),
    "s": ("s", "ms", "\xb5s"),
    "ns": ("s", "ms", "\xb5s"),
}


class Style(enum.Enum):
    LINES = enum.auto()
    BARS = enum.auto()
    BANDS = enum.auto()
    DOTS = enum.auto()


class Mark(NamedTuple):
    x: float
    y: float
    half_width: Optional[float]


class Estimate(NamedTuple):
    parameters: Mapping[str, str]
    y: float
    half_width: Optional[float]


@dataclass
class Figure:
    name: str
    caption: str
    x_title: str = ""
    y_title: str = ""
    y_factor: float = 1
    style: Style = Style.LINES
    is_logarithmic: bool = False
    has_zero_line: bool = False
    tics: dict[float, str] = field(default_factory=dict)  # none, for gnuplot's own
    panels: dict[str, dict[str, list[Mark]]] = field(default_factory=dict)  # and their lines

    def list_lines(self) -> list[str]:
        return list(dict.fromkeys(line for lines in self.panels.values() for line in lines))

    def list_marks(self) -> list[Mark]:
        return [
            mark for lines in self.panels.values() for marks in lines.values() for mark in marks
        ]

    @property
    def is_legible(self) -> bool:
        return len(self.panels) <= MAX_PANELS and len(self.list_lines()) <= MAX_LINES


def _add_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit and not units.split_unit(title)[1] else title


def _place_numbers(values: Sequence[str]) -> Optional[tuple[dict[str, float], str]]:
    """Return each value as a number in the unit of the first, unless they are words."""
    quantities = [quantity for value in values if (quantity := parse_quantity(value))]
    if len(quantities) < len(values):
        return None
    unit = quantities[0].unit
    numbers = [units.convert(parse_number(each.text), each.unit, unit) for each in quantities]
    places = {
        value: number
        for value, number in zip(values, numbers)
        if number is not None and number == number
    }
    return (places, unit) if len(set(places.values())) == len(values) else None


def grows_by_factors(numbers: Sequence[float]) -> bool:
    ordered = sorted(numbers)
    if len(ordered) < 3 or ordered[0] <= 0:
        return False
    least = min(high / low for low, high in zip(ordered, ordered[1:]))
    return least >= 1.9 or least >= 1.4 and ordered[-1] >= 10 * ordered[0]


def _choose_axes(axes: Sequence[str], points: Sequence[Mapping[str, str]]) -> list[str]:
    """Leave out each parameter that follows from those before it."""
    kept: list[str] = []
    groups = 1
    for name in axes:
        size = len({tuple(point[each] for each in (*kept, name)) for point in points})
        if size > groups:
            kept.append(name)
            groups = size
    return kept


def _describe(names: Sequence[str], parameters: Mapping[str, str]) -> str:
    return ", ".join(f"{name} = {parameters[name]}" for name in names)


def _add_mark(figure: Figure, others: Sequence[str], x: float, estimate: Estimate) -> None:
    lines = figure.panels.setdefault(_describe(others[1:], estimate.parameters), {})
    lines.setdefault(_describe(others[:1], estimate.parameters), []).append(
        Mark(x, estimate.y, estimate.half_width)
    )


def _set_y(figure: Figure, title: str, unit: str) -> Figure:
    largest = max(abs(mark.y) for mark in figure.list_marks())
    for handy in HANDY_UNITS.get(unit, ()) if not units.split_unit(title)[1] else ():
        if largest * (factor := units.convert(1, unit, handy) or 1) >= 1:
            figure.y_factor, unit = factor, handy
            break
    figure.y_title = _add_unit(title, unit)
    return figure


def _plot_against_parameter(
    figure: Figure, axes: Sequence[str], estimates: Sequence[Estimate]
) -> Figure:
    x_name, *others = _choose_axes(axes, [each.parameters for each in estimates]) or axes[:1]
    values = list(dict.fromkeys(each.parameters[x_name] for each in estimates))
    places, unit = _place_numbers(values) or ({}, "")
    figure.x_title = _add_unit(x_name, unit)
    if places:
        figure.is_logarithmic = grows_by_factors(list(places.values()))
        figure.tics = {x: f"{x:g}" for x in places.values() if len(places) <= MAX_TICS}
    else:
        places = {value: float(index) for index, value in enumerate(values)}
        figure.tics = {x: value for value, x in places.items()}
        figure.style = Style.DOTS if figure.has_zero_line else Style.BARS
    for estimate in estimates:
        _add_mark(figure, others, places[estimate.parameters[x_name]], estimate)
    return figure


def _plot_series(result: StudyResult, title: str, names: Sequence[str]) -> Figure:
    others = _choose_axes(result.axes, [point.parameters for point in result.points])
    first = result.metrics[names[0]]
    assert first.position
    figure = Figure(
        title,
        f"{title}: mean and {result.plan.intervals.confidence * 100:g}% interval at each "
        f"{first.position.axis}",
        _add_unit(*first.position[:2]),
    )
    for point in result.points:
        for name in names:
            metric, interval = result.metrics[name], point.intervals.get(name)
            factor = units.convert(1, metric.unit, first.unit)
            if interval and metric.position and factor:
                half_width = interval.half_width and interval.half_width * factor
                _add_mark(
                    figure,
                    others,
                    metric.position.number,
                    Estimate(point.parameters, interval.mean * factor, half_width),
                )
    is_time = bool(re.fullmatch(r"t|x|start|.*(time|second).*", first.position.axis, re.I))
    figure.style = Style.BANDS if is_time or len(names) > 30 else Style.LINES
    places = {mark.x for mark in figure.list_marks()}
    figure.is_logarithmic = not is_time and grows_by_factors(list(places))
    return _set_y(figure, title, first.unit)


def _plot_metric(
    result: StudyResult, name: str, comparisons: Sequence[Comparison]
) -> Iterator[Figure]:
    plan, unit = result.plan, result.metrics[name].unit
    level = f"{plan.intervals.confidence * 100:g}%"
    means = [
        Estimate(point.parameters, *point.intervals[name][:2])
        for point in result.points
        if name in point.intervals
    ]
    figure = Figure(name, f"{name}: means with {level} intervals")
    yield _set_y(_plot_against_parameter(figure, plan.axes, means), name, unit)
    if plan.baseline and comparisons:
        baseline = " = ".join(plan.baseline)
        figure = Figure(
            f"{name} difference",
            f"{name}: paired differences from {baseline}, with "
            f"intervals that hold together at {level}",
            has_zero_line=True,
        )
        _plot_against_parameter(
            figure,
            plan.axes,
            [
                Estimate(each.parameters, each.estimate.difference, each.estimate.half_width)
                for each in comparisons
            ],
        )
        compared = {each.parameters[plan.baseline[0]] for each in comparisons}
        of = f"minus {baseline}"
        if len(compared) == 1:
            of = f"{plan.baseline[0]} = {compared.pop()} minus {plan.baseline[1]}"
        _set_y(figure, f"difference in {name}", unit).y_title += f"\n{of}"
        yield figure


def list_subjects(result: StudyResult) -> dict[str, list[str]]:
    """Return what can be drawn: a metric of a sweep, or a series with its metrics."""
    subjects = defaultdict(list)
    for name, metric in result.metrics.items():
        if metric.position or result.plan.axes:
            subjects[metric.series if metric.position else name].append(name)
    return subjects


def make_figures(result: StudyResult, subjects: Mapping[str, list[str]]) -> Iterator[Figure]:
    comparisons = defaultdict(list)
    for each in result.comparisons:
        comparisons[each.metric].append(each)
    for title, names in subjects.items():
        if series := [name for name in names if result.metrics[name].position]:
            yield _plot_series(result, title, series)
        if title in names:
            yield from _plot_metric(result, title, comparisons[title])
