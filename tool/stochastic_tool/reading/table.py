# SPDX-License-Identifier: GPL-2.0-only
"""Turns the rows of a table into values. The columns that identify a row become its label."""

import re
from collections import Counter
from typing import Callable, Iterator, NamedTuple, Optional

from ..support.lines import UnreadableError
from . import labels, units
from .cells import Layout, is_number
from .quantity import parse_quantity
from .value import MAX_REPEATS, NUMBER, Kind, Value

BLANKS = {"", "-", "na", "n/a", "null", "none"}
DECIMAL_COMMA = re.compile(r"[-+]?\d+,(\d+)")
STATISTICS = re.compile(r"std\.?_?dev|min|max|mean|avg|var|sd|ci", re.I)


class Row(NamedTuple):
    cells: list[str]
    labels: tuple[str, ...]  # its headings
    line: int


def _name_columns(titles: list[str]) -> list[str]:
    """In "delay min max size min max", each min belongs to the name before it."""
    names = [units.split_unit(title)[0] for title in titles]
    counts, subject, unique = Counter(names), "", []
    for name, title in zip(names, titles):
        if counts[name] > 1 and subject and STATISTICS.fullmatch(name):
            unique.append(f"{subject} {name}")
        else:
            subject = name
            unique.append(title if counts[name] > 1 else name)
    return [
        f"{name} (column {index})" if unique.count(name) > 1 else name
        for index, name in enumerate(unique, 1)
    ]


class _Roles:
    """What each column is, judging by the rows at hand."""

    def __init__(self, layout: Layout, names: list[str], rows: list[Row]) -> None:
        self._rows = rows
        columns = [
            [cell for row in rows if (cell := row.cells[index]).lower() not in BLANKS]
            for index in range(len(names))
        ]
        numeric = [
            index
            for index, cells in enumerate(columns)
            if 2 * sum(map(is_number, cells[:200])) >= len(cells[:200])
        ]
        ignored = {
            index
            for index, name in enumerate(names)
            if labels.RUN_NAME.fullmatch(name)
            or name == "RNTI"
            and "IMSI" in names  # which follows the order of attachment
            or name == "end"
            and "start" in names
        }
        ids = [
            index
            for index in numeric
            if labels.ID_NAME.fullmatch(names[index])
            and all(cell.isdecimal() for cell in columns[index])
        ]
        self.values = [index for index in numeric if index not in ids and index not in ignored]
        texts = [index for index in range(len(names)) if index not in numeric]
        leading = [
            index
            for index in texts
            if index < min(self.values, default=0) or labels.ADDRESS.search(columns[index][0])
        ]
        self.keys = sorted({*ids, *leading} - ignored)
        self.guessed: list[int] = []
        self.axis: Optional[int] = None
        self.is_time = False
        self.is_unique = self._extend_keys(layout, names, [i for i in texts if i not in leading])

    def _identify(self, columns: list[int]) -> bool:
        return len(
            {(row.labels, *(row.cells[index] for index in columns)) for row in self._rows}
        ) == len(self._rows)

    def _extend_keys(self, layout: Layout, names: list[str], texts: list[int]) -> bool:
        """Add text columns, then numbers from the left, until no two rows have one label."""
        if self._identify(self.keys):
            return True
        candidates = self.values[:-1]
        time = next((i for i in candidates if labels.TIME_NAME.fullmatch(names[i])), None)
        self.keys = sorted([*self.keys, *texts])
        for size in range(len(candidates) + 1 if layout.has_header else min(2, len(self.values))):
            if self._identify(self.keys + (taken := candidates[:size])):
                self.is_time = time in taken
                self.axis = time if self.is_time else taken[0] if size == 1 else None
                self.guessed = [index for index in taken if index != self.axis]
                return True
        self.axis, self.is_time = time, time is not None
        return False


