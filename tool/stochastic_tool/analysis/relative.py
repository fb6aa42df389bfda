# SPDX-License-Identifier: GPL-2.0-only
"""A paired difference as a share of the baseline's mean.

If the true share is r, then difference - r * baseline has the mean 0. So the interval holds the r
at which the widened interval of that mean holds 0. This is Fieller's method, and allows for the
doubt in the baseline and for the pairing. At r = 0 it is the interval of the difference itself, so
the two agree on whether there is one.
"""

import math
from typing import Any, Callable, NamedTuple, Optional

import numpy as np

from .widening import compute_skewness, measure_skewness, widen

ROUNDING = 1e-14  # of numbers that are at most 1


class Share(NamedTuple):
    estimate: Optional[float] = None
    low: Optional[float] = None
    high: Optional[float] = None


def estimate_share(differences: Any, baseline: Any, quantile: float) -> Share:
    """Give nothing if the baseline's mean may be 0, and no interval to what never varied."""
    tops = [float(np.abs(each).max()) or 1 for each in (differences, baseline)]
    d, b, factor = differences / tops[0], baseline / tops[1], tops[0] / tops[1]
    if b.mean() < 0:  # so that the share has the sign of the difference
        b = -b
    n = len(b)
    doubt = widen(quantile, measure_skewness(b), n).down * b.std(ddof=1) / math.sqrt(n)
    if b.mean() <= doubt:
        return Share()
    share = float(d.mean() / b.mean())
    shares = [share]
    if np.ptp(d) > 0 and np.ptp(d - share * b) > ROUNDING:
        shares += [-_find_upper_end(-d, b, quantile), _find_upper_end(d, b, quantile)]
    shares = [each * factor for each in shares]
    return Share(*shares) if all(map(math.isfinite, shares)) else Share()


def _make_upper_end(residuals: Any, b: Any, quantile: float) -> Callable[[float], float]:
    """Return the upper end for the mean of residuals - step * b, as a quick function of step."""
    n, mean = len(b), float(b.mean())
    x, y = residuals, b - mean
    xx, xy, yy = float(x @ x), float(x @ y), float(y @ y)
    xxx, xxy, xyy, yyy = (float(u * u @ v) for u, v in ((x, x), (x, y), (y, x), (y, y)))

    def find_end(step: float) -> float:
        squares = max(0, xx - step * (2 * xy - step * yy))
        cubes = xxx - step * (3 * xxy - step * (3 * xyy - step * yyy))
        reach = widen(quantile, compute_skewness(n, squares, cubes), n).up
        return reach * math.sqrt(squares / (n - 1) / n) - step * mean

    return find_end


def _find_upper_end(d: Any, b: Any, quantile: float) -> float:
    from scipy import optimize  # slow to load, and only comparisons need it

    share = float(d.mean() / b.mean())
    find_end = _make_upper_end(d - share * b, b, quantile)
    inside, outside = 0.0, find_end(0) / float(b.mean())  # as steps from the estimate
    if share < 0:  # the end may be one of several; take one on the right side of 0
        if find_end(-share) < 0:
            outside = -share
        else:
            inside, outside = -share, outside - share
    while find_end(outside) >= 0:
        inside, outside = outside, 2 * outside
    if not math.isfinite(find_end(outside)):
        return math.inf
    return share + float(optimize.brentq(find_end, inside, outside, xtol=1e-15, disp=False))
