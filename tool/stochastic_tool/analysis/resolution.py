# SPDX-License-Identifier: GPL-2.0-only
"""The rule of --until-resolved: when a comparison is settled."""

import math
from typing import Optional, Sequence

import numpy as np

from ..plan.interval_plan import IntervalPlan
from . import decibels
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
        each._replace(settled=_settle(each, paired, plan.tolerance, size < patience))
        for each, paired, size in zip(estimates, pairs, sizes)
    ]


def _is_sparse(paired: Paired) -> bool:
    """Tell whether the metric varies, but differs between the points only now and then."""
    a, b = paired.point, paired.baseline
    return bool(np.ptp([a, b]) > 0 and 2 * np.count_nonzero(a == b) >= len(a))


def _is_small(each: Difference, is_level: bool, tolerance: float) -> bool:
    sizes: list[Optional[float]]
    if is_level:
        sizes = [each.difference] if each.half_width is None else [each.low, each.high]
        tolerance = decibels.convert_share(tolerance)
    elif each.half_width is None:
        sizes = [each.difference and each.relative]
    else:
        sizes = [each.relative_low, each.relative_high]
    return all(size is not None and abs(size) <= tolerance for size in sizes)


def _settle(each: Difference, paired: Paired, tolerance: float, is_early: bool) -> Settled:
    if each.differs:
        return "differs"
    if is_early and _is_sparse(paired):
        return "open"
    return "within_tolerance" if _is_small(each, paired.is_level, tolerance) else "open"
