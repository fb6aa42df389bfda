# SPDX-License-Identifier: GPL-2.0-only
"""How one test of TestU01 or dieharder is started, and how its p-values are read."""

import re
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple, Optional, Protocol, Sequence

from ... import ToolError
from ...native import build
from ...support.text import ranges, say

TESTU01_SIZES = {"smallcrush": 10, "crush": 96, "bigcrush": 106}
# dieharder -a runs these tests once for each tuple size. Alone, they need to be told one.
TUPLE_SIZES: dict[int, Sequence[Optional[int]]] = {
    200: range(1, 13),
    201: range(2, 6),
    202: range(2, 6),
    203: range(33),
}


class Test(NamedTuple):
    number: int
    tuple_size: Optional[int] = None

    def __str__(self) -> str:
        size = "" if self.tuple_size is None else f" with tuples of {self.tuple_size}"
        return f"test {self.number}{size}"


class Source(NamedTuple):
    """The numbers that a test is given, from their start."""

    spec: str
    form: str
    run: int


class Statistic(NamedTuple):
    """Known by its position among those of its test, since two may have one name."""

    name: str
    p_value: Optional[float]  # None if the test broke off before it


class Suite(Protocol):
    name: str
    tests: list[Test]
    feeder: Path  # the program that makes the numbers

    def pipeline(self, source: Source, test: Test) -> list[list[str]]:
        """Return commands, each of which reads what the one before it prints."""

    def parse(self, text: str) -> list[Statistic]:
        """Read what the last of them printed."""


def raw_words(feeder: Path, source: Source) -> list[str]:
    """Return the command that prints the source's numbers for ever."""
    return [str(feeder), *map(str, source), "raw"]


def _probability(text: str) -> Optional[float]:
    return float(text) if 0 <= float(text) <= 1 else None


class TestU01:
    def __init__(self, name: str, chosen: Sequence[int]) -> None:
        known = range(1, TESTU01_SIZES[name] + 1)
        if unknown := [number for number in chosen if number not in known]:
            raise ToolError(f"--test={unknown[0]}: {name} has tests 1 to {known[-1]}")
        self.name = name
        self.tests = [Test(number) for number in sorted(set(chosen or known))]
        self.feeder = build.battery(with_testu01=True)

    def pipeline(self, source: Source, test: Test) -> list[list[str]]:
        return [[str(self.feeder), *map(str, source), self.name, str(test.number)]]

    @staticmethod
    def parse(text: str) -> list[Statistic]:
        return [
            Statistic(name.strip(), _probability(p_value))
            for p_value, name in re.findall(r"^p-value\t(\S+)\t(.*)$", text, re.MULTILINE)
        ]


class Dieharder:
    name = "dieharder"

    def __init__(self, chosen: Sequence[int]) -> None:
        if not shutil.which("dieharder"):
            raise ToolError("dieharder is missing; install the package dieharder")
        listing = subprocess.run(["dieharder", "-l"], capture_output=True, text=True).stdout
        known = {int(number): line for number, line in re.findall(r"-d (\d+)(.*)", listing)}
        if unknown := [number for number in chosen if number not in known]:
            raise ToolError(f"--test={unknown[0]}: dieharder has tests {ranges(known)}")
        numbers = set(chosen or known)
        if broken := {number for number in numbers if "Do Not Use" in known[number]}:
            reason = f'dieharder marks test {ranges(broken)} "Do Not Use", so it has no vote'
            if broken == numbers:
                raise ToolError(f"{reason}; choose another")
            say(reason)
        self.tests = [
            Test(number, size)
            for number in sorted(numbers - broken)
            for size in TUPLE_SIZES.get(number, [None])
        ]
        self.feeder = build.battery(with_testu01=False)

    def pipeline(self, source: Source, test: Test) -> list[list[str]]:
        size = [] if test.tuple_size is None else ["-n", str(test.tuple_size)]
        return [
            raw_words(self.feeder, source),
            ["dieharder", "-g", "200", "-d", str(test.number), *size],
        ]

    @staticmethod
    def parse(text: str) -> list[Statistic]:
        statistics = []
        seen = []
        for name, size, p_value in re.findall(
            r"^ *(\w+)\| *(\d+)\|[ \d]+\|[ \d]+\| *([\d.]+|-?nan)\|", text, re.MULTILINE
        ):
            seen.append(f"{name} ntup={size}")
            statistics.append(
                Statistic(f"{seen[-1]} #{seen.count(seen[-1])}", _probability(p_value))
            )
        return statistics
