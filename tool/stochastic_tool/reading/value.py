# SPDX-License-Identifier: GPL-2.0-only
"""A number as a reader found it, with everything that says what it is."""

import enum
import math
import re
from typing import Callable, NamedTuple, Optional

NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")

LARGEST = 1e300  # beyond it lies only what stands for no value, such as the largest double
MAX_REPEATS = 10_000  # values of one name in a run, unless --repeated reduces them
MAX_NAMES = 100_000  # in a run
MAX_LABELS = 1000  # of one value; each value of a line has all its labels
MAX_NESTING = 100  # of JSON and XML


class Kind(enum.IntEnum):
    LABELLED = enum.auto()
    FLOW = enum.auto()  # of FlowMonitor, and named by its addresses even if there is no other
    LOOSE = enum.auto()  # after a heading, to which it may not belong
    ODD = enum.auto()  # in a row that has a word where the others have a number
    GUESSED = enum.auto()  # in a row whose first numbers were taken for its label
    UNLABELLED = enum.auto()  # known by its position alone
    EVENT = enum.auto()  # of one packet
    KEY = enum.auto()  # a time or an id that labels other values
    GUESSED_KEY = enum.auto()
    PART = enum.auto()  # what --repeated gives for one label, beside the whole
    FORMER = enum.auto()  # what only the second release gave for a whole
    FORMER_PART = enum.auto()


class Position(NamedTuple):
    """Where a value lies in a series."""

    axis: str
    unit: str
    number: float

    def __str__(self) -> str:
        return f"{self.axis}={self.number:.12g}" + (f" {self.unit}" if self.unit else "")


class Former(NamedTuple):
    """How the second release knew a value, so that the name which it gave keeps working."""

    name: str
    labels: tuple[str, ...]
    position: Optional[Position]


class Value(NamedTuple):
    name: str
    text: str
    unit: str = ""
    labels: tuple[str, ...] = ()
    position: Optional[Position] = None
    kind: Kind = Kind.LABELLED
    spelling: str = ""  # the name that the first release gave it
    extent: tuple[int, ...] = ()  # the lengths of the lists whose indexes are in its name
    time: Optional[float] = None  # simulated seconds, also where they are not its position
    owner: tuple[str, ...] = ()  # the labels that say of which series over time it is a step
    former: Optional[Former] = None  # unless it is known as it was then


Wants = Callable[[str], bool]  # whether a metric of this name may have been asked for


def parse_number(text: str) -> float:
    """Return NaN unless the text is one finite number."""
    number = float(text) if NUMBER.fullmatch(text) else math.nan
    return number if abs(number) <= LARGEST else math.nan
