# SPDX-License-Identifier: GPL-2.0-only
"""The metrics of --measure flows: those of FlowMonitor's file, and what only the probe can give."""

from collections import defaultdict
from operator import itemgetter
from typing import Mapping, Sequence

from ..plan.reading_plan import ReadingPlan
from ..support.text import Json
from . import flow_remarks
from .connections import Connection, Ends
from .flows import MAX_FLOWS, Flows
from .probe_tallies import Intervals, Ranking, Yield
from .value import Wants

COUNTS = ("tx_packets", "rx_packets", "lost_packets", "tx_bytes", "rx_bytes")
TIMES = ("first_tx", "last_tx", "last_rx", "delay_sum", "jitter_sum")
FIRST = ("flows.throughput", "flows.delivery_ratio")  # on the screen, before the percentiles

NO_FLOW = (
    "--measure flows saw no unicast packet of UDP or TCP, so the totals are 0 and the ratios have "
    "no value. That is right if no source found a route: compare flows.rx_packets. Broadcasts, "
    "ping, DSR and packet sockets make no flow; measure a trace source of theirs"
)
GUESSED = (
    "some delays are guesses: IPv6 datagrams with equal contents were lost, and a link gave the "
    "others new identities, as LTE does. Send numbered datagrams, as UdpClient does"
)
UNROUTED = (
    "packets that found no route at their source are in unrouted_packets, and not in tx_packets "
    "or delivery_ratio."
)
HIDDEN = "there is no unrouted_packets for a flow that is sent by Socket::SendTo, which hides them."

Records = Mapping[str, Sequence[Json]]  # by kind


def _make_connection(record: Json, steps_per_second: float) -> Connection:
    return Connection(
        Ends(*(record[name] for name in Ends._fields)),
        **{name: record[name] for name in COUNTS},
        **{name: record[name] / steps_per_second for name in TIMES},
    )


def _choose(records: Sequence[Json], plan: ReadingPlan, found: Yield) -> Flows:
    return Flows([_make_connection(each, found.steps_per_second) for each in records], plan.flows)


def _group(records: Sequence[Json], flows: Flows) -> dict[tuple[str, ...], list[Json]]:
    """Return the chosen connections under (), and those of each chosen flow under its label."""
    groups: dict[tuple[str, ...], list[Json]] = defaultdict(list)
    for record, label, is_chosen in zip(records, flows.labels, flows.is_chosen):
        if is_chosen:
            groups[()].append(record)
            if len(flows.chosen_labels) <= MAX_FLOWS:
                groups[label,].append(record)
    return dict(sorted(groups.items()))


def read_flows(records: Records, plan: ReadingPlan, wants: Wants, found: Yield) -> None:
    if not records["connection"]:
        found.remarks.problems.append(("no_flow", NO_FLOW))
    sent = sorted(
        (each for each in records["connection"] if each["tx_packets"]),
        key=itemgetter("first_tx"),
    )
    flows = _choose(sent, plan, found)
    flow_remarks.check_choice(flows, wants, found.remarks)
    flow_remarks.check_losses(flows, wants, found.remarks)
    values = list(flows.list_values(plan.metrics))
    found.values += (value for value in values if value.name in FIRST)
    _add_arrivals(records, _group(sent, flows), found)
    found.values += (value for value in values if value.name not in FIRST)
    _add_unrouted(records["connection"], plan, found)


def _add_arrivals(
    records: Records, groups: Mapping[tuple[str, ...], Sequence[Json]], found: Yield
) -> None:
    chosen = groups.get((), ())
    if any(each["guessed_packets"] for each in chosen):
        found.remarks.problems.append(("partly_measured", GUESSED))
    arrivals = defaultdict(list)
    for record in records["arrivals"]:
        arrivals[record["connection"]].append(record)
    # Silence counts as 0, or a mean over runs would be of those alone that were still sending.
    [span] = records["span"]
    start = span["start"]
    end = max(start + 1, span["end"], *(each["last_rx"] for each in chosen))
    intervals = Intervals.fit([each["bytes"] for each in records["arrivals"]], start, end)
    seconds = intervals.list_lengths() / found.steps_per_second
    for flow, connections in groups.items() if chosen else [((), chosen)]:
        prefix = "flow" if flow else "flows"
        own = [record for each in connections for record in arrivals[each["connection"]]]
        found.add_ranking(f"{prefix}.delay", Ranking(own), "s", found.steps_per_second, flow)
        bits = 8 * intervals.add_up([each["bytes"] for each in own])
        found.add_course(f"{prefix}.throughput", "bit/s", intervals, bits, seconds, flow)


def _add_unrouted(records: Sequence[Json], plan: ReadingPlan, found: Yield) -> None:
    """A connection of which no packet ever left counts here alone."""
    for flow, connections in _group(records, _choose(records, plan, found)).items():
        if all(each["shows_unrouted"] for each in connections):
            count = sum(each["unrouted_packets"] for each in connections)
            found.add(f"{'flow' if flow else 'flows'}.unrouted_packets", count, "", flow)
            if count and not flow:
                found.remarks.notes.append(UNROUTED)
        elif not flow:
            found.remarks.notes.append(HIDDEN)
