# SPDX-License-Identifier: GPL-2.0-only
"""Gathers the values of one run, and gives each a tag by which it is found again in other runs."""

import array
import math
import re
from collections import Counter, defaultdict
from typing import Iterable, Iterator, NamedTuple, Optional, Sequence

from .. import ToolError
from ..support.lines import UnreadableError
from . import labels, units
from .value import MAX_NAMES, MAX_REPEATS, Kind, Position, Value, parse_number

REDUCTION = re.compile(r"each|first|last|mean|sum|min|max|count|p(100|\d\d?(\.\d+)?)")


class Tag(NamedTuple):
    name: str
    labels: tuple[str, ...] = ()  # those that tell it from other values of its name in the run
    context: tuple[str, ...] = ()  # those that all of them share
    position: Optional[Position] = None
    index: int = 0  # from 1, among values that nothing else tells apart
    extent: tuple[int, ...] = ()  # how many those are, and the lengths of lists in its name
    kind: Kind = Kind.LABELLED
    is_printed: bool = True


class Reading(NamedTuple):
    tag: Tag
    number: float  # NaN if the text is not one finite number
    unit: str
    text: str
    alias: str = ""  # what the first release called it


def check_reduction(text: str) -> None:
    if not REDUCTION.fullmatch(text):
        raise ToolError(f"--repeated={text}: must be each, first, last, mean, sum, min, max, count "
                        "or a percentile such as p95")


def _mask(context: Iterable[str]) -> tuple[str, ...]:
    """A shared label that has a number and names no entity tends to be new in every run."""
    return tuple(label for label in context
                 if labels.is_entity(label) or "=" in label or not re.search(r"\d", label))


class EachCollector:
    """Keeps every value."""

    def __init__(self) -> None:
        self.crowded: set[str] = set()  # names that came too often
        self._values: dict[str, list[tuple[Value, bool, int]]] = defaultdict(list)
        self._spellings: Counter[str] = Counter()
        self._size = 0

    def add(self, value: Value, source: tuple[str, ...], is_printed: bool) -> None:
        if value.name in self.crowded:
            return
        self._spellings[value.spelling] += 1
        same = self._values[value.name]
        same.append((value._replace(labels=source + value.labels) if source else value, is_printed,
                     self._spellings[value.spelling]))
        self._size += 1
        if len(same) > MAX_REPEATS:
            self._size -= len(self._values.pop(value.name))
            self.crowded.add(value.name)
        if self._size + len(self.crowded) > 3 * MAX_NAMES or len(self._values) > MAX_NAMES:
            raise UnreadableError(f"more values than the limit of {MAX_NAMES} names or "
                                  f"{3 * MAX_NAMES} numbers in a run; choose some with --metric")

    def list_readings(self) -> Iterator[Reading]:
        for name, entries in self._values.items():
            shared = set(entries[0][0].labels).intersection(*(each[0].labels for each in entries))
            sizes = Counter(value.labels for value, _, _ in entries)
            totals = Counter((value.labels, value.position) for value, _, _ in entries)
            seen: Counter[object] = Counter()
            for value, is_printed, rank in entries:
                place = value.labels, value.position
                seen[place] += 1
                is_alone, total = sizes[value.labels] == 1, totals[place]
                tag = Tag(name, tuple(each for each in value.labels if each not in shared),
                          _mask(each for each in value.labels if each in shared),
                          value.position if sizes[value.labels] > total else None,
                          seen[place] if total > 1 else 0,
                          (*value.extent, total),
                          self._choose_kind(value, is_alone, len(entries), total), is_printed)
                is_repeated = value.spelling and self._spellings[value.spelling] > 1
                yield Reading(tag, parse_number(value.text), value.unit, value.text,
                              f"{value.spelling}#{rank}" if is_repeated else value.spelling)

    @staticmethod
    def _choose_kind(value: Value, is_alone: bool, of_name: int, of_place: int) -> Kind:
        if value.kind in (Kind.KEY, Kind.EVENT):
            is_time = value.position and value.position.axis == value.name.rpartition(".")[2]
            return Kind.LABELLED if of_name == 1 or is_time and is_alone else value.kind
        if of_place > 1 and labels.is_route(" ".join((value.name, *value.labels))):
            return Kind.UNLABELLED  # flows between the same addresses come in any order
        return value.kind


