# SPDX-License-Identifier: GPL-2.0-only
"""--repeated: reduces the values of a name within one run."""

import array
import math
import re
from collections import Counter
from typing import Any, Collection, Iterator, Optional, Sequence

from .. import ToolError
from ..plan.reading_plan import Window
from ..support.lines import UnreadableError
from ..support.text import list_some
from . import labels, timing, units
from .collector import Reading, Tag, mask_context, spell_name
from .identity import Summaries
from .remarks import Remarks
from .summaries import has_summary_word
from .value import MAX_NAMES, MAX_REPEATS, Kind, Value, parse_number

EACH, TIME_MEAN = "each", "time-mean"
REDUCTION = re.compile(r"first|last|mean|time-mean|sum|min|max|count|p(100|\d\d?(\.\d+)?)")
MAX_FOUND_PARTS = 100  # beyond it, a key that was found by its values only counts packets


def check_reduction(text: str) -> None:
    if text != EACH and not all(map(REDUCTION.fullmatch, text.split(","))):
        raise ToolError(
            f"--repeated={text}: must be each, or some of first, last, mean, time-mean, sum, min, "
            "max, count and percentiles such as p95"
        )


def list_suffixes(repeated: str) -> list[str]:
    """Return what several reductions add to a name. A single one adds nothing."""
    return [f"_{how}" for how in repeated.split(",")] if "," in repeated else []


class _Series:
    """The numbers of one name, in the unit of the first."""

    def __init__(self, first: Value) -> None:
        self.first = self.last = first
        self.numbers = array.array("d")
        self.times = array.array("d")  # for a mean over time
        self.flaw: Optional[str] = None
        self._sorted: list[float] = []

    def add(self, value: Value) -> None:
        number: Optional[float] = parse_number(value.text)
        if number and value.unit != self.first.unit:
            number = units.convert(number, value.unit, self.first.unit)
        if number is None or math.isnan(number):
            clash = f"{value.unit or 'no unit'} after {self.first.unit or 'no unit'}"
            self.flaw = clash if number is None else value.text
        self.numbers.append(number or 0.0)
        self.last = value

    def reduce(self, how: str, tag: Tag, alias: str = "", drops_last: bool = False) -> Reading:
        reading = self._compute(how, tag, alias, drops_last)
        return reading._replace(is_reduced=how == "count" or len(self.numbers) > 1)

    def _compute(self, how: str, tag: Tag, alias: str, drops_last: bool) -> Reading:
        if how in ("first", "last"):
            value = self.first if how == "first" else self.last
            return Reading(
                tag, parse_number(value.text), value.unit, value.text, (alias,) * bool(alias)
            )
        numbers = self.numbers[:-1] if drops_last and len(self.numbers) > 2 else self.numbers
        if how == "count":
            return Reading(tag, len(numbers), "", "")
        if how[0] != "p":
            return self.report(tag, _reduce(numbers, how))
        self._sorted = self._sorted or sorted(numbers)
        return self.report(tag, _find_percentile(self._sorted, float(how[1:])))

    def report(self, tag: Tag, number: float) -> Reading:
        is_sound = math.isfinite(number) and not self.flaw
        return Reading(
            tag, number if is_sound else math.nan, self.first.unit, self.flaw or str(number)
        )


def _reduce(numbers: Sequence[float], how: str) -> float:
    if how != "sum" and all(number == numbers[0] for number in numbers):
        return numbers[0]  # without errors of rounding, which would differ between runs
    if how in ("mean", "sum", TIME_MEAN):
        return sum(numbers) / (1 if how == "sum" else len(numbers))
    return min(numbers) if how == "min" else max(numbers)


def _find_percentile(ordered: Sequence[float], percent: float) -> float:
    """Interpolate between the two nearest, as NumPy and R do."""
    low, share = divmod((len(ordered) - 1) * (percent / 100), 1)
    below, above = ordered[int(low)], ordered[int(low) + (share > 0)]
    gap = above - below
    return below + gap * share if share < 0.5 else above - gap * (1 - share)


def _add_to(series: dict[Any, _Series], key: object, value: Value) -> _Series:
    if key not in series:
        series[key] = _Series(value)
    series[key].add(value)
    return series[key]


def _list_identifiers(value: Value) -> tuple[str, ...]:
    """Return the labels that surely identify the value, unlike a line of a log above it."""
    if value.kind in (Kind.LABELLED, Kind.ODD) and not value.spelling:  # a row
        return value.labels
    return (
        value.labels
        if value.kind == Kind.FLOW
        else tuple(filter(labels.is_identifier, value.owner))
    )


