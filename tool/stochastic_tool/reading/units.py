# SPDX-License-Identifier: GPL-2.0-only
"""Units of time, rate and size, and conversion within each."""

import functools
import re
from fractions import Fraction
from typing import Optional

_SECONDS = {
    "fs": Fraction(1, 10**15),
    "ps": Fraction(1, 10**12),
    "ns": Fraction(1, 10**9),
    **dict.fromkeys(["us", "\xb5s", "\u03bcs", "usec"], Fraction(1, 10**6)),
    **dict.fromkeys(["ms", "msec"], Fraction(1, 1000)),
    **dict.fromkeys(["s", "sec", "second"], Fraction(1)),
    **dict.fromkeys(["min", "minute"], Fraction(60)),
    **dict.fromkeys(["h", "hour"], Fraction(3600)),
    "nanosecond": Fraction(1, 10**9),
    "microsecond": Fraction(1, 10**6),
    "millisecond": Fraction(1, 1000),
    "d": Fraction(86400),
    "y": Fraction(365 * 86400),
}
# As in ns-3's DataRate, K is 1000 and Ki is 1024.
_PREFIXES = {
    "": 1,
    "k": 10**3,
    "m": 10**6,
    "g": 10**9,
    "t": 10**12,
    "ki": 2**10,
    "mi": 2**20,
    "gi": 2**30,
    "ti": 2**40,
}
_DATA = re.compile(
    r"(?P<prefix>[kKmMgGT]i?)?(?P<base>[bB]its?|[bB]ytes?|b|B)" r"(?P<rate>ps|/s|/sec)?"
)
_OTHERS = re.compile(r"%|dB[mWi]?|[kMG]?Hz|[mk]?[WJVA]|[ck]?m|m/s|pps|(packets|pkts?)(/s)?")
# The plural of an acronym is one word, so that PDUs does not end in microseconds.
_WORDS = re.compile(r"[kKMG]?Bps|dBm?|[A-Z]+s?(?![a-z])|[A-Z]?[a-z]+|\d+")
_SUFFIXES = {
    **{unit.lower(): unit for unit in "ns us ms s bps kbps Mbps Gbps pps dB dBm MHz GHz".split()},
    **dict.fromkeys(["sec", "secs", "seconds"], "s"),
    **dict.fromkeys(["pct", "percent"], "%"),
    "msec": "ms",
}


@functools.lru_cache(maxsize=1024)
def measure(unit: str) -> Optional[tuple[str, Fraction]]:
    """Return what the unit measures, and its size in seconds, bits or bits a second."""
    word = unit.lower().removesuffix("s") if len(unit) > 3 else unit
    if word in _SECONDS:
        return "time", _SECONDS[word]
    if data := _DATA.fullmatch(unit):
        bits = 8 if data["base"] == "B" or "yte" in data["base"] else 1
        return (
            "rate" if data["rate"] else "size",
            Fraction(bits * _PREFIXES[(data["prefix"] or "").lower()]),
        )
    return None


def is_known(unit: str) -> bool:
    return bool(measure(unit) or _OTHERS.fullmatch(unit))


@functools.lru_cache(maxsize=1024)
def find_factor(unit: str, target: str) -> Optional[Fraction]:
    """Return what turns a number in one unit into the other, if anything does."""
    if unit == target:
        return Fraction(1)
    old, new = measure(unit), measure(target)
    if old and new:
        return old[1] / new[1] if old[0] == new[0] else None
    is_plural = len(unit) > 3 and unit.removesuffix("s") == target.removesuffix("s")  # 1 packet
    return Fraction(1) if is_plural else None


def convert(number: float, unit: str, target: str) -> Optional[float]:
    factor = find_factor(unit, target)
    return None if factor is None else number * factor.numerator / factor.denominator


@functools.lru_cache(maxsize=4096)
def infer(name: str) -> str:
    """Return the unit with which a name ends, as delay_ms, rateMbps or "DELAY (MS)", if any."""
    words = _WORDS.findall(name[-100:])
    if len(words) < 2 or not name.rstrip(")]").endswith(words[-1]):
        return ""
    before, last = map(str, words[-2:])
    unit = last if last[-3:] == "Bps" else _SUFFIXES.get(last.lower(), "")
    # These are rates, and no times: bytes_per_sec, pkts_s, speed (m/s).
    is_divisor = before.lower() == "per" or is_known(before.lower()) or before == "num"
    return "" if is_divisor or name.rstrip(")]")[: -len(last)].endswith("/") else unit


def drop_unit(name: str, unit: str) -> str:
    """Take the unit off the end of a name, as of rate_kbps, "rate in kbps" or "rate (in kbps)"."""
    if not infer(name) or not find_factor(infer(name), unit):
        return name
    words = name.rstrip(")]").removesuffix(_WORDS.findall(name[-100:])[-1])
    words = re.sub(r"(?:(?<![A-Za-z])in|(?<=[a-z])In)?[ _]*$", "", words).rstrip(" _-.,([")
    is_balanced = all(words.count(pair[0]) == words.count(pair[1]) for pair in ("()", "[]"))
    return words if words and is_balanced else name


def split_unit(title: str) -> tuple[str, str]:
    """Split "Delay (ms)" or "Delay [ms]" into the name and the unit."""
    found = re.fullmatch(r"(.*[^\s(\[])\s*[(\[]\s*([^()\[\]]+?)\s*[)\]]", title[:200])
    return (found[1], found[2]) if found and is_known(found[2]) else (title, "")
