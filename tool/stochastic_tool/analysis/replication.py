# SPDX-License-Identifier: GPL-2.0-only
"""The intervals of one point, and how many runs they need."""

import math

from ..plan.plan import Plan
from ..support.text import Json
from .inference import Interval, student_interval
from .sample import Sample


def describe_study(plan: Plan, sample: Sample) -> Json:
    return {"command": plan.points[0].command, "seed": plan.points[0].seed,
            "first_run": sample.runs[0], "runs": len(sample.runs)}


def summarize(plan: Plan, sample: Sample) -> Json:
    if coarse := _shortfalls(sample, plan):
        sample.report("precision_not_met", [],
                      f"after {len(sample.runs)} runs, the half-width of {', '.join(coarse)} is "
                      f"still above {plan.precision:g} of the mean. Raise --max-runs, or choose "
                      "with --metric; a mean near 0 never gets there.")
    return {
        **describe_study(plan, sample), "generator": plan.points[0].generator,
        "confidence": plan.confidence,
        "metrics": {name: {**interval._asdict(), "unit": sample.units[name],
                           "values": [sample.values[name].get(run) for run in sample.runs]}
                    for name, interval in _intervals(sample, plan.confidence).items()},
        "findings": sample.findings, "notes": sample.notes}


def _intervals(sample: Sample, confidence: float) -> dict[str, Interval]:
    return {name: student_interval(list(values.values()), confidence)
            for name, values in sample.values.items()}


def _shortfalls(sample: Sample, plan: Plan) -> dict[str, float]:
    """Return how many times too wide each interval is that misses --precision."""
    if plan.precision is None:
        return {}
    return {name: width / (plan.precision * abs(mean)) if width and mean else math.inf
            for name, (mean, width, _) in _intervals(sample, plan.confidence).items()
            if width is None or width > plan.precision * abs(mean)}


def choose_size(sample: Sample, plan: Plan) -> int:
    """Depends on the results alone, so that cores, cluster and interruptions change nothing."""
    size = len(sample.runs)
    if not (shortfalls := _shortfalls(sample, plan)):
        return size
    growth = min(2, min(2, max(shortfalls.values()))**2)
    return int(min(plan.max_runs, max(size + 1, math.ceil(size * growth))))