class _Series:
    """The numbers of one name, in the unit of the first."""

    def __init__(self, first: Value) -> None:
        self.first = self.last = first
        self.numbers = array.array("d")
        self.flaw: Optional[str] = None

    def add(self, value: Value) -> None:
        number: Optional[float] = parse_number(value.text)
        if number and value.unit != self.first.unit:
            number = units.convert(number, value.unit, self.first.unit)
        if number is None or math.isnan(number):
            self.flaw = value.text if number else f"{value.unit or 'no unit'} after {self.first.unit}"
        self.numbers.append(number or 0.0)
        self.last = value

    def reduce(self, how: str, tag: Tag, alias: str = "") -> Reading:
        if how in ("first", "last"):
            value = self.first if how == "first" else self.last
            return Reading(tag, parse_number(value.text), value.unit, value.text, alias)
        if how == "count":
            return Reading(tag, len(self.numbers), "", "")
        number = math.nan if self.flaw else _reduce(self.numbers, how)
        return Reading(tag, number if math.isfinite(number) else math.nan, self.first.unit,
                       self.flaw or str(number))


def _reduce(numbers: Sequence[float], how: str) -> float:
    if how in ("mean", "sum"):
        return sum(numbers) / (len(numbers) if how == "mean" else 1)
    if how in ("min", "max"):
        return min(numbers) if how == "min" else max(numbers)
    import numpy  # only here, and it sorts without a copy of each number
    return float(numpy.percentile(numbers, float(how[1:])))


class ReducingCollector:
    """Reduces all values of a name to one, and also those of each flow or node."""

    def __init__(self, how: str) -> None:
        self.crowded: set[str] = set()
        self._how = how
        self._wholes: dict[tuple[str, tuple[str, ...], bool], _Series] = {}
        self._parts: dict[tuple[str, tuple[str, ...], bool], dict[tuple[str, ...], _Series]] = {}

    def add(self, value: Value, source: tuple[str, ...], is_printed: bool) -> None:
        key = value.name, source, is_printed
        if key not in self._wholes:
            if len(self._wholes) >= MAX_NAMES:
                raise UnreadableError(f"more than the limit of {MAX_NAMES} names in a run; choose "
                                      "some with --metric")
            self._wholes[key], self._parts[key] = _Series(value), {}
        self._wholes[key].add(value)
        parts = self._parts[key]
        if (part := _list_identifiers(value)) and (part in parts or len(parts) <= MAX_REPEATS):
            if part not in parts:
                parts[part] = _Series(value)
            parts[part].add(value)

    def list_readings(self) -> Iterator[Reading]:
        sources = Counter(name for name, _, _ in self._wholes)
        for key, whole in self._wholes.items():
            (name, source, is_printed), parts = key, self._parts[key]
            own = source if sources[name] > 1 else ()
            is_key = whole.first.kind == Kind.KEY and len(whole.numbers) > 1
            chosen = {"first": whole.first, "last": whole.last}.get(self._how)
            context = _list_identifiers(chosen) if chosen and len(parts) > 1 else ()
            yield whole.reduce(self._how, Tag(
                name, own, _mask(source) + context, extent=(*whole.first.extent, 1),
                kind=Kind.KEY if is_key else Kind.LABELLED, is_printed=is_printed
            ), whole.first.spelling if whole.first.spelling == whole.last.spelling else "")
            for part, series in parts.items() if not is_key and len(parts) <= MAX_REPEATS else ():
                yield series.reduce(self._how, Tag(name, own + part, extent=(1,), kind=Kind.PART,
                                                   is_printed=is_printed))


def _list_identifiers(value: Value) -> tuple[str, ...]:
    """Return the labels that surely identify the value, unlike a line of a log above it."""
    if value.kind == Kind.LABELLED and not value.spelling:  # a row
        return value.labels
    return tuple(filter(labels.is_entity, value.labels))
