# SPDX-License-Identifier: GPL-2.0-only
"""Scans a line of text for names and their numbers."""

import re
from typing import Iterator, NamedTuple, Optional

from . import labels, units
from .quantity import Quantity, scan_quantity, scan_unit, skip_spaces
from .value import NUMBER, Kind, Value

MAX_NAME = 200  # characters
SEPARATOR = re.compile(r"[=:]")
WORD = re.compile(r"[^\W\d][\w./-]*")
BEFORE_WORD = re.compile(r"[\s,;(\[]")
TEXT_PAIR = re.compile(r"\b[^\W\d]\w{0,40}(?:=|: )[^\W\d][\w.:/-]*")
SLASHED_NAMES = re.compile(r"\b[^\W\d]\w*(?:/[^\W\d]\w*)+")
SLASHED_NUMBERS = re.compile(rf"{NUMBER.pattern}(?:\s*/\s*{NUMBER.pattern})+")
CLAUSE = re.compile(rf"\s*({NUMBER.pattern})(%?) ([^\W\d]+(?: [^\W\d]+){{0,2}})")


class Pair(NamedTuple):
    name: str
    quantity: Quantity
    start: int
    spelling: str


class Line(NamedTuple):
    values: list[Value]  # without the labels of the line
    labels: tuple[str, ...]

    @property
    def is_heading(self) -> bool:
        return all(value.kind == Kind.KEY for value in self.values)


def _clean(name: str) -> str:
    return " ".join(name.split()).strip("\"'")


def _take_words(text: str, most: int) -> str:
    """Return the last words of the text, as far back as they have single spaces between them."""
    words: list[str] = []
    while len(words) < most and WORD.fullmatch(word := BEFORE_WORD.split(text)[-1]):
        words.insert(0, word)
        text = text[: -len(word)]
        if not text.endswith(" "):
            break
        text = text[:-1]
    return " ".join(words)


def _scan_pairs(line: str) -> Iterator[Pair]:
    """A name is one word before =, and up to eight before a colon."""
    done = 0
    for separator in SEPARATOR.finditer(line):
        at, is_colon = separator.start(), separator[0] == ":"
        if at < done or is_colon and not line[at + 1 : at + 2].isspace():
            continue
        if quantity := scan_quantity(line, at + 1):
            start = max(done, at - MAX_NAME)
            before = line[start:at].rstrip()
            if name := _take_words(before, 8 if is_colon else 1):
                yield Pair(name, quantity, start + len(before) - len(name), name)
                done = quantity.end


def _scan_slashed(head: str, line: str, start: int) -> list[Value]:
    """Read "rtt min/max = 1/3 ms" as "rtt min" and "rtt max"."""
    names = SLASHED_NAMES.search(head)
    numbers = SLASHED_NUMBERS.match(line, skip_spaces(line, start))
    if not names or not numbers or names[0].count("/") != numbers[0].count("/"):
        return []
    unit, end = scan_unit(line, numbers.end())
    return [
        Value(_clean(head[: names.start()] + name + head[names.end() :]), text.strip(), unit)
        for name, text in zip(names[0].split("/"), numbers[0].split("/"))
        if not line[end:].strip(" .,;")
    ]


def _scan_clauses(line: str) -> list[Value]:
    """Read "9 packets transmitted, 8 received, 11% packet loss"."""
    clauses = [clause for part in line.split(",") if (clause := CLAUSE.fullmatch(part))]
    return [Value(clause[3], clause[1], clause[2]) for clause in clauses if len(clauses) > 1]


def _read_sole(line: str, separator: int, pairs: list[Pair]) -> Optional[Line]:
    """Read a line with one separator, all text before which is the name."""
    head = line[:separator]
    if not head.strip() or len(head) > MAX_NAME:
        return None
    time, name = labels.split_time_stamp(head)
    name = _clean(labels.drop_order(name) if labels.is_route(name) else name) or _clean(head)
    quantity = scan_quantity(line, separator + 1)
    if not quantity:
        return Line(
            [value._replace(position=time) for value in _scan_slashed(name, line, separator + 1)],
            (),
        )
    is_whole = line[quantity.end :] in ("", ".", ",", ";")
    if not is_whole and (
        not line[separator + 1].isspace() or labels.is_entity(line[quantity.end :])
    ):
        return None
    spelling = _clean(head) if is_whole else pairs[0].spelling if pairs else ""
    is_id = _is_id(name, quantity)
    return Line(
        [
            Value(
                name,
                quantity.text,
                quantity.unit or units.split_unit(name)[1],
                position=time,
                kind=Kind.KEY if is_id else Kind.LABELLED,
                spelling=spelling,
            )
        ],
        (line,) if is_id else (),
    )


def _is_id(name: str, quantity: Quantity) -> bool:
    return (
        quantity.text.isdecimal()
        and not units.is_known(quantity.unit)
        and bool(labels.ID_NAME.fullmatch(name))
    )


def _list_labels(text: str) -> list[str]:
    """Text after the first number is mostly a remark, which may change from run to run."""
    return [text] if labels.is_entity(text) else TEXT_PAIR.findall(text)


def _read_several(line: str, pairs: list[Pair]) -> Line:
    head = line[: pairs[0].start][-MAX_NAME:]
    is_bare_time = NUMBER.fullmatch(head.rstrip())  # as in "1.5 size=3"
    time, head = labels.split_time_stamp(f"{head.rstrip()}\t" if is_bare_time else head)
    found = [head]
    is_event = any(labels.SEQUENCE_NAME.fullmatch(pair.name) for pair in pairs)
    has_results = not all(
        _is_id(pair.name, pair.quantity) or labels.TIME_NAME.fullmatch(pair.name) for pair in pairs
    )
    values: list[Value] = []
    for pair, end in zip(pairs, [*(pair.start for pair in pairs[1:]), len(line)]):
        name, quantity, kind = pair.name, pair.quantity, Kind.EVENT if is_event else Kind.LABELLED
        is_first = all(value.kind == Kind.KEY for value in values)
        if _is_id(name, quantity):
            found.append(f"{name}={quantity.text}")
            kind, quantity = Kind.KEY, quantity._replace(unit="")
        elif labels.SEQUENCE_NAME.fullmatch(name):
            kind = Kind.KEY
        elif (
            not time
            and not is_event
            and has_results
            and labels.TIME_NAME.fullmatch(name)
            and (is_first or name == "t" or line[: pair.start].endswith("at "))
        ):
            time, kind = labels.make_position(name, quantity.text, quantity.unit), Kind.KEY
        values.append(Value(name, quantity.text, quantity.unit, kind=kind, spelling=pair.spelling))
        found += _list_labels(line[quantity.end : end][:MAX_NAME])
    return Line(
        [value._replace(position=time) for value in values],
        tuple(label for label in found if label),
    )


def scan_line(line: str) -> Line:
    """The line has no white space at its ends."""
    first = SEPARATOR.search(line)
    if not first:
        return Line(_scan_clauses(line) if "," in line and line[0].isdigit() else [], ())
    pairs = list(_scan_pairs(line))
    if not SEPARATOR.search(line, first.end()) and (sole := _read_sole(line, first.start(), pairs)):
        return sole
    if pairs:
        return _read_several(line, pairs)
    # As in "Flow (a:9 -> b:9) delay (ms): 4", where no word touches the last separator.
    last = max(line.rfind("="), line.rfind(": "))
    sole = _read_sole(line, last, []) if last > first.start() else None
    return sole or Line([], ())
