# SPDX-License-Identifier: GPL-2.0-only
"""The tables of a study, which the terminal, the page and the CSV files all show."""

import math
from typing import Iterator, Mapping, NamedTuple, Optional, Sequence

from ..analysis.result import Comparison, GeneratorTest, StudyResult, Verification

Row = tuple[object, ...]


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
        make_header(result.axes, ("metric", "mean", "half_width", "n", "unit")),
        [
            (*locate(result, point.parameters), name, *point.intervals[name][:3], metric.unit)
            for name, metric in result.metrics.items()
            for point in result.points
            if name in point.intervals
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
            values = (math.nan if column is None else column.item(index) for column in columns)
            yield (
                *place,
                run,
                point.failures.get(run),
                *(None if math.isnan(value) else value for value in values),
            )


def round_to_interval(mean: float, half_width: Optional[float]) -> tuple[str, str, int]:
    """Keep two digits of the half-width, and as many places of the mean.

    Return both as text, and the power of ten by which they are to be multiplied.
    """
    size = max(abs(mean), half_width or 0)
    power = math.floor(math.log10(size)) if size and not 1e-4 <= size < 1e7 else 0
    power = max(power, -300)
    mean /= 10.0**power
    if not half_width:
        return f"{mean:.10g}", "", power
    half_width /= 10.0**power
    places = 1 - int(f"{half_width:.1e}".partition("e")[2])
    return (
        f"{round(mean, places) + 0.0:.{max(0, places)}f}",
        f"{round(half_width, places):.{max(0, places)}f}",
        power,
    )
