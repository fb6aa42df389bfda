# SPDX-License-Identifier: GPL-2.0-only
"""The tables of a study, which the terminal, the page and the CSV files all show."""

import math
from typing import Iterator, NamedTuple, Optional, Sequence

from ..analysis.gathering import Study
from ..support.text import Json

Row = tuple[object, ...]


class Table(NamedTuple):
    header: Sequence[str]
    rows: list[Row]


def list_own(metrics: Json) -> dict[str, Json]:
    """Leave out the names of the first release, which repeat others."""
    return {name: entry for name, entry in metrics.items() if "same_as" not in entry}


def make_header(axes: Sequence[str], names: Sequence[str]) -> list[str]:
    """A parameter keeps its name, even if that is mean or n."""
    return [*axes, *(f"{name} (result)" if name in axes else name for name in names)]


def list_axes(study: Study) -> Sequence[str]:
    return ["generator"] if study.plan.verb == "verify" else study.plan.axes


def list_points(study: Study) -> list[tuple[str, ...]]:
    """Return the values that each point has on list_axes."""
    if study.plan.verb == "verify":
        return [(" + ".join(sample.list_generators()),) for sample in study.samples]
    return [
        tuple(sample.point.parameters[name] for name in study.plan.axes) for sample in study.samples
    ]


def make_summary(study: Study) -> Table:
    points = list(zip(list_points(study), study.samples))
    return Table(
        make_header(list_axes(study), ("metric", "mean", "half_width", "n", "unit")),
        [
            (*point, name, *sample.intervals[name], metric.unit)
            for name, metric in study.metrics.items()
            for point, sample in points
            if name in sample.intervals
        ],
    )


def make_comparisons(study: Study, report: Json) -> Table:
    def show(comparison: Json, field: str) -> object:
        value = comparison.get(field)
        return float(f"{value:.3g}") if value and field == "variance_reduction" else value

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
    order = {name: index for index, name in enumerate(study.metrics)}
    return Table(
        make_header(study.plan.axes, fields),
        [
            (
                *(each["parameters"][name] for name in study.plan.axes),
                *(show(each, field) for field in fields),
            )
            for each in sorted(report.get("comparisons", []), key=lambda c: order[c["metric"]])
        ],
    )


def make_verification(report: Json) -> Table:
    def bound(metric: Json) -> str:
        if metric["could_hide"] is None:
            return "unknown: it never varied"
        relative = metric["could_hide_relative"]
        return f"{metric['could_hide']:.3g}" + (f" ({relative:.1%})" if relative else "")

    return Table(
        ("metric", report["stock_generator"], report["generator"], "adjusted p", "could hide"),
        [
            (
                name,
                metric["stock_mean"],
                metric["other_mean"],
                f"{metric['p_value']:.2g}",
                "DIFFERS" if metric["differs"] else bound(metric),
            )
            for name, metric in list_own(report["metrics"]).items()
        ],
    )


def list_runs(study: Study) -> Iterator[Sequence[object]]:
    """Yield a header, and a row for each run of each point."""
    own = ["run", "failure"]
    yield make_header(
        list_axes(study),
        own + [f"{name} (metric)" if name in own else name for name in study.metrics],
    )
    for point, sample in zip(list_points(study), study.samples):
        failures = {run: why for why, runs in sample.facts.failures.items() for run in runs}
        columns = [sample.values.get(name) for name in study.metrics]
        for index, run in enumerate(sample.runs):
            values = (math.nan if column is None else column.item(index) for column in columns)
            yield (
                *point,
                run,
                failures.get(run),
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
