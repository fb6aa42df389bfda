# SPDX-License-Identifier: GPL-2.0-only
"""Which metrics come first, where not all fit."""

from collections import Counter

from ..analysis.result import StudyResult


def choose_headline(result: StudyResult, most: int) -> list[str]:
    """Return the metrics to show if not all fit: those that vary, and some of every name."""
    sizes = Counter(metric.base for metric in result.metrics.values())
    seen: Counter[str] = Counter()

    def rank(name: str) -> tuple[bool, int, int]:
        intervals = {each.intervals[name] for each in result.points if name in each.intervals}
        is_constant = len(intervals) == 1 and intervals.pop().half_width is None
        base = result.metrics[name].base
        seen[base] += 1
        return is_constant, seen[base] if sizes[base] > 4 else 1, sizes[base]

    chosen = set(sorted(result.metrics, key=rank)[:most])
    return [name for name in result.metrics if name in chosen]
