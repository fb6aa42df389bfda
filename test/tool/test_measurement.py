# SPDX-License-Identifier: GPL-2.0-only
"""replicate and sweep read what a MeasurementHelper prints, with no option."""

import json
import math
import os
import subprocess

import pytest
from conftest import compile_program

NAMES = {"delay", "delay_p95", "delay_p99_5", "jobs"}


@pytest.fixture(scope="module")
def measured(tree, tmp_path_factory):
    return compile_program(
        tree, tmp_path_factory.mktemp("measured"), "measured", ["stochastic", "network", "core"]
    )


def run_directly(measured, run, *arguments):
    printed = subprocess.check_output(
        [measured, "--json", *arguments], env={**os.environ, "NS_GLOBAL_VALUE": f"RngRun={run}"}
    )
    return json.loads(printed)["metrics"]


@pytest.mark.parametrize("form", ["--json=0", "--json=1"])
@pytest.mark.parametrize("duration", ["--duration=50000", "--duration=400"])
def test_replicate(report, measured, form, duration):
    """The short runs print no half-widths."""
    status, result = report("replicate", "--runs=2", "--", measured, form, duration)
    assert status == 0 and set(result["metrics"]) == NAMES
    assert [result["metrics"][name]["unit"] or "" for name in ("delay_p95", "jobs")] == ["s", ""]
    direct = [run_directly(measured, run, duration) for run in (1, 2)]
    for name in NAMES:
        assert result["metrics"][name]["values"] == pytest.approx(
            [metrics[name]["mean"] for metrics in direct], rel=1e-5
        )


@pytest.mark.parametrize("form", ["--json=0", "--json=1"])
def test_sweep(report, measured, form):
    status, result = report("sweep", "--vary=service=0.25,0.5", "--runs=8", "--", measured, form)
    assert status == 0
    for point, delay in zip(result["points"], (1 / 3, 1)):
        percentile = point["metrics"]["delay_p95"]
        assert abs(percentile["mean"] - delay * math.log(20)) <= 2 * percentile["half_width"]
        assert percentile["half_width"] < 0.1 * delay


@pytest.mark.parametrize("form", ["text", "csv"])
def test_each_station_keeps_its_values(report, program, form):
    network = program("queue-network")
    status, result = report(
        "replicate",
        "--runs=2",
        "--metric=jobs_in_system*",
        "--",
        "env",
        f"LD_LIBRARY_PATH={network.environment['LD_LIBRARY_PATH']}",
        str(network.path),
        "--duration=20000",
        f"--format={form}",
    )
    direct = network.json("--duration=20000")
    assert status == 0
    assert sorted(metric["values"][0] for metric in result["metrics"].values()) == pytest.approx(
        sorted(part["metrics"]["jobs_in_system"]["mean"] for part in [direct, *direct["stations"]]),
        rel=1e-5,
    )


def test_a_first_row_without_a_value(replay):
    table = "metric  mean  half_width  unit\nlate       -           -  s\nsize  {}  -  bytes\n"
    status, result = replay([table.format(size) for size in (5, 7)])
    assert (status, list(result["metrics"])) == (0, ["size"])
    assert result["metrics"]["size"]["values"] == [5, 7]


def test_tables_are_known_by_their_headings(replay):
    table = (
        "Flow {0}\nmetric  mean  half_width  unit\ndelay  {0}.{1}  0.1  s\n\n"
        "delay was measured from {1} s to 9 s.\nThe 95% interval is mean +- half_width.\n"
    )
    _, result = replay(
        [table.format(1, 2) + table.format(2, 2), table.format(2, 4) + table.format(1, 4)]
    )
    assert {name: metric["values"] for name, metric in result["metrics"].items()} == {
        "delay[Flow 1]": [1.2, 1.4],
        "delay[Flow 2]": [2.2, 2.4],
    }
