# SPDX-License-Identifier: GPL-2.0-only
"""The options that say which runs are made, how, and where they are kept."""

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from ...plan.plan import CHECK, RERUN, Steering
from ...plan.program import Program
from ...plan.shard import Shard
from ...support.cores import count_cores, find_grant
from ...support.text import count, say
from . import probe
from .values import real, whole


def _shard(text: str) -> Shard:
    found = re.fullmatch("([0-9]{1,9})/([0-9]{1,9})", text)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise ArgumentTypeError(f"{text!r} must be I/N with I from 1 to N, such as 3/10")
    return Shard(int(found[1]), int(found[2]))


def add_options(parser: ArgumentParser, runs: int) -> None:
    add = parser.add_argument
    add("--runs", type=whole(1), default=runs, metavar="N", help=f"how many (default {runs})")
    add("--first-run", type=whole(0), default=1, metavar="N", help="the first RngRun (default 1)")
    add("--seed", type=whole(1), metavar="N", help="RngSeed (default 1)")
    add(
        "--output",
        type=Path,
        metavar="DIR",
        help="keeps the runs, and resumes them (default stochastic-runs/PROGRAM-HASH)",
    )
    add(
        "--timeout",
        type=real(0, math.inf, "a positive number of seconds"),
        metavar="SECONDS",
        help="ends a run that takes longer",
    )
    add(
        "--rebuilt",
        choices=(RERUN, CHECK),
        help="after the program changed: sets the old runs aside and makes them anew, or first "
        "repeats one of each point and keeps the points where it gives the same results",
    )
    add(
        "--shard",
        type=_shard,
        metavar="I/N",
        help="makes only the I-th of N parts of the runs, beside other shards on a shared disk",
    )
    add("--cluster", metavar="ADDRESS", help="runs on this Dask scheduler's workers")
    add("--run-option", metavar="NAME", help="also passes the run number as --NAME=N")
    add(
        "--force-run",
        action="store_true",
        help="replaces the run number that the program sets; with --seed, its seed too",
    )
    add(
        "--discard",
        action="append",
        default=[],
        metavar="GLOB",
        help="deletes these files of each run when it ends; may be repeated",
    )
    add_jobs(parser)
    probe.add_options(parser)


def add_jobs(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--jobs",
        type=whole(1),
        default=count_cores(),
        metavar="N",
        help="programs at a time (default: all cores, or those that a cluster granted)",
    )


def choose_jobs(options: Namespace) -> int:
    """A study file may have been written for a larger machine."""
    jobs = min(options.jobs, find_grant() or options.jobs)
    if jobs < options.jobs:
        say(f"--jobs {options.jobs}: the scheduler granted {count(jobs, 'core')}, so it is {jobs}")
    return int(jobs)


def add_grid(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--vary",
        action="append",
        default=[],
        metavar="NAME=VALUES",
        help="an option, a default or a Config path, at 1,4,16 or 10..50:10; several make a grid",
    )
    add(
        "--points",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="a CSV file with a column for each parameter and a row for each point",
    )
    add("--dry-run", action="store_true", help="lists the points and the runs still to make")


def make_program(options: Namespace) -> Program:
    run_option = options.run_option and options.run_option.lstrip("-")
    return Program(
        options.command,
        options.seed,
        Steering(run_option, options.force_run, pin_streams=options.pin_streams),
        probe.make_plan(options),
    )
