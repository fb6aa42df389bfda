# SPDX-License-Identifier: GPL-2.0-only
"""Figures with a whole curve for each point: series and distributions."""

from typing import Collection, Iterator, Mapping, Sequence

import numpy as np

from ..analysis.bounds import Bounds
from ..analysis.result import Courses, Distributions, StudyResult
from ..reading import units
from ..reading.value import Position
from . import axes
from .figure import Axis, Figure, Mark, Panel, Style
from .layout import Layout
from .parameter_plots import (
    describe_differences,
    describe_subject,
    flag_unplaceable,
    list_ends,
    mark_lack,
)
from .tables import is_time
from .wording import Subject, add_unit, describe_sizes

MOST_STEPS = 500  # of a distribution
FEW_PLACES = 30

Curves = Mapping[int, Sequence[Mark]]  # by the number of the point
Marks = Mapping[tuple[int, str], Mark]  # by that and the metric


def _arrange(
    layout: Layout, subject: Sequence[str], curves: Curves, left_out: Collection[int] = ()
) -> list[Panel]:
    """The parameter that gives the lines elsewhere does so here. The others give the panels."""
    names = list(layout.names)
    line_name = names.pop(min(1, len(names) - 1)) if names else None
    entries = [
        (point.parameters, mark)
        for number, point in enumerate(layout.result.points)
        if number not in left_out
        for mark in curves.get(number) or [mark_lack(point)]
    ]
    return layout.arrange(subject, line_name, names, entries)


def _is_logarithmic(layout: Layout, axis: str) -> bool:
    return axis in (layout.result.plan.presentation.log or "")


def _fit_places(layout: Layout, position: Position, marks: Sequence[Mark]) -> tuple[Axis, Style]:
    x_words, x_unit = layout.wording.split_parameter(position.axis)
    if x_words == "x" and layout.result.plan.reading.window.every:
        x_words, position = "t", position._replace(unit="s")  # the first column of a trace
    x_words = "Time" if x_words in ("t", "time") else x_words
    places = {mark.x for mark in marks}
    is_logarithmic = _is_logarithmic(layout, "x")
    if not layout.result.plan.presentation.log and not is_time(position):
        is_logarithmic = axes.grows_by_factors(places)
    x = axes.fit_numbers(add_unit(x_words, position.unit or x_unit), places, is_logarithmic)
    style = Style.BANDS if is_time(position) or len(places) > FEW_PLACES else Style.LINES
    if style == Style.BANDS and len(places) > 1 and not x.is_logarithmic:
        first, last = min(places), max(places)
        x = Axis(x.title, low=0 if 0 < first < 0.05 * last else first, high=last)
        x.factor = float(units.find_factor(position.unit, x_unit) or 1)
        x.title = add_unit(x_words, x_unit) if x.factor != 1 else x.title
    return x, style


def _plot_series(
    layout: Layout, subject: Subject, position: Position, curves: Curves, bounds: Bounds, runs: str
) -> Figure:
    wording, marks = layout.wording, [mark for each in curves.values() for mark in each]
    words = wording.name_metric(subject)
    scale = wording.choose_scale(subject, max(abs(mark.y or 0) for mark in marks))
    y = Axis(add_unit(words, scale.unit), scale.factor, is_logarithmic=_is_logarithmic(layout, "y"))
    axes.fit_values(y, list_ends(marks), bounds)
    x, style = _fit_places(layout, position, marks)
    curves = {point: [flag_unplaceable(mark, y) for mark in own] for point, own in curves.items()}
    keys = [*describe_subject(layout, subject.name, subject.unit), f"over={position.axis}"]
    return Figure(
        subject.name,
        f"{words}{wording.describe_fixed()}: means of {runs}, with pointwise {wording.method}.",
        style,
        x,
        y,
        _arrange(layout, keys, curves),
    )


def _join_places(result: StudyResult, names: Sequence[str], marks: Marks) -> Curves:
    """Put each mark at the place of its metric, in the units of the first."""
    first = result.metrics[names[0]]
    assert first.position
    curves: dict[int, list[Mark]] = {}
    for metric in map(result.metrics.__getitem__, names):
        assert metric.position
        x = units.convert(metric.position.number, metric.position.unit, first.position.unit)
        factor = units.convert(1, metric.unit, first.unit)
        for number in range(len(result.points)):
            if (each := marks.get((number, metric.name))) and factor and x is not None:
                y, low, high, half = (
                    end and end * factor for end in (each.y, each.low, each.high, each.half_width)
                )
                curves.setdefault(number, []).append(Mark(x, y, low, high, half))
    return curves


def _join_bounds(result: StudyResult, names: Sequence[str]) -> Bounds:
    leasts, mosts = zip(*(result.metrics[name].bounds for name in names))
    return Bounds(min(leasts), max(mosts))


def plot_series(layout: Layout, title: str, names: Sequence[str]) -> Figure:
    """The metrics are the places of one series."""
    result = layout.result
    first = result.metrics[names[0]]
    assert first.position
    marks = {
        (number, name): Mark(0, each.mean, each.low, each.high, each.half_width)
        for number, point in enumerate(result.points)
        for name in names
        if (each := point.intervals.get(name))
    }
    return _plot_series(
        layout,
        Subject(title, first.base, first.unit, is_reduced=False),
        first.position,
        _join_places(result, names, marks),
        _join_bounds(result, names),
        layout.wording.describe_runs(names),
    )


