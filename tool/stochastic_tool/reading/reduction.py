# SPDX-License-Identifier: GPL-2.0-only
"""--repeated: reduces the values of a name within one run."""

import array
import functools
import math
import re
from collections import Counter
from typing import Any, Iterator, Optional, Sequence

from .. import ToolError
from ..support.lines import UnreadableError
from . import labels, units
from .collector import Reading, Tag, mask_context
from .value import MAX_NAMES, MAX_REPEATS, Kind, Value, parse_number

REDUCTION = re.compile(r"each|first|last|mean|sum|min|max|count|p(100|\d\d?(\.\d+)?)")


def check_reduction(text: str) -> None:
    if not REDUCTION.fullmatch(text):
        raise ToolError(
            f"--repeated={text}: must be each, first, last, mean, sum, min, max, count "
            "or a percentile such as p95"
        )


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
            clash = f"{value.unit or 'no unit'} after {self.first.unit or 'no unit'}"
            self.flaw = clash if number is None else value.text
        self.numbers.append(number or 0.0)
        self.last = value

    def reduce(self, how: str, tag: Tag, alias: str = "") -> Reading:
        if how in ("first", "last"):
            value = self.first if how == "first" else self.last
            return Reading(tag, parse_number(value.text), value.unit, value.text, alias)
        if how == "count":
            return Reading(tag, len(self.numbers), "", "")
        number = math.nan if self.flaw else _reduce(self.numbers, how)
        return Reading(
            tag,
            number if math.isfinite(number) else math.nan,
            self.first.unit,
            self.flaw or str(number),
        )


def _reduce(numbers: Sequence[float], how: str) -> float:
    if how in ("mean", "sum"):
        return sum(numbers) / (len(numbers) if how == "mean" else 1)
    if how in ("min", "max"):
        return min(numbers) if how == "min" else max(numbers)
    import numpy  # only here, and it sorts without a copy of each number

    return float(numpy.percentile(numbers, float(how[1:])))


def _add_to(series: dict[Any, _Series], key: object, value: Value) -> None:
    if key not in series:
        series[key] = _Series(value)
    series[key].add(value)


@functools.lru_cache(maxsize=1024)
def _is_summary(last_label: tuple[str, ...]) -> bool:
    return any(labels.SUMMARY.search(each) and not labels.is_entity(each) for each in last_label)


_Key = tuple[str, tuple[str, ...], bool]  # a name, its source, and whether that is printed


class ReducingCollector:
    """Reduces all values of a name to one, and also those of each flow or node."""

    def __init__(self, how: str) -> None:
        self.crowded: set[str] = set()
        self._how = how
        self._wholes: dict[_Key, dict[bool, _Series]] = {}  # by whether they are summaries
        self._parts: dict[_Key, dict[tuple[str, ...], _Series]] = {}

    def add(self, value: Value, source: tuple[str, ...], is_printed: bool) -> None:
        key = value.name, source, is_printed
        if key not in self._wholes:
            if len(self._wholes) >= MAX_NAMES:
                raise UnreadableError(
                    f"more than the limit of {MAX_NAMES} names in a run; choose "
                    "some with --metric"
                )
            self._wholes[key], self._parts[key] = {}, {}
        # A row "Total" is not added to the rows that it sums up.
        is_summary = self._how not in ("first", "last") and _is_summary(value.labels[-1:])
        _add_to(self._wholes[key], is_summary, value)
        parts = self._parts[key]
        if (part := _list_identifiers(value)) and (part in parts or len(parts) <= MAX_REPEATS):
            _add_to(parts, part, value)

    def list_readings(self) -> Iterator[Reading]:
        sources = Counter(name for name, _, _ in self._wholes)
        for key, wholes in self._wholes.items():
            whole = wholes.get(False) or wholes[True]
            (name, source, is_printed), parts = key, self._parts[key]
            own = source if sources[name] > 1 else ()
            is_key = whole.first.kind == Kind.KEY and len(whole.numbers) > 1
            chosen = {"first": whole.first, "last": whole.last}.get(self._how)
            context = _list_identifiers(chosen) if chosen and len(parts) > 1 else ()
            yield whole.reduce(
                self._how,
                Tag(
                    name,
                    own,
                    mask_context(source) + context,
                    extent=(*whole.first.extent, 1),
                    kind=Kind.KEY if is_key else Kind.LABELLED,
                    is_printed=is_printed,
                ),
                whole.first.spelling if whole.first.spelling == whole.last.spelling else "",
            )
            is_total = whole.first.kind == Kind.LOOSE and len(whole.numbers) == 1
            if is_key or is_total or len(parts) > MAX_REPEATS:
                continue
            for part, series in parts.items():
                yield series.reduce(
                    self._how,
                    Tag(name, own + part, extent=(1,), kind=Kind.PART, is_printed=is_printed),
                )


def _list_identifiers(value: Value) -> tuple[str, ...]:
    """Return the labels that surely identify the value, unlike a line of a log above it."""
    if value.kind == Kind.LABELLED and not value.spelling:  # a row
        return value.labels
    return tuple(filter(labels.is_entity, value.labels))
