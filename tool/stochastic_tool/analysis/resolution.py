# SPDX-License-Identifier: GPL-2.0-only
"""The rule of --until-resolved: when a comparison is settled."""

import math
from typing import Sequence

import numpy as np

from ..plan.interval_plan import IntervalPlan
from .comparison import Difference, Paired, Settled, compare_pairs


def judge_pairs(
    pairs: Sequence[Paired], sizes: Sequence[int], plan: IntervalPlan
) -> list[Difference]:
    """Take the runs that were tried for each pair, also those that gave no value."""
    estimates = compare_pairs(pairs, plan.confidence, len(plan.looks) or 1)
    if plan.tolerance is None:
        return estimates
    # With so many, an event that comes in a share `tolerance` of all runs has most likely come.
    patience = min(plan.looks[-1], -math.log(1 - plan.confidence) / plan.tolerance)
    return [
        each._replace(settled=_settle(each, plan.tolerance, size < patience and _is_sparse(paired)))
        for each, paired, size in zip(estimates, pairs, sizes)
    ]


def _is_sparse(paired: Paired) -> bool:
    """Tell whether the metric varies, but differs between the points only now and then."""
    a, b, _ = paired
    return bool(np.ptp([a, b]) > 0 and 2 * np.count_nonzero(a == b) >= len(a))


def _settle(each: Difference, tolerance: float, may_miss_events: bool) -> Settled:
    if each.differs:
        return "differs"
    if each.half_width is None:
        is_small = each.difference == 0 or abs(each.relative or math.inf) <= tolerance
    else:
        ends = each.relative_low, each.relative_high
        is_small = all(end is not None and abs(end) <= tolerance for end in ends)
    return "within_tolerance" if is_small and not may_miss_events else "open"
