# SPDX-License-Identifier: GPL-2.0-only
"""Compares the CPU time of shards with that of one process: shard-bench.py DIRECTORY [RUNS SHARDS]

The program only prints a number, so nearly all the time is the tool's. DIRECTORY must be new.
"""

import os
import subprocess
import sys
from pathlib import Path
from typing import Sequence

TOOL = [sys.executable, str(Path(__file__).resolve().parents[1] / "stochastic")]
PROGRAM = r"""
#include <stdio.h>
#include <stdlib.h>
int main() { printf("x=%d\n", atoi(getenv("NS_GLOBAL_VALUE") + sizeof "RngRun") % 97); }
"""
POINTS = 20


def measure(calls: Sequence[Sequence[str]]) -> float:
    """Start all at once. Return the CPU seconds of them and their children."""
    quiet = subprocess.DEVNULL
    children = [subprocess.Popen([*TOOL, *call], stdout=quiet, stderr=quiet) for call in calls]
    seconds = 0.0
    for child in children:
        _, status, usage = os.wait4(child.pid, 0)
        if os.waitstatus_to_exitcode(status) not in (0, 1):
            sys.exit(f"{child.args!r} failed")
        seconds += usage.ru_utime + usage.ru_stime
    return seconds


def sweep(runs: int, output: str, *more: str) -> list[str]:
    options = [f"--vary=a=1..{POINTS}", f"--runs={runs // POINTS}", "--metric=x", "--jobs=1"]
    return ["sweep", *options, f"--output={output}", *more, "--", "./short"]


def main() -> None:
    runs, shards = map(int, sys.argv[2:] or (20_000, 50))
    os.mkdir(sys.argv[1])
    os.chdir(sys.argv[1])
    subprocess.run(["cc", "-O2", "-xc", "-", "-o", "short"], input=PROGRAM, text=True, check=True)
    measure([sweep(POINTS, "warm")])  # compiles the tool's library
    whole = measure([sweep(runs, "whole")])
    parts = measure([sweep(runs, "parts", f"--shard={i + 1}/{shards}") for i in range(shards)])
    report = measure([["report", "parts"]])
    if Path("whole/runs.csv").read_bytes() != Path("parts/runs.csv").read_bytes():
        sys.exit("the results differ")
    print(f"{runs} runs in one process, with the report: {whole:.1f} s")
    print(f"in {shards} shards: {parts:.1f} s, and {report:.1f} s for the report")
    print(f"ratio: {(parts + report) / whole:.2f}")


if __name__ == "__main__":
    main()
