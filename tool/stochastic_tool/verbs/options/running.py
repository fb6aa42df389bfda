# SPDX-License-Identifier: GPL-2.0-only
"""The options that say which runs are made, how, and where they are kept."""

import math
import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ...plan.plan import Steering
from ...plan.program import Program
from . import probe
from .values import real, whole


def add_options(parser: ArgumentParser, runs: int) -> None:
    add = parser.add_argument
    add("--runs", type=whole(2), default=runs, metavar="N", help=f"how many (default {runs})")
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
        default=len(os.sched_getaffinity(0)),
        metavar="N",
        help="programs at a time (default: all cores)",
    )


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
