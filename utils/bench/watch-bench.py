# SPDX-License-Identifier: GPL-2.0-only
"""Measures what audit and reproduce add to a program: watch-bench.py ROUNDS PROGRAM [ARGUMENT]...

A verb and the bare program share one core, so that changes in the machine's speed hit both alike.
"""

import os
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Sequence

TOOL = [sys.executable, str(Path(__file__).resolve().parents[1] / "stochastic")]
RUNS_OF_VERB = {"audit": 1, "reproduce": 2}


def measure(command: Sequence[str]) -> float:
    """Return the CPU time of the command and of all that it starts."""
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed, or had a finding")
    return float(usage.ru_utime + usage.ru_stime)


def compare(verb: str, program: Sequence[str]) -> float:
    """Return the verb's CPU time over that of as many bare runs as it makes."""
    with ThreadPoolExecutor() as pool:
        watched = pool.submit(measure, [*TOOL, verb, "--", *program])
        bare = sum(measure(program) for _ in range(RUNS_OF_VERB[verb]))
    return watched.result() / bare


def main(rounds: int, program: Sequence[str]) -> None:
    measure([*TOOL, "reproduce", "--", *program])  # compiles the preload libraries
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    for verb in RUNS_OF_VERB:
        ratios = [compare(verb, program) for _ in range(rounds)]
        print(
            f"{verb}: {statistics.median(ratios):.3f} times the bare program, "
            f"from {min(ratios):.3f} to {max(ratios):.3f}"
        )


if __name__ == "__main__":
    if len(sys.argv) < 3 or not sys.argv[1].isdecimal() or int(sys.argv[1]) < 1:
        sys.exit(__doc__)
    main(int(sys.argv[1]), sys.argv[2:])
