# SPDX-License-Identifier: GPL-2.0-only
"""Reads a program's output or a file of text: pairs, tables and JSON, under their headings."""

import json
import re
from collections import deque
from typing import Generator, Iterable, Iterator, Optional, Union

from ..support.lines import MAX_LINE, UnreadableError
from . import cells, estimates, json_values, labels, measured_labels, units
from .columns import Row
from .headings import MAX_HEADING, Headings, Settings, find_subject
from .identity import Identity, Place, Record, make_worded, mask_numbers
from .pairs import Line, scan_line
from .quantity import parse_quantity
from .table import Needs, Table
from .value import MAX_NESTING, Former, Kind, Position, Value, Wants

DIGIT_OR_NAN = re.compile(r"\d|nan|inf", re.I)
OPEN_CELL = re.compile(r'(^|[,;\t])"')

Rows = Generator[Value, None, bool]  # ends with whether the line was a row


class TextReader:
    """Takes one line at a time. In a file, a line that breaks a table or JSON is an error."""

    def __init__(
        self,
        name: str,
        is_file: bool,
        wants: Wants,
        identity: Identity = Identity(),
        needs_time: bool = False,
    ) -> None:
        self.has_numbers = False  # wanted or not
        self.notes: list[str] = []
        self._name, self._is_file, self._identity = name, is_file, identity
        self._needs = Needs(wants, identity, needs_time)
        self._settings = Settings()
        self._headings = Headings()
        self._undecided: deque[str] = deque()  # each is a heading, or else a table's header
        self._table: Union[Table, estimates.EstimateTable, None] = None
        self._is_in_table = False
        self._json: list[str] = []
        self._json_size = self._open_brackets = 0
        self._blanks = self._block = self._number = 0

    @property
    def is_busy(self) -> bool:
        """Tell whether the next line may belong to a table or to JSON."""
        return self._is_in_table or bool(self._json)

    def read(self, lines: Iterable[tuple[int, str]]) -> Iterator[Value]:
        """The lines come with their numbers, and some may have been left out."""
        try:
            for number, line in lines:
                if number != self._number + 1:
                    self._undecided.clear()
                    self._headings.clear()
                self._number = number
                if self._json or json_values.START.match(line.lstrip()):
                    yield from self._add_json(line)
                else:
                    yield from self._read_line(line)
            if self._json:
                yield from self._end_json()
        except RecursionError:
            raise self._refuse(f"JSON nests deeper than the limit of {MAX_NESTING}") from None
        yield from self._end_table()

    def _refuse(self, cause: str, back: int = 0) -> UnreadableError:
        return UnreadableError(f"{self._name}, line {self._number - back}: {cause}")

    def _add_json(self, line: str) -> Iterator[Value]:
        self._json.append(line)
        self._json_size += len(line) + 1
        self._open_brackets += json_values.count_open_brackets(line)
        if self._json_size > MAX_LINE:
            raise self._refuse(f"JSON is longer than the limit of {MAX_LINE >> 20} MB")
        if self._open_brackets <= 0:
            yield from self._end_json()

    def _end_json(self) -> Iterator[Value]:
        lines, self._json = self._json, []
        self._json_size = self._open_brackets = 0
        try:
            values = json_values.read_json("\n".join(lines).lstrip(), self._identity, self._name)
        except json.JSONDecodeError as error:
            if self._is_file:
                raise self._refuse(f"bad JSON ({error.msg})", len(lines) - error.lineno) from None
            for line in lines:
                yield from self._read_line(line)
        else:
            yield from self._place(list(values), (), lines[0], is_line=False)

    def _read_line(self, line: str) -> Iterator[Value]:
        text = line.strip()
        if not text.strip(",;") or cells.RULE.fullmatch(text):
            self._add_gap(is_blank=not text)
            return
        blanks, self._blanks = self._blanks, 0
        if estimates.HEADER.fullmatch(text):
            yield from self._start_estimates(text)
            return
        if estimates.FOOTNOTE.fullmatch(text):
            return
        is_comment = text[0] in "#%"
        if self._is_file and not is_comment and text.count('"') % 2 and OPEN_CELL.search(text):
            raise self._refuse("a quote is still open at the end of the line")
        if not is_comment and self._is_in_table and "=" not in text and ": " not in text:
            if (yield from self._add_row(line, blanks)):
                return
        scanned = scan_line(text)
        if not scanned.values and not is_comment:
            if (yield from self._start_row(line, blanks)):
                return
            scanned = _read_cell_pairs(text)
        if scanned.values:
            self._is_in_table = False
            if scanned.is_heading:
                self._settle()
                self._headings.add(text, _measure_indent(line))
                yield from (value._replace(labels=()) for value in scanned.values)
            else:
                yield from self._place(scanned.values, self._clear_labels(scanned), line)
        else:
            self._is_in_table &= is_comment
            self._hold(line)

    def _clear_labels(self, line: Line) -> tuple[str, ...]:
        """A result that stands among a line's words says nothing of whose the line is."""
        if not self._identity.measured:
            return line.labels
        own = list(line.labels)
        for index, label in enumerate(own):
            tidy = "".join(labels.tidy((label,)))
            form = measured_labels.outline(tidy)
            if places := self._identity.measured.get(form):
                own[index] = measured_labels.drop_results(tidy, places)
                note = f"not read: a result within '{form}'. --pattern can read it."
                if note not in self.notes and any(self._needs.wants(v.name) for v in line.values):
                    self.notes.append(note)
        return tuple(own)

    def _add_gap(self, is_blank: bool) -> None:
        self._blanks += is_blank
        self._is_in_table &= self._is_file or not is_blank
        if is_blank and not self._is_file:
            self._settle()
        self._headings.add_gap()

    def _hold(self, line: str) -> None:
        if self._undecided and (header := cells.join_units(self._undecided[-1], line)):
            self._undecided[-1] = header
            return
        self._undecided.append(line)
        self._settle(keep=5 if line.lstrip()[0] in "#%" else 1)

    def _settle(self, keep: int = 0) -> None:
        while len(self._undecided) > keep:
            line = self._undecided.popleft()
            self._add_worded(line.strip())
            self._headings.add(line.strip(), _measure_indent(line))

    def _add_worded(self, text: str) -> None:
        """A setting such as "TCP: Cubic" outlasts the headings within its block."""
        is_short = len(text) <= MAX_HEADING and not labels.is_entity(text)
        if subject := find_subject(text) if is_short else "":
            shape = make_worded(subject)
            self._identity.observe(
                Record(self._name, self._number, shape, (text, ""), (), None, True)
            )
            if shape in self._identity.settings:
                self._settings.add(shape, labels.tidy((text,)), None)
                self._headings.restart(shape)

    def _list_new_labels(self, above: tuple[str, ...]) -> tuple[str, ...]:
        """Return those that the second release did not see."""
        if self._identity.closings and self._identity.closings.intersection(labels.tidy(above)):
            self._settings = Settings()
        unseen = (each for each in self._settings.labels if each not in labels.tidy(above))
        return (*unseen, *self._headings.list_new())

    def _start_block(self, values: list[Value], own: tuple[str, ...], line: str) -> None:
        """Make the numbers of a line the labels of what follows it."""
        found, time = list(own), None
        for value in values:
            if labels.is_time(value.name):
                time = labels.make_position(value.name, value.text, value.unit)
            elif not labels.is_run_name(value.name):
                found += _name_setting(value, line)
        subject = tuple(
            value.name.rpartition(" ")[2 if "=" in line else 0] or value.name for value in values
        )
        self._settings.add(subject, labels.tidy(tuple(found)), time)
        self._headings.restart(subject)

    def _find_keys(
        self, values: list[Value], record: Record, own: tuple[str, ...], line: str
    ) -> frozenset[str]:
        """Show a line to the survey, or apply what that has found."""
        fields = [value for value in values if value.kind == Kind.LABELLED and not value.labels]
        if not fields:
            return frozenset()
        shape, texts = zip(*((value.name, value.text) for value in fields))
        position = fields[0].position or record.position
        self._identity.observe(record._replace(shape=shape, texts=texts, position=position))
        keys = self._identity.find_keys(shape)
        if record.is_line and (shape in self._identity.settings or keys.issuperset(shape)):
            self._start_block(fields, own, line)
            return frozenset(shape)
        return keys

    def _enter(
        self, names: Iterable[str], line: str
    ) -> tuple[tuple[str, ...], Optional[Position], bool]:
        """A line that begins the next pass of a loop ends the headings of the last one."""
        indent, endings, places = (
            _measure_indent(line),
            self._identity.endings,
            self._identity.places,
        )
        if endings or places is not None:
            form = tuple(map(mask_numbers, names)), self._headings.is_within_entity(indent)
            if form in endings:
                self._headings.end(endings[form])
            if places is not None:
                places.setdefault(self._name, []).append(Place(form, self._headings.list_titles()))
        return self._headings.enter(indent)

    def _place(
        self, values: list[Value], own: tuple[str, ...], line: str, is_line: bool = True
    ) -> Iterator[Value]:
        self._settle()
        self.has_numbers |= bool(values)
        headings, time, is_indented = self._enter((value.name for value in values), line)
        new = self._list_new_labels(headings)
        above, settings_time = self._settings.put_before(headings), self._settings.time
        keys, found = frozenset[str](), own
        if self._identity.is_active:
            record = Record(
                self._name, self._number, (), (), labels.tidy(above + own), time, is_line
            )
            keys = self._find_keys(values, record, own, line)
            found += tuple(
                f"{each.name}={each.text}{each.unit}" for each in values if each.name in keys
            )
        stable = tuple(filter(labels.is_identifier, above))
        for value in values:
            kind, position, former = value.kind, value.position or time, value.former
            if value.name in keys:
                kind = Kind.KEY
            elif kind == Kind.LABELLED and not (is_indented or found or value.labels):
                kind = Kind.LOOSE
            if former or new or keys or settings_time:
                former = former or Former(value.name, own + value.labels, value.position)
                old = tuple(label for label in headings if label not in new)
                former = Former(
                    former.name, labels.tidy(old + former.labels), former.position or time
                )
            position = position or (None if value.name in keys else settings_time)
            yield value._replace(
                labels=labels.tidy(above + found + value.labels),
                position=position,
                kind=kind,
                time=position.number if position and value.time is None else value.time,
                owner=labels.tidy(stable + found + value.labels),
                former=former,
            )

    def _start_row(self, line: str, blanks: int) -> Rows:
        """Begin a table, or go on with the last one after other lines."""
        if not DIGIT_OR_NAN.search(line):
            return False
        layout = cells.find_layout(self._undecided, line, self._is_file)
        if layout and layout.has_header:
            self._undecided.pop()
        elif (yield from self._add_row(line, blanks)):
            return True
        elif self._is_file and not (cells.split_pairs(line) and not self._is_in_table):
            self._check_row(line)
        if not layout or not layout.has_header and cells.split_pairs(line):
            return False
        if len(layout.titles) > cells.MAX_COLUMNS:
            return self._pass_over(layout)
        if not self._table or self._table.layout != layout:
            yield from self._end_table()
            self._table = Table(layout, self._name, self._is_file, self._needs)
        self._is_in_table = False
        return (yield from self._add_row(line, 0))

    def _pass_over(self, layout: cells.Layout) -> bool:
        """A printed row of bare numbers is no reason to lose the rest."""
        cause = f"{len(layout.titles)} columns, and the limit is {cells.MAX_COLUMNS}"
        if self._is_file or layout.has_header and any(map(self._needs.wants, layout.titles)):
            raise self._refuse(cause)
        self.notes = [f"{self._name} has a row that is not read: it has {cause}."]
        return True

    def _start_estimates(self, header: str) -> Iterator[Value]:
        yield from self._end_table()
        if header.endswith("theory"):  # our programs begin with sentences that differ in each run
            self._headings.clear()
        self._settle()
        self._table, self._is_in_table = estimates.EstimateTable(header), True

    def _check_row(self, line: str) -> None:
        sizes = cells.count_titles(self._undecided[-1], line) if self._undecided else None
        if self._table and self._is_in_table:
            sizes = len(self._table.layout.titles), len(self._table.layout.split(line))
            if not any(map(cells.is_number, self._table.layout.split(line))):
                return
        if sizes and sizes[0] != sizes[1]:
            raise self._refuse(f"{sizes[1]} cells, where the table has {sizes[0]} columns")

    def _add_row(self, line: str, blanks: int) -> Rows:
        row = self._table.fit(line) if self._table else None
        if not self._table or row is None:
            return False
        if self._is_in_table and blanks < 2:
            self._undecided.clear()  # comments between rows
        self._settle()
        self._block += blanks >= 2  # as gnuplot separates sets of data
        above = self._enter(self._table.layout.titles, line)[0]
        new = self._list_new_labels(above)
        above = self._settings.put_before(above)
        if self._is_file and not self._table.layout.has_header:
            above += (f"set {self._block + 1}",)
        self._is_in_table = self.has_numbers = True
        yield from self._table.add(Row(row, above, self._number, new))
        return True

    def _end_table(self) -> Iterator[Value]:
        if self._table:
            yield from self._table.flush()
        self._table = None


def _read_cell_pairs(text: str) -> Line:
    pairs = [(name, cell, parse_quantity(cell)) for name, cell in cells.split_pairs(text)]
    return Line(
        [Value(name, found.text, found.unit) for name, _, found in pairs if found],
        tuple(f"{name}={cell}" for name, cell, found in pairs if not found),
    )


def _name_setting(value: Value, line: str) -> tuple[str, ...]:
    """Return "Running for" and "distance=10m": the words become a label only where they vary."""
    if f"{value.name}:" in line:
        return (f"{value.name}: {value.text}{value.unit}",)
    words, _, name = units.split_unit(value.name)[0].rpartition(" ")
    return words, f"{name}={value.text}{value.unit}"


def _measure_indent(line: str) -> int:
    return len(line[: len(line) - len(line.lstrip())].expandtabs())
