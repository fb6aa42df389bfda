# SPDX-License-Identifier: GPL-2.0-only
"""The metrics that a study is about. Only these are compared, and drawn unasked."""

from typing import Mapping, Protocol

from ..plan.plan import Plan
from ..plan.probe_plan import MEASURE, SUFFIXES, split_lines
from ..reading.units import split_unit
from ..support.text import matches

TOTALS = ("flows.throughput", "flows.delivery_ratio", "flows.mean_delay", "flows.fairness")


class Named(Protocol):
    @property
    def base(self) -> str:
        """Its name without labels."""

    @property
    def series(self) -> str:
        """Its name without its position."""


def find_plotted(metrics: Mapping[str, Named], wish: str) -> list[str]:
    """A name without labels stands for all that have them, unless a metric has just that name."""
    if wish in metrics:
        return [wish]
    return [
        name
        for name, metric in metrics.items()
        if any(matches(each, wish) for each in (name, metric.series, metric.base))
    ]


def list_own(plan: Plan) -> set[str]:
    """Return the names that the user made, by --define and --measure."""
    names = {split_unit(title)[0] for title in plan.presentation.definitions}
    for line in split_lines(plan.points[0].settings.get(MEASURE, "")):
        names.update(line.partition("=")[0] + suffix for suffix in SUFFIXES)
    return names


def list_main(plan: Plan, metrics: Mapping[str, Named]) -> list[str]:
    """Of flows, those are the totals of each simulation. What the user asked for joins them."""
    reading = plan.reading
    totals = [name for base in TOTALS for name, metric in metrics.items() if metric.base == base]
    if reading.metrics or not totals:
        return list(metrics)
    own = list_own(plan)
    asked = {name for name, metric in metrics.items() if {name, metric.base} & own}
    for plot in plan.presentation.plots:
        asked.update(find_plotted(metrics, plot.metric) if plot.metric else ())
    if reading.results or reading.readers or reading.patterns:
        asked.update(name for name in metrics if not name.startswith(("flow.", "flows.")))
    return totals + [name for name in metrics if name in asked and name not in totals]
