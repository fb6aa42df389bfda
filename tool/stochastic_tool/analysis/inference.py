# SPDX-License-Identifier: GPL-2.0-only
"""The interval of a mean, and the comparison of two sets of runs."""

import functools
import math
import statistics
from collections import Counter
from typing import Any, NamedTuple, Optional, Sequence

import numpy as np
from scipy import special

from .bounds import Bounds
from .widening import measure_skewness, widen

LEAST_UNUSUAL = 10
ROUNDING_STEPS = 4  # between neighbouring doubles, which a little arithmetic may leave


class Interval(NamedTuple):
    mean: float
    half_width: Optional[float]  # Student's; None if the values never varied
    n: int
    low: Optional[float] = None  # the widened interval, which is the one to show
    high: Optional[float] = None


@functools.lru_cache(maxsize=4096)
def student_quantile(alpha: float, freedom: float) -> float:
    """Return the t that is exceeded, in either direction, with probability alpha."""
    return -float(special.stdtrit(freedom, alpha / 2))


def estimate_mean(
    values: Sequence[float], confidence: float, bounds: Bounds = Bounds()
) -> Interval:
    """Equal values get no interval: a rare event may yet come.

    Sums of the same numbers in another order count as equal.
    """
    n, least, most = len(values), min(values), max(values)
    if least == most or most - least <= ROUNDING_STEPS * math.ulp(most):
        return Interval(values[0], None, n)
    mean, deviation = statistics.mean(values), statistics.stdev(values)
    quantile = student_quantile(1 - confidence, n - 1)
    reach = widen(quantile, measure_skewness(np.array(values, dtype=float)), n)
    half_width, down, up = (each * deviation / math.sqrt(n) for each in (quantile, *reach))
    return Interval(mean, half_width, n, bounds.clip(mean - down), bounds.clip(mean + up))


def usual_value(values: Sequence[float]) -> Optional[float]:
    """Return the value that most runs gave, if too few differ for their mean to be near normal.

    The C++ library has the same rules, and test/sample-cases.json holds both to them.
    """
    ((value, count),) = Counter(values).most_common(1)
    return value if 0 < len(values) - count < min(count, LEAST_UNUSUAL) else None


def measure_unpaired(
    a: Sequence[float], b: Sequence[float], alpha: float
) -> tuple[float, float, float]:
    """Return Welch's half-width for mean(b) - mean(a), and the widened reach down and up."""
    errors = [statistics.stdev(x) / math.sqrt(len(x)) for x in (a, b)]
    error = math.hypot(*errors)
    if error == 0:
        return 0.0, 0.0, 0.0
    freedom = 1 / sum((e / error) ** 4 / (len(x) - 1) for e, x in zip(errors, (a, b)))
    # The third moments of independent means add up.
    of_a, of_b = (
        (e / error) ** 3 * measure_skewness(np.array(x)) / math.sqrt(len(x))
        for e, x in zip(errors, (a, b))
    )
    quantile = student_quantile(alpha, freedom)
    reach = widen(quantile, of_b - of_a, n=1)
    return quantile * error, reach.down * error, reach.up * error


def fewest_runs(alpha: float) -> int:
    """Return the runs per generator below which no result could be significant."""
    runs = 2
    while 2 / math.comb(2 * runs, runs) > alpha:
        runs += 1
    return runs


def _scores(column: Any) -> Any:
    """Return the values, their ranks and the ranks of their spread: centred, of length 1."""
    from scipy import stats  # takes half a second, and only verify needs it

    present = ~np.isnan(column)
    values = column[present] / (np.max(np.abs(column[present])) or 1)
    scores = np.zeros((3, len(column)))
    for row, score in zip(
        scores, (values, stats.rankdata(values), stats.rankdata(np.abs(values - np.median(values))))
    ):
        if np.ptp(score) > 0:
            centred = score - score.mean()
            row[present] = centred / np.linalg.norm(centred)
    return scores


def adjusted_p_values(a: Any, b: Any, alpha: float) -> list[float]:
    """Test each metric for a difference in mean, rank or spread. Rows are runs; NaN is missing.

    This is Westfall and Young's single-step test. If the generator makes no difference, the runs
    could be dealt to the two sides in any way. So the chance that any p-value is at most alpha
    is at most alpha, however skewed, tied or correlated the metrics are.
    """
    scores = np.concatenate([_scores(column) for column in np.array([*a, *b], dtype=float).T]).T
    is_a = np.arange(len(a) + len(b)) < len(a)
    observed = np.abs(is_a @ scores).reshape(-1, 3).max(axis=1)
    random = np.random.default_rng(1)
    batch = 1000
    batches = max(10, math.ceil(100 / alpha / batch))
    as_large = np.zeros(len(observed))
    for _ in range(batches):
        deals = random.permuted(np.tile(is_a.astype(float), (batch, 1)), axis=1)
        largest = np.abs(deals @ scores).max(axis=1)
        as_large += (largest[:, None] >= observed - 1e-9).sum(axis=0)
    return [float(p) for p in (as_large + 1) / (batches * batch + 1)]
