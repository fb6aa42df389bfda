# SPDX-License-Identifier: GPL-2.0-only
"""What the tool says while runs are under way."""

from types import SimpleNamespace

import pytest

from stochastic_tool.execution import overdue, progress
from stochastic_tool.native import build


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=1000.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(progress, "time", clock)
    monkeypatch.setattr(overdue, "time", clock)
    return clock


def test_time_left_leaves_out_the_wait_for_a_compiler(clock, capfd):
    shown = progress.Progress(0, 5, untimed=1)
    for seconds in (80, 20):
        clock.now += seconds
        shown.advance()
    first, second = capfd.readouterr().err.splitlines()
    assert first.endswith("1 of 5 runs done") and second.endswith("about 60 s left")


@pytest.mark.parametrize(
    "finished, ages", [([], [120, 360]), ([1], [30, 90, 270]), ([1, 20], [200, 600])]
)
def test_overdue_run_is_mentioned_ever_more_seldom(clock, capfd, tmp_path, finished, ages):
    watch, spoken = overdue.OverdueWatch(), []
    for seconds in finished:
        with watch.timing("run 1", tmp_path):
            clock.now += seconds
    with watch.timing("run 3", tmp_path):
        for age in range(10, 700, 10):
            clock.now += 10
            watch.check()
            spoken += [age] * bool(capfd.readouterr().err)
    assert spoken == ages


def test_run_that_never_ends_is_named_with_what_it_wrote(call, script, monkeypatch):
    monkeypatch.setattr(overdue, "LEAST", 1.0)
    monkeypatch.setattr(overdue, "FACTOR", 1)
    model = script("echo x=$run; [ $run = 1 ] || { head -c 3000000 /dev/zero > log; sleep 60; }")
    done = call("sweep", "--vary=a=5", "--runs=2", "--jobs=1", "--timeout=4", "--", model)
    assert "run 2 at a=5 has taken" in done.stderr and "written 3 MB" in done.stderr


def test_compiling_is_not_counted_as_the_runs_time(clock, capfd, tmp_path, monkeypatch):
    monkeypatch.setattr(build, "cache_directory", lambda: tmp_path)
    watch = overdue.OverdueWatch()

    def wait(seconds):
        clock.now += seconds
        watch.check()
        return capfd.readouterr().err

    def make(target):
        assert not wait(500)
        target.touch()

    with watch.timing("run 1", tmp_path):
        build.cached("part.so", "key", make)
        assert not wait(110)
        assert "run 1 has taken 2 min" in wait(10)
