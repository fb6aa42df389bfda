# SPDX-License-Identifier: GPL-2.0-only
"""The verb report: everything again from a directory of runs, with no simulation."""

import contextlib
import os
from argparse import Namespace
from dataclasses import replace
from typing import Optional, Sequence

from .. import ToolError
from ..analysis.conclusion import conclude
from ..analysis.definitions import widen_reading
from ..analysis.gathering import gather
from ..analysis.result import StudyResult
from ..analysis.tally import read_points
from ..execution import study_file
from ..execution.holdings import Holdings, take_stock
from ..execution.locks import locked
from ..execution.own_reader import name_output
from ..execution.pool import finish_stored
from ..execution.presentation_file import remembering
from ..execution.store import Store
from ..plan import grid
from ..plan.plan import Plan
from .options import exports, intervals, presentation, reading, running
from .publishing import draw_result, publish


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
        jobs=running.choose_jobs(options),
        intervals=intervals.override(
            plan.intervals, options, read == plan.reading, baseline in (None, plan.baseline)
        ),
    )


def _apply_readers(plan: Plan, runs: Sequence[Sequence[int]], may_write: bool) -> None:
    names = [name_output(reader.key) for reader in plan.reading.readers]
    lacking = [
        (point, run)
        for point, own in zip(plan.points, runs)
        for store in [Store(point.directory)]
        for run in own
        if not all(os.path.exists(f"{store.path(run)}/{name}") for name in names)
        and store.is_finished(run)
    ]
    if lacking and not may_write:
        raise ToolError(
            f"--reader keeps what it prints with each run, and {plan.directory} is read-only; "
            "copy the directory"
        )
    if lacking:
        with locked(plan.directory):
            finish_stored(plan, lacking)


def _read_left_out(plan: Plan, stock: Holdings) -> Optional[StudyResult]:
    """Read the study's own metrics, if the --metric of this report leaves some of them out."""
    own, asked = stock.plan.reading.metrics, plan.reading.metrics
    if not asked or own and set(own) <= set(asked):
        return None
    plan = replace(plan, reading=replace(plan.reading, metrics=own), baseline=None)
    tallies = read_points(plan.points, widen_reading(plan), stock.runs, stock.planned)
    chosen = [tally for tally in tallies if plan.presentation.chooses(tally.point.parameters)]
    try:
        return conclude(gather(replace(plan, points=[each.point for each in chosen]), chosen))
    except ToolError:  # they do not go with the other options of this report
        return None


def main(options: Namespace) -> int:
    stock = take_stock(*study_file.load(options.directory))
    plan, notes = _apply_options(stock.plan, options), list(stock.notes)
    may_write = os.access(plan.directory, os.W_OK)
    folder = options.output or (plan.directory if may_write else None)
    if not folder:
        notes.append(f"{plan.directory} is read-only; --output OTHER writes the report's files.")
    exports.check_outputs(options, options.output or plan.directory)
    plan = presentation.add_to_plan(plan, options, keeps_where=True)
    is_in_place = may_write and not options.output
    with remembering(plan, keeps_where=True) if is_in_place else contextlib.nullcontext():
        if options.reader:  # the user's own, never one that the directory names
            _apply_readers(plan, stock.runs, may_write)
        tallies = read_points(plan.points, widen_reading(plan), stock.runs, stock.planned)
        if stock.has_more or any(tally.facts.unmade for tally in tallies):
            # No rule has stopped at these runs. Its looks still count.
            plan = replace(plan, intervals=replace(plan.intervals, precision=None, tolerance=None))
        result = draw_result(plan, tallies, options).with_first_notes(notes)
        others = _read_left_out(plan, stock) if is_in_place and not result.error else None
        return publish(result, options, folder, others)
