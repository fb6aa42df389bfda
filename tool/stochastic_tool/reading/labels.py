# SPDX-License-Identifier: GPL-2.0-only
"""Tells the words that identify a value from the value itself."""

import functools
import math
import re
from typing import Container, Optional

from . import units
from .connections import FIRST_EPHEMERAL_PORT
from .value import NUMBER, Position, parse_number

# Keys are found by their values (keys.py). The second release took these words for keys whatever
# their values did, and the names that it gave depend on them, so the list is closed.
_THINGS = (
    "flow|node|sta|station|ue|enb|cell|link|user|client|server|source|sink|app|device|dev"
    "|interface|class|ap|imsi|rnti|lcid|src|dst"
)
ID_NAME = re.compile(
    rf"(?i:({_THINGS})[ _-]?(id|index)?|(\w+[ _-]?)?port|(.*[ _-])?id|index)" r"|.*[a-z]I[dD]"
)
TIME_NAME = re.compile(
    r"t|now|start|(at |sim(ulation)?[ _]?)?(time([ _]?(stamp|[mun]?s|sec))?|second)", re.I
)
SEQUENCE_NAME = re.compile(r"(\w+_)?(seq(uence)?[ _]?(no|num|number)?|uid)", re.I)
SUMMARY = re.compile(r"\b(all|totals?|sum|overall|summary|average|mean|aggregate|global)\b", re.I)
STATISTIC = re.compile(r"totals?|sum|overall|average|avg\.?|mean|median|sd|std\.?[ _]?(dev)?", re.I)
EXTREME = re.compile(r"(max|min)(imum|\.)?", re.I)
RUN_NAME = re.compile(r"(rng[ _]?)?(run|seed|replication|trial)[ _]?(no|number|id)?", re.I)
RUN_WORDS = re.compile(rf"(?<![a-z]){RUN_NAME.pattern}[ #:=_-]{{0,3}}(?P<number>\d+)", re.I)
# A heading that gives one thing a value: "Vehicle 2", "distance=10m" or "TCP: TcpCubic".
ASSIGNMENT = re.compile(r"([^\W\d][\w ./()-]*?)(?: ?[:=] ?[\w.:+-]+(?: \S+)?| #?\d+):?")

_IPV4 = r"\b\d{1,3}(?:\.\d{1,3}){3}\b"
_IPV6_OR_MAC = r"\b[0-9a-f]{1,4}(?:(?::[0-9a-f]{1,4}){5,7}|(?::[0-9a-f]{1,4}){0,6}::[0-9a-f:]*)\b"
ADDRESS = re.compile(rf"{_IPV4}|{_IPV6_OR_MAC}")
NUMBERED_THING = re.compile(rf"\b(?:{_THINGS})[ _]?(?:id)?[ #:=]{{0,3}}\d+\b", re.I)
FLOW_NUMBER = re.compile(r"\bflow[ _]?(?:id)?[ #:=]{0,3}\d+\b[:,]?", re.I)
PORT = re.compile(r"(?:(?<=[\d\]])[:/]|,? ?\b(?:\w+ ?)?port[ :=]{1,3})(\d{5})\b", re.I)

_STAMP = rf"(?P<number>{NUMBER.pattern})"
_UNIT = r"(?P<unit>[mun]?s|min|seconds)"
TIME_STAMPS = [
    re.compile(form)
    for form in (
        rf"^{_STAMP}{_UNIT}\b[:,]?(?=\s)",  # +1.5s, as NS_LOG writes it
        rf"^{_STAMP} ?{_UNIT}?(:(?=\s+([^\W\d]|$))|\t)",
        rf"^\[\s*(?=\d+\.){_STAMP}(?P<unit>)\]",
        rf"[(\[]\s*{_STAMP} ?{_UNIT}[)\]](?=:?\s*[^\s:]|(?<=\]))",  # at the end, it is a setting
        rf"\b[Aa]t (time:? )?{_STAMP} ?{_UNIT}\b,?",
        rf"^[Aa]t (time:? )?{_STAMP}(?P<unit>)[:,]?(?=\s)",
    )
]


@functools.lru_cache(maxsize=16)
def make_position(axis: str, text: str, unit: str) -> Optional[Position]:
    """Times are put in seconds, since ns-3 changes their unit as they grow."""
    number = parse_number(text)
    if number != number:
        return None
    seconds = units.convert(number, unit, "s")
    return (
        Position(axis, unit, number)
        if seconds is None
        else Position(axis, "s", float(f"{seconds:.12g}"))
    )


