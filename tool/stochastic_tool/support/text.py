# SPDX-License-Identifier: GPL-2.0-only
"""Messages and tables for the terminal."""

import fnmatch
import itertools
import sys
import textwrap
from typing import Any, Collection, Iterable, Optional, Sequence

Json = dict[str, Any]


def printable(text: str) -> str:
    """Escape what would break a line or steer the terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def say(message: str) -> None:
    """Print one of the tool's own lines on stderr."""
    print(f"stochastic: {printable(message)}", file=sys.stderr, flush=True)


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def list_some(items: Collection[str], most: int = 5) -> str:
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(itertools.islice(items, most)) + rest


def matches(name: str, glob: str) -> bool:
    """Brackets stand for themselves, or else for a choice of characters."""
    return (
        name == glob
        or fnmatch.fnmatchcase(name, glob.replace("[", "[[]"))
        or ("[" in glob and fnmatch.fnmatchcase(name, glob))
    )


def ranges(numbers: Iterable[int], most: Optional[int] = None) -> str:
    """Write 1, 2, 3, 7 as "1-3, 7"."""
    spans: list[list[int]] = []
    for number in sorted(set(numbers)):
        if spans and spans[-1][1] == number - 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    shown = ", ".join(str(low) if low == high else f"{low}-{high}" for low, high in spans[:most])
    return shown + (", ..." if most and len(spans) > most else "")


def paragraph(text: str) -> str:
    return textwrap.fill(
        printable(text), 100, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )


def format_cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "-" if value is None else printable(str(value))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [list(map(format_cell, row)) for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
