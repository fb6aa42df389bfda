# SPDX-License-Identifier: GPL-2.0-only
"""Reads named numbers out of what a program printed."""

import codecs
import json
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, NamedTuple, Optional, Sequence

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
# Also takes what only looks like a number, so that 1,5 is reported and never read as 1.
VALUE = (r"[-+]?(?:(?:\d+(?:[,'_ ]\d+)*(?:\.\d*(?:,\d+)*)?|\.\d+)(?:e[-+]?\d+)?"
         r"|nan\b|inf(?:inity)?\b)")
UNIT = r"(?!(?<=0)x)(?:[^\W\d_]|%)(?:[^\W\d]|[/%]|\^-?\d)*"  # 0xff is no 0 in the unit xff
WHOLE_LINE = re.compile(
    rf"""(?P<name>[^=:]*[^=:\s])\s*[=:]\s*(?P<quote>["']?)(?P<value>{VALUE})\s*(?P<unit>{UNIT})?"""
    r"(?P=quote)[.,;]?", re.IGNORECASE)
WORD = r"[^\W\d][\w./-]*"
PAIR = re.compile(
    rf"(?<![^\s,;(\[])(?P<name>{WORD}(?:(?: {WORD}){{1,7}}(?=\s*:))?)"  # several words before ":"
    rf"\s*(?:=|:(?=\s))\s*(?P<value>{VALUE})(?:\s*(?P<unit>{UNIT})(?![\w.-]*\s*[=:]))?"
    r"(?=[.,;)\]]*(?:\s|$)|[,;][^\W\d])"
    r"(?!\s+[-/]?\s*\d)",  # neither "3 / 4" nor "3 4" is 3
    re.IGNORECASE)
COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
TYPOGRAPHY = str.maketrans({"\u2212": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\ufeff": ""})


class Reading(NamedTuple):
    text: str
    unit: str = ""

    @property
    def value(self) -> Optional[float]:
        """None unless the text is one finite number."""
        if re.fullmatch(NUMBER, self.text, re.IGNORECASE) and math.isfinite(float(self.text)):
            return float(self.text)
        return None


Pairs = Iterator[tuple[str, Reading]]


def decode(data: bytes) -> str:
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if is_utf16 else "utf-8", errors="replace")
    return re.sub(r"\r\n?", "\n", COLOUR.sub("", text).translate(TYPOGRAPHY))


def _flatten(name: str, node: object) -> Pairs:
    if isinstance(node, Reading):
        yield name, node
    elif isinstance(node, str) and re.fullmatch(VALUE, node.strip(), re.IGNORECASE):
        yield name, Reading(node.strip())
    elif isinstance(node, (list, tuple)):  # an object is a tuple of pairs, to keep repeated keys
        for key, child in node if isinstance(node, tuple) else enumerate(node):
            yield from _flatten(f"{name}.{key}" if name else str(key), child)


def _read_line(line: str) -> Pairs:
    whole = WHOLE_LINE.fullmatch(line)
    for match in [whole] if whole else PAIR.finditer(line):
        name = " ".join(match["name"].split()).strip("\"'")
        yield name, Reading(match["value"], match["unit"] or "")


def _read_text(text: str) -> Pairs:
    """Read JSON wherever a line starts some, and pairs from the other lines."""
    decoder = json.JSONDecoder(object_pairs_hook=tuple, parse_float=Reading, parse_int=Reading,
                               parse_constant=Reading)
    end_of_json = 0
    for line in re.finditer(r"\S.*", text):
        if line.start() < end_of_json:
            continue
        if re.match(r'\{\s*("|$)|\[\s*(\{|$)', line[0]):
            try:
                document, end_of_json = decoder.raw_decode(text, line.start())
                yield from _flatten("", document)
                continue
            except (ValueError, RecursionError):
                pass
        if "=" in line[0] or ":" in line[0]:
            yield from _read_line(line[0].rstrip())


def _read_pattern(pattern: "re.Pattern[str]", text: str) -> Pairs:
    for match in pattern.finditer(text):
        groups = match.groupdict() or {"value": match[1]}
        if "name" in groups and "value" in groups:
            groups = {groups["name"] or "value": groups["value"]}
        yield from ((name, Reading(value.strip())) for name, value in groups.items() if value)


@dataclass(frozen=True)
class Reader:
    patterns: Sequence["re.Pattern[str]"] = ()
    repeated: str = "each"  # or first, or last: what to do when a name comes up again

    def read(self, *outputs: bytes) -> dict[str, Reading]:
        """Apply the patterns to all outputs. Without any, read the first that holds metrics."""
        found: dict[str, list[Reading]] = {}
        for text in map(decode, outputs):
            sources = [_read_pattern(pattern, text) for pattern in self.patterns]
            for source in sources or ([] if found else [_read_text(text)]):
                for name, reading in source:
                    found.setdefault(name, []).append(reading)
        if self.repeated != "each":
            chosen = 0 if self.repeated == "first" else -1
            return {name: seen[chosen] for name, seen in found.items()}
        return {f"{name}#{index}" if len(seen) > 1 else name: reading
                for name, seen in found.items() for index, reading in enumerate(seen, 1)}

    def read_run(self, directory: Path) -> dict[str, Reading]:
        return self.read((directory / "stdout").read_bytes(), (directory / "stderr").read_bytes())
