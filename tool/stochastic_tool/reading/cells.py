# SPDX-License-Identifier: GPL-2.0-only
"""Splits the lines of a table into cells, and finds out how they are separated."""

import csv
import functools
import re
from typing import Callable, NamedTuple, Optional, Sequence

from . import labels, units
from .quantity import NUMBER_LIKE, parse_quantity

MAX_COLUMNS = 1000
BLANKS = {"", "-", "na", "n/a", "null", "none"}
WIDE_GAP = re.compile(r"\s*\t\s*|\s{2,}")
RULE = re.compile(r"[-=_+|:*~#% \t]+")

Splitter = Callable[[str], list[str]]


def _split_at(separator: str, line: str) -> list[str]:
    if separator == "|":
        line = line.strip().strip("|")
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    try:
        return [
            cell.strip()
            for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        ]
    except csv.Error:
        return []


def _split_wide(line: str) -> list[str]:
    return WIDE_GAP.split(line.strip())


def _split_words(line: str) -> list[str]:
    """A unit stays with its number, and one in brackets with its name."""
    cells: list[str] = []
    for word in re.findall(r'"[^"]*"|\S+', line) if '"' in line else line.split():
        if (
            cells
            and not word[0].isdigit()
            and (word[0] in "([" or units.is_known(word) and NUMBER_LIKE.fullmatch(cells[-1]))
        ):
            cells[-1] += f" {word}"
        else:
            cells.append(word.strip('"'))
    return cells


SEPARATORS = {mark: functools.partial(_split_at, mark) for mark in "\t;,|"}


def is_number(cell: str) -> bool:
    return parse_quantity(cell) is not None


class Layout(NamedTuple):
    titles: list[str]
    separator: str  # a space for aligned columns
    has_header: bool = True
    has_index: bool = False  # a first column that the header leaves blank

    def split(self, line: str) -> list[str]:
        """The result fits the titles if any way of splitting does."""
        size = len(self.titles)
        if self.separator == " ":
            cells = _split_words(line)
            if len(cells) != size and len(wide := _split_wide(line)) == size:
                return wide
            return cells
        cells = SEPARATORS[self.separator](line)
        return cells if any(cells[size:]) else cells[:size]


