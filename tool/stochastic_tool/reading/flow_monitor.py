# SPDX-License-Identifier: GPL-2.0-only
"""Reads FlowMonitor's XML as a stream, and gives each flow's metrics and those of all flows."""

import math
from dataclasses import dataclass
from typing import IO, Iterator, Mapping, NamedTuple, NoReturn
from xml.parsers import expat

from ..support.lines import BLOCK, MAX_LINE, UnreadableError
from . import units
from .labels import FIRST_EPHEMERAL_PORT
from .quantity import parse_quantity
from .value import MAX_NESTING, Kind, Value, parse_number

MAX_FLOWS = 1000  # beyond it, only the metrics over all flows are given
PROTOCOLS = {"6": "TCP", "17": "UDP"}
CLASSIFIERS = ("Ipv4FlowClassifier", "Ipv6FlowClassifier")

Attributes = Mapping[str, str]


@dataclass
class Sums:
    __slots__ = ("tx", "rx", "lost", "gaps", "delay", "jitter", "throughput", "throughput_error")
    tx: float
    rx: float
    lost: float
    gaps: float  # between received packets, each of which adds to the jitter
    delay: float
    jitter: float
    throughput: float
    throughput_error: float  # the most that the rounding of times can have changed it

    def add(self, other: "Sums") -> None:
        for name in self.__slots__:
            setattr(self, name, getattr(self, name) + getattr(other, name))

    @property
    def relative_error(self) -> float:
        if math.isnan(self.throughput):
            return math.inf
        return self.throughput_error / self.throughput if self.throughput else 0

    def list_values(self, prefix: str, labels: tuple[str, ...] = ()) -> Iterator[Value]:
        """A ratio of nothing has no value."""
        ratios = {
            "throughput": (self.throughput, 1, "bit/s"),
            "mean_delay": (self.delay, self.rx, "s"),
            "delivery_ratio": (self.rx, self.tx, ""),
            "loss_ratio": (self.lost, self.tx, ""),
            "mean_jitter": (self.jitter, self.gaps, "s"),
            "tx_packets": (self.tx, 1, ""),
            "rx_packets": (self.rx, 1, ""),
            "lost_packets": (self.lost, 1, ""),
        }
        for name, (numerator, denominator, unit) in ratios.items():
            if denominator:
                yield Value(
                    f"{prefix}.{name}",
                    repr(numerator / denominator),
                    unit,
                    labels,
                    kind=Kind.FLOW if labels else Kind.LABELLED,
                )


class Flows(NamedTuple):
    by_label: dict[str, Sums]
    total: Sums

    def list_values(self) -> Iterator[Value]:
        yield from self.total.list_values("flows")
        if squares := sum(flow.throughput * flow.throughput for flow in self.by_label.values()):
            square = self.total.throughput * self.total.throughput
            yield Value("flows.fairness", repr(square / (len(self.by_label) * squares)))
        if len(self.by_label) <= MAX_FLOWS:
            for label, flow in sorted(self.by_label.items()):
                yield from flow.list_values("flow", (label,))


def _parse_count(attributes: Attributes, name: str) -> float:
    if not attributes[name].isdecimal() or len(attributes[name]) > 20:
        raise ValueError(f"{name} is {attributes[name][:40]!r}, which is no count")
    return float(attributes[name])


def _parse_time(attributes: Attributes, name: str) -> tuple[float, float]:
    """Return seconds, and how far off they may be: ns-3 writes six digits."""
    quantity = parse_quantity(attributes[name])
    seconds = quantity and units.convert(parse_number(quantity.text), quantity.unit, "s")
    if not quantity or seconds is None or not math.isfinite(seconds):
        raise ValueError(f"{name} is {attributes[name][:40]!r}, which is no time")
    digits = sum(map(str.isdigit, quantity.text.lower().partition("e")[0]))
    is_rounded = seconds and digits <= 6
    return seconds, 0.5 * 10.0 ** (math.floor(math.log10(abs(seconds))) - 5) if is_rounded else 0


def _parse_sums(attributes: Attributes) -> Sums:
    tx, rx, lost, size = (
        _parse_count(attributes, name)
        for name in ("txPackets", "rxPackets", "lostPackets", "rxBytes")
    )
    (first, first_error), (last, last_error), (delay, _), (jitter, _) = (
        _parse_time(attributes, name)
        for name in ("timeFirstTxPacket", "timeLastRxPacket", "delaySum", "jitterSum")
    )
    span = last - first if last > first else math.nan
    throughput, error = (8 * size / span, (first_error + last_error) / span) if rx else (0, 0)
    return Sums(tx, rx, lost, max(0, rx - 1), delay, jitter, throughput, throughput * error)


def _name_flow(attributes: Attributes) -> str:
    def name_end(end: str) -> str:
        address, port = attributes[f"{end}Address"], int(_parse_count(attributes, f"{end}Port"))
        if port >= FIRST_EPHEMERAL_PORT:
            return address
        return f"[{address}]:{port}" if ":" in address else f"{address}:{port}"

    protocol = PROTOCOLS.get(attributes["protocol"], f"protocol {attributes['protocol']}")
    return f"{protocol} {name_end('source')} -> {name_end('destination')}"


class _Parser:
    def __init__(self, name: str) -> None:
        self._name = name
        self._expat = expat.ParserCreate()
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = lambda _: self._open.pop()
        self._expat.StartDoctypeDeclHandler = lambda *_: self._refuse(
            "a DOCTYPE and XML entities are refused; FlowMonitor writes none"
        )
        self._open: list[str] = []
        self._sums: dict[str, Sums] = {}
        self._labels: dict[str, str] = {}
        self._unparsed: int = 0  # bytes since the last element

    def parse(self, file: IO[bytes]) -> Flows:
        try:
            while data := file.read(BLOCK):
                self._unparsed += len(data)
                if self._unparsed > MAX_LINE:
                    self._refuse(f"an element is longer than the limit of {MAX_LINE >> 20} MB")
                self._expat.Parse(data)
            self._expat.Parse(b"", True)
        except expat.ExpatError as error:
            self._refuse(f"bad XML ({expat.ErrorString(error.code)})")
        except KeyError as error:
            self._refuse(f"a flow has no {error}")
        except (ValueError, LookupError) as error:  # the last for an unknown encoding
            self._refuse(str(error))
        flows = Flows({}, Sums(*[0] * len(Sums.__slots__)))
        while self._sums:
            flow_id, sums = self._sums.popitem()
            flows.total.add(sums)
            known = flows.by_label.setdefault(self._labels.get(flow_id, f"flow {flow_id}"), sums)
            if known is not sums:
                known.add(sums)
        return flows

    def _refuse(self, cause: str) -> NoReturn:
        raise UnreadableError(f"{self._name}, line {self._expat.CurrentLineNumber}: {cause}")

    def _start(self, element: str, attributes: Attributes) -> None:
        self._unparsed = 0
        if element == "Flow" and len(self._open) == 2:
            if self._open[1] == "FlowStats":
                if attributes["flowId"] in self._sums:
                    self._refuse(f"flow {attributes['flowId']} comes twice")
                self._sums[attributes["flowId"]] = _parse_sums(attributes)
            elif self._open[1] in CLASSIFIERS:
                self._labels[attributes["flowId"]] = _name_flow(attributes)
        self._open.append(element)
        if len(self._open) > MAX_NESTING:
            self._refuse(f"XML nests deeper than the limit of {MAX_NESTING}")


def read_flows(file: IO[bytes], name: str) -> Flows:
    return _Parser(name).parse(file)
