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
    return compile_program(tree, tmp_path_factory.mktemp("measured"), "measured",
                           ["stochastic", "network", "core"])


def run_directly(measured, run, *arguments):
    printed = subprocess.check_output([measured, "--json", *arguments],
                                      env={**os.environ, "NS_GLOBAL_VALUE": f"RngRun={run}"})
    return json.loads(printed)["metrics"]


@pytest.mark.parametrize("form", ["--json=0", "--json=1"])
@pytest.mark.parametrize("duration", ["--duration=50000", "--duration=400"])
def test_replicate(report, measured, form, duration):
    """The short runs print no half-widths."""
    status, result = report("replicate", "--runs=2", "--", measured, form, duration)
    assert status == 0 and set(result["metrics"]) == NAMES
    direct = [run_directly(measured, run, duration) for run in (1, 2)]
    for name in NAMES:
        assert result["metrics"][name]["values"] == pytest.approx(
            [metrics[name]["mean"] for metrics in direct], rel=1e-5)


@pytest.mark.parametrize("form", ["--json=0", "--json=1"])
def test_sweep(report, measured, form):
    status, result = report("sweep", "--vary=service=0.25,0.5", "--runs=8", "--", measured, form)
    assert status == 0
    for point, delay in zip(result["points"], (1 / 3, 1)):
        percentile = point["metrics"]["delay_p95"]
        assert abs(percentile["mean"] - delay * math.log(20)) <= 2 * percentile["half_width"]
        assert percentile["half_width"] < 0.1 * delay
