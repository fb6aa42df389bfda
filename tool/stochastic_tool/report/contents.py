# SPDX-License-Identifier: GPL-2.0-only
"""What the tables for a paper and the top of the page are about."""

from math import isnan
from typing import Sequence

from ..analysis.focus import list_main
from ..analysis.result import Comparison, StudyResult
from .headline import choose_headline
from .reductions import drop_copies

MOST_METRICS = 100


def list_eligible(result: StudyResult) -> list[str]:
    """The places of a series are left to its figure, unless there is nothing else."""
    names = drop_copies(result, list_main(result.plan, result.metrics))
    return [name for name in names if not result.metrics[name].position] or names


def choose_metrics(result: StudyResult, most: int = MOST_METRICS) -> list[str]:
    names = list_eligible(result)
    if len(names) > most:
        first = set(choose_headline(result, most))
        chosen = set(sorted(names, key=lambda name: name not in first)[:most])
        names = [name for name in names if name in chosen]
    return names


def list_comparisons(result: StudyResult) -> list[Comparison]:
    """Return those of the chosen metrics, one metric after another."""
    order = {name: index for index, name in enumerate(choose_metrics(result))}
    chosen = (each for each in result.comparisons if each.metric in order)
    return sorted(chosen, key=lambda each: order[each.metric])


def is_equal(comparison: Comparison) -> bool:
    """Tell whether both points gave the same in every run."""
    return comparison.estimate.difference == 0 and comparison.estimate.low is None


def list_partial(result: StudyResult, comparisons: Sequence[Comparison]) -> set[str]:
    """Return the metrics of which a point has a value in a run that could not be paired."""
    assert result.plan.baseline
    name, value = result.plan.baseline
    points = {frozenset(point.parameters.items()): point for point in result.points}
    partial = set()
    for each in comparisons:
        sides = (each.parameters, {**each.parameters, name: value})
        own, base = (points[frozenset(side.items())] for side in sides)
        others = dict(zip(base.runs, base.values[each.metric]))
        pairs = zip(own.runs, own.values[each.metric])
        if any(isnan(number) != isnan(others[run]) for run, number in pairs if run in others):
            partial.add(each.metric)
    return partial
