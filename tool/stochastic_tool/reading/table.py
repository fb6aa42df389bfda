# SPDX-License-Identifier: GPL-2.0-only
"""Turns the rows of a table into values. The columns that identify a row become its label."""

import re
from collections import Counter
from typing import Iterator, NamedTuple, Optional

from ..support.lines import UnreadableError
from . import labels, units
from .cells import BLANKS, Layout, is_number, name_columns
from .columns import Columns, Row
from .identity import Identity, Record
from .keys import is_rising
from .quantity import parse_quantity
from .value import MAX_REPEATS, NUMBER, Former, Kind, Position, Value, Wants

DECIMAL_COMMA = re.compile(r"[-+]?\d+,(\d+)")
STATISTICS = {"stddev", "std.dev", "std_dev", "min", "max", "mean", "avg", "var", "sd", "ci"}


class Needs(NamedTuple):
    """What is known of the output, and wanted of it, before a reader begins."""

    wants: Wants
    identity: Identity
    needs_time: bool


def _name_columns(titles: list[str]) -> list[str]:
    """In "delay min max size min max", each min belongs to the name before it."""
    names = [units.split_unit(title)[0] for title in titles]
    counts, subject, unique = Counter(names), "", []
    for name, title in zip(names, titles):
        if counts[name] > 1 and subject and name.lower() in STATISTICS:
            unique.append(f"{subject} {name}")
        else:
            subject = name
            unique.append(title if counts[name] > 1 else name)
    return [
        f"{name} (column {index})" if unique.count(name) > 1 else name
        for index, name in enumerate(unique, 1)
    ]


