# SPDX-License-Identifier: GPL-2.0-only
"""The totals of real networks, against what their sinks counted. It links Debian's libns3-dev."""

from pathlib import Path

import pytest
from compiling import compile_once

MODULES = (
    "aodv applications core flow-monitor internet lte mobility network olsr point-to-point wifi"
)


@pytest.fixture(scope="session")
def networks(tmp_path_factory):
    program = tmp_path_factory.mktemp("networks") / "networks"
    source = Path(__file__).parent / "programs" / "networks.cc"
    libraries = [f"-lns3-{module}" for module in MODULES.split()]
    return compile_once(source, program, ["-std=c++17"], libraries)


@pytest.mark.parametrize(
    "model, payload, headers, capacity, flows, left_out",
    [
        ("udp", 500, 28, 10e6, 2, None),
        ("tcp", 536, 52, 10e6, 1, "only acknowledges"),
        ("aodv", 500, 28, 11e6, 1, "AODV"),
        ("olsr", 500, 28, 11e6, 1, None),
        ("lte", 500, 28, 18e6, 1, "GTP-C"),
    ],
)
def test_total_is_what_the_sinks_received(
    report, networks, model, payload, headers, capacity, flows, left_out
):
    status, result = report("replicate", "--runs=2", "--", networks, f"--model={model}")
    first = {name: metric["values"][0] for name, metric in result["metrics"].items()}
    goodput = 8 * first["bytes"] / first["seconds"]
    # The sinks' span lacks the first packet's journey, which includes the search for a route.
    assert first["flows.throughput"] == pytest.approx(goodput * (1 + headers / payload), rel=0.04)
    assert status == 0 and first["flows.throughput"] < capacity
    named = [name for name, each in result["metrics"].items() if "same_as" not in each]
    assert sum(name.startswith("flow.throughput") for name in named) == flows
    # Jain's index of 1 and 8 is 81 / 130.
    assert first["flows.fairness"] == pytest.approx(81 / 130 if flows == 2 else 1, abs=0.01)
    notes = [note for note in result["notes"] if "leaves out" in note]
    assert [left_out in note for note in notes] == [True] * bool(left_out)
