# SPDX-License-Identifier: GPL-2.0-only
"""Paired differences between two points, with intervals that hold together."""

import math
from typing import Any, Literal, NamedTuple, Optional, Sequence

import numpy as np

from .bounds import Bounds
from .inference import student_quantile
from .relative import Share, estimate_share
from .widening import measure_skewness, widen

LEAST_RUNS = 3  # for a difference that never varied to count

Settled = Literal["differs", "within_tolerance", "open"]


class Difference(NamedTuple):
    difference: float
    half_width: Optional[float]  # Student's; None if the difference never varied
    differs: bool
    variance_reduction: Optional[float]  # against independent runs
    n: int
    runs_needed: Optional[int] = None  # to resolve it, if it is as large as it seems
    low: Optional[float] = None  # the widened interval, by which `differs` is judged
    high: Optional[float] = None
    relative: Optional[float] = None  # a share of the baseline's mean; None if that may be 0
    relative_low: Optional[float] = None
    relative_high: Optional[float] = None
    settled: Optional[Settled] = None  # under --until-resolved


class Paired(NamedTuple):
    """The values of the same runs at a point and at its baseline."""

    point: Any
    baseline: Any
    bounds: Bounds = Bounds()
    is_level: bool = False  # in decibels, and so without a relative difference


def pair(a: Any, b: Any) -> tuple[Any, Any]:
    """Return the values of the runs that both have."""
    size = min(len(a), len(b))
    both = ~np.isnan(a[:size]) & ~np.isnan(b[:size])
    return a[:size][both], b[:size][both]


def _measure_rounding(a: Any, b: Any) -> Any:
    """Return for each pair the difference that a few steps of arithmetic may leave."""
    return 4 * np.spacing(np.maximum(np.abs(a), np.abs(b)))


def _has_spread(a: Any, b: Any) -> bool:
    """Adding a constant to each value leaves differences that vary by rounding alone."""
    return bool(np.ptp(a - b) > _measure_rounding(a, b).max())


def _count_runs_needed(effect: float, skewness: float, alpha: float, runs: int) -> Optional[int]:
    """Return where the interval leaves out 0, for a difference of this many standard deviations."""
    if abs(effect) < 1e-6:
        return None

    def is_enough(n: int) -> bool:
        reach = widen(student_quantile(alpha, n - 1), skewness, n)
        return (reach.down if effect > 0 else reach.up) < abs(effect) * math.sqrt(n)

    low, high = runs, 2 * runs
    while not is_enough(high):
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high


def _estimate(paired: Paired, alpha: float) -> Difference:
    a, b, bounds, is_level = paired
    if (np.abs(a - b) <= _measure_rounding(a, b)).all():
        a = b
    n, scale = len(a), float(max(np.abs(a).max(), np.abs(b).max())) or 1
    mean, quantile = math.fsum(a - b) / n, student_quantile(alpha, n - 1)
    share = Share() if is_level else estimate_share(a - b, b, quantile)
    if not _has_spread(a, b):
        differs = bool((a != b).all()) and n >= LEAST_RUNS
        return Difference(mean, None, differs, None, n, relative=share.estimate)
    a, b = a / scale, b / scale  # so that no square overflows
    variance, skewness = float(np.var(a - b, ddof=1)), measure_skewness(a - b)
    deviation = math.sqrt(variance) * scale
    error, reach = deviation / math.sqrt(n), widen(quantile, skewness, n)
    low, high = mean - reach.down * error, mean + reach.up * error
    differs = not low <= 0 <= high
    least_share = -1.0 if bounds.least == 0 else -math.inf
    return Difference(
        difference=mean,
        half_width=quantile * deviation / math.sqrt(n),
        differs=differs,
        variance_reduction=float(np.var(a, ddof=1) + np.var(b, ddof=1)) / variance,
        n=n,
        runs_needed=None if differs else _count_runs_needed(mean / deviation, skewness, alpha, n),
        low=bounds.of_difference.clip(low),
        high=bounds.of_difference.clip(high),
        relative=share.estimate,
        relative_low=share.low and max(share.low, least_share),
        relative_high=share.high,
    )


def compare_pairs(pairs: Sequence[Paired], confidence: float, looks: int = 1) -> list[Difference]:
    """Each pair has two runs or more.

    The chance of any error is shared among the pairs, and among the times that a stopping rule may
    look at them (Bonferroni). So the intervals hold together whenever it stops.
    """
    varying = sum(_has_spread(each.point, each.baseline) for each in pairs)
    alpha = (1 - confidence) / (max(1, varying) * looks)
    return [_estimate(each, alpha) for each in pairs]
