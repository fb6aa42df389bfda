# SPDX-License-Identifier: GPL-2.0-only
import csv

import pytest
from scipy import stats


@pytest.fixture
def queue(program):
    return program("mm1-queue")


def test_default_run_agrees_with_theory(queue):
    report = queue.json()
    assert report["warnings"] == []
    assert report["rng"].items() >= {"seed": 1, "runs": [1], "generator": "lcg128"}.items()
    theory = {name: metric["theory"] for name, metric in report["metrics"].items()}
    assert theory == pytest.approx(
        dict(
            jobs_in_system=1,
            jobs_in_queue=0.5,
            sojourn_time=1,
            waiting_time=0.5,
            utilization=0.5,
            loss_probability=0,
        )
    )
    for metric in report["metrics"].values():
        assert abs(metric["mean"] - metric["theory"]) <= 2 * metric["half_width"]
        assert metric["half_width"] <= 0.1 * metric["theory"]


def test_replications_are_the_separate_runs(queue):
    means = [
        queue.json("--duration=5000", f"--RngRun={run}")["metrics"]["jobs_in_system"]["mean"]
        for run in (3, 4, 5)
    ]
    report = queue.json("--duration=5000", "--RngRun=3", "--replications=3")
    jobs = report["metrics"]["jobs_in_system"]
    assert report["rng"]["runs"] == [3, 4, 5]
    assert jobs["mean"] == pytest.approx(sum(means) / 3, rel=1e-14)
    assert jobs["half_width"] == pytest.approx(stats.t.ppf(0.975, 2) * stats.sem(means))


@pytest.mark.parametrize("extra", [[], ["--replications=2", "--duration=3000", "--warmup=50"]])
def test_precision_is_reached(queue, extra):
    jobs = queue.json("--precision=0.01", *extra)["metrics"]["jobs_in_system"]
    assert 0 < jobs["half_width"] <= 0.01 * jobs["mean"]


def test_csv_has_the_numbers_of_json(queue):
    metrics = queue.json("--duration=5000")["metrics"]
    rows = csv.DictReader(queue.run("--duration=5000", "--format=csv").stdout.splitlines())
    assert {row.pop("metric"): {k: float(v) for k, v in row.items()} for row in rows} == metrics


def test_unstable_queue_has_no_theory(queue):
    report = queue.json("--service=1", "--duration=1000")
    assert "unstable" in report["warnings"][0]
    assert {metric["theory"] for metric in report["metrics"].values()} == {None}


@pytest.mark.parametrize(
    "arguments, words",
    [
        ("--service=5ns --duration=5000", "time resolution"),
        ("--service=0.99 --duration=2000", "too short"),
        ("--generator=minstd --seeds=1,2 --duration=5000", "seeds 1, 2 are related"),
        ("--generator=minstd --seeds=1,1227283347 --duration=1.1e6", "1, 1227283347 overlap"),
        ("--generator=lcg:m=100,a=13,c=1 --duration=5000", "cycles"),
        ("--precision=1e-5 --maxDuration=20000", "not reached"),
    ],
)
def test_warnings(queue, arguments, words):
    assert words in " ".join(queue.json(*arguments.split())["warnings"])


def test_sound_seeds_get_no_warning(queue):
    report = queue.json("--generator=minstd", "--seeds=1,1227283347", "--duration=1e5")
    assert report["warnings"] == []


@pytest.mark.parametrize(
    "arguments",
    [
        "--service=-1",
        "--service=0",
        "--interarrival=nan",
        "--duration=soon",
        "--duration=1e10",
        "--duration=1e-12",
        "--servers=0",
        "--capacity=-1",
        "--sources=1.5",
        "--warmup=-1",
        "--warmup=10 --duration=10",
        "--generator=nonesuch",
        "--generator=lcg:m=1,a=1",
        "--generator=minstd:seed=1",
        "--seeds=1,2,3",
        "--seeds=0,1 --generator=minstd",
        "--replications=2 --seeds=1,2",
        "--replications=0",
        "--precision=0",
        "--format=xml",
        "--precision=0.1 --service=2",
        "--duration=1e9 --service=2",
        "--initialJobs=3 --capacity=2",
        "--RngSeed=0",
        "--RngRun=-1",
        "--SchedulerType=ns3::Node",
        "--nonesuch=1",
        "stray",
        "--output=/dev/null/x",
        "--ns3::Mm1QueueApplication::Servers=2",
    ],
)
def test_bad_input_is_named(queue, arguments):
    assert queue.error(*arguments.split()).startswith(f"error: {arguments.split()[0]}: ")


@pytest.mark.parametrize("name, length", [("mm1-queue", 20000), ("mm1-link", 30)])
def test_schedulers_give_the_same_output(program, name, length):
    outputs = [
        program(name).json(f"--duration={length}", f"--SchedulerType=ns3::{kind}Scheduler")
        for kind in ("Map", "Splay", "Radix")
    ]
    assert outputs[0] == outputs[1] == outputs[2]


def test_figure_data_are_written_without_gnuplot(queue, tmp_path):
    finished = queue.run("--duration=5000", f"--output={tmp_path}", PATH="/nonexistent")
    assert (finished.returncode, finished.stderr.count("gnuplot is not installed")) == (0, 1)
    simulated = (tmp_path / "jobs-distribution.dat").read_text().split("\n\n")[0]
    assert sum(float(line.split()[1]) for line in simulated.splitlines()) == pytest.approx(1)
    assert (tmp_path / "jobs-over-time.plt").exists()


@pytest.mark.parametrize("first_run", [1, 401, 801, 1201])
def test_one_warmup_for_all_replications(queue, first_run):
    study = ["--service=0.9", "--duration=10000", "--replications=400", f"--RngRun={first_run}"]
    report = queue.json(*study, "--warmup=auto")
    jobs = report["metrics"]["jobs_in_system"]
    assert abs(jobs["mean"] - 9) <= 2 * jobs["half_width"]  # four standard errors
    assert report == queue.json(*study, f"--warmup={report['warmup']}")


@pytest.mark.parametrize(
    "variable, setting",
    [
        ("NS_ATTRIBUTE_DEFAULT", "ns3::Mm1QueueApplication::Servers=2"),
        ("NS_ATTRIBUTE_DEFAULT", "ns3::Mm1QueueApplication::Capacity=2"),
        ("NS_ATTRIBUTE_DEFAULT", "ns3::InverseExponentialRandomVariable::Generator=randu"),
        ("NS_GLOBAL_VALUE", "RngSeed=0"),
    ],
)
def test_the_environment_is_refused_as_arguments_are(queue, variable, setting):
    finished = queue.run("--duration=10", **{variable: f"other=1;{setting}"})
    assert finished.returncode == 1
    assert finished.stderr.startswith(f"error: {variable} sets {setting}: ")


def test_real_time_is_one_run_of_the_simulator(queue):
    real_time = "--SimulatorImplementationType=ns3::RealtimeSimulatorImpl"
    model = ["--interarrival=10ms", "--service=5ms", "--duration=0.5"]
    assert queue.json(real_time, *model) == queue.json(*model)
    assert "real time" in queue.error(real_time, "--precision=0.1")
