# SPDX-License-Identifier: GPL-2.0-only
"""Which metrics come first, where not all fit."""

from collections import Counter

from ..analysis.result import MetricInfo, StudyResult
from ..reading.summaries import has_summary_word


def is_total(metric: MetricInfo) -> bool:
    """Tell whether it is of the whole run, and of no single flow, node, time or line of a log."""
    own = metric.name[len(metric.base) :]
    return not own or not metric.position and has_summary_word(tuple(own.strip("[]").split(", ")))


def choose_headline(result: StudyResult, most: int) -> list[str]:
    """Return the metrics to show if not all fit: totals, those that vary, some of every name."""
    sizes = Counter(metric.base for metric in result.metrics.values())
    seen: Counter[str] = Counter()

    def rank(name: str) -> tuple[bool, bool, int, int]:
        intervals = {each.intervals[name] for each in result.points if name in each.intervals}
        is_constant = len(intervals) == 1 and intervals.pop().half_width is None
        metric = result.metrics[name]
        if is_total(metric):
            return is_constant and sizes[metric.base] == 1, False, 0, 0
        seen[metric.base] += 1
        return (
            is_constant,
            True,
            seen[metric.base] if sizes[metric.base] > 4 else 1,
            sizes[metric.base],
        )

    chosen = set(sorted(result.metrics, key=rank)[:most])
    return sorted(
        (name for name in result.metrics if name in chosen),
        key=lambda name: not is_total(result.metrics[name]),
    )
