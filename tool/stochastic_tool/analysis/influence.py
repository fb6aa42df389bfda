# SPDX-License-Identifier: GPL-2.0-only
"""Finds a mean that rests on one or two runs."""

from typing import Any

import numpy as np

from ..support.text import list_some
from .remarks import Remarks
from .sample import Sample, name_runs

LEAST_SHIFT = 1 / 3  # of the mean, when those runs are left out
MOST_SCATTER = 0.1  # the share of the squared deviations that remains without them
OTHERS_FOR_EACH = 4  # fewer runs cannot say what is usual


def find_dominant(values: Any) -> list[int]:
    """Return the places of the one or two values on which the mean rests. NaN is missing."""
    order = np.argsort(values)[: np.count_nonzero(~np.isnan(values))]
    ordered = values[order] / (np.abs(values[order]).max() or 1)
    mean, scatter = ordered.mean(), ordered.var() * len(ordered)
    for size in range(1, min(2, len(order) // (OTHERS_FOR_EACH + 1)) + 1):
        for far, rest in (order[-size:], ordered[:-size]), (order[:size], ordered[size:]):
            is_shifted = abs(rest.mean() - mean) > LEAST_SHIFT * abs(mean)
            if is_shifted and rest.var() * len(rest) < MOST_SCATTER * scatter:
                return sorted(far.tolist())
    return []


def check(sample: Sample) -> Remarks:
    found = [
        f"{name} ({name_runs([sample.runs[place] for place in places])})"
        for name, interval in sample.intervals.items()
        if interval.half_width and (places := find_dominant(sample.values[name]))
    ]
    note = (
        f"a mean rests on one or two runs that lie far from the others: {list_some(found, 3)}. "
        "Keep them in, and make more runs."
    )
    return Remarks(notes=[note] if found else [])
