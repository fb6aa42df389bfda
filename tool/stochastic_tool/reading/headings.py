# SPDX-License-Identifier: GPL-2.0-only
"""Keeps track of the headings under which a line stands."""

import enum
import itertools
import operator
import re
from dataclasses import dataclass
from typing import Container, Optional

from . import labels
from .identity import Title, mask_numbers
from .value import Position

MAX_HEADING = 200  # characters
MAX_DEPTH = 8
BANNER = re.compile(r"([-=*#~])\1.*\1\1|\[.*\]")


class Rank(enum.IntEnum):
    """Among headings with one indentation, a new one ends those of its own rank and below."""

    BANNER = 0
    TITLE = 1
    ENTITY = 2
    REMARK = 3


@dataclass
class _Heading:
    text: str
    indent: int
    rank: Rank
    time: Optional[Position]
    is_log: bool
    number: int  # of the headings before it
    has_values: bool = False
    has_indented: bool = False
    is_new: bool = False  # the second release let the next heading take its place


def find_subject(text: str) -> str:
    """Return "TCP" for "TCP: Cubic", and nothing for a heading of another form."""
    found = labels.ASSIGNMENT.fullmatch(text)
    return found[1] if found else ""


class Settings:
    """The settings that head the present block, outermost first."""

    def __init__(self) -> None:
        self._lines: dict[object, tuple[tuple[str, ...], Optional[Position]]] = {}
        self.labels: tuple[str, ...] = ()
        self.time: Optional[Position] = None

    def put_before(self, headings: tuple[str, ...]) -> tuple[str, ...]:
        """A setting in words may be among the headings too."""
        if not self.labels:
            return headings
        return tuple(dict.fromkeys((*self.labels, *labels.tidy(headings))))

    def add(self, subject: object, own: tuple[str, ...], time: Optional[Position]) -> None:
        while subject in self._lines:
            self._lines.popitem()
        self._lines[subject] = own, time
        self.labels = tuple(label for own, _ in self._lines.values() for label in own)
        self.time = next(filter(None, (time for _, time in reversed(self._lines.values()))), None)


class Headings:
    def __init__(self) -> None:
        self._stack: list[_Heading] = []
        self._numbers = itertools.count()
        self._is_after_gap = True
        self._forms: dict[object, list[tuple[Rank, str]]] = {}  # above each setting, at first

    def restart(self, setting: object) -> None:
        """A setting that heads a block ends the headings that came after its first time."""
        forms = [(each.rank, find_subject(each.text)) for each in self._stack]
        first = self._forms.setdefault(setting, forms)
        del self._stack[len(list(itertools.takewhile(bool, map(operator.eq, first, forms)))) :]

    def end(self, titles: Container[str]) -> None:
        """End these headings, and those below them that have had their lines."""
        for depth, heading in enumerate(self._stack):
            if mask_numbers(heading.text) in titles:
                self._stack[depth:] = [
                    each
                    for each in self._stack[depth + 1 :]
                    if not each.has_values and mask_numbers(each.text) not in titles
                ]
                return

    def is_within_entity(self, indent: int) -> bool:
        self._close(indent)
        return any(each.rank == Rank.ENTITY for each in self._stack)

    def list_titles(self) -> tuple[Title, ...]:
        return tuple((each.number, each.text) for each in self._stack if each.rank <= Rank.TITLE)

    def list_new(self) -> list[str]:
        return [heading.text for heading in self._stack if heading.is_new]

    def clear(self) -> None:
        self._stack.clear()

    def add_gap(self) -> None:
        self._is_after_gap = True

    def add(self, text: str, indent: int) -> None:
        if len(text) > MAX_HEADING:
            return
        time, rest = labels.split_time_stamp(text)
        top = self._stack[-1] if self._stack else None
        if (
            top
            and top.rank == Rank.ENTITY
            and not top.has_values
            and not self._is_after_gap
            and labels.ADDRESS.search(rest)
            and not labels.NUMBERED_THING.search(rest)
            and not labels.is_route(top.text)
        ):
            top.text += f" {rest}"  # a flow's addresses, on lines of their own
            return
        self._close(indent)
        is_log = time is not None and len(rest.split()) > 3  # as "At time 2s a client sent ..."
        subject = "" if is_log or labels.is_entity(rest) else find_subject(rest)
        subjects = [find_subject(each.text) for each in self._stack] if subject else []
        if subject in subjects:  # "TCP: Cubic" ends "TCP: Reno" and all below it
            rank = self._stack[subjects.index(subject)].rank
            del self._stack[subjects.index(subject) :]
        else:
            rank = Rank.REMARK if is_log else self._choose_rank(rest)
        while self._stack and self._stack[-1].indent == indent and self._stack[-1].rank >= rank:
            top = self._stack[-1]
            is_open = subject in subjects or not top.has_values
            if subject and top.rank == rank == Rank.TITLE and is_open and find_subject(top.text):
                top.is_new = True  # two settings head one block
                break
            self._stack.pop()
        if len(self._stack) < MAX_DEPTH:
            self._stack.append(_Heading(rest, indent, rank, time, is_log, next(self._numbers)))
        self._is_after_gap = False

    def enter(self, indent: int) -> tuple[tuple[str, ...], Optional[Position], bool]:
        """Return the labels and the time of a line of values, and whether it is indented."""
        self._close(indent)
        self._is_after_gap = False
        time, is_indented = None, False
        above = [each for each in self._stack if not each.is_log or indent > each.indent]
        for heading in above:
            heading.has_values = True
            heading.has_indented |= indent > heading.indent
            is_indented |= indent > heading.indent and labels.is_entity(heading.text)
            time = heading.time or time
        return tuple(heading.text for heading in above), time, is_indented

    def _close(self, indent: int) -> None:
        """A heading whose lines were indented ends where the indentation does."""
        for depth, heading in enumerate(self._stack):
            is_over = heading.has_indented and heading.rank > Rank.TITLE
            if (
                indent < heading.indent
                and heading.rank != Rank.BANNER
                or (indent == heading.indent and is_over)
            ):
                del self._stack[depth:]
                return

    def _choose_rank(self, text: str) -> Rank:
        if labels.is_entity(text):
            return Rank.ENTITY
        if BANNER.fullmatch(text):
            return Rank.BANNER
        entity = next((each for each in self._stack if each.rank == Rank.ENTITY), None)
        if entity and entity.has_values and labels.SUMMARY.search(text):
            return Rank.ENTITY
        # Within a flow's lines, "Status: ok" must not take the place of the flow.
        is_within = entity and not (self._is_after_gap and entity.has_values)
        return Rank.REMARK if is_within else Rank.TITLE
