# SPDX-License-Identifier: GPL-2.0-only
"""--measure flows, against FlowMonitor and the packets' own time stamps in direct runs."""

import gzip
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest
from probe_support import PROGRAMS, link, list_kinds, read_curves, read_first

MEASURE = ("replicate", "--runs=2", "--output=study", "--measure=flows")
ROUTINGS = ("sweep", *MEASURE[1:], "--vary=network=aodv,olsr")


@pytest.fixture(scope="session")
def probed(tmp_path_factory):
    return link(PROGRAMS / "probed.cc", tmp_path_factory)


def monitor(probed, arguments):
    """Return FlowMonitor's totals in a direct run."""
    subprocess.run([probed, "--monitor", *arguments], check=True)
    tx, rx, lost, size, first, last, delay, jitter = np.loadtxt("monitor.txt", ndmin=2).T
    return {
        "flows.tx_packets": tx.sum(),
        "flows.rx_packets": rx.sum(),
        "flows.lost_packets": lost.sum(),
        "flows.throughput": 8e9 * size.sum() / (last.max() - first.min()),
        "flows.mean_delay": 1e-9 * delay.sum() / rx.sum(),
        "flows.mean_jitter": 1e-9 * jitter.sum() / np.maximum(rx - 1, 0).sum(),
    }


@pytest.mark.parametrize(
    "model",
    [
        "--rate=3e6 --loss=0.05 --seconds=4 --stop=13.5",
        "--rate=3e6 --loss=0.05 --seconds=4 --stop=13.5 --six",
        "--network=bare --rate=3e6 --stop=4",
        "--network=bare --rate=3e6 --stop=4 --six",
        "--network=bare --traffic=tcp --size=5000 --loss=0.02 --stop=12.5",
        "--network=bare --traffic=tcp --size=5000 --loss=0.02 --stop=12.5 --six",
        "--network=ethernet --traffic=tcp --loss=0.02 --stop=4",
        "--network=ethernet --rate=3e6 --stop=4 --six",
        "--size=4000 --loss=0.05 --stop=20",
        "--size=4000 --loss=0.05 --stop=20 --six",
        "--network=tunnel --rate=3e6 --loss=0.05 --stop=15",
        "--network=tunnel --traffic=tcp --loss=0.02 --stop=4",
        "--network=aodv --rate=1e5 --stop=4",
        "--network=olsr --rate=2e4 --seconds=10 --stop=12",
        "--network=lte --rate=6e6 --size=200 --seconds=0.3 --stop=1.4",
        "--network=lte --traffic=tcp --seconds=0.3 --stop=1.4",
        # The identification wraps round while lost packets are still awaited.
        "--rate=1.2e5 --size=1 --loss=0.05 --seconds=5.5 --stop=7 --network=ethernet",
    ],
)
def test_flows_are_flow_monitors(report, probed, model):
    expected = monitor(probed, model.split())
    _, result = report(*MEASURE, "--flows=all", "--", probed, *model.split())
    found = read_first(result)
    assert expected["flows.rx_packets"] > 20
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-12)
    assert "partly_measured" not in list_kinds(result)


def test_a_packet_is_lost_once_however_many_of_its_fragments_are(report, probed):
    model = "--network=bare --size=4000 --rate=3e6 --stop=40".split()
    expected = monitor(probed, model)
    found = read_first(report(*MEASURE, "--", probed, *model)[1])
    missing = expected["flows.tx_packets"] - expected["flows.rx_packets"]
    assert found["flows.lost_packets"] == missing < expected.pop("flows.lost_packets")
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-12)


def test_the_programs_own_monitor_gives_the_same_names_and_is_not_added(report, probed):
    command = ("--", probed, "--monitor", "--traffic=tcp", "--loss=0.02", "--stop=4")
    from_file = read_first(report("replicate", "--runs=2", *command)[1])
    measured = read_first(report(*MEASURE, *command)[1])
    assert {name: measured[name] for name in from_file} == pytest.approx(from_file, rel=1e-4)
    added = {name.partition(".")[2].partition("[")[0] for name in measured.keys() - from_file}
    assert added == {"delay_p50", "delay_p95", "delay_p99", "unrouted_packets"}


