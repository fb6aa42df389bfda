# SPDX-License-Identifier: GPL-2.0-only
"""What --repeated did to a metric."""

from typing import Iterable

from ..analysis.focus import list_own
from ..analysis.result import StudyResult


def split_reduction(result: StudyResult, name: str) -> tuple[str, str]:
    """Return the name that the program gave, and how its values were reduced, if they were."""
    metric, hows = result.metrics[name], result.plan.reading.repeated.split(",")
    stem, how = metric.base, hows[0]
    if hows[1:]:
        stem, _, how = metric.base.rpartition("_")
        is_own = metric.base.startswith("flows.") or metric.base in list_own(result.plan)
        if how not in hows or is_own:
            return metric.base, ""
    return stem, how if metric.is_reduced else ""


def drop_copies(result: StudyResult, names: Iterable[str]) -> list[str]:
    """All percentiles of a single value are that value, and one of them shows it."""
    kept: dict[tuple[str, ...], str] = {}
    for name in names:
        labels = name.removeprefix(result.metrics[name].base)
        kept.setdefault((*split_reduction(result, name), labels), name)
    return list(kept.values())