class _Name:
    """The values of one name in one source."""

    def __init__(self, summaries: Summaries) -> None:
        self._summaries = summaries
        self.wholes: dict[str, _Series] = {}  # the parts under "", and summaries by their label
        self.all: dict[None, _Series] = {}  # if the first or the last is wanted
        self.parts: dict[tuple[str, ...], _Series] = {}
        self.steps: dict[tuple[str, ...], _Series] = {}  # by their owner
        self.doubts: set[str] = set()

    def is_summary(self, own: tuple[str, ...]) -> bool:
        return bool(own) and (has_summary_word(own) or own[-1] in self._summaries.labels)

    def add(self, value: Value) -> None:
        own = value.labels
        _add_to(self.wholes, own[-1] if self.is_summary(own) else "", value)
        if own and own[-1] in self._summaries.doubted_labels:
            self.doubts.add(own[-1])
        if part := _list_identifiers(value):
            if part in self.parts or len(self.parts) <= MAX_REPEATS:
                _add_to(self.parts, part, value)

    def add_step(self, value: Value) -> None:
        assert value.time is not None
        series = _add_to(self.steps, value.owner, value)
        if series.times and value.time < series.times[-1]:
            raise UnreadableError(timing.describe_return(value))
        if len(self.steps) > MAX_REPEATS:
            raise UnreadableError(f"{value.name} has more series than the limit of {MAX_REPEATS}")
        series.times.append(value.time)

    def find_oversized_summary(self) -> str:
        """One with more values than its parts has a heading that reaches over later parts."""
        sizes = {label: len(series.numbers) for label, series in self.wholes.items()}
        return next((label for label in sizes if sizes[label] > sizes.get("", math.inf)), "")

    def find_whole(self, how: str) -> Optional[_Series]:
        """A summary stands for the whole only where it is alone."""
        if how in ("first", "last"):
            return self.all.get(None)
        return self.wholes.get("") or (
            next(iter(self.wholes.values())) if len(self.wholes) == 1 else None
        )


