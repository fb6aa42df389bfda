# SPDX-License-Identifier: GPL-2.0-only
"""Which connections count, and how they add up. The expected values are worked out by hand."""

import pytest

from stochastic_tool.reading.connections import TCP, UDP, Connection, Ends
from stochastic_tool.reading.flows import Flows


def connect(protocol, source_port, port, size=1000, start=0.0, end=1.0, back=False, lost=0):
    """Ten packets of this size."""
    ends = Ends(protocol, "a", source_port, "b", port)
    ends, rx = ends.reverse() if back else ends, 10 - lost
    return Connection(ends, 10, rx, lost, 10 * size, rx * size, start, end, end if rx else 0, 1, 0)


def measure(connections, globs=(), wishes=()):
    return {
        value.name + "".join(f"[{label}]" for label in value.labels): float(value.text)
        for value in Flows(connections, globs).list_values(wishes)
    }


def test_rates_are_never_added():
    transfers = [connect(TCP, 49153 + k, 80, start=3 * k, end=3 * k + 1) for k in range(2)]
    found = measure(transfers, wishes=["flows.throughput_sum"])
    assert found["flows.throughput"] == found["flow.throughput[TCP a -> b:80]"] == 160_000 / 4
    assert found["flows.throughput_sum"] == 160_000
    assert "flows.throughput_sum" not in measure(transfers, wishes=["flows.*"])


def test_each_connection_counts_in_the_fairness():
    found = measure([connect(TCP, 49153, 80), connect(TCP, 49154, 80, size=3000)])
    assert found["flows.fairness"] == 16 / 20


def test_span_goes_on_while_packets_are_lost():
    stalled = connect(UDP, 49153, 9, end=4)._replace(last_rx=1)
    assert measure([stalled])["flows.throughput"] == 20_000


@pytest.mark.parametrize(
    "ports", [(654, 654), (698, 698), (269, 269), (520, 520), (68, 67), (2123, 2123), (2152, 2152)]
)
def test_signalling_is_left_out(ports):
    connections = [connect(UDP, 49153, ports[1]), connect(UDP, *ports, size=50, end=1e-6)]
    found = measure(connections)
    assert (found["flows.throughput"], found["flows.fairness"]) == (80_000, 1)
    assert sum(name.startswith("flow.rx_packets") for name in found) == 1
    assert measure(connections, ["all"])["flows.tx_packets"] == 20


@pytest.mark.parametrize(
    "forth, back, chosen",
    [
        (588, 52, [True, False]),
        (588, 75, [True, False]),  # with SACK blocks
        (53, 1500, [False, True]),  # a download
        (588, 400, [True, True]),
        (70, 70, [True, True]),  # an echo of a few bytes
        (70, 52, [True, False]),
        (56, 56, [True, False]),  # never got beyond the handshake
    ],
)
def test_direction_that_only_acknowledges(forth, back, chosen):
    connections = [connect(TCP, 49153, 80, forth), connect(TCP, 49153, 80, back, back=True)]
    assert Flows(connections).is_chosen == chosen


def test_service_port_may_be_high():
    flows = Flows(
        [
            connect(UDP, 49153, 50000),
            connect(UDP, 49154, 50001),
            connect(UDP, 49155, 50001),
            connect(UDP, 49153, 50000, back=True),
        ]
    )
    assert flows.labels == ["UDP a -> b:50000", *["UDP a -> b:50001"] * 2, "UDP b:50000 -> a"]


def test_globs_choose_and_a_wish_reaches_the_rest():
    connections = [connect(UDP, 49153, 9), connect(UDP, 49154, 99, lost=5), connect(UDP, 654, 654)]
    assert measure(connections, ["*:9"])["flows.rx_packets"] == 10
    assert measure(connections, ["*:99", "*:654"])["flows.rx_packets"] == 15
    routing = "flow.rx_packets[UDP a:654 -> b:654]"
    assert measure(connections, wishes=[routing])[routing] == 10
