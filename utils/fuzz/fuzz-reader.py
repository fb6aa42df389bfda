# SPDX-License-Identifier: GPL-2.0-only
"""Feeds damaged results to the tool's readers. They may refuse one, but never crash or hang.

Usage: fuzz-reader.py DIRECTORY SECONDS. An input that fails stays in DIRECTORY/run-000001.
"""

import contextlib
import faulthandler
import json
import random
import signal
import sqlite3
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tool"))

from stochastic_tool.analysis.conclusion import conclude  # noqa: E402
from stochastic_tool.analysis.gathering import gather  # noqa: E402
from stochastic_tool.analysis.tally import Tally  # noqa: E402
from stochastic_tool.plan.plan import Plan, Point  # noqa: E402
from stochastic_tool.plan.reading_plan import ReadingPlan, Window  # noqa: E402
from stochastic_tool.report import (  # noqa: E402
    figure_data,
    figures,
    gnuplot,
    json_view,
    latex,
    tables,
    text,
)
from stochastic_tool.report.wording import Wording  # noqa: E402


def make_database() -> bytes:
    with tempfile.NamedTemporaryFile() as file:
        with contextlib.closing(sqlite3.connect(file.name)) as database:
            database.executescript(
                "PRAGMA page_size = 512; CREATE TABLE Experiments (run, strategy, input);"
                "CREATE TABLE Metadata (run); CREATE TABLE Singletons (run, name, variable, value);"
                "CREATE TABLE t (node, rx); INSERT INTO t VALUES (1, 2), (2, 3.5), (NULL, x'00');"
                "INSERT INTO Singletons VALUES ('a', 'node[0]', 'rx', 3);"
            )
        return file.read()


SEEDS = [
    b"Flow 1 (10.0.0.1:49153 -> 10.0.0.2:9)\n  Rate: 1.5 Mbps / 2 flows\n"
    b"All flows\n  Rate = 2 (kbps)\n",
    b"+1.5s node=1 q=3, d=+4ms\n9 sent, 8 received, 11% loss\nrtt min/avg = 1/2 ms\n",
    b"% time\tIMSI\tdelay (ms)\tmax\tsize\tmax\n0.5\t1\t2\t3\t4\t5\n1\t1\t2\t3\t4\t5\n",
    b'flow;"a b";c\nup;1,5;2\ndown;;nan\n\n\n1 2\n3 4\n',
    b'{"t": 1, "flows": [{"id": 1, "rx": [1, 2e3]},\n{"id": 2, "rx": "3 ms"}]}\n',
    b"Running for distance=10m\nTCP: Reno\ncar=1 Tx Packets = 4 (2%)  d (ms) = 1\n"
    b"car=2 Tx Packets = 5 (1%)  d (ms) = 2\nRunning for distance=50m\nq: 2 -> 3\nq: 3 -> 4\n",
    b"flow,50,95\n1,2,3\n2,3,4\nTotal,,7\nMax,3,4\n",
    b"Tx 0.1 1 9\nRx 0.2 1 9 4\nTx 0.3 1 9\nRx 0.4 1 9 5\nrtt,1,type,Red,rx,2\n10 Pf 4\n",
    b"time_ms car q\n0 1 5\n0 2 6\n1500 1 7\n1500 2 8\n",
    b'run a\nattr x "1"\nscalar . n "2"\nscalar node[0] rx 3\nstatistic . d\nfield sum 4\n',
    make_database(),
    b'set ylabel "y (s)"\nplot "-" title "A", "-"\n1 2\n2 3\ne\n1 4\ne\n',
    b'<FlowMonitor><FlowStats><Flow flowId="1" timeFirstTxPacket="+1e+09ns" rxBytes="9" '
    b'timeLastRxPacket="+2e+09ns" delaySum="+1ns" jitterSum="+0ns" txPackets="2" rxPackets="1" '
    b'lostPackets="0"/></FlowStats><Ipv4FlowClassifier><Flow flowId="1" sourceAddress="a" '
    b'destinationAddress="b" protocol="6" sourcePort="1" destinationPort="2"/>'
    b"</Ipv4FlowClassifier></FlowMonitor>",
]
PIECES = [
    *(bytes([mark]) for mark in b'\n\r\t ,;|=:"{}[]()#%-.0e\0\xff'),
    b"1e308",
    b"-1e308",
    b"1e-320",
    b"9" * 400,
    b"nan",
    "\u0663\xb2".encode(),
    b"\xff\xfe",
]


def damage(data: bytes, dice: random.Random) -> bytes:
    for _ in range(dice.choice([0, 1, 1, 2, 5, 20])):
        start = dice.randrange(len(data) + 1)
        other = dice.choice(SEEDS)[dice.randrange(60) :][: dice.randrange(60)]
        piece = dice.choice([b"", other, *dice.sample(PIECES, 4)]) * dice.choice(
            [1] * 30 + [3, 3000]
        )
        data = data[:start] + piece + data[start + dice.choice([0, 0, 1, 5]) :]
    return data[:100_000]


def try_once(directory: Path, dice: random.Random) -> None:
    data, name = damage(dice.choice(SEEDS), dice), dice.choice(["stdout", "work/r.sca"])
    for run in (1, 2):
        folder = directory / f"run-{run:06}"
        (folder / "work").mkdir(parents=True, exist_ok=True)
        for each in ("stdout", "stderr", "work/r.sca"):
            (folder / each).write_bytes(data * (each == name))
        (folder / "result.json").write_text(
            json.dumps(
                {
                    "run": run,
                    "failure": None,
                    "intercepted": True,
                    "runs": [],
                    "escaped": [],
                    "files": {},
                }
            )
        )
        data = dice.choice([damage(data, dice), data.replace(b"4", b"6")])
    reading = ReadingPlan(
        results=["r*"] * (dice.random() < 0.9),
        repeated=dice.choice(
            ["each", "each", "last", "sum", "p95", "time-mean", "count,time-mean"]
        ),
        flows=dice.choice([[], [], ["all"], ["*:2"]]),
        keys=dice.choice([[], [], [], ["car"], ["node"]]),
        window=dice.choice([Window()] * 4 + [Window(0.2, 1), Window(every=0.5)]),
    )
    plan = Plan(
        "replicate",
        ["model"],
        directory,
        [Point(["model"], "mrg32k3a", 1, {}, directory)],
        1,
        2,
        reading,
    )
    tally = Tally(plan.points[0], reading)
    tally.extend(plan.list_runs(2))
    result = conclude(gather(plan, [tally]))
    json.dumps(json_view.make_json(result), allow_nan=False)
    text.format_study(result)
    list(tables.list_values(result))
    latex.format_summary(Wording(result))
    for figure in figures.choose_figures(Wording(result))[0]:
        figure_data.format_data(figure)
        gnuplot.format_script(figure, "figure")


def main() -> None:
    deadline, tries = time.monotonic() + float(sys.argv[2]), 0
    faulthandler.register(signal.SIGPROF, chain=True)
    while time.monotonic() < deadline:
        signal.setitimer(signal.ITIMER_PROF, 10)  # of CPU time, so a busy machine is no hang
        try_once(Path(sys.argv[1]), random.Random(tries))
        tries += 1
    signal.setitimer(signal.ITIMER_PROF, 0)
    print(f"{tries} inputs, and no fault")


if __name__ == "__main__":
    main()
