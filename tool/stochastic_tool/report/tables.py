# SPDX-License-Identifier: GPL-2.0-only
"""The tables of a study, which the terminal, the page and the CSV files all show."""

import math
import re
from typing import Any, Iterator, Mapping, NamedTuple, Optional, Sequence

from ..analysis.result import (
    Comparison,
    Courses,
    GeneratorTest,
    MetricInfo,
    StudyResult,
    Verification,
)
from ..reading import units
from ..reading.value import Position

Row = tuple[object, ...]
WIDENED = ("low", "high", "relative", "relative_low", "relative_high", "settled")


class Table(NamedTuple):
    header: Sequence[str]
    rows: list[Row]


def make_header(axes: Sequence[str], names: Sequence[str]) -> list[str]:
    """A parameter keeps its name, even if that is mean or n."""
    return [*axes, *(f"{name} (result)" if name in axes else name for name in names)]


def locate(result: StudyResult, parameters: Mapping[str, str]) -> list[str]:
    """Return the cells with which the rows of a point begin."""
    return [parameters[name] for name in result.axes]


def make_summary(result: StudyResult) -> Table:
    return Table(
        make_header(result.axes, ("metric", "mean", "half_width", "n", "unit", "low", "high")),
        [
            (
                *locate(result, point.parameters),
                name,
                each.mean,
                each.half_width,
                each.n,
                metric.unit,
                each.low,
                each.high,
            )
            for name, metric in result.metrics.items()
            for point in result.points
            if (each := point.intervals.get(name))
        ],
    )


def make_comparisons(result: StudyResult) -> Table:
    def make_row(comparison: Comparison) -> Row:
        each = comparison.estimate
        reduction = each.variance_reduction and float(f"{each.variance_reduction:.3g}")
        return (
            *locate(result, comparison.parameters),
            comparison.metric,
            each.difference,
            each.half_width,
            result.metrics[comparison.metric].unit,
            each.differs,
            reduction,
            each.n,
            each.runs_needed,
            *(getattr(each, name) for name in WIDENED),
        )

    fields = (
        "metric",
        "difference",
        "half_width",
        "unit",
        "differs",
        "variance_reduction",
        "n",
        "runs_needed",
        *WIDENED,
    )
    order = {name: index for index, name in enumerate(result.metrics)}
    ordered = sorted(result.comparisons, key=lambda each: order[each.metric])
    return Table(make_header(result.axes, fields), list(map(make_row, ordered)))


def make_verification(verification: Verification) -> Table:
    def bound(test: GeneratorTest) -> str:
        if test.could_hide is None:
            return "unknown: it never varied"
        relative = test.could_hide_relative
        return f"{test.could_hide:.3g}" + (f" ({relative:.1%})" if relative else "")

    return Table(
        (
            "metric",
            verification.stock_generator,
            verification.generator,
            "adjusted p",
            "could hide",
        ),
        [
            (
                name,
                test.stock_mean,
                test.other_mean,
                f"{test.p_value:.2g}",
                "DIFFERS" if test.differs else bound(test),
            )
            for name, test in verification.tests.items()
        ],
    )


def list_runs(result: StudyResult) -> Iterator[Sequence[object]]:
    """Yield a header, and a row for each run of each point."""
    own = ["run", "failure"]
    yield make_header(
        result.axes, own + [f"{name} (metric)" if name in own else name for name in result.metrics]
    )
    for point in result.points:
        place = locate(result, point.parameters)
        columns = [point.values.get(name) for name in result.metrics]
        for index, run in enumerate(point.runs):
            if run in point.absent:
                continue
            values = (math.nan if column is None else column.item(index) for column in columns)
            yield (
                *place,
                run,
                point.failures.get(run),
                *(None if math.isnan(value) else value for value in values),
            )


def _find_label(name: str, base: str) -> str:
    """Return what tells rx[node=1] or rx#2 from the other values of rx."""
    return re.sub(r"^\[(.*)\]", r"\1", name.removeprefix(base))


def _split_metric(metric: MetricInfo) -> tuple[str, str, Optional[float]]:
    """Return its name, its label, and its time in seconds. Any other position is a label."""
    position = metric.position
    if position and is_time(position):
        time = units.convert(position.number, position.unit or "s", "s")
        if time is not None:
            return metric.base, _find_label(metric.series, metric.base), time
    return metric.base, _find_label(metric.name, metric.base), None


def list_values(result: StudyResult) -> Iterator[Sequence[object]]:
    """Yield a header, and a row for each value of each run."""
    yield make_header(result.axes, ("run", "metric", "label", "time", "value", "unit"))
    kinds = {name: _split_metric(metric) for name, metric in result.metrics.items()}
    drawn = {
        each.name: each
        for own in result.curves.values()
        for each in own
        if isinstance(each, Courses)
    }
    for number, point in enumerate(result.points):
        place = locate(result, point.parameters)
        columns: list[tuple[Sequence[object], Any, str]] = [
            (kinds[name], values, result.metrics[name].unit)
            for name, values in point.values.items()
        ]
        for courses in drawn.values():
            if own := courses.points.get(number):
                label = _find_label(courses.name, courses.base)
                columns += [
                    ((courses.base, label, time), values, courses.unit)
                    for time, values in zip(own.times, own.values)
                ]
        for index, run in enumerate(point.runs):
            for kind, values, unit in columns:
                if index < len(values) and not math.isnan(value := values.item(index)):
                    yield (*place, run, *kind, value, unit)


def is_time(position: Position) -> bool:
    return bool(re.fullmatch(r"t|x|start|.*(time|second).*", position.axis, re.I))
