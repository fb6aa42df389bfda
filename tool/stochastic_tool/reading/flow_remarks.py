# SPDX-License-Identifier: GPL-2.0-only
"""What a reader must know about the flows of a run. The words are the same in every run."""

from typing import Sequence

from ..support.text import list_some, matches
from .connections import UDP
from .flows import MAX_FLOWS, Flows, estimate_error
from .remarks import Remarks
from .value import Wants

LEFT_OUT = "flows.* leaves out "
UNSEEN = "FlowMonitor sees no broadcast, no multicast, and no packet that finds no route."
EMPTY = (
    "FlowMonitor's file has no flow, so its totals are 0 and its ratios have no value. That is "
    "right if no source found a route. If the file was written before Simulator::Run, or the "
    "monitor missed the packets, as a second one on the same nodes does, use --measure flows"
)
UNCOUNTED = (
    "loss_ratio and lost_packets are too low: their count waits 10 s for a packet that has "
    "vanished. Use delivery_ratio."
)
CHANGED = (
    "the totals flows.* have changed since this study was stored: they are over the applications' "
    "data, and rates are not added. --flows all --metric flows.throughput_sum gives the old sum."
)
SHARED_IDS = (
    "an IPv4 and an IPv6 flow have one flowId, so FlowMonitor mixed up their packets, and its file "
    "cannot tell them apart. Simulate one family at a time"
)
SIX_DIGITS = (
    "FlowMonitor writes times with six digits, which is too few for a flow that is short beside "
    "the time at which it starts. --measure flows has all digits"
)


def check_choice(flows: Flows, wants: Wants, remarks: Remarks) -> None:
    """These hold wherever the connections come from."""
    remarks.notes += (f"{LEFT_OUT}{each}; see --flows." for each in flows.omissions)
    for glob in flows.list_unmatched():
        known = list_some(sorted(set(flows.labels))) or "none"
        remarks.problems.append(
            ("no_flow", f"no flow matches --flows {glob}; the flows are {known}")
        )
    if len(flows.chosen_labels) > MAX_FLOWS and wants("flow.throughput"):
        remarks.notes.append(f"there are over {MAX_FLOWS} flows, so only the totals are given.")
    if all(each.ends and each.ends.protocol == UDP for each in flows.chosen):
        remarks.datagrams = sum(each.tx_packets for each in flows.chosen)


def check_losses(flows: Flows, wants: Wants, remarks: Remarks) -> None:
    sent = sum(each.tx_packets for each in flows.chosen)
    pending = sent - sum(each.rx_packets + each.lost_packets for each in flows.chosen)
    losses = ("flows.loss_ratio", "flows.lost_packets", "flow.loss_ratio", "flow.lost_packets")
    if pending > 0.01 * sent and any(map(wants, losses)):
        remarks.notes.append(UNCOUNTED)


def check_monitor(flows: Flows, wants: Wants, wishes: Sequence[str], remarks: Remarks) -> None:
    """Say where FlowMonitor itself misleads."""
    remarks.notes.append(UNSEEN)
    if not flows.connections:
        remarks.problems.append(("no_flow", EMPTY))
    check_losses(flows, wants, remarks)
    _check_digits(flows, wants, wishes, remarks)


def _check_digits(flows: Flows, wants: Wants, wishes: Sequence[str], remarks: Remarks) -> None:
    """Any study may have a tiny flow, so a single flow's rate is a finding only if asked for."""
    errors = {}
    if wants("flows.throughput"):
        errors["flows.throughput"] = estimate_error(flows.chosen)
    asked = dict(errors)
    for label, connections in flows.group().items() if wants("flow.throughput") else ():
        names = "flow.throughput", f"flow.throughput[{label}]"
        is_chosen = label in flows.chosen_labels
        is_asked = any(matches(name, wish) for name in names[not is_chosen :] for wish in wishes)
        error = estimate_error(connections)
        if is_asked:
            asked[names[0]] = max(error, asked.get(names[0], 0))
        if is_asked or is_chosen and not wishes:
            errors[names[0]] = max(error, errors.get(names[0], 0))
    if spoilt := [name for name, error in asked.items() if error > 0.01]:
        remarks.problems.append(("coarse_times", f"{spoilt[0]} may be over 1% off: {SIX_DIGITS}"))
        return
    if wants("flows.fairness"):
        errors["flows.fairness"] = max((estimate_error([one]) for one in flows.chosen), default=0)
    if spoilt := [name for name, error in errors.items() if error > 0.01]:
        remarks.notes.append(f"{' and '.join(spoilt)} may be far off, by over 1%: {SIX_DIGITS}.")
    elif any(error > 0.001 for error in errors.values()):
        remarks.notes.append(f"a throughput may be over 0.1% off: {SIX_DIGITS}.")
