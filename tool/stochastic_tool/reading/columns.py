# SPDX-License-Identifier: GPL-2.0-only
"""Decides what each column of a table is, from its first rows."""

import math
import re
from collections import Counter, defaultdict
from typing import NamedTuple, Optional, Sequence

from . import labels, units
from .cells import BLANKS, is_number
from .identity import Identity, Shape
from .quantity import parse_quantity
from .value import parse_number

MARKED_NUMBER = re.compile(r"\d+([A-Za-z]*)")
FEWEST_TICKS = 5  # fewer times may be evenly spaced by chance


class Row(NamedTuple):
    cells: list[str]
    labels: tuple[str, ...]  # its headings
    line: int
    settings: tuple[str, ...] = ()  # those of them that the second release did not see


def _is_numeric(cells: Sequence[str]) -> bool:
    return 2 * sum(map(is_number, cells[:200])) >= len(cells[:200])


def _is_text(cell: str) -> bool:
    return cell.lower() not in BLANKS and not is_number(cell)


def _are_ids(cells: Sequence[str], may_have_point: bool) -> bool:
    """Letters may mark a thing's role, as in 7G for a gateway, unless all numbers have a unit."""
    cells = [re.sub(r"\.0*$", "", cell) for cell in cells] if may_have_point else cells
    found = [MARKED_NUMBER.fullmatch(cell) for cell in cells if cell != "0"]
    marks = {each[1] for each in found if each}
    return all(found) and not (marks and all(map(units.is_known, marks)))


def _list_steps(cells: Sequence[str]) -> list[float]:
    """Pass over what is no number. A decimal comma keeps the order of the numbers."""
    quantities = filter(None, (parse_quantity(cell.replace(",", ".")) for cell in cells))
    numbers = [number for each in quantities if not math.isnan(number := parse_number(each.text))]
    return [after - before for before, after in zip(numbers, numbers[1:])]


def _is_evenly_rising(cells: Sequence[str]) -> bool:
    steps = _list_steps(cells)
    return bool(steps) and all(abs(step - steps[0]) < 0.01 * steps[0] for step in steps)


