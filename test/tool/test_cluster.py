# SPDX-License-Identifier: GPL-2.0-only
"""replicate --cluster, against a real scheduler and two workers on loopback."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from stochastic_tool.execution import cluster


@pytest.fixture
def dask(wait_until):
    """Yield the scheduler's address and the workers."""
    processes = []

    def start(module, *arguments):
        processes.append(
            subprocess.Popen(
                [
                    sys.executable,
                    "-m",
                    f"distributed.cli.dask_{module}",
                    "--host=127.0.0.1",
                    "--no-dashboard",
                    "--dashboard-address=127.0.0.1:0",
                    "--scheduler-file=scheduler.json",
                    *arguments,
                ],
                env={**os.environ, "WORKER": str(len(processes))},
                start_new_session=True,
            )
        )

    try:
        start("scheduler", "--port=0")
        for _ in range(2):
            start("worker", "--nthreads=1", "--no-nanny", "--local-directory=.")
        path = Path("scheduler.json")
        wait_until(lambda: path.exists() and path.read_text().rstrip().endswith("\n}"))
        yield json.loads(path.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_same_results_though_a_worker_dies(
    dask, tool, report, refusal, script, scenarios, wait_until
):
    address, workers = dask
    # Worker 1 hangs in its first run, and worker 2 waits for that, so the kill is always midway.
    model = script(
        f"""[ "$WORKER" = 1 ] && touch "$elsewhere/hanging" && exec sleep 60
                       until ls "$elsewhere" | grep -q hanging; do sleep 0.05; done
                       echo $run > own; "{scenarios}" queue 1000"""
    )
    study = ["--runs=6", "--generator=pcg64", "--", model]
    with tool.start(
        "replicate", f"--cluster={address}", "--output=far", "--json=far.json", *study
    ) as running:
        try:
            wait_until(lambda: list(Path("far").glob("run-*")))
            os.killpg(workers[0].pid, signal.SIGKILL)
            assert running.wait(60) == 0
        finally:
            running.kill()
    assert json.loads(Path("far.json").read_text()) == report("replicate", *study)[1]
    assert Path("far/run-000005/work/own").read_text() == "5\n"

    Path("broken").touch(0o755)
    assert "on a worker: cannot start" in refusal(
        "replicate", f"--cluster={address}", "--", "./broken"
    )


def test_comparisons_are_settled_as_without_a_cluster(dask, report, script):
    model = script("echo x=$((1000 + ${1#--a=} * (run % 2 * 2 - 1)))")
    rule = ["--baseline=a=0", "--until-resolved=5%", "--runs=4", "--max-runs=9"]
    study = ["--vary=a=0,2,20", *rule, "--", model]
    far = report("sweep", f"--cluster={dask[0]}", "--output=far", *study)
    assert far == report("sweep", *study)
    assert [point["runs"] for point in far[1]["points"]] == [6, 4, 6]


def test_bad_address_gets_one_line(refusal, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    assert "no scheduler answers" in refusal(
        "replicate", "--cluster=nonsense://127.0.0.1:1", "--", "true"
    )


def test_interrupt_ends_the_simulations(dask, tool, script, elsewhere, wait_until):
    pids = elsewhere / "pids"
    model = script('echo $$ >> "$elsewhere/pids"; exec sleep 100')
    with tool.start("sweep", f"--cluster={dask[0]}", "--vary=a=1,2", "--", model) as running:
        wait_until(lambda: pids.exists() and len(pids.read_text().split()) == 2)
        running.send_signal(signal.SIGINT)
        assert running.wait(60) == -signal.SIGINT
    wait_until(lambda: not any(Path("/proc", pid).exists() for pid in pids.read_text().split()))
    assert len(pids.read_text().split()) == 2


@pytest.mark.parametrize(
    "scheduler, worker, named",
    [
        ("2.0", "2.0", ""),
        ("1.0", "2.0", "1.0 on the scheduler"),
        ("2.0", "3.0", "3.0 on the worker"),
    ],
)
def test_other_release_of_dask_is_named(scheduler, worker, named):
    def describe(release):
        return {"packages": {"distributed": release}}

    versions = {"scheduler": describe(scheduler), "workers": {"first": describe(worker)}}
    message = cluster._find_mismatch(SimpleNamespace(get_versions=lambda: versions), "2.0")
    assert named in message and bool(named) == bool(message)