class Table:
    """Holds the first rows back, to see what the columns are. Later rows pass straight through."""

    def __init__(self, layout: Layout, source: str, is_file: bool, needs: Needs) -> None:
        self.layout = layout
        self._source, self._needs = source, needs
        self._is_file = is_file  # in what a program prints, any line may come between
        self._has_header = layout.has_header
        self._set_titles(layout.titles)
        self._former_names = self._names
        if layout.has_index:
            self._former_names = name_columns(len(self._names))
            self._wanted = [True] * len(self._names)  # also by their former names
        self._rows: list[Row] = []
        self._columns: Optional[Columns] = None
        self._pattern: list[bool] = []
        self._sizes: dict[str, int] = {}  # of the rows that begin with each word
        self._has_decimal_commas = False

    def _set_titles(self, titles: list[str]) -> None:
        self._names = _name_columns(titles)
        self._units = [units.split_unit(title)[1] or units.infer(title) for title in titles]
        self._wanted = list(map(self._needs.wants, self._names))

    def fit(self, line: str) -> Optional[list[str]]:
        """Return the cells of a line, if it is a row."""
        cells = self.layout.split(line)
        if not any(map(is_number, cells)) and (self._is_file or not cells):
            return None
        if self._is_file and cells[0][:1].isalpha():
            return cells if self._fit_kind(cells) else None
        if len(cells) != len(self._names):
            return None
        self._pattern = self._pattern or list(map(is_number, cells))
        # A row of totals has a word where the others have their number.
        is_marked = self.layout.separator != " " or labels.is_summary_word(cells[0])
        start = int(is_marked and any(map(is_number, cells[1:])))
        fits = self._is_file or all(
            is_number(cell) or cell.lower() in BLANKS
            for cell, was_number in zip(cells[start:], self._pattern[start:])
            if was_number
        )
        return cells if fits else None

    def _fit_kind(self, cells: list[str]) -> bool:
        """In a trace, the rows that begin with Rx may have one cell more than those with Tx."""
        excess = len(cells) - len(self._names)
        if not excess and len(self._sizes) > 100:
            return True
        if self._sizes.setdefault(cells[0], len(cells)) != len(cells) or abs(excess) > 1:
            return not excess
        if excess > 0:
            if self._has_header or self._columns or len(self._sizes) < 2:
                return False
            self.layout = self.layout._replace(titles=name_columns(len(cells)))
            self._set_titles(self.layout.titles)
            self._former_names = self._names
        return True

    def add(self, row: Row) -> Iterator[Value]:
        self._rows.append(row)
        if self._columns or len(self._rows) > MAX_REPEATS:
            yield from self.flush()

    def flush(self) -> Iterator[Value]:
        self._fill_short_rows()
        if not self._columns and self._rows:
            self._adopt_header()
            needs = self._needs
            self._columns = Columns(
                self._names, self._rows, self._has_header, needs.identity, needs.needs_time
            )
            self._has_decimal_commas = self._find_decimal_commas()
        rows, self._rows = self._rows, []
        for row in rows:
            assert self._columns
            yield from self._read_row(row, self._columns)

    def _fill_short_rows(self) -> None:
        """A short row is damaged, unless it is of a kind that recurs."""
        size = len(self._names)
        short = [row for row in self._rows if len(row.cells) < size]
        kinds = Counter(row.cells[0] for row in short)
        for row in short:
            if labels.is_summary_word(row.cells[0]) and self.layout.separator == " ":
                self._rows.remove(row)  # nothing says under which titles its numbers stand
            elif not self._columns and (
                kinds[row.cells[0]] < 2 or len(short) == len(self._rows) and len(kinds) > 1
            ):
                raise self._refuse(
                    row, f"{len(row.cells)} cells, where the table has {size} columns"
                )
            row.cells.extend([""] * (size - len(row.cells)))

    def _adopt_header(self) -> None:
        """Take "flow,50,95,99" for the header that it is."""
        if self._has_header or len(self._rows) < 2:
            return
        (title, *numbers), below = self._rows[0].cells, self._rows[1].cells[0]
        if is_number(title) or labels.is_summary_word(title) or not is_rising(numbers):
            return
        is_found = (
            tuple(numbers) in self._needs.identity.headers and len(numbers) + len(self._rows) > 4
        )
        is_kind = any(row.cells[0] == title and row.cells[1:] != numbers for row in self._rows)
        if not is_kind and (is_number(below) or is_found):
            self._rows = [row for row in self._rows if row.cells[0] != title]
            self._has_header = True
            self._set_titles([title, *numbers])
            self._wanted = [True] * len(self._names)  # also by their former names

    def _find_decimal_commas(self) -> bool:
        """1,234 may be a thousand, except in a file with semicolons and no decimal point."""
        cells = [cell for row in self._rows[:1000] for cell in row.cells]
        decimals = [len(found[1]) for cell in cells if (found := DECIMAL_COMMA.match(cell))]
        return (
            bool(decimals)
            and not any("." in cell and NUMBER.fullmatch(cell) for cell in cells)
            and (self.layout.separator == ";" or set(decimals) != {3})
        )

    def _refuse(self, row: Row, cause: str) -> UnreadableError:
        return UnreadableError(f"{self._source}, line {row.line}: {cause}")

    def _parse(self, row: Row, index: int) -> tuple[str, str]:
        cell = row.cells[index]
        quantity = parse_quantity(cell.replace(",", ".") if self._has_decimal_commas else cell)
        text, unit = quantity[:2] if quantity else (cell, "")
        is_special = "nan" in text.lower() or "inf" in text.lower()
        if self._is_file and not is_special and not NUMBER.fullmatch(text):
            cause = f"{cell[:40]!r} under {self._names[index]} is not a number, written like 1234.5"
            raise self._refuse(row, cause)
        return text, unit or self._units[index]

    def _label(self, row: Row, indexes: list[int], names: list[str]) -> tuple[str, ...]:
        def name(index: int) -> str:
            cell = row.cells[index]
            if self._has_decimal_commas and DECIMAL_COMMA.match(cell):
                cell = cell.replace(",", ".")
            return (
                f"{names[index]}={cell}" if cell[:1].isdigit() or cell[:1] in ("-", "+") else cell
            )

        return tuple(name(index) for index in indexes if row.cells[index] not in ("", "-"))

    def _place(self, row: Row, index: int) -> Position:
        """A unit that only the column's name gives stays out of the label."""
        axis = self._names[index] if self._has_header else "x"
        text, unit = self._parse(row, index)
        is_implied = unit == units.infer(axis) and NUMBER.fullmatch(
            row.cells[index].replace(",", ".")
        )
        if position := labels.make_position(axis, text, "" if is_implied else unit):
            return position
        raise self._refuse(row, f"the row has no {axis}")

    def _read_row(self, row: Row, columns: Columns) -> Iterator[Value]:
        odd = columns.list_odd_cells(row)
        found = [index for index in columns.found if index != columns.axis]
        named = labels.tidy(
            (*row.labels, *self._label(row, sorted({*columns.keys, *found, *odd}), self._names))
        )
        guessed = (
            self._label(row, columns.guessed, self._names) if columns.guessed and not odd else ()
        )
        time, position = None, None
        if columns.time is not None and is_number(row.cells[columns.time].replace(",", ".")):
            time = labels.find_seconds(*self._parse(row, columns.time))
        if columns.axis is not None and (not odd or is_number(row.cells[columns.axis])):
            position = self._place(row, columns.axis)
        if not odd and self._needs.identity.records is not None:
            texts = tuple(row.cells[index] for index in columns.fields)
            self._needs.identity.observe(
                Record(self._source, row.line, columns.shape, texts, named, time)
            )
        is_guessed = guessed or position and columns.axis != columns.time
        kind = Kind.GUESSED if is_guessed else Kind.LABELLED
        if odd or not columns.is_unique:
            kind = Kind.ODD if odd else Kind.UNLABELLED
        for index in columns.values:
            if not self._wanted[index] or row.cells[index].lower() in BLANKS or index in odd:
                continue
            if index == columns.axis == columns.time and index not in columns.found:
                continue
            text, unit = self._parse(row, index)
            value = Value(
                self._names[index],
                text,
                unit,
                named + guessed,
                position,
                kind,
                time=time,
                owner=named,
            )
            if index in columns.found:
                yield value._replace(
                    kind=Kind.KEY, former=Former(value.name, value.labels, position)
                )
            elif index in columns.guessed or index == columns.axis:
                yield value._replace(labels=named, position=None, kind=Kind.GUESSED_KEY)
            elif columns.counters and not self._needs.needs_time:
                own = self._label(row, columns.former_keys, self._former_names)
                yield value._replace(
                    former=Former(value.name, labels.tidy((*row.labels, *own)), None)
                )
            elif row.settings or self._names is not self._former_names:
                yield value._replace(former=self._recall(row, index, value, columns))
            else:
                yield value

    def _recall(self, row: Row, index: int, value: Value, columns: Columns) -> Former:
        """The second release saw neither settings nor a header with numbers."""
        above = (label for label in row.labels if label not in row.settings)
        keys, position = columns.keys, value.position
        if self.layout.has_index and is_number(row.cells[0]):  # it took that for an axis
            keys, position = [], labels.make_position("x", row.cells[0], "")
        own = self._label(row, keys, self._former_names)
        return Former(self._former_names[index], labels.tidy((*above, *own)), position)
