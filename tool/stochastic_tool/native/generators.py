# SPDX-License-Identifier: GPL-2.0-only
"""Asks model/generator about specs, so that there is only one parser."""

import re
import subprocess
from typing import Iterable, NamedTuple, Optional

from .. import ToolError
from . import build

STOCK = "mrg32k3a"
MRG_PERIOD = (4294967087**3 - 1) * (4294944443**3 - 1) // 2


class Sequence(NamedTuple):
    """What selects a sequence of numbers. With a textbook seed, the spec alone does."""

    spec: str
    seed: int
    stream: int  # as RngStream counts them: the assigned ones start at 2^63
    run: int


class Start(NamedTuple):
    """Where a stream begins. Streams can meet only if they are on the same cycle."""

    cycle: str
    position: Optional[int]
    period: Optional[int]
    tail: int = 0  # draws before the cycle is reached


def _ask(spec: str, sequences: Iterable[Sequence] = ()) -> list[str]:
    lines = "".join(f"{s.seed} {s.stream} {s.run} {s.spec}\n" for s in sequences)
    done = subprocess.run(
        [build.locator(), spec], capture_output=True, text=True, errors="replace", input=lines
    )
    if done.returncode != 0:
        raise ToolError(done.stderr.strip() or f"--generator={spec}: the parser crashed")
    return done.stdout.splitlines()


def parse(spec: str) -> tuple[str, str]:
    """Return the normal form of a spec, with and without its textbook seed."""
    normal, family = _ask(spec)
    return normal, family


def parse_swap(spec: str) -> str:
    """Return the normal form of a spec that is to serve all streams."""
    if spec == STOCK:
        return spec
    normal, family = parse(spec)
    if normal != family:
        raise ToolError(
            f"--generator={spec}: with seed=, all streams would be the same; leave it "
            "out, and choose the numbers with RngSeed and RngRun"
        )
    return normal


def has_textbook_seed(normal_spec: str) -> bool:
    return "seed=" in normal_spec


def family_of(normal_spec: str) -> str:
    return re.sub(r"[:,]seed=\d+$", "", normal_spec)


def locate(sequences: Iterable[Sequence]) -> dict[Sequence, Start]:
    starts = {}
    to_ask: dict[str, list[Sequence]] = {}
    for s in sequences:
        family = family_of(s.spec)
        if family == STOCK:
            seed = s.spec.partition("=")[2] or s.seed
            position = ((s.stream << 127) + (s.run << 76)) % MRG_PERIOD
            starts[s] = Start(f"{STOCK} {seed}", position, MRG_PERIOD)
        elif s.spec == "lcg128":
            # One full cycle, entered at random: a search would be slow and never succeed.
            starts[s] = Start(str(s), None, 2**128)
        else:
            to_ask.setdefault(family, []).append(s)
    for family, members in to_ask.items():
        for s, line in zip(members, _ask(family, members)[2:]):
            cycle, place, period, tail = line.split()
            starts[s] = Start(f"{family} {cycle}", _number(place), _number(period), int(tail))
    return starts


def _number(text: str) -> Optional[int]:
    if text.startswith("2^"):
        exponent, _, less = text[2:].partition("-")
        return (1 << int(exponent)) - int(less or 0)
    return None if text == "?" else int(text)
