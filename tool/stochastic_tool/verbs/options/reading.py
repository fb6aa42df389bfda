# SPDX-License-Identifier: GPL-2.0-only
"""The options that say how runs are read."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from pathlib import Path

from ... import ToolError
from ...plan.program import parse_reader
from ...plan.reading_plan import ReadingPlan
from ...reading.reduction import check_reduction


def _pattern(text: str) -> "re.Pattern[str]":
    try:
        pattern = re.compile(text, re.MULTILINE)
    except re.error as error:
        raise ArgumentTypeError(f"{text!r} is no regular expression: {error}") from None
    if not pattern.groupindex and pattern.groups != 1:
        raise ArgumentTypeError(f"{text!r} needs a group, as in 'delay (?P<delay>\\S+)'")
    return pattern


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--metric",
        action="append",
        default=[],
        metavar="NAME",
        help="uses only this metric; may hold * and be repeated",
    )
    add(
        "--results",
        action="append",
        default=[],
        metavar="GLOB",
        help="also reads these files of each run; may be repeated",
    )
    add(
        "--reader",
        action="append",
        default=[],
        metavar="COMMAND",
        help="runs among each run's files, without a shell; what it prints is read",
    )
    add(
        "--pattern",
        action="append",
        default=[],
        type=_pattern,
        metavar="REGEX",
        help="reads each named group as a metric; may be repeated",
    )
    add(
        "--repeated",
        metavar="WHICH",
        help="reduces the values of a name within a run: first, "
        "last, mean, sum, min, max, count or pNN (default: each, which keeps them apart)",
    )


def make_plan(options: Namespace) -> ReadingPlan:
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


def override(stored: ReadingPlan, options: Namespace) -> ReadingPlan:
    """What is not given stays as the study had it."""
    asked = make_plan(options)
    check_reduction(stored.repeated)
    return replace(
        stored,
        metrics=asked.metrics or stored.metrics,
        patterns=asked.patterns or stored.patterns,
        repeated=options.repeated or stored.repeated,
        results=asked.results or stored.results,
        readers=asked.readers or stored.readers,
    )