class Table:
    """Holds the first rows back, to see what the columns are. Later rows pass straight through."""

    def __init__(self, layout: Layout, file: str, wants: Callable[[str], bool]) -> None:
        self.layout = layout
        self._file = file  # empty for what a program prints, where any line may come between
        self._names = _name_columns(layout.titles)
        self._units = [units.split_unit(title)[1] for title in layout.titles]
        self._wanted = list(map(wants, self._names))
        self._rows: list[Row] = []
        self._roles: Optional[_Roles] = None
        self._pattern: list[bool] = []
        self._has_decimal_commas = False

    def fit(self, line: str) -> Optional[list[str]]:
        """Return the cells of a line, if it is a row."""
        cells = self.layout.split(line)
        if len(cells) != len(self._names):
            return None
        self._pattern = self._pattern or list(map(is_number, cells))
        if self._file:
            return cells if any(map(is_number, cells)) else None
        fits = all(
            is_number(cell) or cell.lower() in BLANKS
            for cell, was_number in zip(cells, self._pattern)
            if was_number
        )
        return cells if fits else None

    def add(self, row: Row) -> Iterator[Value]:
        self._rows.append(row)
        if self._roles or len(self._rows) > MAX_REPEATS:
            yield from self.flush()

    def flush(self) -> Iterator[Value]:
        if not self._roles:
            self._roles = _Roles(self.layout, self._names, self._rows)
            self._has_decimal_commas = self._find_decimal_commas()
        rows, self._rows = self._rows, []
        for row in rows:
            yield from self._read_row(row, self._roles)

    def _find_decimal_commas(self) -> bool:
        """1,234 may be a thousand, except in a file with semicolons and no decimal point."""
        cells = [cell for row in self._rows[:1000] for cell in row.cells]
        decimals = [len(found[1]) for cell in cells if (found := DECIMAL_COMMA.match(cell))]
        return (
            bool(decimals)
            and not any("." in cell and NUMBER.fullmatch(cell) for cell in cells)
            and (self.layout.separator == ";" or set(decimals) != {3})
        )

    def _parse(self, row: Row, index: int) -> tuple[str, str]:
        cell = row.cells[index]
        quantity = parse_quantity(cell.replace(",", ".") if self._has_decimal_commas else cell)
        text, unit = quantity[:2] if quantity else (cell, "")
        if self._file and not NUMBER.fullmatch(text) and not re.search("nan|inf", text, re.I):
            raise UnreadableError(
                f"{self._file}, line {row.line}: {cell[:40]!r} under "
                f"{self._names[index]} is not a number, written like 1234.5"
            )
        return text, unit or self._units[index]

    def _label(self, row: Row, index: int) -> str:
        cell = row.cells[index]
        if self._has_decimal_commas and DECIMAL_COMMA.match(cell):
            cell = cell.replace(",", ".")
        return f"{self._names[index]}={cell}" if cell[:1].isdigit() or cell[:1] in "-+" else cell

    def _read_row(self, row: Row, roles: _Roles) -> Iterator[Value]:
        named = labels.tidy((*row.labels, *(self._label(row, index) for index in roles.keys)))
        guessed = tuple(self._label(row, index) for index in roles.guessed)
        position = None
        if roles.axis is not None:
            axis = self._names[roles.axis] if self.layout.has_header else "x"
            position = labels.make_position(axis, *self._parse(row, roles.axis))
            if not position:
                raise UnreadableError(
                    f"{self._file or 'the output'}, line {row.line}: the row has " f"no {axis}"
                )
        is_guessed = guessed or position and not roles.is_time
        kind = (
            Kind.UNLABELLED
            if not roles.is_unique
            else (Kind.GUESSED if is_guessed else Kind.LABELLED)
        )
        for index in roles.values:
            if self._wanted[index] and row.cells[index].lower() not in BLANKS:
                text, unit = self._parse(row, index)
                if index != roles.axis and index not in roles.guessed:
                    yield Value(self._names[index], text, unit, named + guessed, position, kind)
                elif index != roles.axis or not roles.is_time:
                    yield Value(self._names[index], text, unit, named, kind=Kind.GUESSED_KEY)
