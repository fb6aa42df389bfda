# SPDX-License-Identifier: GPL-2.0-only
"""Figures of a metric against the parameters: lines, bars, boxes, differences and heat maps."""

from typing import Any, Iterator, Optional, Sequence

import numpy as np

from ..analysis.bounds import Bounds
from ..analysis.result import PointResult
from . import axes
from .contents import list_partial
from .figure import FAILED, NO_VALUE, NOT_POSITIVE, Axis, Box, Figure, Mark, Style
from .layout import Layout, Parameters
from .lettering import shorten
from .rounding import round_estimate
from .wording import Scale, Subject, Wording, add_unit, describe_sizes

MOST_CATEGORIES = 16  # in one figure, and likewise:
MOST_BARS = 30
MOST_OUTLIERS = 100  # of a box
MOST_ROW_LABELS = 10  # of a heat map

Entries = Sequence[tuple[Parameters, Mark]]


def mark_lack(point: PointResult) -> Mark:
    return Mark(0, None, lack=FAILED if point.failures and not point.values else NO_VALUE)


def list_ends(marks: Sequence[Mark]) -> list[float]:
    return [
        end
        for mark in marks
        for end in (mark.y, mark.low, mark.high, *(mark.box.outliers if mark.box else ()))
        if end is not None
    ]


def flag_unplaceable(mark: Mark, y: Axis) -> Mark:
    """A logarithmic axis has no place for 0, and yet the point must not vanish."""
    is_lost = y.is_logarithmic and mark.y is not None and mark.y <= 0
    return Mark(mark.x, None, look=mark.look, lack=NOT_POSITIVE) if is_lost else mark


def _make_box(values: Any) -> Mark:
    """Tukey's: the whiskers end at the last values within 1.5 times the box's height."""
    values = np.sort(values[~np.isnan(values)])
    first, median, third = np.percentile(values, (25, 50, 75)).tolist()
    is_near = (first - 1.5 * (third - first) <= values) & (values <= third + 1.5 * (third - first))
    outliers = np.unique(values[~is_near])
    if len(outliers) > MOST_OUTLIERS:
        outliers = outliers[np.linspace(0, len(outliers) - 1, MOST_OUTLIERS).round().astype(int)]
    low, high = min(first, *values[is_near][:1]), max(third, *values[is_near][-1:])
    box = Box(first, median, third, tuple(outliers.tolist()))
    return Mark(0, float(values.mean()), float(low), float(high), box=box)


def _list_marks(layout: Layout, name: str, is_box: bool = False) -> Entries:
    def make(point: PointResult) -> Mark:
        if not (each := point.intervals.get(name)):
            return mark_lack(point)
        if is_box:
            return _make_box(point.values[name])
        return Mark(0, each.mean, each.low, each.high, each.half_width)

    return [(point.parameters, make(point)) for point in layout.result.points]


def describe_subject(layout: Layout, name: str, unit: str) -> list[str]:
    repeated = layout.result.plan.reading.repeated
    return [name, unit and f"unit={unit}", f"repeated={repeated}" * (repeated != "each")]


