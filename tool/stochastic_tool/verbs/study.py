# SPDX-License-Identifier: GPL-2.0-only
"""What the verbs that replicate share: their plan, and the runs that it takes."""

import functools
import os
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..analysis.first_look import MetricWatch
from ..analysis.sameness import compare_runs
from ..execution import presentation_file
from ..execution.failure import describe_failure
from ..execution.pool import Pool, list_own, open_pool
from ..execution.store import ARGUMENTS
from ..plan.plan import Plan, Point
from ..plan.program import Program
from ..support.text import count, printable, say
from .options import exports, intervals, presentation, reading, running
from .options.arguments import Option

MOST_FAILURES = 5


def _format_arguments(plan: Plan, program: Program, options: Namespace) -> str:
    """Write out what the call took from the environment or the directory, as far as options can."""
    arguments = options.arguments.without("--shard", "--rebuilt", "--dry-run")
    typed = dict(getattr(options, "define", ()))
    remembered = plan.presentation.definitions.items()
    added = [["--define", f"{name}={text}"] for name, text in remembered if name not in typed]
    if options.seed is None and program.seed != 1:
        added.append(["--seed", str(program.seed)])
    if not options.output:
        added.append(["--output", str(plan.directory)])
    arguments = arguments._replace(options=[*arguments.options, *map(Option, added)])
    comments = [
        f"To repeat the study, type in {os.getcwd()}:",
        f"  stochastic {plan.verb} @{plan.directory / ARGUMENTS}",
        *(
            f"It needs {name}={value} in the environment."
            for name, value in program.settings.items()
        ),
    ]
    return "".join(f"# {printable(line)}\n" for line in comments) + str(arguments.format())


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
        running.choose_jobs(options),
        options.timeout,
        options.cluster,
        options.discard,
        typed=options.typed,
        intervals=intervals.make_plan(options),
        shard=options.shard,
        rebuilt=options.rebuilt,
        **more,
    )
    plan.list_runs(plan.runs)
    plan = presentation.add_to_plan(plan, options, keeps_where=False)
    return replace(plan, arguments=_format_arguments(plan, program, options))


def _make_part(plan: Plan, pool: Pool) -> int:
    """A shard makes its runs, and leaves the report to a later call."""
    presentation_file.save(plan.directory, plan.presentation)
    sizes = [plan.runs] * len(plan.points)
    pool.complete(sizes)
    findings = [
        describe_failure(point, runs, failure)
        for point, failures in zip(plan.points, pool.failures)
        for failure, runs in failures.items()
    ]
    for finding in findings[:MOST_FAILURES]:
        print(finding.format())
    failed = sum(len(finding.details["runs"]) for finding in findings)
    made = count(sum(map(len, list_own(plan, sizes))) - failed, "run")
    say(
        f"shard {plan.shard} has its {made}{f', and {failed} failed' if failed else ''}; "
        f"when all have ended: stochastic report {plan.directory}"
    )
    return int(bool(failed))


def carry_out(plan: Plan, options: Namespace) -> int:
    with open_pool(plan, functools.partial(compare_runs, plan), MetricWatch(plan).check) as pool:
        if plan.shard:
            return _make_part(plan, pool)
        from .rounds import make_rounds  # SciPy may take longer to load than a shard's runs

        return make_rounds(plan, pool, options)
