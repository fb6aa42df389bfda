# SPDX-License-Identifier: GPL-2.0-only
"""Points whose sources offered the same packets, but which sent different numbers of them."""

import itertools
import statistics
from collections import defaultdict
from typing import Sequence

from ..reading.flow_remarks import LEFT_OUT, UNSEEN
from ..reading.measured_flows import HIDDEN, UNROUTED
from ..support.finding import Finding, FindingKind
from .gathering import Study
from .remarks import Remarks
from .sample import Sample
from .sweep import describe_point, make_key

RATIOS = ("flows.delivery_ratio", "flows.loss_ratio", "flow.delivery_ratio", "flow.loss_ratio")
FLATTERS = "so if the sources offered the same, the ratios flatter the lower one."
EXPLANATIONS = {  # by the note which says that some packets may not count as sent
    UNSEEN: f"FlowMonitor never sees a packet that finds no route, {FLATTERS} Compare "
    "flows.rx_packets.",
    HIDDEN: f"Socket::SendTo hides a packet that finds no route, {FLATTERS} Compare "
    "flows.rx_packets.",
    UNROUTED: f"A packet that finds no route does not count as sent, {FLATTERS} Compare the share "
    "of all offered packets: --define "
    "'arrived=flows.rx_packets/(flows.tx_packets+flows.unrouted_packets)' --metric arrived.",
}


def _differ(a: Sequence[float], b: Sequence[float]) -> bool:
    """By over 5%, and by more than chance."""
    gap = abs(statistics.fmean(a) - statistics.fmean(b))
    error = (statistics.pvariance(a) / len(a) + statistics.pvariance(b) / len(b)) ** 0.5
    return bool(gap > max(0.05 * statistics.fmean([*a, *b]), 2 * error))


def _may_change_routing(name: str, a: Sample, b: Sample) -> bool:
    """A rate or a number of nodes changes what is offered, which is no fault."""
    routing = [
        {note for note in each.facts.notes if note.startswith(LEFT_OUT) and "routing" in note}
        for each in (a, b)
    ]
    are_words = all(each.point.parameters[name][:1].isalpha() for each in (a, b))
    return (
        routing[0] != routing[1] or are_words or "rout" in name.lower() or "proto" in name.lower()
    )


def _list_sent_shares(sample: Sample) -> list[float]:
    """Of the packets that each run offered, where the probe counted those without a route."""
    counts = (sample.values.get(f"flows.{name}_packets", ()) for name in ("tx", "unrouted"))
    return [sent / (sent + unrouted) for sent, unrouted in zip(*counts) if sent + unrouted > 0]


def _send_unequally(name: str, a: Sample, b: Sample) -> bool:
    if all(shares := [_list_sent_shares(a), _list_sent_shares(b)]):
        return _differ(*shares)
    return _may_change_routing(name, a, b) and _differ(a.facts.datagrams, b.facts.datagrams)


def _explain(a: Sample, b: Sample) -> str:
    """Return nothing if every packet that was offered is known to have been sent."""
    notes = a.facts.notes.keys() | b.facts.notes.keys()
    return next((text for note, text in EXPLANATIONS.items() if note in notes), "")


def check_sending(study: Study) -> Remarks:
    if not any(metric.base in RATIOS for metric in study.metrics.values()):
        return Remarks()
    samples = [each for each in study.samples if each.facts.datagrams]
    for name in study.plan.axes:
        groups = defaultdict(list)
        for sample in samples:
            groups[make_key(sample.point.parameters, without=name)].append(sample)
        pairs = (pair for group in groups.values() for pair in itertools.combinations(group, 2))
        for a, b in pairs:
            if (cause := _explain(a, b)) and _send_unequally(name, a, b):
                sent = [
                    f"{statistics.fmean(each.facts.datagrams):.6g} at "
                    + describe_point(each.point.parameters)
                    for each in (a, b)
                ]
                counts = " and ".join(sent)
                message = f"the points sent different numbers of packets: {counts}. {cause}"
                details = {"parameter": name, "runs": []}
                return Remarks([Finding(FindingKind.UNEQUAL_SENDING, message, details)])
    return Remarks()