def _list_x_axes(
    layout: Layout, style: Style, present: set[str]
) -> Iterator[tuple[Axis, dict[str, float]]]:
    """Yield an axis with the places of its values; several, if there are too many categories."""
    if not layout.names:
        yield axes.fit_words("", [""]), {"": 0}
        return
    name, wording, log = layout.names[0], layout.wording, layout.result.plan.presentation.log
    words = wording.split_parameter(name)[0]
    numbers = layout.place_numbers(name)
    if numbers and style in (Style.LINES, Style.DOTS):
        places = numbers[0]
        is_logarithmic = "x" in log if log else axes.needs_logarithm(places.values())
        yield axes.fit_numbers(add_unit(words, numbers[1]), places.values(), is_logarithmic), places
        return
    values = [each for each in layout.list_values(name) if each in present]
    lines = len(layout.list_values(layout.names[1])) if layout.names[1:] else 1
    figures = -(-len(values) // max(1, min(MOST_CATEGORIES, MOST_BARS // lines)))
    size = -(-len(values) // figures)
    for some in (values[start : start + size] for start in range(0, len(values), size)):
        texts = [wording.name_value(name, value) for value in some]
        (title,) = wording.entitle_parameters([name])
        yield axes.fit_words(title, texts), {value: float(x) for x, value in enumerate(some)}


def _make_figures(
    layout: Layout, shell: Figure, subject: Sequence[str], entries: Entries
) -> Iterator[Figure]:
    x_name, line_name = [*layout.names, "", ""][:2]
    has_own_looks = (
        x_name
        and not line_name
        and (shell.style in (Style.BARS, Style.BOXES) or not layout.place_numbers(x_name))
        and shell.style != Style.LINES
    )
    present = {parameters.get(x_name, "") for parameters, _ in entries}
    for x, places in _list_x_axes(layout, shell.style, present):
        placed = []
        for parameters, mark in entries:
            if (value := parameters.get(x_name, "")) in places:
                look = layout.find_look(x_name, value) if has_own_looks else None
                mark = mark._replace(x=places[value], look=look)
                placed.append((parameters, flag_unplaceable(mark, shell.y)))
        panels = layout.arrange([*subject, f"x={x_name}"], line_name, layout.names[2:], placed)
        yield Figure(
            shell.name, shell.caption, shell.style, x, shell.y, panels, None, shell.is_difference
        )


def plot_means(layout: Layout, name: str, style: Optional[Style]) -> Iterator[Figure]:
    """Without a style, numbers get lines and categories get bars."""
    wording, metric = layout.wording, layout.result.metrics[name]
    style = style or (Style.LINES if layout.place_numbers(layout.names[0]) else Style.BARS)
    subject, entries = wording.get_subject(name), _list_marks(layout, name, style == Style.BOXES)
    words, scale = wording.name_metric(subject), wording.choose_scale(subject)
    is_logarithmic = "y" in (layout.result.plan.presentation.log or "")
    y = axes.fit_values(
        Axis(add_unit(words, scale.unit), scale.factor, is_logarithmic=is_logarithmic),
        list_ends([mark for _, mark in entries]),
        metric.bounds,
        origin=0 if style == Style.BARS else None,
    )
    runs = wording.describe_runs([name])
    shown = f"means of {runs}, with {wording.method}"
    if style == Style.BOXES:
        shown = (
            f"quartiles and median of {runs}. The mark is the mean, and the whiskers reach the "
            "last runs within 1.5 times the box's height"
        )
    shell = Figure(name, f"{words}{wording.describe_fixed()}: {shown}.", style, Axis(), y, [])
    keys = [*describe_subject(layout, name, metric.unit), "box" * (style == Style.BOXES)]
    return _make_figures(layout, shell, keys, entries)


def describe_differences(
    wording: Wording, subject: Subject, scale: Scale, marks: Sequence[Mark], bounds: Bounds
) -> tuple[Axis, str]:
    """Return the y axis and the caption. The scale and the bounds are those of the metric."""
    words, baseline = wording.name_metric(subject), wording.describe_baseline()
    scale = scale.of_difference
    y = Axis(f"{add_unit(words, scale.unit)}\nminus {baseline}", scale.factor)
    ends = list_ends(marks)
    margin = 0.06 * max(abs(end) for end in ends)
    axes.fit_values(y, [*ends, -margin, margin], bounds.of_difference)
    caption = (
        f"{words}{wording.describe_fixed()}: differences from {baseline}, paired by run, with "
        f"Student intervals that are widened for skewness and hold together at {wording.level}."
    )
    return y, caption


def plot_differences(layout: Layout, name: str) -> Iterator[Figure]:
    result, wording = layout.result, layout.wording
    found = {
        tuple(each.parameters.items()): each.estimate
        for each in result.comparisons
        if each.metric == name
    }
    if not found or not result.plan.baseline:
        return
    parameter, value = result.plan.baseline
    entries = [
        (
            point.parameters,
            Mark(0, each.difference, each.low, each.high, each.half_width)
            if (each := found.get(tuple(point.parameters.items())))
            else mark_lack(point),
        )
        for point in result.points
        if point.parameters[parameter] != value
    ]
    subject, marks = wording.get_subject(name), [mark for _, mark in entries]
    scale, bounds = wording.choose_scale(subject), result.metrics[name].bounds
    y, caption = describe_differences(wording, subject, scale, marks, bounds)
    if list_partial(result, [each for each in result.comparisons if each.metric == name]):
        runs = describe_sizes(each.n for each in found.values())
        caption += f" Only the {runs} in which both points have a value count."
    style = Style.LINES if layout.place_numbers(layout.names[0]) else Style.DOTS
    shell = Figure(f"{name} difference", caption, style, Axis(), y, [], is_difference=True)
    keys = [*describe_subject(layout, name, subject.unit), "minus", f"{parameter}={value}", "at"]
    yield from _make_figures(layout, shell, keys, entries)


def _order_cells(layout: Layout, name: str) -> list[str]:
    numbers, values = layout.place_numbers(name), layout.list_values(name)
    return sorted(values, key=numbers[0].__getitem__) if numbers else values


def plot_heat(layout: Layout, name: str) -> Iterator[Figure]:
    wording, (x_name, y_name, *others) = layout.wording, layout.names
    subject = wording.get_subject(name)
    words, scale = wording.name_metric(subject), wording.choose_scale(subject)
    columns, rows = _order_cells(layout, x_name), _order_cells(layout, y_name)
    x_title, y_title = wording.entitle_parameters([x_name, y_name])
    x = axes.fit_words(x_title, [wording.name_value(x_name, each) for each in columns], 0.5)
    y = axes.fit_words(
        y_title, [shorten(wording.name_value(y_name, each), 17) for each in rows], 0.5
    )
    y.tics = dict(list(y.tics.items())[:: -(-len(rows) // MOST_ROW_LABELS)])
    entries = []
    for parameters, mark in _list_marks(layout, name):
        text = (
            ""
            if mark.y is None
            else round_estimate(mark.y, None, None, scale.factor, 3).format_value()
        )
        place, row = columns.index(parameters[x_name]), rows.index(parameters[y_name])
        entries.append((parameters, mark._replace(x=place, row=row, text=text)))
    means = [mark.y for _, mark in entries if mark.y is not None]
    colours = Axis(add_unit(words, scale.unit), scale.factor, min(means), max(means))
    if colours.high - colours.low <= 1e-9 * abs(colours.high):
        axes.fit_values(colours, means, layout.result.metrics[name].bounds)
    keys = [*describe_subject(layout, name, subject.unit), f"x={x_name}", f"y={y_name}"]
    yield Figure(
        f"{name} heat",
        f"{words}{wording.describe_fixed()}: means of {wording.describe_runs([name])}.",
        Style.HEAT,
        x,
        y,
        layout.arrange(keys, None, others, entries),
        colours,
    )
