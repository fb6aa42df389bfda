# SPDX-License-Identifier: GPL-2.0-only
"""Finds printed results that the reader does not understand, and writes a --pattern for each.

Such a line comes once in each run, or once for each owner, and has a number that differs between
the runs.
"""

import io
import os
import re
import shlex
from collections import Counter
from typing import Iterator, NamedTuple, Optional, Sequence

from ..plan.reading_plan import ReadingPlan
from ..reading import labels, units
from ..reading.quantity import scan_unit
from ..reading.text import TextReader
from ..reading.value import NUMBER, parse_number
from ..support.lines import UnreadableError, read_lines
from ..support.text import count
from .tally import Tally

TAIL = 1 << 16  # bytes; results come last, and what is before may be a long log
LONGEST = 200  # characters of a line
MOST_PATTERNS = 4
NAME_WORDS = 6
NUMBERS = re.compile(f"({NUMBER.pattern})")
IN_PARTS = re.compile(r"\d[-:,]\d")  # as a date, a time of day, a position or 1,234
ANY_NUMBER = r"[-+.\deE]*\d"
NUMBER_PAIR = re.compile(rf"({NUMBER.pattern})\s*([:=])\s*{NUMBER.pattern}")
FEWEST_STEPS = 20  # of a trace; fewer may be a result for each of some settings

Form = tuple[str, ...]  # the text round a line's numbers


class Printed(NamedTuple):
    lines: dict[Form, list[str]]  # those that may be results
    read: set[float]  # the numbers that the reader took from them


class UnreadLine(NamedTuple):
    example: str
    pattern: str
    key: str = ""  # the group that says whose line it is


def _read_tail(path: str) -> list[str]:
    with open(path, "rb") as file:
        start = file.seek(max(0, os.path.getsize(path) - TAIL))
        return list(read_lines(io.BytesIO(file.read()), path))[bool(start) :]


def _may_be_result(line: str) -> bool:
    return not (len(line) > LONGEST or IN_PARTS.search(line) or labels.ADDRESS.search(line))


def _look(path: str) -> Printed:
    printed = Printed({}, set())
    try:
        lines = _read_tail(path)
        for value in TextReader(path, False, lambda _: True).read(enumerate(lines, 1)):
            printed.read.add(parse_number(value.text))
    except (OSError, UnreadableError):  # the reading itself reports that
        return printed
    for line in map(str.strip, lines):
        if _may_be_result(line):
            printed.lines.setdefault(tuple(NUMBER.split(line)), []).append(line)
    return printed


def _escape(text: str) -> str:
    """Without spaces, at which a terminal's line may be broken."""
    return r"\s+".join(map(re.escape, re.split(r"\s+", text)))


def _write_pattern(pieces: list[str], varying: Sequence[int], key: int = 0) -> Optional[str]:
    """Take text and numbers in turn, and the places of the numbers that are wanted and of a key."""
    pieces, taken = list(pieces), {}
    for place in varying:
        unit, end = scan_unit(pieces[place + 1], 0)
        end *= units.is_known(unit)
        taken[place], pieces[place + 1] = pieces[place + 1][:end], pieces[place + 1][end:]
    text = " ".join(
        piece
        for place, piece in enumerate(pieces)
        if place not in taken and (not key or place != key)
    )
    text = re.sub(r"\b/\b", " per ", text.replace("'", ""))  # or a last s would mean seconds
    name = "_".join(re.findall(r"\w+", text)[:NAME_WORDS])
    if not name.isidentifier() or labels.is_run_name(pieces[varying[0] - 1].strip(" :=#")):
        return None
    pattern = list(map(_escape, pieces))
    for rank, place in enumerate(varying, 1):
        own = f"{name}_{rank}" if varying[1:] else name
        pattern[place] = f"(?P<{own}>{ANY_NUMBER}{_escape(taken[place])})"
    if key:
        pattern[key] = rf"(?P<{_name_key(pieces, key)}>\d+)"
    return "".join(pattern)


