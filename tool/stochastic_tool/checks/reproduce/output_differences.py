# SPDX-License-Identifier: GPL-2.0-only
"""Where the output of two runs differs, perhaps apart from what looks like an address or a date."""

import filecmp
import hashlib
import itertools
import os
import re
from typing import Iterator, Mapping, Optional

from ...support.text import Json

MAX_LINE = 1 << 20
SHOWN = 80  # characters of a line
NOTHING = re.compile(b"(?!)")
ADDRESS = re.compile(rb"\b0x[0-9a-f]{10,12}\b")  # as a pointer is printed
# The second and third are the fixed clock of preload/clock-watch.cc, in seconds and as a date.
ADDRESS_OR_DATE = re.compile(
    ADDRESS.pattern + rb"|\d\d?[:_-]\d\d[:_-]\d\d([.,]\d+)?"
    rb"|(?<![\d.])1\.?50\d{4}[\d.]*|201707\d\d[T_-]?\d+"
)


def _read_lines(path: str) -> Iterator[bytes]:
    with open(path, "rb") as file:
        while line := file.readline(MAX_LINE):
            yield line


def _quote(line: Optional[bytes], other: Optional[bytes]) -> Optional[str]:
    if line is None:
        return None
    common = sum(
        1 for _ in itertools.takewhile(lambda pair: pair[0] == pair[1], zip(line, other or b""))
    )
    start = max(0, common - SHOWN // 2) if len(line) > SHOWN else 0
    return line[start : start + SHOWN].decode(errors="replace").rstrip("\r\n")


def _hash_in_any_order(path: str, ignored: "re.Pattern[bytes]") -> int:
    return sum(
        int.from_bytes(hashlib.sha256(ignored.sub(b"?", line)).digest(), "big")
        for line in _read_lines(path)
    )


def _compare_files(
    first: str, second: str, ignored: "re.Pattern[bytes]", any_order: bool
) -> Optional[Json]:
    if filecmp.cmp(first, second, shallow=False):
        return None
    if any_order and _hash_in_any_order(first, ignored) == _hash_in_any_order(second, ignored):
        return None
    pairs = itertools.zip_longest(_read_lines(first), _read_lines(second))
    for number, (one, other) in enumerate(pairs, 1):
        if one != other and (
            not one or not other or ignored.sub(b"?", one) != ignored.sub(b"?", other)
        ):
            with open(first, "rb") as file:
                is_text = b"\0" not in file.read(1024) + (one or b"") + (other or b"")
            return (
                {"line": number, "first": _quote(one, other), "second": _quote(other, one)}
                if is_text
                else {}
            )
    return None


def compare_outputs(
    first: Mapping[str, str],
    second: Mapping[str, str],
    ignored: "re.Pattern[bytes]",
    any_order: bool = False,
) -> list[Json]:
    """Return the first difference in each output. The mappings give the path of each name.

    With any_order, outputs are equal if they have the same lines.
    """

    def index(outputs: Mapping[str, str]) -> dict[bytes, list[str]]:
        names: dict[bytes, list[str]] = {}
        for name in outputs:
            names.setdefault(ignored.sub(b"?", os.fsencode(name)), []).append(name)
        return names

    ones, others = index(first), index(second)
    differences = []
    for key in {**ones, **others}:
        for one, other in itertools.zip_longest(ones.get(key, []), others.get(key, [])):
            found = (
                _compare_files(first[one], second[other], ignored, any_order)
                if one and other
                else {"only_in": "first" if one else "second"}
            )
            if found is not None:
                differences.append(
                    {
                        "name": one or other,
                        "only_in": None,
                        "line": None,
                        "first": None,
                        "second": None,
                        **found,
                    }
                )
    return differences
