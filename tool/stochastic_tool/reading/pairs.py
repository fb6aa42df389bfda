# SPDX-License-Identifier: GPL-2.0-only
"""Scans a line of text for names and their numbers."""

import re
from typing import NamedTuple, Optional

from . import labels, units
from .quantity import (
    Quantity,
    extend_to_list,
    parse_quantity,
    scan_quantity,
    scan_unit,
    skip_spaces,
)
from .value import NUMBER, Former, Kind, Value

MAX_NAME = 200  # characters
MAX_WORDS = 8
ARROWS = ("->", "-->", "=>", "\u2192")
TIGHT_ARROW = re.compile(rf"\s*{NUMBER.pattern}(?:{'|'.join(ARROWS)})")
SEPARATOR = re.compile(r"[=:]")
WORD = re.compile(r"[^\W\d][\w./-]*")
BEFORE_WORD = re.compile(r"[\s,;(\[]")
QUALIFIER = re.compile(r"[(\[][\w.%/ -]{1,40}[)\]]")  # as in rx(port9) and queue[2]
OPERATIONS = re.compile(r"(?:^|(?<=[,;:(|] )|(?<=\())(?:[\w.]+ [-+*/\u00d7\u2212] )+$")
TEXT_PAIR = re.compile(r"\b[^\W\d]\w{0,40}(?:=|: )[^\W\d][\w.:/-]*")
SLASHED_NAMES = re.compile(r"\b[^\W\d]\w*(?:/[^\W\d]\w*)+")
SLASHED_NUMBERS = re.compile(rf"{NUMBER.pattern}(?:\s*/\s*{NUMBER.pattern})+")
CLAUSE = re.compile(rf"\s*({NUMBER.pattern})(%?) ([^\W\d]+(?: [^\W\d]+){{0,2}})")


class Pair(NamedTuple):
    name: str
    quantity: Quantity
    start: int
    spelling: str  # all that the releases took for its name; empty if they did not see it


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


def _take_operations(text: str, is_first: bool) -> str:
    """Return "sent - " of "sent - lost = 4". After a line's first word, a dash ends a label."""
    found = OPERATIONS.search(text)
    if not found or not any(map(str.isalpha, found[0])):
        return ""
    operands, operators = found[0].split()[::2], set(found[0].split()[1::2])
    is_label = is_first and not found.start() and operators == {"-"} and len(operands[0]) > 1
    return "" if is_label else found[0]


def _take_name(text: str, is_colon: bool, is_spaced: bool, is_first: bool) -> tuple[str, str]:
    """Return the name with which the text ends, and the part of it that the releases took."""
    if text.endswith((")", "]")):
        bare = text[: text.rfind("(" if text.endswith(")") else "[")].rstrip()
        words = _take_words(bare, MAX_WORDS)
        inner = text[len(bare) :]
        is_own = QUALIFIER.fullmatch(inner) or units.is_known(inner.strip(" ()[]"))
        return words + inner if words and is_own else "", ""
    words = _take_words(text, MAX_WORDS if is_colon or is_spaced else 1)
    if " " not in words or is_colon:
        return words, words
    spelling = words.rpartition(" ")[2]
    rest = text[: len(text) - len(words)]
    is_clause = not rest.strip() or rest.rstrip(" ")[-1] in ",;:|\t" or rest.endswith("  ")
    is_plain = labels.ID_NAME.fullmatch(spelling) or is_first and labels.is_time(spelling)
    return words if is_clause and not is_plain else spelling, spelling


def _is_name_start(line: str, quantity: Quantity) -> bool:
    """In "Tx = 9  Rx Packets = 8", Rx is no unit."""
    before = line[max(0, quantity.end - len(quantity.unit) - 2) : quantity.end - len(quantity.unit)]
    is_apart = before.isspace() or before.endswith("\t")
    is_word = before[-1:].isspace() and (
        is_apart or quantity.unit[1:].islower() and quantity.unit.istitle()
    )
    return bool(quantity.unit) and is_word and not units.is_known(quantity.unit)


def _complete(line: str, separator: int, name: str, quantity: Quantity) -> Quantity:
    """What follows an id or a time is no further one, but what it labels."""
    whole = extend_to_list(line, separator + 1, quantity)
    return (
        quantity if whole is quantity or _is_id(name, quantity) or labels.is_time(name) else whole
    )


def _scan_pairs(line: str, is_long: bool = False) -> list[Pair]:
    """A name is one word before =, but a whole clause before a colon or a spaced =."""
    pairs: list[Pair] = []
    for separator in SEPARATOR.finditer(line):
        at, is_colon = separator.start(), separator[0] == ":"
        last = pairs[-1].quantity if pairs else Quantity("", "", 0)
        if at < last.end or is_colon and not line[at + 1 : at + 2].isspace():
            continue
        if quantity := scan_quantity(line, at + 1):
            start = max(last.end, at - MAX_NAME)
            before = line[start:at].rstrip()
            name, spelling = _take_name(
                before, is_colon, is_long or line[at - 1] == " ", not pairs and not is_long
            )
            if name and not is_colon:
                term = max(name, _take_words(before, MAX_WORDS), key=len)
                if more := _take_operations(before[: -len(term)], not pairs):
                    name = more + term
            start += len(before) - len(name)
            is_clause = is_long or is_colon or line[at - 1] == " "
            if name and is_clause and start == last.end + 1 and _is_name_start(line, last):
                name, start = f"{last.unit} {name}", last.end - len(last.unit)
                pairs[-1] = pairs[-1]._replace(quantity=last._replace(unit="", end=start))
            if name:
                pairs.append(Pair(name, _complete(line, at, name, quantity), start, spelling))
    return pairs


