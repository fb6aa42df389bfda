# SPDX-License-Identifier: GPL-2.0-only
"""Messages, tables and files that are written whole or not at all."""

import csv
import io
import json
import os
import sys
import textwrap
from pathlib import Path
from typing import Any, Iterable, Optional, Sequence

from . import ToolError

Json = dict[str, Any]


def printable(text: str) -> str:
    """Escape what would break a line or steer the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def say(message: str) -> None:
    """Print one of the tool's own lines on stderr."""
    print(f"stochastic: {printable(message)}", file=sys.stderr, flush=True)


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def ranges(numbers: Iterable[int]) -> str:
    """Write 1, 2, 3, 7 as "1-3, 7"."""
    spans: list[list[int]] = []
    for number in sorted(set(numbers)):
        if spans and spans[-1][1] == number - 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    return ", ".join(str(low) if low == high else f"{low}-{high}" for low, high in spans)


def paragraph(text: str) -> str:
    return textwrap.fill(printable(text), 100, subsequent_indent="  ", break_long_words=False,
                         break_on_hyphens=False)


def remarks(findings: Sequence[Json], notes: Sequence[str]) -> list[str]:
    """Lay out the findings and notes of a report."""
    return [*(paragraph(f"FINDING {f['kind']}: {f['message']}") for f in findings),
            *(paragraph(f"Note: {note}") for note in notes)]


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.6g}"
        return "-" if value is None else printable(str(value))

    lines = [list(header), *([cell(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def check_writable(*paths: Optional[Path]) -> None:
    """Fail before the work is done, not after."""
    for path in filter(None, paths):
        if path.is_dir():
            raise ToolError(f"{path} is a directory; give the name of a file")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise ToolError(f"cannot write {path}: its directory is missing, or it is read-only")


def write_text(path: Path, text: str) -> None:
    data = text.encode(errors="backslashreplace")
    is_special = path.is_symlink() or (path.exists() and not path.is_file())  # as /dev/stdout
    scratch = path if is_special else path.with_name(f".{path.name}.{os.getpid()}.tmp")
    sys.stdout.flush()
    try:
        with open(scratch, "wb") as file:
            file.write(data)
            if not is_special:
                file.flush()
                os.fsync(file.fileno())
                os.replace(scratch, path)
    except OSError as error:
        raise ToolError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if not is_special:
            scratch.unlink(missing_ok=True)


def write_json(path: Optional[Path], document: Json) -> None:
    if path:
        write_text(path, json.dumps(document, indent=2, allow_nan=False) + "\n")


def write_csv(path: Optional[Path], rows: Iterable[Sequence[object]]) -> None:
    def inert(value: object) -> object:
        is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{value}" if is_formula else value

    if path:
        text = io.StringIO()
        csv.writer(text).writerows([inert(value) for value in row] for row in rows)
        write_text(path, text.getvalue())
