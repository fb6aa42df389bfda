# SPDX-License-Identifier: GPL-2.0-only
"""Paired differences between two points, with intervals that hold together."""

import math
from typing import Any, NamedTuple, Optional, Sequence

import numpy as np

from .inference import student_quantile

LEAST_RUNS = 3  # for a difference that never varied to count


class Difference(NamedTuple):
    difference: float
    half_width: Optional[float]  # None if the difference never varied
    differs: bool
    variance_reduction: Optional[float]  # against independent runs
    n: int
    runs_needed: Optional[int]  # to resolve it, if it is as large as it seems


def pair(a: Any, b: Any) -> tuple[Any, Any]:
    """Return the values of the runs that both have."""
    size = min(len(a), len(b))
    both = ~np.isnan(a[:size]) & ~np.isnan(b[:size])
    return a[:size][both], b[:size][both]


def _has_spread(a: Any, b: Any) -> bool:
    """Adding a constant to each value leaves differences that vary by rounding alone."""
    return bool(np.ptp(a - b) > 4 * np.spacing(max(np.abs(a).max(), np.abs(b).max())))


def _count_runs_needed(effect: float, alpha: float, runs: int) -> Optional[int]:
    """Return where the half-width falls below a difference of this many standard deviations."""
    if effect < 1e-6:
        return None
    low, high = runs, math.ceil((student_quantile(alpha, runs - 1) / effect) ** 2) + 1
    while high - low > 1:
        middle = (low + high) // 2
        is_enough = student_quantile(alpha, middle - 1) < effect * math.sqrt(middle)
        low, high = (low, middle) if is_enough else (middle, high)
    return high


def _estimate(a: Any, b: Any, alpha: float) -> Difference:
    n, scale = len(a), float(max(np.abs(a).max(), np.abs(b).max())) or 1
    mean = math.fsum(a - b) / n
    if not _has_spread(a, b):
        return Difference(mean, None, bool((a != b).all()) and n >= LEAST_RUNS, None, n, None)
    a, b = a / scale, b / scale  # so that no square overflows
    variance = float(np.var(a - b, ddof=1))
    deviation = math.sqrt(variance) * scale
    half_width = student_quantile(alpha, n - 1) * deviation / math.sqrt(n)
    differs = abs(mean) > half_width
    return Difference(
        mean,
        half_width,
        differs,
        float(np.var(a, ddof=1) + np.var(b, ddof=1)) / variance,
        n,
        None if differs else _count_runs_needed(abs(mean) / deviation, alpha, n),
    )


def compare_pairs(pairs: Sequence[tuple[Any, Any]], confidence: float) -> list[Difference]:
    """Each pair has two runs or more. The chance of any error is shared among them (Bonferroni)."""
    alpha = (1 - confidence) / max(1, sum(_has_spread(a, b) for a, b in pairs))
    return [_estimate(a, b, alpha) for a, b in pairs]
