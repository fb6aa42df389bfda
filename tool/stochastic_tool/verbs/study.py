# SPDX-License-Identifier: GPL-2.0-only
"""What the verbs that replicate share: their plan, and the runs that it takes."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from ..analysis.definitions import widen_reading
from ..analysis.gathering import gather
from ..analysis.stopping import plan_round
from ..analysis.tally import Tally, extend_all
from ..execution.pool import locked, open_pool
from ..execution.presentation_file import remembering
from ..plan.plan import Plan, Point
from ..plan.program import Program
from ..support.text import say
from .options import exports, intervals, presentation, reading
from .publishing import report_on


def make_plan(
    options: Namespace, program: Program, directory: Path, points: list[Point], **more: Any
) -> Plan:
    exports.check_outputs(options, directory)
    plan = Plan(
        options.verb,
        program.command,
        directory,
        points,
        options.first_run,
        options.runs,
        reading.make_plan(options),
        options.jobs,
        options.timeout,
        options.cluster,
        options.discard,
        typed=options.typed,
        intervals=intervals.make_plan(options),
        **more,
    )
    plan.list_runs(plan.runs)
    return presentation.add_to_plan(plan, options, keeps_where=False)


def carry_out(plan: Plan, options: Namespace) -> int:
    """Give each point as many runs as the stopping rules ask for, and report on them."""
    tallies = [Tally(point, widen_reading(plan)) for point in plan.points]
    sizes = [plan.runs] * len(plan.points)
    with locked(plan.directory), open_pool(plan) as pool, remembering(plan):
        while True:
            pool.complete(sizes)
            extend_all(tallies, list(map(plan.list_runs, sizes)))
            study = gather(plan, tallies)
            wanted, progress = plan_round(study)
            if progress:
                say(progress)
            if wanted == sizes:
                return report_on(plan, tallies, options, study)
            sizes = wanted
