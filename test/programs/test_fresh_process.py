# SPDX-License-Identifier: GPL-2.0-only
"""The helpers in a process that has not yet made a stream or run a simulation."""

from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def run(compile_with_module):
    return compile_with_module(Path(__file__).with_name("fresh-process.cc"))


@pytest.mark.parametrize(
    "made, processes, next_stream", [("nothing", 2, 0), ("assigned", 3, 0), ("run-0", 3, 1)]
)
def test_only_an_earlier_variable_takes_a_search(run, made, processes, next_stream):
    finished = run("replicate", made)
    assert (finished.stdout, finished.stderr) == (f"{processes} 1 {next_stream}\n", "")


@pytest.mark.parametrize("unit", ["ps", "us"])
def test_times_follow_a_later_resolution(run, unit):
    late = run(unit, "last").stdout
    assert late.split()[:2] == ["10", "100"]
    assert late == run(unit, "first").stdout
