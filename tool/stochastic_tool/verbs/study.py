# SPDX-License-Identifier: GPL-2.0-only
"""What the verbs that replicate share: their plan, and its way through the stages."""

from argparse import Namespace
from pathlib import Path
from typing import Any, Callable

from .. import ToolError
from ..analysis.gathering import Study, gather
from ..analysis.replication import choose_size, summarize
from ..analysis.sweep import summarize_sweep
from ..analysis.tally import Tally
from ..analysis.verification import compare
from ..execution.pool import locked, open_pool
from ..plan.plan import Plan, Point, ReadingPlan, Steering
from ..plan.program import Program, parse_reader
from ..reading.reduction import check_reduction
from ..report import exports, tables
from ..report.text import format_study
from ..support import files
from ..support.text import Json, say

SUMMARIES: dict[str, Callable[[Study], Json]] = {
    "replicate": summarize,
    "verify": compare,
    "sweep": summarize_sweep,
}


def check_outputs(options: Namespace, directory: Path) -> None:
    """A file in the study's directory is fine, though that may not exist yet."""
    files.check_writable(
        *(
            path
            for path in (options.json, getattr(options, "csv", None))
            if path and path.absolute().parent != directory.absolute()
        )
    )


def make_program(options: Namespace) -> Program:
    run_option = options.run_option and options.run_option.lstrip("-")
    return Program(
        options.command,
        options.seed,
        Steering(run_option, options.force_run, pin_streams=options.pin_streams),
    )


def make_reading_plan(options: Namespace) -> ReadingPlan:
    check_reduction(options.repeated or "each")
    for glob in options.results:
        if Path(glob).is_absolute() or ".." in Path(glob).parts:
            raise ToolError(f"--results={glob}: give a name within the program's directory")
    return ReadingPlan(
        options.metric,
        options.pattern,
        options.repeated or "each",
        options.results,
        list(map(parse_reader, options.reader)),
    )


def make_plan(
    options: Namespace, program: Program, directory: Path, points: list[Point], **more: Any
) -> Plan:
    check_outputs(options, directory)
    statistics = {
        name: getattr(options, name)
        for name in ("confidence", "precision", "max_runs", "alpha")
        if name in options
    }
    plan = Plan(
        options.verb,
        program.command,
        directory,
        points,
        options.first_run,
        options.runs,
        make_reading_plan(options),
        options.jobs,
        options.timeout,
        options.cluster,
        options.discard,
        typed=options.typed,
        **statistics,
        **more,
    )
    plan.list_runs(plan.runs)
    return plan


def carry_out(plan: Plan, options: Namespace) -> int:
    """Give each point as many runs as its precision takes, and report on them."""
    tallies = [Tally(point, plan.reading) for point in plan.points]
    sizes = [plan.runs] * len(plan.points)
    with locked(plan.directory), open_pool(plan) as pool:
        while True:
            pool.complete(sizes)
            for tally, size in zip(tallies, sizes):
                tally.extend(plan.list_runs(size))
            study = gather(plan, tallies)
            wanted = [choose_size(sample, plan) for sample in study.samples]
            if wanted == sizes or study.error:
                exports.remove_figures(plan.directory)
                return publish(study, options)
            sizes = wanted


def publish(study: Study, options: Namespace) -> int:
    """Print and write the report, and return the exit status."""
    report = SUMMARIES[study.plan.verb](study)
    summary = tables.make_summary(study)
    try:
        exports.export(study, report)
        files.write_csv(getattr(options, "csv", None), [summary.header, *summary.rows])
        files.write_json(options.json, report)
    finally:  # a full disk must not cost the numbers, nor a closed pipe the files
        print(format_study(study, report))
    if study.error:
        raise ToolError(study.error)
    say(f"see {study.plan.directory / 'report.html'}")
    return int(bool(report["findings"]))