class ReducingCollector:
    """Reduces all values of a name to one, and also those of each flow or node."""

    def __init__(
        self, repeated: str, window: Window, summaries: Summaries, remarks: Remarks
    ) -> None:
        self.crowded: set[str] = set()
        self._hows = repeated.split(",")
        self._has_ends = "first" in self._hows or "last" in self._hows
        self._window, self._summaries, self._remarks = window, summaries, remarks
        self._names: dict[tuple[str, tuple[str, ...], bool], _Name] = {}
        self._untimed: dict[str, None] = {}
        self._standing: dict[str, None] = {}

    def add(self, value: Value, source: tuple[str, ...], is_printed: bool) -> None:
        key = value.name, source, is_printed
        if key not in self._names:
            if len(self._names) >= MAX_NAMES:
                raise UnreadableError(
                    f"more than the limit of {MAX_NAMES} names in a run; choose some with --metric"
                )
            self._names[key] = _Name(self._summaries)
        name = self._names[key]
        if TIME_MEAN in self._hows and value.time is not None and value.kind != Kind.KEY:
            name.add_step(value)
        if timing.is_within(value, self._window):
            name.add(value)
            if self._has_ends:
                _add_to(name.all, None, value)

    def list_readings(self) -> Iterator[Reading]:
        sources = Counter(name for name, _, _ in self._names)
        for (name, source, is_printed), values in self._names.items():
            tag = Tag(
                name,
                source if sources[name] > 1 else (),
                mask_context(source),
                extent=(1,),
                is_printed=is_printed,
            )
            if name.startswith("flows.") and not is_printed and self._hows[1:]:
                yield from self._reduce("mean", tag, values)  # one total has no percentiles
                continue
            for how in self._hows:
                own = tag._replace(name=f"{name}_{how}") if self._hows[1:] else tag
                if how == TIME_MEAN and values.steps:
                    yield from self._average_steps(own, values)
                else:
                    yield from self._reduce(how, own, values)
        if self._untimed:
            self._remarks.notes.append(
                f"{TIME_MEAN} leaves out what comes repeatedly without a time: "
                f"{list_some(self._untimed)}."
            )
        if self._standing:
            message = (
                f"each time of {list_some(self._standing)} has several values, of which "
                f"{TIME_MEAN} counts only the last. If those are no times, use --repeated mean. "
                "If the values are of several things, name what tells them apart with --key"
            )
            self._remarks.problems.append(("standing_time", message))

    def _reduce(self, how: str, tag: Tag, values: _Name) -> Iterator[Reading]:
        whole, parts = values.find_whole(how), values.parts
        if whole:
            first, is_single = whole.first, len(whole.numbers) == 1
            is_key = first.kind == Kind.KEY and not (
                is_single and (first.time is not None or not first.former)
            )
            if how == TIME_MEAN and not is_single and not is_key:
                if sum(len(each.numbers) == 1 for each in parts.values()) < len(whole.numbers):
                    self._untimed[first.name] = None
            elif (how, first.kind, first.unit) != (
                "sum",
                Kind.FLOW,
                "bit/s",
            ):  # rates are not added
                yield self._recall(
                    self._reduce_whole(
                        how, tag._replace(kind=Kind.KEY) if is_key else tag, values, whole
                    ),
                    whole,
                )
            is_total = first.kind == Kind.LOOSE and is_single
            if (
                is_key
                or is_total
                or len(parts) > (MAX_FOUND_PARTS if first.former else MAX_REPEATS)
            ):
                return
        shared = set(next(iter(parts), ())).intersection(*parts)
        for part, series in parts.items():
            if how != TIME_MEAN or len(series.numbers) == 1:
                yield self._recall(series.reduce(how, _tag_part(tag, part, parts)), series, shared)

    def _recall(self, reading: Reading, series: _Series, shared: Collection[str] = ()) -> Reading:
        """Add the name that the second release gave, if it knew the values by other words."""
        old, last = series.first.former, series.last.former
        if (
            not old
            or not last
            or old.name != last.name
            or old.name == series.first.name
            or self._hows[1:]
        ):
            return reading
        is_entry = any(map(str.isdecimal, old.name.split(".")))  # as flows.0.rx
        alias = spell_name(
            old.name,
            () if is_entry else (each for each in reading.tag.labels if each not in shared),
        )
        return reading._replace(aliases=tuple(dict.fromkeys([*reading.aliases, alias])))

    def _reduce_whole(self, how: str, tag: Tag, values: _Name, whole: _Series) -> Reading:
        first, last = whole.first, whole.last
        if how not in ("first", "last"):
            self._report_doubts(first.name, tag, values)
        elif len(values.parts) > 1:
            tag = tag._replace(
                context=tag.context + _list_identifiers(first if how == "first" else last)
            )
        alias = first.spelling if first.spelling == last.spelling and not self._hows[1:] else ""
        return whole.reduce(
            how,
            tag._replace(extent=(*first.extent, 1)),
            alias,
            first.name in self._summaries.last_of,
        )

    def _report_doubts(self, name: str, tag: Tag, values: _Name) -> None:
        doubts = [f"the row {label}" for label in sorted(values.doubts)]
        doubts += [f"the last {name}"] * (name in self._summaries.doubted_last_of)
        messages = [
            f"{doubt} may sum the others up, and --repeated has counted it as one of them. "
            "If it is a summary, call it Total"
            for doubt in doubts
        ]
        if label := values.find_oversized_summary():
            messages.append(
                f"--repeated has left out the {name} under {label!r} as a summary, though those "
                "are more values than it counted. Give the summary's value a name of its own"
            )
        for message in messages if tag.kind != Kind.KEY else ():
            problem = "doubtful_total", message
            self._remarks.problems += [problem] * (problem not in self._remarks.problems)

    def _average_steps(self, tag: Tag, values: _Name) -> Iterator[Reading]:
        """The series of several owners each get their mean, and the whole is the mean of those."""
        end = self._window.end
        if end is None:
            ends = {owner: series.times[-1] for owner, series in values.steps.items()}
            # The time in a row of totals may be a sum too.
            end = max([ends[each] for each in ends if not values.is_summary(each)] or ends.values())
        if all(timing.stands_still(own.times, own.numbers, end) for own in values.steps.values()):
            self._standing[next(iter(values.steps.values())).first.name] = None
        means: dict[bool, _Series] = {}
        for owner, series in values.steps.items():
            mean = timing.average_over_time(series.times, series.numbers, self._window.start, end)
            if mean is not None:
                own = _tag_part(tag, owner, values.steps)
                reading = series.report(own, mean)._replace(is_reduced=True)
                _add_to(means, values.is_summary(owner), series.first._replace(text=reading.text))
                yield from [reading] * bool(owner)
        if whole := means.get(False) or means.get(True):
            yield whole.reduce("mean", tag)._replace(is_reduced=True)


def _tag_part(tag: Tag, part: tuple[str, ...], parts: dict[tuple[str, ...], _Series]) -> Tag:
    is_stray = len(parts) == 1 and parts[part].first.kind == Kind.LOOSE
    return tag._replace(labels=tag.labels + part, context=(), kind=Kind.PART, is_stray=is_stray)
