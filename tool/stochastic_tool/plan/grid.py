# SPDX-License-Identifier: GPL-2.0-only
"""The points of a sweep, from --vary and --points."""

import csv
import hashlib
import itertools
import math
import re
import unicodedata
from decimal import Decimal
from pathlib import Path
from typing import Mapping, Optional, Sequence
from urllib.parse import quote

from .. import ToolError
from ..support.lines import read_lines

MAX_POINTS = 10_000
MAX_NAME = 120  # of a point's folder; file systems allow 255 bytes
NAME = re.compile(r"[^\W\d][\w:.$/<>-]*|/[][\w:.$/*|<>-]+")
RANGE = re.compile(r"({0})\.\.({0})(?::({0}))?([A-Za-z%/]*)".format(r"[-+]?\d+(?:\.\d+)?"))
GROUPED = re.compile(r"\d{1,3}(,\d{3})+(\.\d+)?")  # or a list, if its whole column has commas
DECIMAL = re.compile(r"[-+]?[0-9]{1,20}(\.[0-9]{0,20})?([eE][-+]?[0-9]{1,2})?")

Parameters = dict[str, str]


def check_name(name: str, place: str) -> str:
    name = name.strip().removeprefix("--")
    if not NAME.fullmatch(name):
        raise ToolError(f"{place}: {name!r} is not the name of an option")
    return name


def _refuse_size(size: int) -> ToolError:
    return ToolError(f"the sweep would have {size} points, and the limit is {MAX_POINTS}")


def _expand(item: str, place: str) -> list[str]:
    """Turn 10..30:10 into 10, 20, 30, and 1..2ms into 1ms, 2ms."""
    if not (found := RANGE.fullmatch(item)):
        if re.fullmatch(r"[-+]?\d[\w.+-]*\.\.[\w.+:-]*", item):
            raise ToolError(f"{place}: write a range as FIRST..LAST:STEP, such as 10..50:10")
        return [item]
    first, last, step = Decimal(found[1]), Decimal(found[2]), Decimal(found[3] or 1)
    if not step or (last - first) / step < 0:
        raise ToolError(f"{place}: steps of {step} never lead from {first} to {last}")
    size = int((last - first) / step) + 1
    if size > MAX_POINTS:
        raise _refuse_size(size)
    return [f"{(first + index * step).normalize():f}{found[4]}" for index in range(size)]


def _split_values(text: str) -> list[str]:
    """Split at commas, except within double quotes at the start of a value."""
    items = re.findall(r'\s*("(?:[^"]|"")*"\s*|[^,]*)(?:,|$)', text)
    return [item.strip() for item in (items if text.rstrip().endswith(",") else items[:-1])]


def parse_vary(text: str) -> list[Parameters]:
    place = f"--vary {text}"
    name, equals, listed = text.partition("=")
    if not equals or not listed.strip():
        raise ToolError(f"{place}: no values; write NAME=VALUES, such as nodes=10,20")
    name = check_name(name, place)
    values: list[str] = []
    for item in _split_values(listed):
        if not item:
            raise ToolError(f'{place}: a value is empty; write "" if that is meant')
        is_quoted = len(item) > 1 and item[0] == item[-1] == '"'
        values += (
            [item[1:-1].replace('""', '"')]
            if is_quoted
            else _expand(_use_plain_digits(item), place)
        )
    seen = set()
    for value in values:
        if value in seen:
            raise ToolError(f"{place}: the value {value} is repeated")
        seen.add(value)
    return [{name: value} for value in values]


def _use_plain_digits(value: str) -> str:
    """Turn full-width digits, which ns-3 reads as 0, into ASCII."""
    plain = unicodedata.normalize("NFKC", value)
    is_wide = any(each.isdecimal() and not each.isascii() for each in value)
    return plain if is_wide and DECIMAL.match(plain) else value


def _write_whole(value: str) -> Optional[str]:
    """Return 12000 for 1.20E+04, of which an integer option would take only the 1."""
    if not DECIMAL.fullmatch(value) or Decimal(value) != int(Decimal(value)):
        return None
    return value if value.lstrip("+-").isdecimal() else str(int(Decimal(value)))


def _restore_whole_numbers(points: list[Parameters]) -> list[Parameters]:
    """A spreadsheet formats a column as it likes. One that has a fraction is no integer's."""
    for name in points[0]:
        if all(wholes := [_write_whole(point[name]) for point in points]):
            for point, whole in zip(points, wholes):
                point[name] = str(whole)
    return points


def _count_titles(rows: Sequence[list[str]]) -> int:
    """A title has fewer cells than the header, or is a sentence above a header and numbers."""
    width = sum(map(bool, rows[-1]))
    for index, row in enumerate(rows[: min(10, len(rows) - 1)]):
        cells = [cell.removeprefix("--") for cell in row if cell]
        is_above_numbers = len(rows) > index + 2 and DECIMAL.match(rows[index + 2][0])
        if len(cells) >= width and not (
            is_above_numbers
            and NAME.fullmatch(rows[index + 1][0])
            and not all(map(NAME.fullmatch, cells))
        ):
            return index
    return 0


