# SPDX-License-Identifier: GPL-2.0-only
"""Measures what --measure flows adds to a run: probe-bench.py ROUNDS PROGRAM [ARGUMENT]...

The runs with and without it share one core, so that changes in the machine's speed hit both alike.
Compare the memory with that of a longer run.
"""

import os
import re
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple, Sequence

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tool"))

from stochastic_tool.execution.probing import Probe  # noqa: E402
from stochastic_tool.native.generators import STOCK  # noqa: E402
from stochastic_tool.native.trace import tracing  # noqa: E402
from stochastic_tool.plan.probe_plan import FLOWS, MEASURE  # noqa: E402


class Cost(NamedTuple):
    seconds: float  # of CPU time
    megabytes: float  # at the peak


def watch_memory(process: int) -> float:
    """Return its peak when it ends. wait4() would give that of Python, from before the exec."""
    peak = 0.0
    while found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text()):
        peak = int(found[1]) / 1024
        time.sleep(0.05)
    return peak


def measure(program: Sequence[str], request: str) -> Cost:
    probe = Probe({MEASURE: request})
    environment = {**os.environ, **probe.make_environment()}
    with tracing(STOCK, environment, libraries=probe.list_libraries()) as trace:
        child = subprocess.Popen(program, env=trace.environment, stdout=subprocess.DEVNULL)
        peak = watch_memory(child.pid)
        _, status, usage = os.wait4(child.pid, 0)
        if probe.supply(trace.directory):
            return measure(program, request)
        if status or bool(request) != (trace.directory / "probe-records").exists():
            sys.exit(f"{' '.join(program)} failed, or was not measured")
    return Cost(usage.ru_utime + usage.ru_stime, peak)


def main(rounds: int, program: Sequence[str]) -> None:
    measure(program, FLOWS)  # compiles the probe
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    with ThreadPoolExecutor() as pool:
        pairs = [list(pool.map(measure, [program] * 2, ["", FLOWS])) for _ in range(rounds)]
    ratios = [measured.seconds / bare.seconds for bare, measured in pairs]
    bare, measured = pairs[-1]
    print(
        f"CPU time: {statistics.median(ratios):.3f} times the {bare.seconds:.2f} s without, "
        f"from {min(ratios):.3f} to {max(ratios):.3f}\n"
        f"memory: {measured.megabytes:.1f} MB, and {bare.megabytes:.1f} MB without"
    )


if __name__ == "__main__":
    if len(sys.argv) < 3 or not sys.argv[1].isdecimal() or int(sys.argv[1]) < 1:
        sys.exit(__doc__)
    main(int(sys.argv[1]), sys.argv[2:])