def _name_key(pieces: Sequence[str], key: int) -> str:
    word = "".join(re.findall(r"[^\W\d]+", pieces[key - 1])[-1:])
    return f"{word}_id" if word.isidentifier() else "id"


def _find_shuffled_key(runs: Sequence[Sequence[str]]) -> int:
    """Return the place of a number that tells lines apart whose order differs, or else 0."""
    columns = [zip(*map(NUMBERS.split, lines)) for lines in runs]
    for place, orders in enumerate(zip(*columns)):
        owners = set(orders[0])
        is_key = len(owners) == len(orders[0]) and all(set(each) == owners for each in orders)
        if is_key and len(set(orders)) > 1 and all(map(str.isdigit, owners)):
            return place
    return 0


def _list_unread(runs: Sequence[Printed]) -> Iterator[UnreadLine]:
    for form, firsts in runs[0].lines.items():
        if any(len(run.lines.get(form, ())) != len(firsts) for run in runs):
            continue
        found = []
        alike = [run.lines[form] for run in runs]
        if key := _find_shuffled_key(alike):
            alike = [sorted(each, key=lambda line: NUMBERS.split(line)[key]) for each in alike]
        elif any(labels.split_time_stamp(line)[0] for line in firsts):
            continue  # an event of a log; one that each owner has once, as its end, is a result
        for lines in zip(*alike):
            splits = [NUMBERS.split(line) for line in lines]
            varying = [place for place, own in enumerate(zip(*splits)) if len(set(own)) > 1]
            is_read = any(
                all(parse_number(split[place]) in run.read for split, run in zip(splits, runs))
                for place in varying
            )
            if varying and not is_read and (pattern := _write_pattern(splits[0], varying, key)):
                found.append(
                    UnreadLine(lines[0], pattern, _name_key(splits[0], key) if key else "")
                )
        if key and len({each.pattern for each in found}) == 1:
            del found[1:]
        # Lines of one form are results only if a fixed number, as a flow's, tells them apart.
        uses = Counter(each.pattern for each in found)
        yield from (each for each in found if uses[each.pattern] == 1)


def _describe_trace(path: str) -> Optional[str]:
    """The reader takes the time in "1.5:536" for a name."""
    try:
        pairs = list(filter(None, map(NUMBER_PAIR.fullmatch, map(str.strip, _read_tail(path)))))
    except (OSError, UnreadableError):
        return None
    times = [parse_number(pair[1]) for pair in pairs]
    if len(times) < FEWEST_STEPS or times != sorted(times) or all(map(float.is_integer, times)):
        return None
    pattern = rf"^\s*(?P<time>{ANY_NUMBER})\s*{pairs[0][2]}\s*(?P<value>{ANY_NUMBER})\s*$"
    return (
        f"in lines such as {pairs[0][0]!r}, the first number is taken for a name. If it is a time, "
        f"use --pattern {shlex.quote(pattern)} --repeated time-mean"
    )


def describe_unread_lines(tallies: Sequence[Tally], plan: ReadingPlan) -> Optional[str]:
    """Look at the first runs of one point."""
    tally = next((each for each in tallies if len(each.facts.succeeded) > 1), None)
    if not tally or plan.patterns or plan.readers:
        return None
    folders = [tally.store.path(run) for run in tally.facts.succeeded[:3]]
    for name in ("stdout", "stderr"):
        if trace := _describe_trace(f"{folders[0]}/{name}"):
            return trace
    unread = [
        line
        for name in ("stdout", "stderr")
        for line in _list_unread([_look(f"{folder}/{name}") for folder in folders])
    ][::-1]
    if not unread:
        return None
    others = f" and {count(len(unread) - 1, 'other')}" if unread[1:] else ""
    options = [f"--pattern {shlex.quote(each.pattern)}" for each in unread[:MOST_PATTERNS]]
    options += sorted({f"--key {each.key}" for each in unread[:MOST_PATTERNS] if each.key})
    return (
        f"not understood: the printed line {unread[0].example!r}{others}. To read such lines in "
        f"place of the rest, use {' '.join(options)}"
    )
