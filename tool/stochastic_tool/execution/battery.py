# SPDX-License-Identifier: GPL-2.0-only
"""TestU01 or dieharder, with each suspect test repeated on fresh numbers."""

import re
import shutil
import subprocess
from typing import NamedTuple, Optional, Protocol, Sequence

from .. import ToolError
from ..native import build
from ..support import process
from ..support.text import Json, ranges, say

FORMS = ("stream", "streams", "runs")
TESTU01_SIZES = {"smallcrush": 10, "crush": 96, "bigcrush": 106}
# dieharder -a runs these tests once for each tuple size. Alone, they need to be told one.
TUPLE_SIZES: dict[int, Sequence[Optional[int]]] = {
    200: range(1, 13), 201: range(2, 6), 202: range(2, 6), 203: range(33)}
FIRST_RUN = 1
REPEAT_RUN = 1_000_001
TAIL = 0.001  # a p-value this near to 0 or 1 is suspect, as in TestU01's summary


class Statistic(NamedTuple):
    test: int
    name: str
    p_value: float
    ntuple: int = 0  # dieharder's variant of the test


class Suite(Protocol):
    def survey(self, spec: str, form: str, tests: Sequence[int]) -> tuple[int, list[Statistic]]:
        """Return the number of statistics, and the suspect ones."""

    def repeat(self, spec: str, form: str, suspect: Statistic) -> dict[str, float]:
        """Return the p-values of the suspect's test on fresh runs, by name."""


def is_suspect(p_value: float) -> bool:
    return not TAIL <= p_value <= 1 - TAIL


def _capture(command: Sequence[object], stdin: object = subprocess.DEVNULL) -> str:
    with process.start(list(map(str, command)), stdin=stdin, stdout=subprocess.PIPE,
                       stderr=subprocess.STDOUT) as child:
        text = child.communicate()[0].decode(errors="replace")
    if child.returncode:
        last_line = text.strip().rpartition("\n")[2]
        raise ToolError(f"the battery {process.describe_status(child.returncode)}: {last_line}")
    return text


def parse_testu01(text: str) -> tuple[int, list[Statistic]]:
    summary = text.rpartition("Summary results")[2]
    total = re.search(r"Number of statistics:\s+(\d+)", summary)
    suspects = []
    for test, name, near_one, digits in re.findall(
            r"^ *(\d+)  (\S.*?) +(1 - +)?(eps1?|[\d.]+(?:e-? *\d+)?) *$", summary, re.MULTILINE):
        p_value = 0.0 if digits.startswith("eps") else float(digits.replace(" ", ""))
        suspects.append(Statistic(int(test), name, 1 - p_value if near_one else p_value))
    rows = re.findall(r"^ *\d+  ", summary, re.MULTILINE)
    if not total or len(rows) != len(suspects) or not (rows or "All tests were passed" in summary):
        raise ToolError("TestU01 printed no summary that could be read")
    return int(total[1]), suspects


def parse_dieharder(text: str) -> list[Statistic]:
    statistics = []
    seen: list[str] = []
    for name, test, ntuple, p_value in re.findall(
            r"^ *(\w+)\| *(\d+)\| *(\d+)\|[ \d]+\|[ \d]+\|([\d.]+)\|", text, re.MULTILINE):
        seen.append(f"{name} ntup={ntuple}")
        label = f"{seen[-1]} #{seen.count(seen[-1])}"
        statistics.append(Statistic(int(test), label, float(p_value), int(ntuple)))
    if not statistics:
        raise ToolError("dieharder printed no result that could be read")
    return statistics


class TestU01:
    def __init__(self, suite: str, tests: Sequence[int]) -> None:
        for test in tests:
            if not 1 <= test <= TESTU01_SIZES[suite]:
                raise ToolError(f"--test={test}: {suite} has tests 1 to {TESTU01_SIZES[suite]}")
        self._suite = suite
        self._program = build.battery(with_testu01=True)

    def survey(self, spec: str, form: str, tests: Sequence[int]) -> tuple[int, list[Statistic]]:
        return parse_testu01(_capture([self._program, spec, form, FIRST_RUN, self._suite, *tests]))

    def repeat(self, spec: str, form: str, suspect: Statistic) -> dict[str, float]:
        text = _capture([self._program, spec, form, REPEAT_RUN, self._suite, suspect.test])
        lines = re.findall(r"^p-value\t(\d\S*)\t(.*)$", text, re.MULTILINE)  # -1 if not run
        return {name.strip(): float(p_value) for p_value, name in lines}


class Dieharder:
    def __init__(self, tests: Sequence[int]) -> None:
        if not shutil.which("dieharder"):
            raise ToolError("dieharder is missing; install the package dieharder")
        known = list(map(int, re.findall(r"-d (\d+)", _capture(["dieharder", "-l"]))))
        if unknown := [test for test in tests if test not in known]:
            raise ToolError(f"--test={unknown[0]}: dieharder has tests {ranges(known)}")
        self._program = build.battery(with_testu01=False)

    def survey(self, spec: str, form: str, tests: Sequence[int]) -> tuple[int, list[Statistic]]:
        choices: list[list[object]] = [
            ["-d", test, *(["-n", size] if size is not None else [])]
            for test in tests for size in TUPLE_SIZES.get(test, [None])]
        statistics = [statistic for choice in choices or [["-a"]]
                      for statistic in self._run(spec, form, FIRST_RUN, choice)]
        return len(statistics), [s for s in statistics if is_suspect(s.p_value)]

    def repeat(self, spec: str, form: str, suspect: Statistic) -> dict[str, float]:
        size = ["-n", suspect.ntuple] if suspect.test in TUPLE_SIZES else []
        return {s.name: s.p_value
                for s in self._run(spec, form, REPEAT_RUN, ["-d", suspect.test, *size])}

    def _run(self, spec: str, form: str, run: int, choice: Sequence[object]) -> list[Statistic]:
        with process.start([str(self._program), spec, form, str(run), "raw"],
                           stdout=subprocess.PIPE) as source:
            command = ["dieharder", "-g", 200, "-D", "default", "-D", "show_num", *choice]
            return parse_dieharder(_capture(command, source.stdout))


def examine(suite: Suite, spec: str, family: str, form: str, tests: Sequence[int]) -> Json:
    total, suspects = suite.survey(spec, form, tests)
    repeats: dict[int, dict[str, float]] = {}
    entries = []
    for suspect in suspects:
        if suspect.name not in repeats.setdefault(suspect.test, {}):
            say(f"repeating test {suspect.test}, {suspect.name}")
            repeats[suspect.test].update(suite.repeat(family, form, suspect))
        # A test that breaks off on a hopeless generator may give no p-value to clear it.
        again: Optional[float] = repeats[suspect.test].get(suspect.name)
        entries.append({"test": suspect.test, "name": suspect.name, "p_value": suspect.p_value,
                        "repeat_p_value": again, "confirmed": again is None or is_suspect(again)})
    return {"statistics": total, "suspects": entries}
