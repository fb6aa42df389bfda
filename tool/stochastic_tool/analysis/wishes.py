# SPDX-License-Identifier: GPL-2.0-only
"""Tells which metrics a name of --metric stands for."""

from typing import Mapping

from ..reading.reduction import list_suffixes
from ..reading.units import split_unit
from ..support.text import matches
from .naming import Metric


def find_metrics(metrics: Mapping[str, Metric], wish: str) -> list[str]:
    """A name without labels stands for all that have them, unless a metric has just that name."""
    named = [
        name
        for name, metric in metrics.items()
        if wish in (name, *metric.aliases)
        or not metric.is_key
        and any(matches(each, wish) for each in (name, *metric.aliases))
    ]
    if named and "*" not in wish and "?" not in wish:
        return named
    bare = split_unit(wish)[0]
    return named + [
        name
        for name, metric in metrics.items()
        if not metric.is_key
        and (
            wish == metric.series
            or matches(metric.base, bare)
            or split_unit(metric.base)[0] == wish
        )
    ]


def find_wished(metrics: Mapping[str, Metric], wish: str, repeated: str) -> list[str]:
    """With several reductions, delay stands for delay_p50 and delay_p95."""
    stem, bracket, rest = wish.partition("[")
    wishes = [wish, *(stem + suffix + bracket + rest for suffix in list_suffixes(repeated))]
    return [name for each in wishes for name in find_metrics(metrics, each)]
