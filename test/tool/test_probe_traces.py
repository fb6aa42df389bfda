# SPDX-License-Identifier: GPL-2.0-only
"""--measure NAME=PATH, against what the program's own sinks logged."""

from pathlib import Path

import numpy as np
import pytest
from probe_support import PROGRAMS, link, list_kinds, read_curves, read_first

STUDY = ("replicate", "--runs=2", "--output=study")
SOCKETS = "$ns3::TcpL4Protocol/SocketList/*"
WINDOW = f"--measure=cwnd=/NodeList/0/{SOCKETS}/CongestionWindow"
SOJOURN = "--measure=wait=/NodeList/0/$ns3::TrafficControlLayer/RootQueueDiscList/*/SojournTime"
ARRIVALS = "--measure=rx=/Names/sink/ApplicationList/[0-3]|7/$ns3::PacketSink/Rx"


@pytest.fixture(scope="session")
def hard_coded(tmp_path_factory):
    return link(PROGRAMS / "hard-coded.cc", tmp_path_factory)


def read_log(what):
    """Return the times in seconds, and two columns of numbers."""
    lines = Path("study/run-000001/work/traces.log").read_text().splitlines()
    rows = np.array([line.split()[1:] for line in lines if line.startswith(what)], float)
    return rows[:, 0] / 1e9, rows[:, 1], rows[:, 2]


@pytest.mark.parametrize("window, start, end", [([], 0, 3), (["--from=1.7", "--to=2.5"], 1.7, 2.5)])
def test_each_kind_of_source(report, hard_coded, window, start, end):
    _, result = report(*STUDY, WINDOW, SOJOURN, ARRIVALS, *window, "--", hard_coded)
    found, curves = read_first(result), read_curves(start=start or None, end=window and end or None)

    times, before, after = read_log("window")
    edges = np.clip([1, *times, 3], start, end)  # the socket is made at 1 s
    average = np.average([before[0], *after], weights=np.diff(edges))
    times, waits, _ = read_log("sojourn")
    waits = waits[(start <= times) & (times < end)] / 1e9
    times, sizes, _ = read_log("arrival")
    sizes = sizes[(start <= times) & (times < end)]
    expected = {
        "cwnd": average,
        "wait": waits.mean(),
        **{f"wait_p{p}": np.percentile(waits, p, method="inverted_cdf") for p in (50, 95, 99)},
        "rx_packets": len(sizes) / (end - start),
        "rx_bytes": sizes.sum() / (end - start),
    }
    assert found == pytest.approx(expected, rel=1e-9)
    assert [result["metrics"][name]["unit"] for name in ("wait", "rx_bytes")] == ["s", "bytes/s"]
    for name in ("cwnd", "wait", "rx_bytes"):
        course = curves["Course", name]
        assert len(course.values) > 50
        assert course.coarsen(10).values == pytest.approx([expected[name]])
    assert curves["Distribution", "wait"].values[-1] == pytest.approx(waits.max())


def test_socket_that_a_listener_copied_is_found(report, hard_coded):
    sent = f"--measure=acks=/NodeList/1/{SOCKETS}/Tx"
    _, result = report(*STUDY, sent, "--measure=flows", "--flows=*:9 ->*", "--", hard_coded)
    found = read_first(result)
    # It inherits the listener's sink as well, and yet each packet counts once.
    assert found["acks_packets"] * 3 == pytest.approx(found["flows.tx_packets"])
    assert "partly_measured" not in list_kinds(result)


def test_value_that_never_changes_is_not_made_up(report, hard_coded):
    idle = "--measure=idle=/NodeList/1/DeviceList/0/TxQueue/$ns3::QueueBase/PacketsInQueue"
    quiet = f"--measure=quiet=/NodeList/1/{SOCKETS}/PacingRate"
    _, result = report(*STUDY, idle, quiet, "--", hard_coded)
    assert read_first(result) == {"idle": 0}
    assert "quiet has no value where it never changed" in str(result["notes"])


@pytest.mark.parametrize(
    "request_, words",
    [
        (
            f"x=/NodeList/0/{SOCKETS}/CongestionWindw",
            ["CongestionWindw matches no", f"are /NodeList/0/{SOCKETS}/CongestionWindow,"],
        ),
        ("x=/NodeList/7/DeviceList/0/MacTx", ["beyond /NodeList;", "PointToPointNetDevice/MacTx,"]),
        ("x=/NodeList/0/$ns3::Nothing/Tx", ["beyond /NodeList/0;", "Protocol/Tx"]),
        ("x=/NodeList/0/DeviceList/0/MacTxx", ["are /NodeList/0/DeviceList/0/MacTx,"]),
        ("x=/NodeList/0/ApplicationList/0/Tx:9", ["no argument '9'", "nearest"]),
        ("x=/NodeList/0/DeviceList/0/TxQueue", ["matches no trace source"]),
    ],
)
def test_wrong_path_stops_the_first_run(refusal, script, started, hard_coded, request_, words):
    message = refusal(*STUDY, "--jobs=1", f"--measure={request_}", "--", script(hard_coded))
    assert [word for word in words if word not in message] == []
    assert set(started()) == {1}


@pytest.mark.parametrize(
    "requests, cause",
    [
        (["flow"], "write flows, or"),
        (["a=NodeList/0"], "write flows, or"),
        (["a b=/NodeList/0/Tx"], "a name is"),
        (["flows=/NodeList/0/Tx"], "a name is"),
        (["a=/NodeList/0/Tx", "a_p95=/NodeList/1/Tx"], "may give a_p95 too"),
        (["a=/Node\nList"], "one line"),
    ],
)
def test_bad_request(refusal, requests, cause):
    assert cause in refusal(*STUDY, *(f"--measure={each}" for each in requests), "--", "true")
