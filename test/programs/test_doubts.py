# SPDX-License-Identifier: GPL-2.0-only
"""What the queue programs do not vouch for."""

import pytest

STACK = "--discipline=lcfs --service=2 --capacity=12 --duration=10000"
RING = "--discipline=lcfs --service=2 --routing=1 --population=6 --duration=20000"


@pytest.mark.parametrize(
    "name, arguments",
    [
        ("mm1-queue", f"{STACK} --replications=30 --warmup=auto --percentiles=50"),
        (
            "mm1-queue",
            "--discipline=LIFO --service=2 --capacity=30 --duration=1e5 --percentiles=50",
        ),
        ("mm1-queue", "--service=1.1 --duration=20000 --replications=3"),
        ("queue-network", RING),
        ("queue-network", f"{RING} --replications=5"),
    ],
)
def test_no_interval_where_little_fails(program, name, arguments):
    report = program(name).json(*arguments.split())
    times = [each for key, each in report["metrics"].items() if key.startswith("sojourn_time")]
    assert times and all(each["mean"] > 0 and each["half_width"] is None for each in times)
    assert any("sojourn_time" in each and "Little's law" in each for each in report["warnings"])


def test_the_same_queue_in_order_is_sound(program):
    arguments = STACK.replace("lcfs", "FIFO").split()
    report = program("mm1-queue").json(*arguments, "--replications=10", "--warmup=500")
    sojourn = report["metrics"]["sojourn_time"]
    assert (report["warnings"], report["model"]["discipline"]) == ([], "fcfs")
    assert sojourn["mean"] == pytest.approx(22.006, abs=2 * sojourn["half_width"])


@pytest.mark.parametrize("replications, duration, warns", [(50, 240, True), (5, 2400, False)])
def test_many_short_replications(program, replications, duration, warns):
    arguments = [f"--replications={replications}", f"--duration={duration}", "--warmup=auto"]
    report = program("mm1-queue").json(*arguments)
    assert any("too short for their number" in each for each in report["warnings"]) == warns
    assert report["metrics"]["sojourn_time"]["half_width"] > 0


@pytest.mark.parametrize("quantile, waiting", [("Exact", 0.2525), ("Logistic", None)])
def test_theory_of_an_inverse_normal_service(program, quantile, waiting):
    variable = f"ns3::InverseNormalRandomVariable[Mean=0.5|Variance=0.0025|Quantile={quantile}"
    bound = "]" if waiting else "|Bound=0.4]"
    report = program("mm1-queue").json("--duration=100", f"--serviceVariable={variable}{bound}")
    assert report["metrics"]["waiting_time"]["theory"] == (waiting and pytest.approx(waiting))


def test_a_bare_monitor_flags_a_short_run(program):
    arguments = ["--mode=monitor", "--loads=80", "--lengths=140", "--runs=50"]
    (row,) = program("interval-coverage").json(*arguments)["results"]
    assert (row["warned"], row["misled"], row["sojourn_misled"]) == (1, 0, 0)
