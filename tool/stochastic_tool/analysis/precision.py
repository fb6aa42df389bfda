# SPDX-License-Identifier: GPL-2.0-only
"""The rule of --precision: how many runs the intervals of one point need."""

import math

from ..plan.interval_plan import FIRST_LOOK, IntervalPlan
from ..plan.plan import Plan
from ..support.finding import Finding, FindingKind
from ..support.text import list_some
from . import decibels
from .gathering import Study
from .remarks import Remarks
from .sample import Sample


def _shortfalls(sample: Sample, plan: IntervalPlan) -> dict[str, float]:
    """Return how many times too wide each interval is that misses --precision."""
    if plan.precision is None:
        return {}
    shortfalls = {}
    for name, each in sample.intervals.items():
        if each.low is not None and each.high is not None:
            reach = max(each.high - each.mean, each.mean - each.low)
            if reach > (allowed := plan.precision * abs(each.mean)):
                shortfalls[name] = reach / allowed if allowed else math.inf
    return shortfalls


def check_units(study: Study) -> Remarks:
    if not (precision := study.plan.intervals.precision):
        return Remarks()
    levels = dict.fromkeys(
        name
        for sample in study.samples
        for name, each in sample.intervals.items()
        if each.half_width and decibels.is_level(study.metrics[name].unit)
    )
    note = (
        f"--precision takes {precision * 100:g}% of the number of decibels, not of the power, so "
        f"judge these intervals by their ends: {list_some(levels)}."
    )
    return Remarks(notes=[note] if levels else [])


def check(sample: Sample, plan: Plan) -> Remarks:
    if (precision := plan.intervals.precision) is None:
        return Remarks()
    unmet, notes = [], []
    if coarse := _shortfalls(sample, plan.intervals):
        unmet.append(
            f"after {len(sample.runs)} runs, the interval of {list_some(coarse)} still "
            f"reaches over {precision * 100:g}% from the mean. Raise --max-runs, or choose "
            "with --metric; a mean near 0 never gets there."
        )
    elif len(sample.runs) < FIRST_LOOK and any(
        each.half_width for each in sample.intervals.values()
    ):
        notes.append(
            f"--precision was met with fewer than {FIRST_LOOK} runs. An interval that stops so "
            f"early misses more often than it says; give --runs {FIRST_LOOK} or more."
        )
    if unknown := [name for name, each in sample.intervals.items() if each.half_width is None]:
        message = (
            f"the precision of {list_some(unknown)} is unknown, for lack of an interval. If "
            "a rare event could change it, raise --runs."
        )
        # Programs print their settings too, and those are constant.
        if not coarse and (plan.reading.metrics or len(unknown) == len(sample.intervals)):
            unmet.append(message)
        else:
            notes.append(message)
    return Remarks(
        [Finding(FindingKind.PRECISION_NOT_MET, each, {"runs": []}) for each in unmet], notes
    )


def choose_size(sample: Sample, plan: IntervalPlan) -> int:
    size = len(sample.runs)
    if not (shortfalls := _shortfalls(sample, plan)):
        return size
    growth = min(2, min(2, max(shortfalls.values())) ** 2)
    return max(size, min(plan.max_runs, max(size + 1, math.ceil(size * growth))))
