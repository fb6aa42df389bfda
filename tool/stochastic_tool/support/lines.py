# SPDX-License-Identifier: GPL-2.0-only
"""Reads text as programs, editors and spreadsheets save it, a block at a time."""

import codecs
import re
from typing import IO, Iterator

from .. import ToolError

BLOCK = 1 << 20
MAX_LINE = 1 << 24
COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
TYPOGRAPHY = {"\u2212": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\ufeff": ""}
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class UnreadableError(ToolError):
    """A file or an output cannot be read. The message names it, the line and the cause."""


def _read_as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("windows", _read_as_windows)


def _find_encoding(start: bytes) -> str:
    for mark, encoding in MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0:16:2], start[1:16:2]
    if len(odd) > 1 and all(even) and not any(odd):
        return "utf-16-le"
    return "utf-16-be" if len(odd) > 1 and all(odd) and not any(even) else "utf-8"


def _tidy(text: str) -> str:
    if "\r" in text:
        text = re.sub(r"\r\r?\n?", "\n", text)
    if "\x1b" in text:
        text = COLOUR.sub("", text)
    if not text.isascii():
        for odd, plain in TYPOGRAPHY.items():
            text = text.replace(odd, plain)
    return text


def read_blocks(file: IO[bytes], name: str, is_strict: bool = False) -> Iterator[str]:
    """Yield pieces of whole lines, each of which ends in a newline.

    If is_strict, refuse what is not text; a program's own output may hold anything.
    """
    data = file.read(BLOCK)
    encoding = _find_encoding(data)
    decoder = codecs.getincrementaldecoder(encoding)("windows")
    rest, lines = "", 0
    while data or rest:
        text = rest + decoder.decode(data, final=not data)
        # A last \r may be half of \r\n.
        end = max(text.rfind("\n"), text.rfind("\r", 0, -2)) + 1 if data else len(text)
        block, rest = _tidy(text[:end]), text[end:]
        if is_strict and "\0" in text:
            line = lines + text.count("\n", 0, text.index("\0")) + 1
            raise UnreadableError(f"{name}, line {line}: this is not text; save it as CSV")
        lines += block.count("\n")
        if len(rest) > MAX_LINE:
            raise UnreadableError(
                f"{name}, line {lines + 1}: longer than the limit of " f"{MAX_LINE >> 20} MB"
            )
        if block:
            yield block if block.endswith("\n") else block + "\n"
        data = file.read(BLOCK)


def read_lines(file: IO[bytes], name: str, is_strict: bool = False) -> Iterator[str]:
    for block in read_blocks(file, name, is_strict):
        yield from block[:-1].split("\n")