def _list_pairs(line: str) -> list[Pair]:
    """In "Tx Packets=9, Rx Packets=8", the last words alone would be one name."""
    pairs = _scan_pairs(line)
    if len({pair.name for pair in pairs}) < len(pairs):
        pairs = _scan_pairs(line, is_long=True)
    return pairs if pairs[1:] else [pair for pair in pairs if pair.spelling]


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
        arrow = TIGHT_ARROW.match(line, separator + 1)
        new = parse_quantity(line[arrow.end() :].rstrip(".")) if arrow else None
        if new and units.is_known(new.unit):  # without a unit, "1->2" may be a link
            return Line([Value(name, new.text, new.unit, position=time)], ())
        return Line(
            [value._replace(position=time) for value in _scan_slashed(name, line, separator + 1)],
            (),
        )
    quantity = _complete(line, separator, name, quantity)
    is_id = _is_id(name, quantity)
    rest = line[quantity.end :].lstrip()
    if not is_id and rest.startswith(ARROWS):  # a change from an old value to a new one
        new = parse_quantity(rest.lstrip("-=>\u2192").rstrip("."))
        if new:
            return Line([Value(name, new.text, new.unit or quantity.unit, position=time)], ())
    is_whole = rest in ("", ".", ",", ";")
    if not is_whole and (not line[separator + 1].isspace() or labels.is_entity(rest)):
        return None
    unit = quantity.unit or units.split_unit(name)[1]
    spelling = _clean(head) if is_whole else pairs[0].spelling if pairs else ""
    kind = Kind.KEY if is_id else Kind.LABELLED
    value = Value(name, quantity.text, unit, position=time, kind=kind, spelling=spelling)
    return Line([value, *_read_share(value, rest)], (line,) if is_id else ())


def _read_share(value: Value, rest: str) -> list[Value]:
    """Read the percentage of "lost: 4 (1.5%)"."""
    inner, bracket, _ = rest.lstrip().removeprefix("(").partition(")")
    share = parse_quantity(inner) if bracket and "%" in inner and "(" in rest else None
    if not share or share.unit != "%" or value.kind == Kind.KEY:
        return []
    return [value._replace(name=f"{value.name} (%)", text=share.text, unit="%", spelling="")]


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
    seconds = time and time.number
    found = [head]
    is_event = any(labels.SEQUENCE_NAME.fullmatch(pair.name) for pair in pairs)
    has_results = not all(
        _is_id(pair.name, pair.quantity) or labels.is_time(pair.name) for pair in pairs
    )
    values: list[Value] = []
    for pair, end in zip(pairs, [*(pair.start for pair in pairs[1:]), len(line)]):
        name, quantity, kind = pair.name, pair.quantity, Kind.EVENT if is_event else Kind.LABELLED
        bare, unit = units.split_unit(name) if name[-1] in ")]" else (name, "")
        unit = quantity.unit or unit
        if _is_id(name, quantity):
            found.append(f"{name}={quantity.text}")
            kind, unit = Kind.KEY, ""
        elif labels.SEQUENCE_NAME.fullmatch(name):
            kind = Kind.KEY
        elif seconds is None and has_results and labels.is_time(name):
            is_first = all(value.kind == Kind.KEY for value in values)
            if is_first or name == "t" or line[: pair.start].endswith("at "):
                if not is_event:
                    time, kind, name = (
                        labels.make_position(bare, quantity.text, unit),
                        Kind.KEY,
                        bare,
                    )
                if not is_event or not values:
                    seconds = labels.find_seconds(quantity.text, unit or units.infer(name))
        value = Value(name, quantity.text, unit, kind=kind, spelling=pair.spelling)
        rest = line[quantity.end : end][:MAX_NAME]
        values += [value, *_read_share(value, rest)]
        found += _list_labels(rest)
    own = tuple(label for label in found if label)
    values = [value._replace(position=time, time=seconds) for value in values]
    if any(pair.spelling not in ("", pair.name) for pair in pairs):
        # To the second release, the words before the first name's last were a label.
        before = f"{head} {pairs[0].name.removesuffix(pairs[0].spelling)}"
        values = [
            each._replace(former=Former(each.spelling or each.name, (before, *found[1:]), time))
            for each in values
        ]
    return Line(values, own)


def scan_line(line: str) -> Line:
    """The line has no white space at its ends."""
    first = SEPARATOR.search(line)
    if not first:
        return Line(_scan_clauses(line) if "," in line and line[0].isdigit() else [], ())
    pairs = _list_pairs(line)
    if not SEPARATOR.search(line, first.end()) and (sole := _read_sole(line, first.start(), pairs)):
        return sole
    if any(pair.spelling for pair in pairs):
        return _read_several(line, pairs)
    # As in "Flow (a:9 -> b:9) delay (ms): 4", where no word touches the last separator.
    last = max(line.rfind("="), line.rfind(": "))
    sole = _read_sole(line, last, []) if last > first.start() else None
    if not pairs:
        return sole or Line([], ())
    several = _read_several(line, pairs)
    if sole and len(sole.values) == 1:  # the releases saw only this one
        old, own = sole.values[0], several.values[-1]
        former = Former(old.name, (), old.position)
        several.values[-1] = own._replace(spelling=old.spelling, former=former)
    return several
