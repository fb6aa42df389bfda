# SPDX-License-Identifier: GPL-2.0-only
import itertools

import numpy
import pytest

CYCLE = ["--service=1,2", "--routing=0,1;1,0", "--population=3"]


@pytest.fixture
def network(program):
    return program("queue-network")


def list_theory(report, name):
    return [station["metrics"][name]["theory"] for station in report["stations"]]


def assert_fits(report):
    """Two half-widths are over four standard errors."""
    for part in (report, *report["stations"]):
        for metric in part["metrics"].values():
            assert abs(metric["mean"] - metric["theory"]) <= 2 * metric["half_width"]


@pytest.mark.parametrize(
    "plan",
    [
        "",
        "--replications=10 --duration=2e4 --warmup=auto",
        "--precision=0.02 --discipline=ps --generator=philox",
    ],
)
def test_default_network(network, plan):
    report = network.json(*plan.split())
    assert report["warnings"] == []
    assert list_theory(report, "jobs_in_system") == pytest.approx([0.5, 8 / 7])
    assert report["metrics"]["sojourn_time"]["theory"] == pytest.approx(23 / 14)
    assert report["metrics"]["jobs_in_system"]["half_width"] < 0.04
    assert_fits(report)


@pytest.mark.parametrize(
    "plan", ["--precision=0.005", "--replications=10 --duration=2e4 --warmup=auto"]
)
def test_closed_cycle(network, plan):
    report = network.json(*CYCLE, *plan.split())
    assert report["warnings"] == []
    assert list_theory(report, "jobs_in_system") == pytest.approx([11 / 15, 34 / 15])
    assert report["metrics"]["throughput"]["theory"] == pytest.approx(7 / 15)
    assert report["metrics"]["jobs_in_system"] == dict(mean=3, half_width=0, theory=3)
    assert_fits(report)


def test_closed_network_against_its_markov_chain(network):
    service, servers, jobs = [0.5, 2, 3], [1, 2, 9], 5
    routing = [[0, 1 / 3, 2 / 3], [0.5, 0.25, 0.25], [1, 0, 0]]
    states = [s for s in itertools.product(range(jobs + 1), repeat=3) if sum(s) == jobs]
    rates = numpy.zeros((len(states), len(states)))
    for (row, state), i, j in itertools.product(enumerate(states), range(3), range(3)):
        if state[i] and i != j:
            after = tuple(n - (k == i) + (k == j) for k, n in enumerate(state))
            rate = min(state[i], servers[i]) / service[i] * routing[i][j]
            rates[row, states.index(after)] += rate
            rates[row, row] -= rate
    rates[:, 0] = 1  # one balance equation gives way to the sum of all probabilities
    probabilities = numpy.linalg.inv(rates)[0]
    report = network.json(
        "--service=0.5,2,3",
        "--servers=1,2,9",
        "--population=5",
        "--routing=0,1/3,2/3;0.5,0.25,0.25;1,0,0",
        "--duration=2e5",
    )
    assert list_theory(report, "jobs_in_system") == pytest.approx(probabilities @ states)
    assert_fits(report)


def test_unstable_station(network):
    report = network.json(
        "--service=1,0.5", "--arrivals=3,0", "--routing=0,1;0,0", "--duration=1e5"
    )
    (warning,) = report["warnings"]
    assert warning.startswith("station 0 is unstable")
    for part in (report, report["stations"][0]):
        assert {metric["theory"] for metric in part["metrics"].values()} == {None}
        assert part["metrics"]["jobs_in_system"]["half_width"] is None
    behind = report["stations"][1]["metrics"]["jobs_in_system"]
    assert behind["theory"] == pytest.approx(1, abs=0) and abs(behind["mean"] - 1) < 0.1


@pytest.mark.parametrize(
    "arguments, words",
    [
        ("--duration=100", "too short"),
        ("--duration=100 --replications=300", "start to fade"),
        ("--routing=0,0;0,0 --duration=1e4", "no job can reach station 1"),
        ("--service=5ns,1ms --duration=1e4", "time resolution"),
        ("--generator=lcg:m=100,a=13,c=1 --duration=1e4", "cycles"),
    ],
)
def test_warnings(network, arguments, words):
    assert words in " ".join(network.json(*arguments.split())["warnings"])


@pytest.mark.parametrize(
    "arguments",
    [
        "--service=1,x",
        "--service=0,1",
        "--servers=1",
        "--servers=1,0",
        "--arrivals=1,0,0",
        "--arrivals=-1,2",
        "--arrivals=0,0",
        "--arrivals=1,0 --population=2",
        "--routing=0,1",
        "--routing=0,1;0",
        "--routing=0,1;-0.1,0",
        "--routing=0,2;0,0",
        "--routing=0.6,0.6;0,0",
        "--routing=0,1;1,0",
        "--routing=0,1/0;0,0",
        "--routing=0,1;0.5,0 --population=2",
        "--routing=0,1;0,1 --population=2",
        "--population=0",
        "--population=10001",
        "--discipline=priority",
        "--generator=minstd:seed=1",
        "--precision=0.1 --service=2,2",
        "--duration=1e9 --service=2,2",
        "--ns3::Mm1QueueApplication::Capacity=2",
        pytest.param("--service=" + "1," * 1000 + "1", id="1001 stations"),
    ],
)
def test_bad_input_is_named(network, arguments):
    assert network.error(*arguments.split()).startswith(f"error: {arguments.split('=')[0]}")


def test_figures(network, tmp_path):
    network.run(*CYCLE, "--duration=1e4", f"--output={tmp_path}", PATH="/nonexistent")
    blocks = (tmp_path / "station-0-jobs-distribution.dat").read_text().split("\n\n")
    simulated, theory = (
        [float(line.split()[1]) for line in block.strip().splitlines()] for block in blocks[:2]
    )
    assert theory == pytest.approx([8 / 15, 4 / 15, 2 / 15, 1 / 15])
    assert simulated == pytest.approx(theory, abs=0.05)
