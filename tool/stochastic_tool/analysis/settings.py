# SPDX-License-Identifier: GPL-2.0-only
"""Tells a setting that a program only echoes from a result."""

import functools
import re
from typing import Sequence

from ..reading import labels, units
from ..reading.quantity import parse_quantity
from ..reading.value import parse_number
from .naming import Metric, Part
from .tally import Tally

ARGUMENT = re.compile(r"--(?:\S*::)?([^\s=]+)=(\S+)")
NAMELESS = re.compile(r"column \d+")
FEWEST_RUNS = 3  # in fewer, a small count may equal the run's number by chance


def _simplify(name: str) -> str:
    return "".join(filter(str.isalnum, name)).lower()


@functools.lru_cache(maxsize=256)
def _list_arguments(command: str) -> dict[str, str]:
    return {_simplify(name): value for name, value in ARGUMENT.findall(command)}


def _is_run_number(part: Part, tally: Tally) -> bool:
    """A program may add a constant to it, or print its own."""
    pairs = list(zip(part.column.runs, part.column.numbers))
    used = {
        (run, number) for key, runs in tally.facts.users.items() for run in runs for number in key
    }
    return (
        len({number - run for run, number in pairs}) == 1
        or len(set(part.column.numbers)) == 1
        or used.issuperset(pairs)
    )


def _counts_runs(part: Part) -> bool:
    runs = list(part.column.runs)
    return (
        not part.column.is_reduced
        and len(runs) >= FEWEST_RUNS
        and runs == list(part.column.numbers)
    )


def _is_argument(part: Part, tally: Tally) -> bool:
    arguments = _list_arguments(" ".join(tally.point.command))
    name = units.split_unit(part.tag.name)[0]
    text = arguments.get(_simplify(name)) or arguments.get(_simplify(name.rpartition(" ")[2]))
    if not text or not (given := parse_quantity(text)):
        return False
    number = parse_number(given.text)
    return set(part.column.numbers) <= {number, units.convert(number, given.unit, part.unit)}


def is_setting(metric: Metric, tallies: Sequence[Tally]) -> bool:
    """Both the name and the number must be those of an argument, the seed or the run.

    A column without a name has only its numbers to go by.
    """
    if NAMELESS.fullmatch(metric.base) and all(map(_counts_runs, metric.parts)):
        return True
    if metric.parts[0].tag.labels or metric.position:
        return False
    is_echo = _is_run_number if labels.is_run_name(metric.base) else _is_argument
    return all(is_echo(part, tallies[part.point]) for part in metric.parts)
