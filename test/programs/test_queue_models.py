# SPDX-License-Identifier: GPL-2.0-only
"""mm1-queue beyond the means of M/M/c/K: percentiles, any variable, and disciplines."""

import csv
import math

import pytest
from scipy import integrate, optimize, stats

CONSTANT = "--serviceVariable=ns3::ConstantRandomVariable[Constant=1]"


@pytest.fixture
def queue(program):
    return program("mm1-queue")


def fits(metric, value=None):
    """Two half-widths are over four standard errors."""
    value = metric["theory"] if value is None else value
    return abs(metric["mean"] - value) <= 2 * metric["half_width"]


@pytest.mark.parametrize("plan", ["--duration=4e5", "--duration=5e4 --replications=10 --warmup=50"])
def test_percentiles_of_mm1(queue, plan):
    report = queue.json("--percentiles=50,95,99", *plan.split())
    assert report["warnings"] == []
    expected = dict(
        sojourn_time=(0.6931472, 2.9957323, 4.6051702), waiting_time=(0, 2.3025851, 3.9120230)
    )
    for name, values in expected.items():
        for percent, value in zip((50, 95, 99), values):
            metric = report["metrics"].pop(f"{name}_p{percent}")
            assert metric["theory"] == pytest.approx(value, rel=1e-7)
            assert fits(metric) and not fits(metric, value + 0.4)
    assert report["metrics"] == queue.json(*plan.split())["metrics"]


@pytest.mark.parametrize("servers, rate, waits", [(3, 2, 4 / 9), (2, 1, 1 / 3), (2, 0.5, 0.1)])
def test_percentiles_of_mmc(queue, servers, rate, waits):
    metrics = queue.json(
        f"--servers={servers}",
        f"--interarrival={1 / rate}",
        "--service=1",
        "--percentiles=99.5",
        "--duration=3e5",
    )["metrics"]
    wait = stats.expon(scale=1 / (servers - rate))

    def share_above(t):
        both = integrate.quad(lambda s: math.exp(-s) * wait.sf(t - s), 0, t)[0]
        return math.exp(-t) + waits * both

    assert metrics["waiting_time_p99_5"]["theory"] == pytest.approx(wait.isf(0.005 / waits))
    assert metrics["sojourn_time_p99_5"]["theory"] == pytest.approx(
        optimize.brentq(lambda t: share_above(t) - 0.005, 0, 50)
    )
    assert fits(metrics["waiting_time_p99_5"]) and fits(metrics["sojourn_time_p99_5"])


@pytest.mark.parametrize(
    "arguments, words",
    [
        ("--percentiles=99.99 --duration=1e5", "beyond it"),
        ("--percentiles=99 --duration=1000 --replications=100 --warmup=50", "biased"),
        ("--percentiles=99 --duration=50 --replications=5", "too few values"),
        ("--percentiles=95 --service=1.1 --duration=1e4", "unstable"),
        ("--percentiles=95 --service=1.1 --duration=1e4 --replications=3", "unstable"),
    ],
)
def test_a_doubtful_percentile_has_no_interval(queue, arguments, words):
    report = queue.json(*arguments.split())
    assert words in " ".join(report["warnings"])
    assert {m["half_width"] for name, m in report["metrics"].items() if "time_p" in name} == {None}


@pytest.mark.parametrize("discipline, jobs", [("fcfs", 2.4), ("lcfs", 2.4), ("ps", 4)])
def test_constant_service(queue, discipline, jobs):
    report = queue.json(
        CONSTANT, "--interarrival=1.25", f"--discipline={discipline}", "--duration=5e5"
    )
    assert report["metrics"]["jobs_in_system"]["theory"] == pytest.approx(jobs)
    assert all(map(fits, report["metrics"].values()))
    assert not fits(report["metrics"]["jobs_in_system"], 6.4 - jobs)
    assert "classes" not in report


@pytest.mark.parametrize(
    "variable, law",
    [
        ("UniformRandomVariable[Min=0.1|Max=0.9]", stats.uniform(0.1, 0.8)),
        ("ErlangRandomVariable[K=4|Lambda=0.15]", stats.gamma(4, scale=0.15)),
        ("WeibullRandomVariable[Scale=0.4|Shape=0.8]", stats.weibull_min(0.8, scale=0.4)),
        ("LogNormalRandomVariable[Mu=-1|Sigma=0.5]", stats.lognorm(0.5, scale=math.exp(-1))),
        (
            "ParetoRandomVariable[Scale=0.2|Shape=1.5|Bound=4]",
            stats.truncpareto(1.5, 20, scale=0.2),
        ),
    ],
)
def test_pollaczek_khinchine(queue, variable, law):
    report = queue.json(f"--serviceVariable=ns3::{variable}", "--duration=3e5")
    wait = report["metrics"]["waiting_time"]
    assert wait["theory"] == pytest.approx(law.moment(2) / (2 * (1 - law.mean())))
    assert fits(wait) and not fits(wait, 1.2 * wait["theory"])
    assert report["rng"]["generator"] == "lcg128 and mrg32k3a"