def _is_header(line: str) -> bool:
    cells = [cell.strip(' "') for cell in re.split("[\t;,]", line.rstrip("\t;, "))]
    return len(cells) > 1 and all(NAME.fullmatch(cell.removeprefix("--")) for cell in cells)


def _read_rows(path: Path) -> tuple[str, list[tuple[int, list[str]]]]:
    """Return the separator, and each row that holds something with the number of its line."""
    with open(path, "rb") as file:
        lines = list(itertools.islice(read_lines(file, str(path), is_strict=True), 10 * MAX_POINTS))
    first = next((line for line in lines if line.strip() and line[0] != "#"), "")
    if declared := re.fullmatch(r'"?sep=(.)"?', first.strip(" ")):
        lines[lines.index(first)] = ""
    # A title above the header may have no separator, or a comma of its own.
    top = [line for line in lines if line.strip() and line[0] != "#"][:10]
    header = next((line for line in top if _is_header(line)), first)
    separator = declared[1] if declared else next((c for c in "\t;," if c in header), ",")
    reader = csv.reader(
        ("\n" if line.startswith("#") else line + "\n" for line in lines),
        delimiter=separator,
        skipinitialspace=True,
        strict=True,
    )
    try:
        rows = [
            (reader.line_num, [_use_plain_digits(cell.strip()) for cell in row]) for row in reader
        ]
    except csv.Error as error:
        raise ToolError(f"{path}, line {reader.line_num}: bad quoting ({error})") from None
    return separator, [(number, row) for number, row in rows if any(row)]


def read_points(path: Path) -> list[Parameters]:
    separator, rows = _read_rows(path)
    if len(rows) < 2:
        raise ToolError(f"{path}: no points; give a line of names, then a line for each point")
    (number, header), *rows = rows[_count_titles([row for _, row in rows]) :]
    while not header[-1]:  # spreadsheets save the empty columns that were once used
        header.pop()
    names = [check_name(name, f"{path}, line {number}") for name in header]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ToolError(f"{path}, line {number}: the name {repeated[0]} is repeated")
    lines: dict[tuple[str, ...], int] = {}
    for number, row in rows:
        place, values = f"{path}, line {number}", tuple(row[: len(names)])
        if len(values) < len(names) or any(row[len(names) :]):
            raise ToolError(f"{place}: {len(row)} values for {len(names)} names")
        for name, value in zip(names, values):
            if not value:
                raise ToolError(f"{place}: no value for {name}")
            # ns-3 would read 0,5 as 0, and say nothing.
            if separator != "," and re.fullmatch(r"[-+]?[\d.]+,\d+([eE][-+]?\d+)?", value):
                raise ToolError(f"{place}: {value} has a decimal comma; save it with a point")
            if GROUPED.fullmatch(value) and any(
                "," not in "".join(other[names.index(name) :][:1]) for _, other in rows
            ):
                raise ToolError(f"{place}: ns-3 would read {value} only up to the comma")
        if lines.setdefault(values, number) != number:
            raise ToolError(f"{place}: the same point as line {lines[values]}")
    points = _restore_whole_numbers([dict(zip(names, values)) for values in lines])
    if len(set(map(name_point, points))) < len(points):
        raise ToolError(f"{path}: two lines give the same point, with a number in two spellings")
    return points


def cross(factors: Sequence[list[Parameters]]) -> list[Parameters]:
    """Return every combination of one entry from each list."""
    if not factors:
        raise ToolError("nothing to vary; give --vary NAME=VALUES or --points FILE")
    names = [name for factor in factors for name in factor[0]]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ToolError(f"the name {repeated[0]} is repeated; give all its values in one list")
    if (size := math.prod(map(len, factors))) > MAX_POINTS:
        raise _refuse_size(size)
    return [
        {name: value for part in parts for name, value in part.items()}
        for parts in itertools.product(*factors)
    ]


def parse_baseline(text: Optional[str], points: Sequence[Parameters]) -> Optional[tuple[str, str]]:
    if text is None:
        return None
    name, _, value = text.removeprefix("--").partition("=")
    if name not in points[0]:
        raise ToolError(
            f"--baseline {text}: {name} is not varied; the parameters are "
            f"{', '.join(points[0])}"
        )
    values = list(dict.fromkeys(point[name] for point in points))
    value = value if value in values else _write_whole(value) or value
    if value not in values:
        raise ToolError(f"--baseline {text}: the values of {name} are {', '.join(values[:20])}")
    known = {name_point(point) for point in points}
    if not any(
        point[name] != value and name_point({**point, name: value}) in known for point in points
    ):
        raise ToolError(f"--baseline {text}: no two points differ in {name} alone")
    return name, value


def name_point(parameters: Mapping[str, str]) -> str:
    """Return the name of a point's folder, whatever the order of its parameters."""

    def escape(text: str) -> str:
        return quote(text, safe="+:", errors="surrogateescape")

    name = ",".join(f"{escape(key)}={escape(value)}" for key, value in sorted(parameters.items()))
    if len(name) <= MAX_NAME:
        return name
    return f"{name[:MAX_NAME - 17]}~{hashlib.sha256(name.encode()).hexdigest()[:16]}"
