# SPDX-License-Identifier: GPL-2.0-only
"""Whether a study needs more runs.

This depends on the stored runs alone, and remembers nothing from one round to the next. So cores,
cluster and interruptions change nothing.
"""

from typing import Iterable, NamedTuple, Sequence

from ..support.text import count
from . import precision
from .baseline import compare_points
from .gathering import Study


class Round(NamedTuple):
    sizes: list[int]  # the runs that each point is to have; if it has them, the study ends
    progress: str = ""


def plan_round(study: Study) -> Round:
    plan, sizes = study.plan.intervals, [len(sample.runs) for sample in study.samples]
    if study.error:
        return Round(sizes)
    wanted = [precision.choose_size(sample, plan) for sample in study.samples]
    if plan.tolerance is None:
        return Round(wanted)
    places = {
        frozenset(each.point.parameters.items()): place for place, each in enumerate(study.samples)
    }
    comparisons, _ = compare_points(study)
    still_open = [
        (places[frozenset(each.parameters.items())], places[frozenset(each.baseline.items())])
        for each in comparisons
        if each.estimate.settled == "open"
    ]
    total = count(len(comparisons), "comparison")
    progress = f"{len(still_open)} of {total} open after {sum(sizes)} runs"
    return Round(grow_to_looks(sizes, wanted, still_open, plan.looks), progress)


def grow_to_looks(
    sizes: Sequence[int],
    wanted: Sequence[int],
    still_open: Iterable[tuple[int, int]],
    looks: Sequence[int],
) -> list[int]:
    """Bring both points of each open comparison to its next look.

    What --precision wants is rounded up to a look too: the intervals allow for no other stop.
    """
    least = list(wanted)
    for both in still_open:
        for point in both:
            least[point] = max(least[point], min(sizes[each] for each in both) + 1)
    return [
        max(size, next((look for look in looks if look >= wish), looks[-1]))
        if wish > size
        else size
        for size, wish in zip(sizes, least)
    ]
