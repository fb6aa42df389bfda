# SPDX-License-Identifier: GPL-2.0-only
"""What only several runs together can tell a reader: which names and rows say whose a value is."""

import functools
import re
from dataclasses import dataclass, field
from typing import Container, Mapping, NamedTuple, Optional

from . import units

Shape = tuple[str, ...]  # the names of a line's numbers, or of a table's columns
Form = tuple[Shape, bool]  # without digits, and whether the line is of a flow, a node or the like
Title = tuple[int, str]  # a heading, and how many came before it
Endings = Mapping[Form, Container[str]]  # the headings, without digits, that such a line ends


class Place(NamedTuple):
    """Where a line or a row stands."""

    form: Form
    titles: tuple[Title, ...]


class Record(NamedTuple):
    """A line, a row or an entry of a JSON list."""

    source: str
    line: int
    shape: Shape
    texts: tuple[str, ...]
    labels: tuple[str, ...]  # what is known to identify it already
    position: object = None
    is_line: bool = False


class Summaries(NamedTuple):
    """Rows that sum others up, as their arithmetic shows."""

    labels: frozenset[str] = frozenset()
    last_of: frozenset[str] = frozenset()  # names whose last value is one
    doubted_labels: frozenset[str] = frozenset()
    doubted_last_of: frozenset[str] = frozenset()


class Mixing(NamedTuple):
    """The kinds of record over time that may belong to several series."""

    doubted_keys: dict[Shape, str]  # the name that may tell them apart
    chained: dict[Shape, tuple[str, str]]  # the old and the new value, which show that they do
    nameless: set[Shape]  # nothing shows whether they do


@dataclass(frozen=True)
class Identity:
    named: frozenset[str] = frozenset()  # by --key
    keys: Mapping[Shape, frozenset[str]] = field(default_factory=dict)
    mixing: Mixing = field(default_factory=lambda: Mixing({}, {}, set()))
    settings: frozenset[Shape] = frozenset()  # lines that head a block
    loops: Mapping[Shape, frozenset[str]] = field(default_factory=dict)  # keys whose rows recur
    closings: frozenset[str] = frozenset()  # headings that end the last block
    endings: Endings = field(default_factory=dict)
    measured: Mapping[str, frozenset[int]] = field(default_factory=dict)  # results within labels
    headers: frozenset[tuple[str, ...]] = frozenset()  # first rows whose numbers are titles
    summaries: Summaries = Summaries()
    run_places: Mapping[str, frozenset[int]] = field(default_factory=dict)  # in names of files
    has_stamps: bool = False  # those names hold the date and time of the run
    counters: frozenset[str] = frozenset()  # where "run 2" is the program's own count
    unseen: frozenset[str] = frozenset()  # named, and in no run
    records: Optional[list[Record]] = None  # a survey collects them here
    places: Optional[dict[str, list[Place]]] = None  # and these, by their source

    @functools.cached_property
    def is_active(self) -> bool:
        """Tell whether a reader has to show or look up its records."""
        return self.records is not None or bool(self.named or self.keys or self.settings)

    def is_named(self, name: str) -> bool:
        return bool(self.named) and not self.named.isdisjoint(list_spellings(name))

    def find_keys(self, shape: Shape) -> frozenset[str]:
        found = self.keys.get(shape, frozenset())
        return found.union(filter(self.is_named, shape)) if self.named else found

    def observe(self, record: Record) -> None:
        if self.records is not None and record.shape:
            self.records.append(record)


@functools.lru_cache(maxsize=4096)
def mask_numbers(text: str) -> str:
    return re.sub(r"\d[\d.]*", "#", text)


def make_worded(subject: str) -> Shape:
    """Return the shape of a heading such as "TCP: Cubic", which has a word for its value."""
    return subject, ""


def is_worded(shape: Shape) -> bool:
    return not shape[-1]


def list_spellings(name: str) -> set[str]:
    """Return the ways in which --key may give a name."""
    bare = units.split_unit(name)[0]
    return {name, bare, bare.rpartition(" ")[2], bare.rpartition(".")[2]}
