# SPDX-License-Identifier: GPL-2.0-only
"""The verb report: everything again from a directory of runs, with no simulation."""

from argparse import Namespace
from dataclasses import replace

from .. import ToolError
from ..analysis.gathering import gather
from ..analysis.tally import read_points
from ..execution import study_file
from ..execution.pool import finish_stored, locked
from ..execution.store import Store
from ..plan import grid
from ..plan.plan import Plan
from ..reading.reduction import check_reduction
from .study import check_outputs, make_reading_plan, publish


def _apply_options(plan: Plan, options: Namespace) -> Plan:
    """What is not given stays as the study had it."""
    stored, asked = plan.reading, make_reading_plan(options)
    check_reduction(stored.repeated)
    reading = replace(
        stored,
        metrics=asked.metrics or stored.metrics,
        patterns=asked.patterns or stored.patterns,
        repeated=options.repeated or stored.repeated,
        results=asked.results or stored.results,
        readers=asked.readers or stored.readers,
    )
    if (options.axes or options.baseline) and not plan.axes:
        raise ToolError(f"--axes and --baseline need a sweep, and {plan.directory} holds none")
    first = options.axes.split(",") if options.axes else []
    if not set(first) <= set(plan.axes) or len(set(first)) < len(first):
        raise ToolError(f"--axes={options.axes}: name each at most once, of {', '.join(plan.axes)}")
    baseline = grid.parse_baseline(options.baseline, [point.parameters for point in plan.points])
    has_same_intervals = reading == stored and not options.confidence
    return replace(
        plan,
        reading=reading,
        axes=list(dict.fromkeys([*first, *plan.axes])),
        baseline=baseline or plan.baseline,
        jobs=options.jobs,
        confidence=options.confidence or plan.confidence,
        precision=plan.precision if has_same_intervals else None,
    )


def main(options: Namespace) -> int:
    plan, sizes = study_file.load(options.directory)
    check_outputs(options, plan.directory)
    plan = _apply_options(plan, options)
    runs = list(map(plan.list_runs, sizes))
    with locked(plan.directory):
        if options.reader:  # the user's own, never one that the directory names
            finish_stored(
                plan,
                [
                    (point, run)
                    for point, own in zip(plan.points, runs)
                    for run in own
                    if Store(point.directory).is_finished(run)
                ],
            )
        return publish(gather(plan, read_points(plan.points, plan.reading, runs)), options)
