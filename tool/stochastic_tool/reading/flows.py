# SPDX-License-Identifier: GPL-2.0-only
"""Groups connections into flows, chooses among them, and gives their metrics and the totals."""

import math
import sys
from collections import Counter, defaultdict
from typing import Iterator, Optional, Sequence

from ..support.text import list_some, matches
from .connections import Connection, explain_omission, find_service_port
from .value import Kind, Value

MAX_FLOWS = 1000  # beyond it, only the totals are given
ALL = "all"
THROUGHPUT_SUM = "flows.throughput_sum"


def _find_span(connections: Sequence[Connection]) -> tuple[float, float]:
    """Return the seconds from the first packet to the last, and how far off that may be."""
    first = min(connections, key=lambda each: each.first_tx)
    last = max(connections, key=lambda each: max(each.last_tx, each.last_rx))
    span = max(last.last_tx, last.last_rx) - first.first_tx
    return span, max(first.time_error, last.time_error)


def measure_throughput(connections: Sequence[Connection]) -> float:
    """Divide all bits by one span. Rates of different spans would add up to more than a link."""
    if not (size := sum(each.rx_bytes for each in connections)):
        return 0.0
    span = _find_span(connections)[0]
    return 8 * size / span if span > 0 else math.nan


def estimate_error(connections: Sequence[Connection]) -> float:
    """Return the share by which the rounding of times can have changed the throughput."""
    if not any(each.rx_bytes for each in connections):
        return 0.0
    span, error = _find_span(connections)
    return error / span if span > 0 else math.inf


def _add_rates(connections: Sequence[Connection]) -> float:
    """Add from the last to the first, as the second release did, to get its every digit."""
    return sum(
        8 * each.rx_bytes / (each.last_rx - each.first_tx)
        if each.last_rx > each.first_tx
        else math.nan
        for each in reversed(connections)
        if each.rx_packets
    )


def _list_metrics(connections: Sequence[Connection]) -> Iterator[tuple[str, str, str]]:
    """Yield names, numbers and units. A ratio of nothing has no value."""
    tx, rx, lost, delay, jitter = (
        sum(getattr(each, name) for each in reversed(connections))
        for name in ("tx_packets", "rx_packets", "lost_packets", "delay_sum", "jitter_sum")
    )
    gaps = sum(max(0, each.rx_packets - 1) for each in connections)
    ratios = {
        "throughput": (measure_throughput(connections), 1, "bit/s"),
        "mean_delay": (delay, rx, "s"),
        "delivery_ratio": (rx, tx, ""),
        "loss_ratio": (lost, tx, ""),
        "mean_jitter": (jitter, gaps, "s"),
        "tx_packets": (tx, 1, ""),
        "rx_packets": (rx, 1, ""),
        "lost_packets": (lost, 1, ""),
    }
    for name, (numerator, denominator, unit) in ratios.items():
        if denominator:
            yield name, repr(numerator / denominator), unit


class Flows:
    """The connections of one simulation, in the order of their first packets.

    labels and is_chosen have an entry for each connection.
    """

    def __init__(self, connections: Sequence[Connection], globs: Sequence[str] = ()) -> None:
        self.connections = connections
        self.labels: list[str] = []
        self.is_chosen: list[bool] = []
        self.omissions: dict[str, None] = {}  # what was left out
        self._globs = globs
        places = {each.ends: index for index, each in enumerate(connections)}
        for index, connection in enumerate(connections):
            self._add(index, connection.ends and places.get(connection.ends.reverse()))
        self.chosen = [each for each, is_chosen in zip(connections, self.is_chosen) if is_chosen]
        self.chosen_labels = {each for each, is_in in zip(self.labels, self.is_chosen) if is_in}

    def _add(self, index: int, reverse_index: Optional[int]) -> None:
        connection, reverse, is_answer = self.connections[index], None, False
        if reverse_index is not None:
            reverse = self.connections[reverse_index]
            is_answer = (reverse.first_tx, reverse_index) < (connection.first_tx, index)
        ends = connection.ends
        label = ends.name(find_service_port(ends, is_answer)) if ends else f"flow {index + 1}"
        if not self._globs:
            omission = explain_omission(connection, reverse, is_answer)
        elif ALL in self._globs or any(matches(label, glob) for glob in self._globs):
            omission = None
        else:
            omission = f"the flows that do not match {list_some(self._globs)}"
        self.labels.append(sys.intern(label))
        self.is_chosen.append(not omission)
        if omission:
            self.omissions[omission] = None

    def list_unmatched(self) -> list[str]:
        """Return the globs that chose nothing."""
        return [
            glob
            for glob in self._globs
            if glob != ALL and not any(matches(label, glob) for label in self.chosen_labels)
        ]

    def group(self) -> dict[str, list[Connection]]:
        """Return the connections of each flow, or nothing if the flows are too many."""
        flows = defaultdict(list)
        if len(self.chosen_labels) <= MAX_FLOWS:
            for label, connection in zip(self.labels, self.connections):
                flows[label].append(connection)
        return flows

    def list_values(self, wishes: Sequence[str] = ()) -> Iterator[Value]:
        """What is not among the totals is given only if one of the wishes names it."""
        for name, text, unit in _list_metrics(self.chosen):
            yield Value(f"flows.{name}", text, unit)
        if THROUGHPUT_SUM in wishes:
            yield Value(THROUGHPUT_SUM, repr(float(_add_rates(self.chosen))), "bit/s")
        rates = [measure_throughput([each]) for each in self.chosen]
        if squares := sum(rate * rate for rate in rates):
            index = sum(rates) * sum(rates) / (len(rates) * squares)
            yield Value("flows.fairness", repr(min(index, 1.0)))  # rounding may take it beyond
        yield from self._list_flows([wish for wish in wishes if "[" in wish])

    def _list_flows(self, wishes: Sequence[str]) -> Iterator[Value]:
        flows = self.group()
        # A label of the second release has no port from 49152 on, not even the service's.
        short = {
            label: own[0].ends.name() if own[0].ends else label for label, own in flows.items()
        }
        uses = Counter(short.values())
        for label, connections in sorted(flows.items()):
            if label not in self.chosen_labels and not wishes:
                continue
            has_alias = short[label] != label and uses[short[label]] == 1
            for name, text, unit in _list_metrics(connections):
                names = f"flow.{name}[{label}]", f"flow.{name}[{short[label]}]" * has_alias
                if label in self.chosen_labels or any(
                    matches(each, wish) for each in names for wish in wishes
                ):
                    yield Value(f"flow.{name}", text, unit, (label,), None, Kind.FLOW, names[1])
