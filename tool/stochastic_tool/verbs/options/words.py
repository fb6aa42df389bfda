# SPDX-License-Identifier: GPL-2.0-only
"""Splits a file into words as a shell would, but expands nothing."""

import codecs
import os
import re
from typing import NamedTuple

from ... import ToolError

MAX_SIZE = 1 << 24
CONTINUED = r"\\(?:[^\S\n]*|[^\S\n]+#.*)(?:\n|\Z)"  # an editor does not show spaces after it
GAP = re.compile(rf"(?:[\s\ufeff]+|#.*|{CONTINUED})*")
PIECE = re.compile(
    r"""'(?P<single>[^']*)'|"(?P<double>(?:[^"\\]|\\[\s\S])*)"|\\\n"""
    rf"""|(?!{CONTINUED})\\(?P<escaped>.)|(?P<bare>[^\s'"\\]+)"""
)
TYPESET = re.compile("^[\u2013\u2014]|(^|=)[\u2018\u201c\u201e]")


class Word(NamedTuple):
    text: str
    place: str = ""  # its file and line, unless it was typed


def _read_text(name: str) -> str:
    try:
        with open(name, "rb") as file:
            data = file.read(MAX_SIZE + 1)
    except OSError as error:
        raise ToolError(f"@{name}: cannot read the study file: {error.strerror}") from None
    if len(data) > MAX_SIZE:
        raise ToolError(f"@{name}: a study file may have at most {MAX_SIZE >> 20} MB")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        try:
            text = data.decode("utf-16")
        except UnicodeDecodeError:
            raise ToolError(f"@{name}: this is damaged UTF-16; save it as UTF-8") from None
    else:
        text = os.fsdecode(data.removeprefix(codecs.BOM_UTF8))
    text = re.sub(r"\r+\n" if "\n" in text else r"\r", "\n", text)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ToolError(f"{name}, line {line}: this is not text; save it as UTF-8")
    return text


def _unquote(piece: "re.Match[str]") -> str:
    if piece["double"]:
        return re.sub(r'\\(?:\n|([$`"\\]))', lambda found: found[1] or "", piece["double"])
    return piece["single"] or piece["escaped"] or piece["bare"] or ""


def read_words(name: str) -> list[Word]:
    text, words = _read_text(name), list[Word]()
    start, end, line = 0, 0, 1
    while (gap := GAP.match(text, end)) and gap.end() < len(text):
        line += text.count("\n", start, gap.end())
        start = end = gap.end()
        place, word = f"{name}, line {line}", ""
        while piece := PIECE.match(text, end):
            if found := TYPESET.search(piece["bare"] or ""):
                raise ToolError(f"{place}: {found[0][-1]} is a word processor's; type ', \" or --")
            word, end = word + _unquote(piece), piece.end()
        if text.startswith(("'", '"'), end):
            raise ToolError(f"{place}: a quote ({text[end]}) is never closed")
        # A quote that is left open mostly ends at the next one, some lines on.
        if re.search(r"\n\s*--[a-z]", word) and not any(each.text == "--" for each in words):
            raise ToolError(f"{place}: a quote is not closed before the next option")
        words.append(Word(word, place))
    return words
