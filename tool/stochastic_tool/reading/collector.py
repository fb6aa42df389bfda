# SPDX-License-Identifier: GPL-2.0-only
"""Gathers the values of one run, and gives each a tag by which it is found again in other runs."""

import re
from collections import Counter, defaultdict
from typing import Iterable, Iterator, NamedTuple, Optional

from ..support.lines import UnreadableError
from . import labels
from .value import MAX_NAMES, MAX_REPEATS, Kind, Position, Value, parse_number


class Tag(NamedTuple):
    name: str
    labels: tuple[str, ...] = ()  # those that tell it from other values of its name in the run
    context: tuple[str, ...] = ()  # those that all of them share
    position: Optional[Position] = None
    repeat: int = 0  # from 1, among values that nothing else tells apart
    extent: tuple[int, ...] = ()  # how many those are, and the lengths of lists in its name
    kind: Kind = Kind.LABELLED
    is_printed: bool = True
    is_stray: bool = False  # the only part of its whole, below a heading that may not be its own


class Reading(NamedTuple):
    tag: Tag
    number: float  # NaN if the text is not one finite number
    unit: str
    text: str
    aliases: tuple[str, ...] = ()  # what the releases called it
    is_reduced: bool = False  # by --repeated, and so not simply the one value that the run gave


def mask_context(context: Iterable[str]) -> tuple[str, ...]:
    """A shared label that has a number and names no entity tends to be new in every run."""
    return tuple(
        label
        for label in context
        if labels.is_entity(label)
        or "=" in label
        or labels.is_identifier(label)
        or not re.search(r"\d", label)
    )


def spell_name(
    base: str, own: Iterable[str], position: Optional[Position] = None, repeat: int = 0
) -> str:
    inner = ", ".join([*own, str(position)] if position else own)
    return base + (f"[{inner}]" if inner else "") + (f"#{repeat}" if repeat else "")


_Entry = tuple[Value, bool, int]  # whether it was printed, and its rank among its spelling's


class EachCollector:
    """Keeps every value."""

    def __init__(self) -> None:
        self.crowded: set[str] = set()  # names that came too often
        self._values: dict[str, list[_Entry]] = defaultdict(list)
        self._spellings: Counter[str] = Counter()
        self._size = 0

    def add(self, value: Value, source: tuple[str, ...], is_printed: bool) -> None:
        if value.name in self.crowded:
            return
        self._spellings[value.spelling] += 1
        if source and value.former:
            value = value._replace(
                former=value.former._replace(labels=source + value.former.labels)
            )
        same = self._values[value.name]
        same.append(
            (
                value._replace(labels=source + value.labels) if source else value,
                is_printed,
                self._spellings[value.spelling],
            )
        )
        self._size += 1
        if len(same) > MAX_REPEATS:
            self._size -= len(self._values.pop(value.name))
            self.crowded.add(value.name)
        if self._size + len(self.crowded) > 3 * MAX_NAMES or len(self._values) > MAX_NAMES:
            raise UnreadableError(
                f"more values than the limit of {MAX_NAMES} names or "
                f"{3 * MAX_NAMES} numbers in a run; choose some with --metric"
            )

    def list_readings(self) -> Iterator[Reading]:
        former_names = self._recall_names()
        for name, entries in self._values.items():
            for entry, tag in zip(entries, self._tag(name, entries)):
                value, _, rank = entry
                is_repeated = value.spelling and self._spellings[value.spelling] > 1
                spelling = f"{value.spelling}#{rank}" if is_repeated else value.spelling
                aliases = dict.fromkeys(filter(None, [spelling, former_names.get(id(entry))]))
                yield Reading(tag, parse_number(value.text), value.unit, value.text, tuple(aliases))

    def _recall_names(self) -> dict[int, str]:
        """Name the values as the second release did, where it knew them otherwise."""
        entries = [entry for same in self._values.values() for entry in same]
        changed = {entry[0].former.name for entry in entries if entry[0].former}
        families: dict[str, dict[int, _Entry]] = defaultdict(dict)
        for entry in sorted(entries, key=lambda each: each[2]) if changed else ():
            value = entry[0]._replace(**entry[0].former._asdict()) if entry[0].former else entry[0]
            if value.name in changed:
                families[value.name][id(entry)] = value, *entry[1:]
        return {
            key: spell_name(name, tag.labels, tag.position, tag.repeat)
            for name, family in families.items()
            for key, tag in zip(family, self._tag(name, list(family.values())))
        }

    def _tag(self, name: str, entries: list[_Entry]) -> Iterator[Tag]:
        shared = set(entries[0][0].labels).intersection(*(each[0].labels for each in entries))
        if entries[0][0].kind == Kind.FLOW:
            shared -= {label for value, _, _ in entries for label in value.labels[-1:]}
        sizes = Counter(value.labels for value, _, _ in entries)
        totals = Counter((value.labels, value.position) for value, _, _ in entries)
        seen: Counter[object] = Counter()
        for value, is_printed, _ in entries:
            place = value.labels, value.position
            seen[place] += 1
            is_alone, total = sizes[value.labels] == 1, totals[place]
            yield Tag(
                name,
                tuple(each for each in value.labels if each not in shared),
                mask_context(each for each in value.labels if each in shared),
                value.position if sizes[value.labels] > total else None,
                seen[place] if total > 1 else 0,
                (*value.extent, total),
                self._choose_kind(value, is_alone, len(entries), total),
                is_printed,
            )

    @staticmethod
    def _choose_kind(value: Value, is_alone: bool, of_name: int, of_place: int) -> Kind:
        is_time = value.position and value.position.axis == value.name.rpartition(".")[2]
        if value.kind == Kind.EVENT or value.kind == Kind.KEY and (is_time or not value.former):
            return Kind.LABELLED if of_name == 1 or is_time and is_alone else value.kind
        if of_place > 1 and labels.is_route(" ".join((value.name, *value.labels))):
            return Kind.UNLABELLED  # flows between the same addresses come in any order
        return value.kind
