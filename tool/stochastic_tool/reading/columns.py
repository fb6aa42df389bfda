# SPDX-License-Identifier: GPL-2.0-only
"""Decides what each column of a table is, from its first rows."""

from typing import NamedTuple, Optional, Sequence

from . import labels
from .cells import BLANKS, is_number
from .identity import Identity, Shape
from .value import parse_number


class Row(NamedTuple):
    cells: list[str]
    labels: tuple[str, ...]  # its headings
    line: int
    settings: tuple[str, ...] = ()  # those of them that the second release did not see


def _is_numeric(cells: Sequence[str]) -> bool:
    return 2 * sum(map(is_number, cells[:200])) >= len(cells[:200])


def _is_text(cell: str) -> bool:
    return cell.lower() not in BLANKS and not is_number(cell)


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
            and all(cell.isdecimal() for cell in self._read_column(self._rows, index))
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
        self.guessed: list[int] = []
        self.axis: Optional[int] = None
        if not self._identify(self.keys):
            self.keys = sorted({*self.keys, *texts} - ignored)
        self.fields = [index for index in self.values if index != self.time]
        self.shape: Shape = tuple(names[index] for index in self.fields)
        found = identity.find_keys(self.shape)
        self.found = [
            index
            for index, name in enumerate(names)
            if index not in self.keys and (name in found or identity.is_named(name))
        ]
        self.is_unique = self._guess(has_header, needs_time)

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

    def _identify(self, columns: list[int]) -> bool:
        return len(
            {(row.labels, *(row.cells[index] for index in columns)) for row in self._rows}
        ) == len(self._rows)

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
            and (self.found or needs_time)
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
