# SPDX-License-Identifier: GPL-2.0-only
"""The verb sweep: the same runs at each point of a grid."""

import shlex
from argparse import Namespace

from ..execution.pool import claim_stores, list_own
from ..execution.runners import make_job
from ..execution.study_file import POINTS
from ..native import generators
from ..plan import grid
from ..plan.plan import Plan
from ..support.text import count, printable, table
from .options.running import make_program
from .study import carry_out, make_plan


def main(options: Namespace) -> int:
    parameters = grid.cross(
        [*map(grid.read_points, options.points), *map(grid.parse_vary, options.vary)]
    )
    baseline = grid.parse_baseline(options.baseline, parameters)
    program = make_program(options)
    program.check_parameters(list(parameters[0]))
    generator = generators.parse_swap(options.generator)
    directory = options.output or program.default_directory("sweep", generator)
    points = [
        program.make_point(generator, directory / POINTS / grid.name_point(each), each)
        for each in parameters
    ]
    plan = make_plan(
        options, program, directory, points, axes=list(parameters[0]), baseline=baseline
    )
    if options.dry_run:
        print(_describe(plan))
        return 0
    return carry_out(plan, options)


def _describe(plan: Plan) -> str:
    own = list_own(plan, [plan.runs] * len(plan.points))
    lacking = [
        sum(bool(store.change) or not store.is_finished(run) for run in runs)
        for store, runs in zip(claim_stores(plan), own)
    ]
    first = make_job(plan, plan.points[0], plan.first_run).list_words()
    return "\n".join(
        [
            table(
                [*plan.axes, "runs to make"],
                [(*point.parameters.values(), size) for point, size in zip(plan.points, lacking)],
            ),
            printable(f"The first command: {shlex.join(first)}"),
            printable(
                f"{count(len(plan.points), 'point')}; {sum(lacking)} of "
                f"{sum(map(len, own))} runs still to make in {plan.directory}"
            ),
        ]
    )