def _trim(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _list_layouts(header: str) -> list[Layout]:
    header = header.lstrip(" ").lstrip("%#").lstrip(" ")
    layouts = [
        Layout(_trim(split(header)), mark) for mark, split in SEPARATORS.items() if mark in header
    ]
    layouts += [Layout(split(header), " ") for split in (_split_wide, _split_words)]
    # pandas leaves the title of its index empty.
    return [
        layout._replace(titles=[layout.titles[0] or "index", *layout.titles[1:]])
        for layout in layouts
        if layout.titles
        and all(layout.titles[1:])
        and not is_number(layout.titles[0])
        and not any(NUMBER_LIKE.fullmatch(title) for title in layout.titles)
    ]


def _find_indexed_layout(header: str, row: str) -> Optional[Layout]:
    """pandas and R print no title above a row's name, and end each other title with its cell."""
    if not header.startswith(" "):
        return None
    cells = list(re.finditer(r"\S+", row))
    ends = [cell.end() for cell in cells]
    if len(ends) < 2 or header[: ends[0]].strip() or header[ends[-1] :].strip():
        return None
    titles = [header[start:end] for start, end in zip(ends, ends[1:])]
    is_aligned = len(header) >= ends[-1] and all(
        title[0] == " " and title[-1] != " " and not is_number(title.strip()) for title in titles
    )
    if not is_aligned or not any(is_number(cell[0]) for cell in cells[1:]):
        return None
    names = ["index", *map(str.strip, titles)]
    return None if any(map(WIDE_GAP.search, names)) else Layout(names, " ", has_index=True)


def _names_its_cells(row: str) -> bool:
    """A line such as "node,3,bytes,70" needs no header, so a sentence above it is none."""
    pairs = split_pairs(row.strip())
    return bool(pairs) and labels.is_key_word(pairs[0][0]) and pairs[0][1].isdecimal()


def find_layout(headers: Sequence[str], row: str, is_file: bool) -> Optional[Layout]:
    """Return how the row is split, if it is a row. The nearest header that fits names its cells."""
    if headers and (indexed := _find_indexed_layout(headers[-1], row)):
        return indexed
    for header in reversed(headers):
        for layout in _list_layouts(header):
            cells = layout.split(row)
            numbers = sum(map(is_number, cells))
            # The first kind of row in a trace may lack the last cell.
            is_short = is_file and numbers > 2 and cells[0][:1].isalpha()
            if len(layout.titles) - len(cells) not in (0, is_short) or not numbers:
                continue
            if len(cells) == 1 and (not is_file or any(mark in row for mark in "\t;,|")):
                continue
            if len(cells) == 1 < len(_split_words(row)) == len(_split_words(layout.titles[0])):
                continue  # "0 100" is two cells here, and no thousands
            # Two sentences may have as many words as each other.
            is_prose = layout.separator == " " and not (
                WIDE_GAP.search(header.strip()) and WIDE_GAP.search(row.strip())
            )
            if is_prose and _names_its_cells(row):
                continue
            if (
                not is_prose
                or numbers == len(cells)
                or numbers >= 2
                and (is_file or numbers == len(cells) - 1)
            ):
                return layout
    return _find_bare_layout(row, is_file)


def name_columns(size: int) -> list[str]:
    return [f"column {index}" for index in range(1, size + 1)]


def _find_bare_layout(row: str, is_file: bool) -> Optional[Layout]:
    """Among numbers, a file may have some words, and a printed row one before its separator."""
    separator = next((mark for mark in ";,|" if mark in row and "\t" not in row), " ")
    cells = _split_words(row) if separator == " " else _trim(SEPARATORS[separator](row))
    are_numbers = list(map(is_number, cells))
    if not any(are_numbers):
        return None
    if is_file:
        is_mixed = 2 * sum(are_numbers) > len(cells) and are_numbers[0]
        is_row = all(are_numbers[1:]) or is_mixed or sum(are_numbers) > 3 * are_numbers.count(False)
    else:
        is_row = all(are_numbers[1:]) and len(cells) > (1 if are_numbers[0] else 2)
        is_row &= are_numbers[0] or separator != " " and " " not in cells[0]
    return Layout(name_columns(len(cells)), separator, False) if is_row else None


def split_pairs(line: str) -> list[tuple[str, str]]:
    """Return the names and values of "rtt,1,type,Red", or nothing if it is no such line."""
    cells = _trim(SEPARATORS[next((mark for mark in SEPARATORS if mark in line), ",")](line))
    names, values = cells[::2], cells[1::2]
    are_names = all(name[:1].isalpha() and not is_number(name) for name in names)
    is_pairs = len(set(names)) == len(values) > 1 and are_names and any(map(is_number, values))
    return list(zip(names, values)) if is_pairs and len(cells) % 2 == 0 else []


def count_titles(header: str, row: str) -> Optional[tuple[int, int]]:
    """Return the numbers of titles and of cells, if the two lines have a separator in common."""
    for layout in _list_layouts(header):
        if layout.separator != " " and layout.separator in row:
            return len(layout.titles), len(layout.split(row))
    return None


def join_units(header: str, line: str) -> Optional[str]:
    """Return the header with the units in it, if the line below holds only those."""
    for layout in _list_layouts(header) if not any(map(str.isdigit, line)) else ():
        below = [cell.strip("()[]-") for cell in layout.split(line.lstrip("%# "))]
        if len(below) == len(layout.titles) and any(below):
            if all(units.is_known(unit) for unit in below if unit):
                titles = (
                    f"{title} ({unit})" if unit else title
                    for title, unit in zip(layout.titles, below)
                )
                return layout.separator.replace(" ", "  ").join(titles)
    return None
