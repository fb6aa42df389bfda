# SPDX-License-Identifier: GPL-2.0-only
"""The verb report: everything again from a directory of runs, with no simulation."""

from argparse import Namespace
from dataclasses import replace

from .. import ToolError
from ..analysis.definitions import widen_reading
from ..analysis.tally import read_points
from ..execution import study_file
from ..execution.pool import finish_stored, locked
from ..execution.presentation_file import remembering
from ..execution.store import Store
from ..plan import grid
from ..plan.plan import Plan
from .options import exports, intervals, presentation, reading
from .publishing import report_on


def _apply_options(plan: Plan, options: Namespace) -> Plan:
    """What is not given stays as the study had it."""
    read = reading.override(plan.reading, options)
    if (options.axes or options.baseline) and not plan.axes:
        raise ToolError(f"--axes and --baseline need a sweep, and {plan.directory} holds none")
    axes = exports.order_axes(plan, options)
    baseline = grid.parse_baseline(options.baseline, [point.parameters for point in plan.points])
    return replace(
        plan,
        reading=read,
        axes=axes,
        baseline=baseline or plan.baseline,
        jobs=options.jobs,
        intervals=intervals.override(
            plan.intervals, options, read == plan.reading, baseline in (None, plan.baseline)
        ),
    )


def main(options: Namespace) -> int:
    plan, sizes = study_file.load(options.directory)
    exports.check_outputs(options, plan.directory)
    plan = presentation.add_to_plan(_apply_options(plan, options), options, keeps_where=True)
    runs = list(map(plan.list_runs, sizes))
    with locked(plan.directory), remembering(plan, keeps_where=True):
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
        return report_on(plan, read_points(plan.points, widen_reading(plan), runs), options)
