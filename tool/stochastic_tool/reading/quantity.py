# SPDX-License-Identifier: GPL-2.0-only
"""Scans one number with its unit."""

import functools
import re
from typing import NamedTuple, Optional

from . import units
from .value import NUMBER

# Also what only looks like a number, so that 1,5 is reported and never read as 1.
_GROUPED = r"\d+(?:[,'_ ]\d+)*(?:\.\d*(?:,\d+)*)?"
NUMBER_LIKE = re.compile(
    rf"[-+]?(?:(?:{_GROUPED}|\.\d+)(?:e[-+]?\d+)?|nan\b|inf(?:inity)?\b)", re.I
)
UNIT = re.compile(r"(?:[^\W\d_]|[%\xb0])(?:[^\W\d]|[/%]|\^-?\d)*")
ERROR_BAR = re.compile(rf"\s*(?:\xb1|\+/?-)\s*{NUMBER.pattern}")
BRACKETED = re.compile(r"\s*[(\[]([^\s()\[\]]+)[)\]]")
NAME_AHEAD = re.compile(r"[\w.-]*\s*[=:]")
NUMBER_AHEAD = re.compile(r"\s+[-/]?\s*(?=\d)")
BOUNDARY = re.compile(r"[.,;)\]]*(?:\s|$)|[,;][^\W\d]")
BETWEEN_ITEMS = re.compile(r"\s*[,;|]\s+")
AFTER_ITEM = re.compile(r"\s*(?:[,;|.)\]]|$)|\s+[^\W\d][\w.-]*\s*[=:]")
SPACES = re.compile(r"\s*")
NOT_UNITS = {"and", "at", "by", "for", "from", "in", "of", "on", "out", "over", "to", "with"}


class Quantity(NamedTuple):
    text: str
    unit: str
    end: int


def skip_spaces(line: str, start: int) -> int:
    spaces = SPACES.match(line, start)
    assert spaces
    return spaces.end()


def scan_unit(line: str, start: int) -> tuple[str, int]:
    """Return the unit after a number, which may be empty, and where it ends."""
    if (bracketed := BRACKETED.match(line, start)) and units.is_known(bracketed[1]):
        return bracketed[1], bracketed.end()
    word = UNIT.match(line, skip_spaces(line, start))
    if (
        not word
        or word.start() > start
        and (NAME_AHEAD.match(line, word.end()) or not BOUNDARY.match(line, word.end()))
    ):
        return "", start
    return "" if word[0] in NOT_UNITS else word[0], word.end()


def scan_quantity(line: str, start: int) -> Optional[Quantity]:
    """Return None for an address, a date, a ratio, and whatever else only begins like a number."""
    start = skip_spaces(line, start)
    if (quote := line[start : start + 1]) in ('"', "'"):
        end = line.find(quote, start + 1, start + 100)
        inner = parse_quantity(line[start + 1 : end]) if end > 0 else None
        return inner and inner._replace(end=end + 1)
    number = NUMBER_LIKE.match(line, start)
    if not number or line.startswith(("0x", "0X"), start):
        return None
    error_bar = ERROR_BAR.match(line, number.end())
    unit, end = scan_unit(line, error_bar.end() if error_bar else number.end())
    if not BOUNDARY.match(line, end):
        return None
    if (ahead := NUMBER_AHEAD.match(line, end)) and (second := NUMBER.match(line, ahead.end())):
        if end == number.end():
            return None  # 3 / 4
        if unit and units.find_factor(scan_unit(line, second.end())[0], unit):
            return Quantity(line[start : second.end()], unit, second.end())  # 1 h 30 min
    return Quantity(number[0], unit, end)


def extend_to_list(line: str, start: int, first: Quantity) -> Quantity:
    """Take in the like numbers that follow without a name, since "1.5, 2, 4" does not mean 1.5."""
    end = first.end
    while (gap := BETWEEN_ITEMS.match(line, end)) and (item := scan_quantity(line, gap.end())):
        if first.unit:
            is_like = item.unit == first.unit or bool(units.find_factor(item.unit, first.unit))
        else:  # the unit of all may stand behind the last
            is_like = not item.unit or item.unit != "%" and units.is_known(item.unit)
        if not is_like or not AFTER_ITEM.match(line, item.end):
            break
        end = item.end
    return first if end == first.end else Quantity(line[start:end].strip(), first.unit, end)


def is_list(text: str) -> bool:
    first = scan_quantity(text, 0)
    return first is not None and first.end < extend_to_list(text, 0, first).end == len(text)


@functools.lru_cache(maxsize=256)
def parse_quantity(text: str) -> Optional[Quantity]:
    """Like scan_quantity, for a text that holds nothing else."""
    text = text.strip()
    if NUMBER.fullmatch(text):
        return Quantity(text, "", len(text))
    quantity = None if text[:1] in "\"'" else scan_quantity(text, 0)
    return quantity if quantity and quantity.end == len(text) else None
