# SPDX-License-Identifier: GPL-2.0-only
"""The options that say how runs are read."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from pathlib import Path

from ... import ToolError
from ...plan.program import parse_reader
from ...plan.reading_plan import ReadingPlan, Window
from ...reading.labels import find_seconds
from ...reading.quantity import parse_quantity
from ...reading.reduction import check_reduction


def _pattern(text: str) -> "re.Pattern[str]":
    try:
        pattern = re.compile(text, re.MULTILINE)
    except re.error as error:
        raise ArgumentTypeError(f"{text!r} is no regular expression: {error}") from None
    if not pattern.groupindex and pattern.groups != 1:
        raise ArgumentTypeError(f"{text!r} needs a group, as in 'delay (?P<delay>\\S+)'")
    return pattern


def _time(text: str) -> float:
    quantity = parse_quantity(text)
    seconds = find_seconds(quantity.text, quantity.unit) if quantity else None
    if seconds is None or seconds < 0:
        raise ArgumentTypeError(f"{text!r} must be a simulated time, such as 10, 10s or 500ms")
    return seconds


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
        action="append",
        default=[],
        metavar="WHICH",
        help="reduces the values of a name within a run: first, last, mean, time-mean, sum, min, "
        "max, count or pNN; several as p50,p95 (default: each, which keeps them apart)",
    )
    add(
        "--key",
        action="append",
        default=[],
        metavar="NAME",
        help="this name or column says whose the other values are; may be repeated",
    )
    add(
        "--flows",
        action="append",
        default=[],
        metavar="GLOB",
        help="totals the flows whose label matches, or all (default: the applications' data)",
    )
    add("--from", dest="start", type=_time, metavar="T", help="drops what comes before this time")
    add("--to", dest="end", type=_time, metavar="T", help="drops what comes after this time")
    add("--every", type=_time, metavar="T", help="gives a series the value that holds at each step")


def _check(plan: ReadingPlan) -> ReadingPlan:
    check_reduction(plan.repeated)
    start, end, every = plan.window
    if end is not None and end <= (start or 0):
        raise ToolError(f"--to={end:g}: must be later than {start or 0:g} s")
    if every == 0:
        raise ToolError("--every=0: must be more than 0")
    return plan


def make_plan(options: Namespace) -> ReadingPlan:
    for glob in options.results:
        if Path(glob).is_absolute() or ".." in Path(glob).parts:
            raise ToolError(f"--results={glob}: give a name within the program's directory")
    hows = dict.fromkeys(how.strip() for each in options.repeated for how in each.split(","))
    plan = ReadingPlan(
        options.metric,
        options.pattern,
        ",".join(hows) if hows else "each",
        options.results,
        list(map(parse_reader, options.reader)),
        options.flows,
        options.key,
        Window(options.start, options.end, options.every),
    )
    return _check(plan)


def override(stored: ReadingPlan, options: Namespace) -> ReadingPlan:
    """What is not given stays as the study had it."""
    asked = make_plan(options)
    times = (old if new is None else new for old, new in zip(stored.window, asked.window))
    plan = replace(
        stored,
        metrics=asked.metrics or stored.metrics,
        patterns=asked.patterns or stored.patterns,
        repeated=asked.repeated if options.repeated else stored.repeated,
        results=asked.results or stored.results,
        readers=asked.readers or stored.readers,
        flows=asked.flows or stored.flows,
        keys=asked.keys or stored.keys,
        window=Window(*times),
    )
    return _check(plan)