def find_seconds(text: str, unit: str) -> Optional[float]:
    """A time without a unit is in seconds."""
    seconds = units.convert(parse_number(text), unit, "s") if unit else parse_number(text)
    if seconds is None or not math.isfinite(seconds):
        return None
    return float(f"{seconds:.12g}") if unit else seconds


@functools.lru_cache(maxsize=4096)
def is_time(name: str) -> bool:
    bare = name.rpartition("(")[0].strip() if units.infer(name) and "(" in name else name
    return bool(TIME_NAME.fullmatch(units.split_unit(bare)[0]))


@functools.lru_cache(maxsize=4096)
def is_run_name(name: str) -> bool:
    """Also behind a prompt or other words, as in "> rngRun" and "Using seed"."""
    words = name.replace(".", " ").split()
    return any(RUN_NAME.fullmatch(" ".join(words[-size:]).lstrip("->#*")) for size in (1, 2))


@functools.lru_cache(maxsize=4096)
def is_key_word(name: str) -> bool:
    """Tell whether it names a key whatever its values do."""
    word = name.rpartition(".")[2]
    return bool(ID_NAME.fullmatch(word) or SEQUENCE_NAME.fullmatch(word))


def is_summary_word(cell: str) -> bool:
    word = cell.strip(" :*")
    return bool(STATISTIC.fullmatch(word) or SUMMARY.match(word) or EXTREME.fullmatch(word))


def _is_run(found: "re.Match[str]", run: int) -> bool:
    return len(found["number"]) < 20 and int(found["number"]) == run


def _outline_place(found: "re.Match[str]") -> str:
    before, after = found.string[: found.start("number")], found.string[found.end() :]
    return re.sub(r"\d+", "#", f"{before}\n{after}")


def list_counters(text: str, run: int) -> set[str]:
    """Return the places where a number after "run" or "seed" is the program's own count."""
    return {_outline_place(found) for found in RUN_WORDS.finditer(text) if not _is_run(found, run)}


def mask_run(text: str, run: int, counters: Container[str]) -> str:
    """Make "Results of run 7" the same in every run, unless it is 7 there by coincidence."""

    def mask(found: "re.Match[str]") -> str:
        is_ours = _is_run(found, run) and _outline_place(found) not in counters
        return found[0][: found.start("number") - found.start()] + "N" if is_ours else found[0]

    return RUN_WORDS.sub(mask, text)


def split_time_stamp(text: str) -> tuple[Optional[Position], str]:
    """Return the time at which the text was printed, if it says so, and the rest."""
    if re.search(r"\d", text):
        for form in TIME_STAMPS:
            if stamp := form.search(text):
                rest = f"{text[:stamp.start()].rstrip()} {text[stamp.end():].lstrip()}".strip()
                return make_position("t", stamp["number"], stamp["unit"] or ""), rest
    return None, text


@functools.lru_cache(maxsize=4096)
def is_route(label: str) -> bool:
    return "->" in label or "\u2192" in label or len(ADDRESS.findall(label)) > 1


@functools.lru_cache(maxsize=4096)
def is_entity(label: str) -> bool:
    """Tell whether it names a flow, a node or the like."""
    return bool(is_route(label) or ADDRESS.search(label) or NUMBERED_THING.search(label))


@functools.lru_cache(maxsize=4096)
def is_identifier(label: str) -> bool:
    """Tell whether it says whose a value is, unlike a line of a log."""
    return is_entity(label) or bool(ASSIGNMENT.fullmatch(label))


def drop_order(text: str) -> str:
    """Remove a flow's number and ephemeral ports, which follow the order of the first packets."""
    text = PORT.sub(lambda port: "" if int(port[1]) >= FIRST_EPHEMERAL_PORT else port[0], text)
    return " ".join(FLOW_NUMBER.sub("", text).split())


def _strip(text: str) -> str:
    text = " ".join(text.split()).strip(" -=*#%_~:;,.|")
    is_wrapped = text[:1] + text[-1:] in ("()", "[]") and text.count(text[0]) == 1
    return text[1:-1].strip() if is_wrapped else text


@functools.lru_cache(maxsize=4096)
def tidy(labels: tuple[str, ...]) -> tuple[str, ...]:
    """Return labels that are the same in every run, without their decoration."""
    if is_route(" ".join(labels)):
        labels = tuple(map(drop_order, labels))
    return tuple(filter(None, map(_strip, labels)))
