# SPDX-License-Identifier: GPL-2.0-only
"""The options of reproduce and battery."""

import os
from argparse import ArgumentParser
from pathlib import Path

from .values import whole


def add_reproduce_options(parser: ArgumentParser) -> None:
    parser.add_argument("--save", type=Path, metavar="FILE", help="keeps the run's fingerprint")
    parser.add_argument(
        "--check", type=Path, metavar="FILE", help="compares with a kept fingerprint"
    )


def add_battery_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--suite",
        choices=("smallcrush", "crush", "bigcrush", "dieharder"),
        default="smallcrush",
        help="(default smallcrush)",
    )
    parser.add_argument(
        "--form",
        choices=("stream", "streams", "runs", "all"),
        default="stream",
        help="one stream (default), or 16 neighbouring streams or runs interleaved",
    )
    parser.add_argument(
        "--test",
        action="append",
        default=[],
        type=whole(0),
        metavar="N",
        help="runs only this test of the suite; may be repeated",
    )
    parser.add_argument(
        "--jobs",
        type=whole(1),
        default=len(os.sched_getaffinity(0)),
        metavar="N",
        help="tests at a time (default: all cores)",
    )
    parser.add_argument(
        "--output",
        type=Path,
        metavar="DIR",
        help="keeps each test's p-values (default: in the cache, until the end)",
    )
