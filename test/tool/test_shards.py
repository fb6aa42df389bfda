# SPDX-License-Identifier: GPL-2.0-only
"""Several calls in one directory, on this machine and as if on others."""

import os
import random
import threading
import time
from pathlib import Path

import pytest

from stochastic_tool.execution.store import Store
from stochastic_tool.plan.shard import Shard
from stochastic_tool.support import cores, lease

MODEL = 'a=${1#--a=}; echo "x=$((run * run * a))"'


def sweep(output, model, *more):
    return ("sweep", "--vary=a=1..3", "--runs=8", f"--output={output}", *more, "--", model)


def hold_elsewhere(lock, age):
    """Its process id is ours, which must say nothing about another machine."""
    holder = Path(lock, f"0123+{os.getpid()}+1+abc+node7")
    holder.parent.mkdir(parents=True)
    holder.touch()
    os.utime(holder, (time.time() - age,) * 2)
    return holder


@pytest.mark.parametrize(
    "points, runs, total", [(1, 7, 3), (20, 1000, 50), (2, 3, 9), (40, 10, 20)]
)
def test_the_parts_are_equal_and_hold_each_run_once(points, runs, total):
    parts = [
        [(p, run) for p in range(points) for run in Shard(i + 1, total).choose(p, range(runs))]
        for i in range(total)
    ]
    assert sorted(sum(parts, [])) == [(p, run) for p in range(points) for run in range(runs)]
    assert max(map(len, parts)) - min(map(len, parts)) <= 1
    work = [sum(100 if point % 2 else 1 for point, _ in part) for part in parts]
    assert max(work) <= 1.25 * sum(work) / total + 100


def test_shards_give_the_result_of_one_process(tool, report, script, started):
    model = script(MODEL)
    shards = [tool.start(*sweep("parts", model, f"--shard={i}/3")) for i in (1, 2, 3)]
    assert [shard.wait() for shard in shards] == [0, 0, 0]
    assert started() == sorted([*range(1, 9)] * 3)
    assert "--shard" not in Path("parts/study.args").read_text()
    assert report("report", "parts") == report(*sweep("parts", model))
    assert len(started()) == 24
    assert report("report", "parts") == report(*sweep("whole", model))
    assert not [*Path("parts").rglob(".*")]


def test_killed_shards_lose_and_repeat_no_finished_run(tool, report, script, started, wait_until):
    model, chance = script(f"sleep 0.02; {MODEL}"), random.Random(1)
    finished = {}
    for _ in range(2):
        before = len(started())
        shards = [tool.start(*sweep("out", model, "--jobs=1", f"--shard={i}/2")) for i in (1, 2)]
        wait_until(lambda: len(started()) > before + 2 or all(s.poll() == 0 for s in shards))
        for shard in shards:
            time.sleep(chance.uniform(0, 0.05))
            shard.kill()
            shard.wait()
        for path in Path("out").glob("points/*/run-*"):
            finished.setdefault(path, (path / "result.json").stat().st_mtime_ns)
    points = report(*sweep("out", model))[1]["points"]
    assert [point["metrics"]["x"]["values"] for point in points] == [
        [run * run * a for run in range(1, 9)] for a in (1, 2, 3)
    ]
    assert finished
    assert finished == {path: (path / "result.json").stat().st_mtime_ns for path in finished}


def test_a_shard_neither_reads_nor_removes_what_is_anothers(call, script, monkeypatch):
    model, read, result = script(MODEL), [], Store.result
    call(*sweep("out", model, "--shard=1/2"))
    theirs = set(map(str, Path("out").glob("points/*/run-*")))
    for part in ("1-of-2", "2-of-2"):
        Path(f"out/points/a=1/.partial-{part}/unfinished").mkdir(parents=True)
    hold_elsewhere("out/.lock-1-of-2", age=0)
    monkeypatch.setattr(Store, "result", lambda s, run: read.append(s.path(run)) or result(s, run))
    assert call(*sweep("out", model, "--shard=2/2", "--metric=x")).returncode == 0
    assert read and len(theirs) == 12 and theirs.isdisjoint(read)
    assert [path.name for path in Path("out").glob("points/*/.*")] == [".partial-1-of-2"]