@pytest.mark.parametrize(
    "model, error",
    [
        ("--rate=3e6 --seconds=1", 1e-12),
        ("--rate=2.1e6 --size=60 --seconds=6 --loss=0.1", 1e-3),
        ("--network=lte --six --rate=6e6 --size=200 --seconds=0.3", 1e-12),
    ],
)
def test_percentiles_are_those_of_the_packets_own_stamps(report, probed, model, error):
    arguments = ["--traffic=numbered", f"--stop={1.4 if 'lte' in model else 12}", *model.split()]
    monitor(probed, arguments)
    sent, received = np.loadtxt("arrivals.txt").T
    delays = 1e-9 * (received - sent)
    found = read_first(report(*MEASURE, "--", probed, *arguments)[1])
    assert found["flows.rx_packets"] == len(delays)
    for percent in (50, 95, 99):
        exact = np.percentile(delays, percent, method="inverted_cdf")
        assert found[f"flows.delay_p{percent}"] == pytest.approx(exact, rel=error)
    curve = read_curves()["Distribution", "flows.delay"]
    assert curve.count == len(delays)
    assert (curve.values[0], curve.values[-1]) == pytest.approx((delays.min(), delays.max()))


def test_throughput_over_time_counts_the_bytes_that_arrived(report, probed):
    arguments = ["--traffic=numbered", "--rate=3e6", "--loss=0.1", "--stop=9"]
    monitor(probed, arguments)
    received = np.loadtxt("arrivals.txt", dtype=np.int64)[:, 1]
    report(*MEASURE, "--", probed, *arguments)
    course = read_curves()["Course", "flows.throughput"].coarsen(0.5)
    counts = np.bincount(received // 500_000_000, minlength=18)  # silence too, up to the stop
    assert course.first == 0 and course.values == pytest.approx(8 * 528 * counts / 0.5)


def test_window_takes_the_packets_that_were_sent_in_it(report, refusal, probed):
    arguments = ["--traffic=numbered", "--rate=2.2e6", "--stop=9"]
    monitor(probed, arguments)
    sent, received = np.loadtxt("arrivals.txt").T
    inside = (1.5e9 <= sent) & (sent < 2.25e9)
    _, result = report(*MEASURE, "--from=1.5", "--to=2.25", "--", probed, *arguments)
    found = read_first(result)
    assert found["flows.rx_packets"] == inside.sum()
    assert found["flows.mean_delay"] == pytest.approx(1e-9 * (received - sent)[inside].mean())
    assert read_first(report("report", "study")[1]) == found
    assert "holds results of" in refusal(*MEASURE, "--from=2", "--", probed, *arguments)
    assert "needs new runs" in str(report("report", "--from=2", "study")[1]["findings"])


def test_equal_datagrams_that_lte_cuts_up_and_loses_are_a_finding(report, probed):
    model = ["--network=lte", "--six", "--size=200", "--seconds=0.3", "--stop=1.4"]
    _, result = report(*MEASURE, "--", probed, *model)
    assert "partly_measured" not in list_kinds(result)
    found = read_first(result)
    assert found["flows.delivery_ratio"] == 1 and 0.003 <= found["flows.delay_p99"] <= 0.004
    _, result = report(*MEASURE, "--output=full", "--", probed, *model, "--rate=9e6")
    assert "partly_measured" in list_kinds(result)


def test_packets_without_a_route_make_up_what_was_offered(report, probed):
    """UdpClient offers 10 packets a second for 10 s. AODV holds them back, and OLSR refuses."""
    model = ["--traffic=numbered", "--rate=4e4", "--seconds=9.95", "--stop=12"]
    _, result = report(*ROUTINGS, "--", probed, *model)
    aodv, olsr = map(read_first, result["points"])
    assert (aodv["flows.tx_packets"], aodv["flows.unrouted_packets"]) == (100, 0)
    assert olsr["flows.tx_packets"] + olsr["flows.unrouted_packets"] == 100
    assert olsr["flow.unrouted_packets[UDP 10.0.0.1 -> 10.0.0.3:9]"] > 10
    # The delivery ratio flatters OLSR. The finding's advice gives a share that does not.
    [finding] = result["findings"]
    assert finding["kind"] == "unequal_sending"
    advice = shlex.split(finding["message"].rpartition(": ")[2].removesuffix("."))
    status, result = report("report", "study", *advice)
    assert status == 0
    assert read_first(result["points"][1]) == {"arrived": olsr["flows.rx_packets"] / 100}


def test_unrouted_packets_have_no_value_where_they_cannot_be_seen(report, probed):
    """AODV sends its own packets by SendTo."""
    _, result = report(*MEASURE, "--flows=all", "--", probed, "--network=aodv", "--stop=1.5")
    given = [name for name in result["metrics"] if "unrouted" in name]
    assert given == ["flow.unrouted_packets[UDP 10.0.0.1 -> 10.0.0.3:9]"]


def test_unequal_sending_is_a_finding_where_send_to_hides_the_unrouted(report, probed):
    """Both sources offer 100 packets. OLSR refuses those before it has a route."""
    model = ["--traffic=addressed", "--rate=4e4", "--seconds=9.95", "--stop=12"]
    status, result = report(*ROUTINGS, "--", probed, *model)
    aodv, olsr = map(read_first, result["points"])
    assert aodv["flows.tx_packets"] == 100 and 0 < olsr["flows.tx_packets"] < 90
    assert "flows.unrouted_packets" not in {**aodv, **olsr}
    [finding] = result["findings"]
    assert status == 1 and finding["kind"] == "unequal_sending"
    assert "SendTo" in finding["message"] and "FlowMonitor" not in finding["message"]


def test_run_in_which_send_to_finds_no_route_delivers_nothing(report, probed, script):
    """The source of run 1 stops before OLSR has a route."""
    model = "--network=olsr --traffic=addressed --rate=4e4 --stop=12"
    wrapper = script(f'exec {probed} {model} --seconds=$((run == 1 ? 1 : 10)) "$@"')
    status, result = report(*MEASURE, "--plot=series:flows.throughput", "--", wrapper)
    received = result["metrics"]["flows.rx_packets"]
    assert received["values"][0] == 0 and received["mean"] == received["values"][1] / 2 > 0
    assert read_first(result)["flows.throughput"] == 0
    [finding] = [each for each in result["findings"] if each["kind"] == "no_flow"]
    assert status == 1 and finding["runs"] == [1]


@pytest.mark.parametrize(
    "seconds, rate, is_found", [("9,30", "4e4", True), ("9", "4e4,8e4", False)]
)
def test_unequal_sending_goes_by_the_unrouted_share(report, probed, seconds, rate, is_found):
    """OLSR's first seconds without a route weigh less in a longer run, but not at another rate."""
    model = ["--network=olsr", "--traffic=numbered", "--stop=32"]
    varied = [f"--vary=seconds={seconds}", f"--vary=rate={rate}"]
    _, result = report("sweep", *MEASURE[1:], *varied, "--", probed, *model)
    assert ("unequal_sending" in list_kinds(result)) == is_found


def test_unequal_sending_is_no_finding_if_no_packet_lacked_a_route(report, probed):
    _, result = report("sweep", *MEASURE[1:], "--vary=traffic=udp,numbered", "--", probed)
    bursts, steady = (point["metrics"]["flows.tx_packets"]["mean"] for point in result["points"])
    assert bursts < 0.95 * steady
    assert "unequal_sending" not in list_kinds(result)


def test_measured_times_are_not_said_to_be_rounded(report, probed):
    """Only pauses of under 0.1 microseconds vary, which FlowMonitor's file could not show."""
    source = "--set=/NodeList/0/ApplicationList/0"
    bursts = f"{source}/OnTime=ns3::ConstantRandomVariable[Constant=0.201]"
    pauses = f"{source}/OffTime=ns3::UniformRandomVariable[Max=1e-7]"
    _, result = report(*MEASURE, bursts, pauses, "--", probed)
    throughput = result["metrics"]["flows.throughput"]
    assert 0 < throughput["half_width"] < 5e-6 * throughput["mean"]
    assert "six digits" not in str(result["notes"])


def test_each_simulation_has_a_label_and_needs_no_stop(report, probed):
    _, result = report(*MEASURE, "--", probed, "--traffic=numbered", "--simulations=2")
    found = read_first(result)
    sent = [found[f"flows.tx_packets[simulation {number}]"] for number in (1, 2)]
    assert sent == [2 * 1e6 / 4000, 2 * 5e5 / 4000]


def test_only_the_totals_of_each_simulation_are_compared(report, probed):
    sent = "--measure=sent=/NodeList/0/ApplicationList/0/Tx"
    varied = ["--vary=size=500,600", "--baseline=size=500"]
    _, result = report("sweep", *MEASURE[1:], sent, *varied, "--", probed, "--simulations=2")
    totals = ["flows.throughput", "flows.delivery_ratio", "flows.mean_delay", "flows.fairness"]
    assert {each["metric"] for each in result["comparisons"]} == {
        f"{name}[simulation {number}]"
        for name in [*totals, "sent_packets", "sent_bytes"]
        for number in (1, 2)
    }


def test_a_later_format_and_a_damaged_file_are_named(report, probed):
    report(*MEASURE, "--runs=4", "--", probed)
    first, second = (Path(f"study/run-00000{run}/measured.jsonl.gz") for run in (1, 2))
    text = gzip.decompress(first.read_bytes())
    first.write_bytes(gzip.compress(text.replace(b'"format": 1', b'"format": 2')))
    second.write_bytes(gzip.compress(text.replace(b"rx_bytes", b"other")))
    findings = str(report("report", "study")[1]["findings"])
    assert "has format 2" in findings and "measured.jsonl.gz is damaged" in findings