@pytest.mark.parametrize(
    "arguments",
    [
        "--interarrivalVariable=ns3::ConstantRandomVariable[Constant=1]",
        "--serviceVariable=ns3::ZipfRandomVariable[N=2] --interarrival=3",
        f"{CONSTANT} --servers=2",
        f"{CONSTANT} --capacity=3",
    ],
)
def test_unknown_theory_is_null(queue, arguments):
    metrics = queue.json(*arguments.split(), "--duration=1e5", "--percentiles=90")["metrics"]
    assert {metric["theory"] for metric in metrics.values()} == {None}
    assert metrics["jobs_in_system"]["half_width"] > 0


@pytest.mark.parametrize(
    "shape, discipline, has_mean, has_interval",
    [
        (0.9, "ps", False, False),
        (1.5, "fcfs", False, False),
        (1.5, "ps", True, False),
        (3, "fcfs", True, False),
        (3, "ps", True, True),
        (6, "fcfs", True, True),
    ],
)
@pytest.mark.parametrize("plan", ["--duration=1e5", "--duration=3e4 --replications=3 --warmup=99"])
def test_heavy_tails(queue, shape, discipline, has_mean, has_interval, plan):
    report = queue.json(
        f"--serviceVariable=ns3::ParetoRandomVariable[Scale=0.1|Shape={shape}]",
        f"--discipline={discipline}",
        *plan.split(),
    )
    sojourn = report["metrics"]["sojourn_time"]
    assert (sojourn["theory"] is not None) == has_mean
    assert (sojourn["half_width"] is not None) == has_interval
    assert ("heavy" in " ".join(report["warnings"])) != has_interval


@pytest.mark.parametrize(
    "discipline, times", [("priority", (7 / 3, 23 / 3)), ("preemptive", (5 / 3, 25 / 3))]
)
@pytest.mark.parametrize(
    "plan", ["--duration=6e5", "--duration=6e4 --replications=10 --warmup=auto"]
)
def test_classes(queue, discipline, times, plan):
    report = queue.json(
        "--sources=2",
        "--interarrival=2.5",
        "--service=1",
        "--percentiles=90",
        f"--discipline={discipline}",
        *plan.split(),
    )
    for entry, time in zip(report["classes"], times):
        assert entry["metrics"]["sojourn_time"]["theory"] == pytest.approx(time)
        assert all(fits(m) for m in entry["metrics"].values() if m["theory"] is not None)
    # With preemption, the first class has an M/M/1 queue to itself.
    first = report["classes"][0]["metrics"]["sojourn_time_p90"]
    assert fits(first, math.log(10) / 0.6) == (discipline == "preemptive")


def test_csv_names_the_class(queue):
    arguments = ["--sources=2", "--service=0.2", "--discipline=priority", "--duration=1e4"]
    rows = list(csv.DictReader(queue.run(*arguments, "--format=csv").stdout.splitlines()))
    (mean,) = [r["mean"] for r in rows if (r["class"], r["metric"]) == ("1", "waiting_time")]
    assert float(mean) == queue.json(*arguments)["classes"][1]["metrics"]["waiting_time"]["mean"]


@pytest.mark.parametrize(
    "arguments",
    [
        "--percentiles=100",
        "--percentiles=95,x",
        "--percentiles=",
        "--discipline=random",
        "--discipline=ps,fcfs",
        "--sources=101 --discipline=priority",
        f"{CONSTANT} --service=1",
        f"{CONSTANT} --seeds=1,2",
        "--ns3::Mm1QueueApplication::Discipline=ps",
        "--precision=0.1 --serviceVariable=ns3::ParetoRandomVariable[Scale=0.1|Shape=3]",
        f"--generator=philox {CONSTANT} --interarrivalVariable=ns3::ExponentialRandomVariable",
        *(
            f"--serviceVariable=ns3::{variable}"
            for variable in [
                "Node",
                "Nonesuch",
                "EmpiricalRandomVariable",
                "UniformRandomVariable[Max=1",
                "UniformRandomVariable[Maks=1]",
                "UniformRandomVariable[Max=1ms]",
                "UniformRandomVariable[Min=-1]",
                "UniformRandomVariable[Stream=3]",
                "ConstantRandomVariable",
                "ErlangRandomVariable[K=-1]",
                "NormalRandomVariable[Mean=1]",
                "ParetoRandomVariable[Bound=0.5]",
                "ExponentialRandomVariable[Bound=-1]",
                "InverseExponentialRandomVariable[Mean=-1]",
                "LcgUniformRandomVariable[Seed=1]",
                "RejectionRandomVariable",
                "LogNormalRandomVariable[Sigma=100]",
            ]
        ),
    ],
)
def test_bad_input_is_named(queue, arguments):
    assert queue.error(*arguments.split()).startswith(f"error: {arguments.split()[0]}: ")