@pytest.mark.parametrize(
    "held, more",
    [("all", []), ("1-of-2", []), ("1-of-2", ["--shard=1/2"]), ("1-of-2", ["--shard=2/3"])],
)
def test_a_call_on_another_machine_is_left_alone_until_it_is_silent(
    call, refusal, script, held, more
):
    holder, stop = hold_elsewhere(f"out/.lock-{held}", age=0), threading.Event()
    unfinished = Path("out/points/a=1/.partial-x")
    unfinished.mkdir(parents=True)

    def beat():
        while not stop.wait(0.02):
            os.utime(holder)

    (beating := threading.Thread(target=beat)).start()
    try:
        said = refusal(*sweep("out", script(MODEL), *more))
    finally:
        stop.set()
        beating.join()
    assert "in use" in said and "node7" in said and unfinished.exists()
    os.utime(holder, (time.time() - lease.SILENCE - 1,) * 2)
    assert call(*sweep("out", script(MODEL), "--runs=2", *more)).returncode == 0


def test_a_lock_has_one_holder_also_when_many_find_it_dead():
    hold_elsewhere(".lock-x", age=1000)
    inside, seen = [], []

    def enter():
        with lease.holding(Path(".lock-x")):
            inside.append(1)
            time.sleep(0.002)
            seen.append(len(inside))
            inside.pop()

    threads = [threading.Thread(target=enter) for _ in range(20)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    assert seen == [1] * 20 and not os.listdir()


def test_a_holder_gives_signs_of_life(monkeypatch, wait_until):
    monkeypatch.setattr(lease, "BEAT", 0.01)
    with lease.holding(Path(".lock-x")):
        (holder,) = Path(".lock-x").iterdir()
        os.utime(holder, (0, 0))
        wait_until(lambda: holder.stat().st_mtime > 0)


def test_shards_build_one_after_the_other(tool, elsewhere):
    Path("ns3").write_text(
        f'#!/bin/sh\ncase "$*" in *--no-build*) echo x=1; exit;; esac\n'
        f"mkdir {elsewhere}/building && sleep 0.5 && rmdir {elsewhere}/building\n"
    )
    Path("ns3").chmod(0o755)
    command = ("--runs=3", "--output=out", "--", "./ns3", "run", "sim")
    shards = [tool.start("replicate", f"--shard={i}/3", *command) for i in (1, 2, 3)]
    assert [shard.wait() for shard in shards] == [0, 0, 0]


def test_a_shard_shows_its_failed_runs(call, script):
    done = call("replicate", "--runs=4", "--shard=1/1", "--", script("echo x=1; [ $run != 3 ]"))
    assert done.returncode == 1 and "RngRun=3;" in done.stdout and "1 failed" in done.stderr


def test_bad_uses(refusal):
    for text in ("0/2", "3/2", "2", "a/b"):
        assert "I/N" in refusal("replicate", f"--shard={text}", "--", "true")
    for rule in ("--precision=5%", "--until-resolved=5%"):
        assert "without --shard" in refusal(*sweep("out", "true", rule, "--shard=1/2"))
        assert "one run" in refusal(*sweep("out", "true", rule, "--runs=1"))


def test_jobs_keep_to_what_the_scheduler_granted(call, script, monkeypatch, elsewhere):
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "1")
    assert cores.count_cores() == 1
    model = script(f"mkdir {elsewhere}/busy && sleep 0.05 && rmdir {elsewhere}/busy && echo x=$run")
    done = call("replicate", "--runs=4", "--jobs=4", "--shard=1/1", "--", model)
    assert done.returncode == 0 and "granted 1 core" in done.stderr
