# SPDX-License-Identifier: GPL-2.0-only
"""Points whose sources offered the same packets, but of which FlowMonitor saw different numbers."""

import itertools
import statistics
from collections import defaultdict
from typing import Sequence

from ..reading.flow_remarks import LEFT_OUT, UNSEEN
from ..reading.measured_flows import HIDDEN
from ..support.finding import Finding, FindingKind
from .gathering import Study
from .remarks import Remarks
from .sample import Sample
from .sweep import describe_point, make_key

RATIOS = ("flows.delivery_ratio", "flows.loss_ratio", "flow.delivery_ratio", "flow.loss_ratio")


def _differ(a: Sequence[int], b: Sequence[int]) -> bool:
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


def check_sending(study: Study) -> Remarks:
    if not any(metric.base in RATIOS for metric in study.metrics.values()):
        return Remarks()
    samples = [
        each
        for each in study.samples
        if each.facts.datagrams and each.facts.notes.keys() & {UNSEEN, HIDDEN}
    ]
    for name in study.plan.axes:
        groups = defaultdict(list)
        for sample in samples:
            groups[make_key(sample.point.parameters, without=name)].append(sample)
        pairs = (pair for group in groups.values() for pair in itertools.combinations(group, 2))
        for a, b in pairs:
            if _may_change_routing(name, a, b) and _differ(a.facts.datagrams, b.facts.datagrams):
                sent = [
                    f"{statistics.fmean(each.facts.datagrams):.6g} at "
                    + describe_point(each.point.parameters)
                    for each in (a, b)
                ]
                message = (
                    f"the points sent different numbers of packets: {' and '.join(sent)}. "
                    "FlowMonitor never sees a packet that finds no route, so if the sources "
                    "offered the same, the ratios flatter the lower one. Compare flows.rx_packets."
                )
                details = {"parameter": name, "runs": []}
                return Remarks([Finding(FindingKind.UNEQUAL_SENDING, message, details)])
    return Remarks()