def plot_series_differences(layout: Layout, title: str, names: Sequence[str]) -> Iterator[Figure]:
    result, wording, chosen = layout.result, layout.wording, set(names)
    numbers = {frozenset(each.parameters.items()): n for n, each in enumerate(result.points)}
    found = {
        (numbers[frozenset(each.parameters.items())], each.metric): each.estimate
        for each in result.comparisons
        if each.metric in chosen and frozenset(each.parameters.items()) in numbers
    }
    curves = _join_places(
        result,
        names,
        {
            key: Mark(0, each.difference, each.low, each.high, each.half_width)
            for key, each in found.items()
        },
    )
    first = result.metrics[names[0]]
    if not curves or not result.plan.baseline or not first.position:
        return
    marks = [mark for each in curves.values() for mark in each]
    subject = Subject(title, first.base, first.unit, is_reduced=False)
    scale = wording.choose_scale(subject, max(abs(mark.y or 0) for mark in marks))
    y, caption = describe_differences(wording, subject, scale, marks, _join_bounds(result, names))
    x, style = _fit_places(layout, first.position, marks)
    keys = [*describe_subject(layout, title, first.unit), "minus", "=".join(result.plan.baseline)]
    baselines = {n for parameters, n in numbers.items() if result.plan.baseline in parameters}
    panels = _arrange(layout, [*keys, f"over={first.position.axis}"], curves, baselines)
    yield Figure(f"{title} difference", caption, style, x, y, panels, is_difference=True)


def plot_courses(layout: Layout, courses: Courses) -> Figure:
    curves = {
        point: [
            Mark(time, each.mean, each.low, each.high, each.half_width)
            if each
            else Mark(time, None)
            for time, each in zip(own.times, own.intervals)
        ]
        for point, own in courses.points.items()
    }
    sizes = (each.n for own in courses.points.values() for each in own.intervals if each)
    subject = Subject(courses.name, courses.base, courses.unit, is_reduced=False)
    position = Position("t", "s", 0)
    figure = _plot_series(layout, subject, position, curves, courses.bounds, describe_sizes(sizes))
    figure.name += " series"
    return figure


def _list_steps(values: Sequence[float], shares: Sequence[float]) -> list[Mark]:
    """Of many steps, keep those that show: across, upwards, or in the tail."""
    kept = np.arange(len(values))
    if len(values) > MOST_STEPS:
        grid = np.linspace(0, 1, MOST_STEPS)
        across = np.searchsorted(values, values[0] + grid * (values[-1] - values[0]))
        kept = np.unique(np.minimum([across, np.searchsorted(shares, grid)], len(values) - 1))
    return [Mark(float(values[0]), 0.0), *(Mark(float(values[i]), float(shares[i])) for i in kept)]


def _plot_distribution(
    layout: Layout, subject: Subject, curves: Curves, bounds: Bounds, over: str
) -> Figure:
    wording, marks = layout.wording, [mark for each in curves.values() for mark in each]
    largest = (
        None if subject.is_reduced else max(abs(mark.x) for mark in marks if (mark.y or 0) < 0.9)
    )
    words, scale = wording.name_metric(subject), wording.choose_scale(subject, largest)
    x = Axis(add_unit(words, scale.unit), scale.factor, is_logarithmic=_is_logarithmic(layout, "x"))
    axes.fit_values(x, [mark.x for mark in marks], bounds)
    y = Axis("Cumulative probability", is_logarithmic=_is_logarithmic(layout, "y"))
    axes.fit_values(y, [mark.y or 0 for mark in marks], Bounds(0, 1))
    curves = {  # on a logarithmic axis, what lies at 0 or below stands at its start
        point: [mark._replace(x=max(mark.x, x.low), y=max(mark.y or 0, y.low)) for mark in own]
        for point, own in curves.items()
    }
    keys = [*describe_subject(layout, subject.name, subject.unit), "runs" * subject.is_reduced]
    caption = f"{words}{wording.describe_fixed()}: distribution over {over}."
    return Figure(f"{subject.name} cdf", caption, Style.STEPS, x, y, _arrange(layout, keys, curves))


def plot_over_runs(layout: Layout, name: str) -> Figure:
    curves = {}
    for number, point in enumerate(layout.result.points):
        if (own := point.values.get(name)) is not None:
            values, counts = np.unique(own[~np.isnan(own)], return_counts=True)
            curves[number] = _list_steps(values.tolist(), (counts.cumsum() / counts.sum()).tolist())
    wording, bounds = layout.wording, layout.result.metrics[name].bounds
    subject = wording.get_subject(name)
    return _plot_distribution(layout, subject, curves, bounds, wording.describe_runs([name]))


def plot_within_runs(layout: Layout, found: Distributions) -> Figure:
    curves = {point: _list_steps(own.values, own.shares) for point, own in found.points.items()}
    subject = Subject(found.name, found.base, found.unit, is_reduced=False)
    runs = describe_sizes(own.runs for own in found.points.values())
    over = f"{'the time' if found.is_over_time else 'all values'} of {runs}, which count equally"
    bounds = Bounds(0) if all(own.values[0] >= 0 for own in found.points.values()) else Bounds()
    return _plot_distribution(layout, subject, curves, bounds, over)
