# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of measuring from inside share. Their programs link Debian's libns3-dev."""

from pathlib import Path

from compiling import compile_once

from stochastic_tool.execution.store import Store
from stochastic_tool.plan.reading_plan import ReadingPlan, Window
from stochastic_tool.reading.run_reader import RunReader

MODULES = """aodv applications bridge core csma dsdv flow-monitor internet internet-apps lte
mobility network olsr point-to-point propagation stats traffic-control virtual-net-device
wifi""".split()
COUNT = "--reader=awk 'END { print \"lines=\" NR }' traces.log"
PROGRAMS = Path(__file__).parent / "programs"


def link(source, tmp_path_factory):
    flags = ["-std=c++17", "-DNS3_LOG_ENABLE"]
    libraries = ["-Wl,--as-needed", *(f"-lns3-{module}" for module in MODULES)]
    target = tmp_path_factory.mktemp("linked") / source.stem
    return str(compile_once(source, target, flags, libraries))


def read_first(result):
    """Return the metrics of a replication's first run."""
    return {name: metric["values"][0] for name, metric in result["metrics"].items()}


def read_curves(start=None, end=None):
    """Return those of the first run in the directory study, by their class and name."""
    store = Store(Path("study"))
    found = RunReader(ReadingPlan(window=Window(start, end))).read(store.path(1), store.result(1))
    return {(type(curve).__name__, curve.name): curve for curve in found.curves}


def list_kinds(result):
    return {finding["kind"] for finding in result["findings"]}
