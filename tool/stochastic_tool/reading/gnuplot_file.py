# SPDX-License-Identifier: GPL-2.0-only
"""Reads the data within a gnuplot script, as ns-3's Gnuplot class writes it."""

import re
from typing import Iterable, Iterator

from ..support.lines import UnreadableError
from . import labels, units
from .value import NUMBER, Kind, Position, Value, parse_number

COMMAND = re.compile(r"""\s*(set (terminal|term|output|title|[xy]label)\b|plot\s+["'])""")
AXIS = re.compile(r"""\s*set ([xy])label\s+(["'])(.*)\2""")
INLINE_SET = re.compile(r"""(["'])-\1[^"']*(?:(?<=title )(["'])(.*?)\2)?""")


def is_script(start: str) -> bool:
    lines = (line for line in start[:4096].split("\n") if line.strip() and line[0] != "#")
    return bool(COMMAND.match(next(lines, "")))


def read_gnuplot(blocks: Iterable[str], name: str) -> Iterator[Value]:
    """Each set gives a series of y over x. Error bars and surfaces are left out."""
    axes = {"x": ("x", ""), "y": ("y", "")}
    figure: tuple[str, ...] = ()
    titles: list[str] = []  # of the sets still to come
    has_data = False
    lines = (line for block in blocks for line in block[:-1].split("\n"))
    for number, line in enumerate(lines, 1):
        cells = line.split()
        if not cells or line.startswith("#"):
            continue
        if titles and cells == ["e"]:
            del titles[0]
        elif titles:
            if len(cells) < 2 or not NUMBER.fullmatch(cells[0]):
                raise UnreadableError(f"{name}, line {number}: expected x and y, or e")
            has_data = True
            is_time = labels.is_time(axes["x"][0]) or units.find_factor(axes["x"][1], "s")
            yield Value(
                axes["y"][0],
                cells[1],
                axes["y"][1],
                (*figure, titles[0]),
                Position(*axes["x"], parse_number(cells[0])),
                Kind.GUESSED,
                time=labels.find_seconds(cells[0], axes["x"][1]) if is_time else None,
                owner=(*figure, titles[0]),
            )
        elif axis := AXIS.match(line):
            axes[axis[1]] = units.split_unit(axis[3].strip() or axis[1])
        elif cells[:2] == ["set", "title"]:
            figure = (" ".join(cells[2:]).strip("\"'"),)
        elif cells[0] == "plot":
            found = [each[3] or "" for each in INLINE_SET.finditer(line)]
            titles = [
                title if title and found.count(title) == 1 else f"set {index}"
                for index, title in enumerate(found, 1)
            ]
    if titles:
        raise UnreadableError(f"{name}: it ends within a set of data, before the line e")
    if not has_data:
        raise UnreadableError(
            f"{name}: this gnuplot script holds no x and y; give its data file " "to --results"
        )
