# SPDX-License-Identifier: GPL-2.0-only
"""Reads what preload/event-tape.cc recorded of each process's events and draws."""

import hashlib
import re
import struct
from pathlib import Path
from typing import NamedTuple, Optional

from . import symbols
from .events import Event

SUMMARY = struct.Struct("=9Q")  # EventTape::Summary, up to its checkpoints
CHECKPOINT = struct.Struct("=QqQ")
MAX_CHECKPOINTS = 1024
# Seconds in each Time::Unit, as a fraction, so that 3 ns reads 3e-09.
UNITS: list[tuple[int, int]] = [
    (365 * 86400, 1),
    (86400, 1),
    (3600, 1),
    (60, 1),
    *((1, 1000**n) for n in range(6)),
]
NO_CONTEXT = 0xFFFFFFFF


class Checkpoint(NamedTuple):
    event: int
    time: float
    hash: str


class Tape(NamedTuple):
    name: str  # the same for one process in every run
    events: int
    draws: int
    fingerprint: str  # of times, nodes and draws
    handlers: int  # a hash that holds only for this build
    setup: int  # a hash of the draws before the first event
    is_heap_ours: bool
    checkpoints: list[Checkpoint]  # the last is the last event


class Difference(NamedTuple):
    event: int  # counted from 1, within its process
    time: float
    node: Optional[int]
    handler: Optional[str]


def _to_seconds(ticks: int, unit: int) -> float:
    return ticks * UNITS[unit][0] / UNITS[unit][1]


def _read_tape(path: Path) -> Optional[Tape]:
    size = SUMMARY.size + MAX_CHECKPOINTS * CHECKPOINT.size
    with open(path, "rb") as file:
        data = file.read(size).ljust(size, b"\0")  # the process may have died as it began
    events, draws, draw_sum, rolling, handlers, setup, unit, is_ours, _ = SUMMARY.unpack_from(data)
    if not events and not draws and not draw_sum:
        return None
    checkpoints = [
        Checkpoint(event, _to_seconds(ticks, unit), f"{value:016x}"[:8])
        for event, ticks, value in CHECKPOINT.iter_unpack(data[SUMMARY.size :])
        if event
    ]
    return Tape(
        path.name,
        events,
        draws,
        digest(f"{events} {draws} {draw_sum} {rolling}"),
        handlers,
        setup,
        bool(is_ours),
        checkpoints,
    )


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def read_tapes(directory: Path) -> list[Tape]:
    """Return those of the processes that did anything, in an order that names do not affect."""
    tapes = filter(None, map(_read_tape, directory.iterdir()))
    return sorted(tapes, key=lambda tape: (tape.fingerprint, tape.handlers))


def cut(path: Path, events: int) -> None:
    """Make a run that is compared with this tape report the event after that many."""
    with open(path, "r+b") as file:
        file.write(struct.pack("=Q", events))


def _name_handler(text: str) -> str:
    mangled_type, stack = symbols.parse_stack(text)
    if stack and (function := symbols.name_function(stack[0])):
        return function
    name = symbols.demangle_type(mangled_type.lstrip("*"))
    if found := re.match(r"ns3::MakeEvent<(.*?)::\{lambda", name):
        return f"a lambda in {found[1].replace('(anonymous namespace)::', '').partition('(')[0]}"
    if found := re.match(r"ns3::MakeEvent<[^(]*\(([\w:]+)::\*\)", name):
        return f"a member function of {found[1]}"
    return "an unnamed function" if name.startswith("ns3::MakeEvent") else name


def parse_difference(event: Event) -> Difference:
    number, ticks, context, unit = event.numbers
    return Difference(
        number,
        _to_seconds(ticks, unit),
        None if context == NO_CONTEXT else context,
        _name_handler(event.text),
    )
