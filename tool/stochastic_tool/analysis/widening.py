# SPDX-License-Identifier: GPL-2.0-only
"""The widened interval: the union of Student's and of Willink's, which allows for skewness.

R. Willink, "A confidence interval and test for the mean of an asymmetric distribution",
Communications in Statistics - Theory and Methods 34 (2005). The C++ library has the same interval,
and test/sample-cases.json holds both to it.
"""

import math
from typing import Any, NamedTuple

import numpy as np


class Reach(NamedTuple):
    """How far an interval goes from its estimate, in standard errors."""

    down: float
    up: float


def compute_skewness(n: int, squares: float, cubes: float) -> float:
    """Return that of n values, from the summed powers of their deviations from the mean."""
    if n < 3 or squares <= 0:
        return 0.0
    return n * math.sqrt(n - 1) / (n - 2) * cubes / squares / math.sqrt(squares)


def measure_skewness(values: Any) -> float:
    deviations = values - np.mean(values)
    deviations /= np.abs(deviations).max() or 1  # so that no cube overflows
    squares = deviations * deviations
    return compute_skewness(len(values), float(squares.sum()), float(squares @ deviations))


def widen(quantile: float, skewness: float, n: float) -> Reach:
    """Take Student's quantile, and the skewness of the n values."""
    a = skewness / (6 * math.sqrt(n))

    def transform(r: float) -> float:
        """Willink's (root - 1) / 2a, in a form that holds at a = 0 too."""
        cube = 1 + 6 * a * (r - a)
        root = math.copysign(abs(cube) ** (1 / 3), cube)
        return 3 * (r - a) / (root * root + root + 1)

    return Reach(max(quantile, transform(quantile)), max(quantile, -transform(-quantile)))
