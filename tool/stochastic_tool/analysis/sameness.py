# SPDX-License-Identifier: GPL-2.0-only
"""Whether a repeated run gave the results of a stored one, though not the very same output."""

from dataclasses import replace

from ..execution.renewal import StoredRun
from ..plan.plan import Plan, Point
from ..plan.reading_plan import ReadingPlan
from ..reading import survey
from ..reading.run_reader import RunReader


def _list_readings(plan: Plan) -> list[ReadingPlan]:
    """Everything is tried first, since the runs can then be reported in more ways."""
    from .definitions import widen_reading  # it loads SciPy, which a shard seldom needs

    return [replace(plan.reading, metrics=()), widen_reading(plan)][
        : 1 + bool(plan.reading.metrics)
    ]


def compare_runs(plan: Plan, point: Point, old: StoredRun, new: StoredRun) -> list[str]:
    """Return the names of the values that are read, if all are the same to the digit."""
    runs = [survey.StoredRun(*each, point.parameters) for each in (old, new)]
    for reading in _list_readings(plan):
        reader = RunReader(reading, point.parameters, survey.survey(reading, [runs], False))
        found = [reader.read(*each) for each in (old, new)]
        before, after = (
            {(each.tag, each.unit, repr(each.number)) for each in run.readings} for run in found
        )
        if before == after and found[0].problems == found[1].problems:
            return sorted({tag.name for tag, _, _ in before})
    return []
