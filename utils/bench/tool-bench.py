# SPDX-License-Identifier: GPL-2.0-only
"""Measures the tool's own costs: tool-bench.py DIRECTORY [sweep|report|lines|flows]...

Run it with a Python that has SciPy and Jinja2, on an idle machine. DIRECTORY must be new.
"""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import Sequence

TOOL = [sys.executable, str(Path(__file__).resolve().parents[1] / "stochastic")]
JOBS = len(os.sched_getaffinity(0))
# Keeps a core busy for 0.1 s, so that the tool cannot hide its work in idle time.
BUSY_PROGRAM = r"""
#include <cstdio>
#include <ctime>
#include <unistd.h>
int main() {
    for (volatile int spin = 0; clock() < CLOCKS_PER_SEC / 10; spin = 0)
        while (spin < 10000) spin = spin + 1;
    std::printf("x=%d\n", getpid());
}
"""
# Without histograms a file has the most connections, and so takes the most memory.
FLOW = (
    '<Flow flowId="{0}" timeFirstTxPacket="+1e+09ns" timeFirstRxPacket="+1.39105e+09ns" '
    'timeLastTxPacket="+8.9e+09ns" timeLastRxPacket="+8.90238e+09ns" delaySum="+7.62427e+08ns" '
    'jitterSum="+2.88673e+08ns" lastDelay="+2.37567e+06ns" txBytes="1{0}" rxBytes="1{0}" '
    'txPackets="790" rxPackets="790" lostPackets="0" timesForwarded="240">\n    </Flow>\n'
)
ENDS = (
    '<Flow flowId="{0}" sourceAddress="10.0.0.{1}" destinationAddress="10.9.0.5" protocol="6" '
    'sourcePort="{2}" destinationPort="9">\n      <Dscp value="0x0" packets="790" />\n    </Flow>\n'
)


def measure(command: Sequence[str], text: str = "") -> tuple[float, float]:
    """Return the seconds that it took, and its peak memory in MB."""
    start = time.monotonic()
    child = subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        text=True,
    )
    assert child.stdin
    with child.stdin:
        child.stdin.write(text)
    _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"{' '.join(command)} failed")
    return time.monotonic() - start, usage.ru_maxrss / 1000


def bench_sweep() -> None:
    subprocess.run(
        ["c++", "-O2", "-xc++", "-", "-o", "busy"], input=BUSY_PROGRAM, text=True, check=True
    )
    measure([*TOOL, "replicate", "--runs=2", "--", "./busy"])  # compiles the preload library
    peer, _ = measure(["xargs", "-n1", f"-P{JOBS}", "./busy"], "--a=1\n" * 2000)
    own, _ = measure([*TOOL, "sweep", "--vary=a=1..20", "--runs=100", "--", "./busy"])
    print(f"2000 runs of 0.1 s: xargs {peer:.1f} s, sweep {own:.1f} s, ratio {own / peer:.3f}")


def bench_report() -> None:
    measure(
        [
            *TOOL,
            "sweep",
            "--vary=a=1..10",
            "--vary=b=1..10",
            "--baseline=b=1",
            "--runs=2",
            "--output=study",
            "--",
            "sh",
            "-c",
            "echo x=$$",
        ]
    )
    study = json.loads(Path("study/study.json").read_text())
    done = 0
    for runs in (250, 500, 1000):
        for index, point in enumerate(study["points"]):
            folder, point["runs"] = Path("study", point["directory"]), runs
            result = json.loads((folder / "run-000001/result.json").read_text())
            for run in range(done + 1, runs + 1):
                path = folder / f"run-{run:06}"
                (path / "work").mkdir(parents=True, exist_ok=True)
                (path / "result.json").write_text(
                    json.dumps({**result, "run": run, "runs": [[1, run]], "intercepted": True})
                )
                (path / "stderr").touch()
                (path / "stdout").write_text(
                    "".join(
                        f"Metric {name}: {hash((index, run, name)) % 1000} ms\n" for name in "abcde"
                    )
                )
        done = runs
        Path("study/study.json").write_text(json.dumps(study))
        seconds, memory = measure([*TOOL, "report", "--json=study.json", "study"])
        print(f"report on {runs * 100} runs of 5 metrics: {seconds:.1f} s, {memory:.0f} MB")


def bench_lines() -> None:
    with open("lines", "w") as file:
        file.writelines(f"+{line}.5s node={line % 9} size={line}\n" for line in range(2_000_000))
    measure(
        [
            *TOOL,
            "replicate",
            "--runs=30",
            "--metric=total",
            "--output=out",
            "--",
            "sh",
            "-c",
            "cat lines; echo total=$$",
        ]
    )
    seconds, memory = measure([*TOOL, "report", "out"])
    print(f"30 runs of 2 million lines: {seconds / 30:.2f} s for each, {memory:.0f} MB")


def bench_flows() -> None:
    with open("flows", "w") as file:
        file.write("<FlowMonitor><FlowStats>")
        flows = range(10**8 // (len(FLOW + ENDS) + 10))
        file.writelines(map(FLOW.format, flows))
        file.write("</FlowStats><Ipv4FlowClassifier>")
        file.writelines(ENDS.format(flow, flow % 251, 49153 + flow % 16000) for flow in flows)
        file.write("</Ipv4FlowClassifier></FlowMonitor>")
    seconds, memory = measure([*TOOL, "replicate", "--runs=2", "--", "cp", "flows", "flows.xml"])
    print(f"2 FlowMonitor files of 100 MB: {seconds / 2:.1f} s for each, {memory:.0f} MB")


if __name__ == "__main__":
    benches = {
        "sweep": bench_sweep,
        "report": bench_report,
        "lines": bench_lines,
        "flows": bench_flows,
    }
    if not sys.argv[1:] or os.path.exists(sys.argv[1]) or not set(sys.argv[2:]) <= set(benches):
        sys.exit(__doc__)
    top = Path(sys.argv[1]).absolute()
    for chosen in sys.argv[2:] or benches:
        top.mkdir()
        os.chdir(top)
        benches[chosen]()
        os.chdir(top.parent)
        shutil.rmtree(top)
