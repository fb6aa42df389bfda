# SPDX-License-Identifier: GPL-2.0-only
"""Reads the connections in FlowMonitor's XML, as a stream."""

import functools
import math
import sys
from typing import IO, Any, Mapping, NamedTuple, NoReturn
from xml.parsers import expat

from ..support.lines import BLOCK, MAX_LINE, UnreadableError
from . import units
from .connections import Connection, Ends
from .quantity import Quantity, parse_quantity
from .value import MAX_NESTING, NUMBER, parse_number

CLASSIFIERS = ("Ipv4FlowClassifier", "Ipv6FlowClassifier")

Attributes = Mapping[str, str]


class Monitored(NamedTuple):
    connections: list[Connection]
    has_shared_ids: bool  # both classifiers count from 1, and FlowMonitor adds up what shares an id


@functools.lru_cache(maxsize=1 << 15, typed=True)
def _share(number: Any) -> Any:
    """Return an equal number that is in memory already, as a large file repeats many."""
    return number


def _parse_count(attributes: Attributes, name: str) -> int:
    if not attributes[name].isdecimal() or len(attributes[name]) > 20:
        raise ValueError(f"{name} is {attributes[name][:40]!r}, which is no count")
    return int(_share(int(attributes[name])))


def _parse_time(attributes: Attributes, name: str) -> tuple[float, float]:
    """Return seconds, and how far off they may be: ns-3 writes six digits."""
    text = attributes[name]
    is_usual = text.endswith("ns") and NUMBER.fullmatch(text[:-2])
    quantity = Quantity(text[:-2], "ns", len(text)) if is_usual else parse_quantity(text)
    seconds = quantity and units.convert(parse_number(quantity.text), quantity.unit, "s")
    if not quantity or seconds is None or not math.isfinite(seconds):
        raise ValueError(f"{name} is {attributes[name][:40]!r}, which is no time")
    digits = sum(map(str.isdigit, quantity.text.lower().partition("e")[0]))
    is_rounded = seconds and digits <= 6
    return seconds, 0.5 * 10.0 ** (math.floor(math.log10(abs(seconds))) - 5) if is_rounded else 0


def _parse_statistics(attributes: Attributes) -> Connection:
    tx, rx, lost, size = (
        _parse_count(attributes, name)
        for name in ("txPackets", "rxPackets", "lostPackets", "rxBytes")
    )
    first, last_rx, delay, jitter = (
        _parse_time(attributes, name)
        for name in ("timeFirstTxPacket", "timeLastRxPacket", "delaySum", "jitterSum")
    )
    has_tx = "timeLastTxPacket" in attributes
    last_tx = _parse_time(attributes, "timeLastTxPacket") if has_tx else first
    sent = (
        _parse_count(attributes, "txBytes") if "txBytes" in attributes else size * tx // max(1, rx)
    )
    times = first[0], last_tx[0], last_rx[0], delay[0], jitter[0]
    return Connection(
        None, tx, rx, lost, sent, size, *times, _share(first[1] + max(last_tx, last_rx)[1])
    )


def _parse_ends(attributes: Attributes) -> Ends:
    return Ends(
        _parse_count(attributes, "protocol"),
        sys.intern(attributes["sourceAddress"]),
        _parse_count(attributes, "sourcePort"),
        sys.intern(attributes["destinationAddress"]),
        _parse_count(attributes, "destinationPort"),
    )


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
        self._statistics: dict[int, Connection] = {}  # by flowId
        self._shared: set[int] = set()  # the ids of two flows
        self._unparsed: int = 0  # bytes since the last element

    def parse(self, file: IO[bytes]) -> Monitored:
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
        finally:
            del self._expat  # its handlers refer to this object, which would outlive the file
        return Monitored(
            [self._statistics[each] for each in sorted(self._statistics)], bool(self._shared)
        )

    def _refuse(self, cause: str) -> NoReturn:
        raise UnreadableError(f"{self._name}, line {self._expat.CurrentLineNumber}: {cause}")

    def _start(self, element: str, attributes: Attributes) -> None:
        self._unparsed = 0
        if element == "Flow" and len(self._open) == 2:
            number = _parse_count(attributes, "flowId")
            if self._open[1] == "FlowStats":
                if number in self._statistics:
                    self._refuse(f"flow {number} comes twice")
                self._statistics[number] = _parse_statistics(attributes)
            elif self._open[1] in CLASSIFIERS:
                ends, known = _parse_ends(attributes), self._statistics.get(number)
                if known and (known.ends or number in self._shared):
                    self._shared.add(number)
                    self._statistics[number] = known._replace(ends=None)
                elif known:
                    self._statistics[number] = known._replace(ends=ends)
        self._open.append(element)
        if len(self._open) > MAX_NESTING:
            self._refuse(f"XML nests deeper than the limit of {MAX_NESTING}")


def read_connections(file: IO[bytes], name: str) -> Monitored:
    return _Parser(name).parse(file)
