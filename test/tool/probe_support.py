# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of measuring from inside share. Their programs link Debian's libns3-dev."""

import fcntl
import os
import subprocess
from pathlib import Path

MODULES = """aodv applications bridge core csma dsdv flow-monitor internet internet-apps lte
mobility network olsr point-to-point propagation stats traffic-control virtual-net-device
wifi""".split()
PROGRAMS = Path(__file__).parent / "programs"


def link(tmp_path_factory, *sources):
    """Compile a program once for all test files and workers."""
    base = tmp_path_factory.getbasetemp()
    program = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / sources[0].stem
    with open(f"{program}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not program.exists():
            libraries = [f"-lns3-{module}" for module in MODULES]
            flags = ["-std=c++17", "-DNS3_LOG_ENABLE", "-Wl,--as-needed"]
            subprocess.run(["c++", *flags, *sources, "-o", program, *libraries], check=True)
    return str(program)


def read_first(result):
    """Return the metrics of a replication's first run."""
    return {name: metric["values"][0] for name, metric in result["metrics"].items()}


def list_kinds(result):
    return {finding["kind"] for finding in result["findings"]}
