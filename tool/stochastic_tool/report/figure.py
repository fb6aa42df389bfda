# SPDX-License-Identifier: GPL-2.0-only
"""A figure, as it is handed to gnuplot. Its numbers are in the units in which they were read."""

import enum
from dataclasses import dataclass, field
from typing import NamedTuple, Optional

WIDTH = 252  # points: one column of a paper
PLOT_WIDTH = 195  # about what the axis titles leave of it


class Style(enum.Enum):
    LINES = enum.auto()
    DOTS = enum.auto()
    BARS = enum.auto()
    BOXES = enum.auto()
    BANDS = enum.auto()
    STEPS = enum.auto()
    HEAT = enum.auto()


class Look(NamedTuple):
    colour: int
    mark: int  # gnuplot's pointtype
    dash: str


# Okabe and Ito's colours, in an order that keeps neighbours apart in grey. Marks and dashes do too.
COLOURS = (0x0072B2, 0xE69F00, 0x000000, 0xCC79A7, 0x009E73, 0x56B4E9, 0xD55E00)
MARKS = (7, 5, 8, 13, 10, 6, 4, 9, 12, 11, 14)
DASHES = ("solid", "(9,4)", "(2,3)", "(9,3,2,3)", "(5,5)")


def choose_look(number: int) -> Look:
    return Look(
        COLOURS[number % len(COLOURS)], MARKS[number % len(MARKS)], DASHES[number % len(DASHES)]
    )


class Box(NamedTuple):
    first_quartile: float
    median: float
    third_quartile: float
    outliers: tuple[float, ...]


class Mark(NamedTuple):
    x: float
    y: Optional[float]  # None where a line has a gap
    low: Optional[float] = None  # of an interval, or of a box's whiskers
    high: Optional[float] = None
    half_width: Optional[float] = None
    box: Optional[Box] = None
    look: Optional[Look] = None  # if not that of its line
    lack: str = ""  # why there is no y: one of LACKS
    row: float = 0  # in a heat map
    text: str = ""  # likewise


# In the order of gnuplot's first marks, which no line has: a plus, a cross and a star.
NO_VALUE, FAILED, NOT_POSITIVE = LACKS = ("no value", "all runs failed", "0 or less")


@dataclass
class Line:
    key: str  # names its data, whatever else the study comes to hold
    title: str
    look: Look
    marks: list[Mark] = field(default_factory=list)


@dataclass
class Panel:
    key: str
    title: str
    lines: list[Line]  # every panel has all, though some may be empty


@dataclass
class Axis:
    title: str = ""
    factor: float = 1  # from the unit of the data to that of the title
    low: float = 0
    high: float = 1
    is_logarithmic: bool = False
    tics: dict[float, str] = field(default_factory=dict)  # none, for round numbers
    has_categories: bool = False
    zero: float = 0  # where a logarithmic axis shows 0, if it does
    gap: float = 0  # where it is broken for that


@dataclass
class Figure:
    name: str
    caption: str
    style: Style
    x: Axis
    y: Axis
    panels: list[Panel]
    colours: Optional[Axis] = None  # of a heat map
    is_difference: bool = False

    def list_marks(self) -> list[Mark]:
        return [mark for panel in self.panels for line in panel.lines for mark in line.marks]