class Columns:
    """keys identify a row, axis orders a series, and guessed stand in where the keys fall short."""

    def __init__(
        self,
        names: list[str],
        rows: list[Row],
        has_header: bool,
        identity: Identity,
        needs_time: bool,
    ) -> None:
        self._names = names
        columns = [self._read_column(rows, index) for index in range(len(names))]
        self._numeric = [index for index, cells in enumerate(columns) if _is_numeric(cells)]
        self._rows = [row for row in rows if not self.list_odd_cells(row)] or rows
        ignored = {
            index
            for index, name in enumerate(names)
            if labels.RUN_NAME.fullmatch(name)
            or (name == "RNTI" and "IMSI" in names)  # which follows the order of attachment
            or (name == "end" and "start" in names)
        }
        ids = [
            index
            for index in self._numeric
            if labels.ID_NAME.fullmatch(names[index])
            and _are_ids(self._read_column(self._rows, index), may_have_point=needs_time)
        ]
        self.values = [index for index in self._numeric if index not in {*ids, *ignored}]
        texts = [index for index in range(len(names)) if index not in self._numeric]
        leading = [
            index
            for index in texts
            if index < min(self.values, default=0) or labels.ADDRESS.search(columns[index][0])
        ]
        self.keys = sorted({*ids, *leading} - ignored)
        self.time = self._find_time(has_header, needs_time)
        self.counters = self._find_counters(ids, identity, needs_time)
        self.former_keys = self.keys
        self.keys = [index for index in self.keys if index not in self.counters]
        self.guessed: list[int] = []
        self.axis: Optional[int] = None
        if not self._identify(self.keys):
            self.keys = sorted({*self.keys, *texts} - ignored)
        self.fields = [index for index in self.values if index != self.time]
        self.shape: Shape = tuple(names[index] for index in self.fields)
        found = identity.find_keys(self.shape).union(identity.loops.get(self.shape, ()))
        self.found = [
            index
            for index, name in enumerate(names)
            if index not in self.keys and (name in found or identity.is_named(name))
        ]
        # The rows of a loop's passes are told apart by their order.
        self.is_unique = self.shape in identity.loops or self._guess(has_header, needs_time)

    @staticmethod
    def _read_column(rows: Sequence[Row], index: int) -> list[str]:
        cells = [cell for row in rows if (cell := row.cells[index]).lower() not in BLANKS]
        return [cell for cell in cells if not labels.is_summary_word(cell)] or cells

    def list_odd_cells(self, row: Row) -> list[int]:
        """Return where it has a word in place of a number that would identify it, as "Total"."""
        return [
            index
            for index in self._numeric * (len(self._numeric) > 1)
            if not (cell := row.cells[index])[:1].isdigit()
            and _is_text(cell)
            and (labels.is_summary_word(cell) or index == 0 and cell[0].isalpha())
        ]

    def _find_time(self, has_header: bool, needs_time: bool) -> Optional[int]:
        """Without a header, the first numbers are times if one is needed and they do not fall."""
        if has_header:
            return next(
                (i for i in self.values if labels.is_time(self._names[i]) and self.values[1:]), None
            )
        if not needs_time or len(self.values) < 2:
            return None
        latest: dict[object, float] = {}
        for row in self._rows:
            owner = row.labels, *(row.cells[index] for index in self.keys)
            time = parse_number(row.cells[self.values[0]].rstrip("munps"))
            if not time >= latest.get(owner, time):
                return None
            latest[owner] = time
        return self.values[0]

    def _find_counters(self, ids: list[int], identity: Identity, needs_time: bool) -> list[int]:
        """An id that rises with every row of a trace numbers the rows, and names no series."""
        if self.time is None or not ids:
            return []
        sizes = Counter(row.cells[self.time] for row in self._rows)
        counters = [
            index
            for index in ids
            if not labels.is_entity(f"{self._names[index]} 1")
            and not identity.is_named(self._names[index])
            and all(step > 0 for step in _list_steps(self._read_column(self._rows, index)))
        ]
        others = [index for index in self.keys if index not in counters]
        places = {tuple(row.cells[index] for index in others) for row in self._rows}
        is_sampled = set(sizes.values()) == {len(places)} != {1}  # the same things at each time
        is_trace = needs_time or is_sampled and self._identify([*others, self.time])
        is_trace &= all(step >= 0 for step in _list_steps(self._read_column(self._rows, self.time)))
        return counters if len(sizes) > 1 and is_trace else []

    def _is_clock(self, index: int, keys: list[int]) -> bool:
        """Tell whether a column rises in equal steps for each of the things that keys name."""
        series = defaultdict(list)
        for row in self._rows:
            series[(row.labels, *(row.cells[key] for key in keys))].append(row.cells[index])
        is_long = max(map(len, series.values())) >= FEWEST_TICKS
        return is_long and all(map(_is_evenly_rising, series.values()))

    def _identify(self, columns: list[int]) -> bool:
        return len(
            {(row.labels, *(row.cells[index] for index in columns)) for row in self._rows}
        ) == len(self._rows)

    def _follows_clock(self, time: int, keys: list[int]) -> bool:
        """The results may stand before their time, and must then not be taken for labels."""
        return self._is_clock(time, keys) and not self._is_clock(self.values[0], keys)

    def _guess(self, has_header: bool, needs_time: bool) -> bool:
        """Add numbers from the left until no two rows have one label, if any do that."""
        candidates = self.values[:-1]
        if (
            self.found == candidates[:1]
            and self.time is None
            and self._identify(self.keys + self.found)
        ):
            self.axis = next(iter(self.found), None)
            return True
        known = self.keys + self.found
        if self._identify(known):
            return True
        candidates = [index for index in candidates if index not in self.found]
        if (
            self.time is not None
            and self._identify([*known, self.time])
            and (self.found or needs_time or self._follows_clock(self.time, known))
        ):
            self.axis = self.time
            return True
        most = 0 if needs_time else len(candidates) if has_header else min(1, len(candidates))
        for size in range(1, most + 1):
            if self._identify(known + (taken := candidates[:size])):
                self.axis = self.time if self.time in taken else taken[0] if size == 1 else None
                self.guessed = [index for index in taken if index != self.axis]
                return True
        self.axis = self.time if self.time in candidates or needs_time else None
        return False
