# SPDX-License-Identifier: GPL-2.0-only
"""Skips the parts of a long output in which no wanted name occurs."""

import itertools
import re
from collections import Counter
from typing import Callable, Iterable, Iterator, Optional, Sequence

from .value import MAX_REPEATS

SHORT = 1 << 19  # characters
FEW = 1000  # lines of one form that are enough, unless they are wanted
LOOK_BACK = 100  # lines before a name, for its headings
# A line that opens JSON and does not close it. A wanted name may come much later.
OPEN_JSON = re.compile(r"^[ \t]*(?:\{|\[[ \t]*(?:\{|$))(?:.*[^\]}\s])?[ \t]*$", re.M)


def choose_needles(wishes: Sequence[str]) -> Optional[list[str]]:
    """Return words of which each wanted line has one, or None if any line may be wanted."""
    words = [re.findall(r"[^\W\d]+", re.split(r"[*?\[#]", wish)[0]) for wish in wishes]
    if not words or not all(words) or any("column" in each for each in words):
        return None
    # In a table of estimates, the names are in the rows, and the header says what they are.
    return [*(max(each, key=len) for each in words), "half_width"]


def _find_hits(block: str, needles: Sequence[str]) -> list[int]:
    """Return the indexes of the lines that must be read."""
    places = []
    for needle in needles:
        at = block.find(needle)
        while at >= 0:
            places.append(at)
            at = block.find(needle, block.index("\n", at))
    if "{" in block or "[\n" in block:
        places += (found.start() for found in OPEN_JSON.finditer(block))
    places.sort()
    return list(
        itertools.accumulate(
            block.count("\n", start, end) for start, end in zip([0, *places], places)
        )
    )


def skim(
    blocks: Iterable[str], needles: Optional[Sequence[str]], is_busy: Callable[[], bool]
) -> Iterator[tuple[int, str]]:
    """Yield numbered lines: all of a short output, and of a long one those around the needles.

    With an empty list of needles, that is its first block.
    A table or JSON that holds a needle is read for as long as is_busy says that it goes on.
    """
    offset, done, is_following = 0, 0, False
    earlier: list[str] = []
    for block in blocks:
        lines = block[:-1].split("\n")
        hits = _find_hits(block, needles or ())
        spans = [(0, 0), *((hit - LOOK_BACK, hit + 1) for hit in hits)]
        is_hit = set(hits).__contains__
        if needles is None or not offset and (len(block) < SHORT or not needles):
            spans = [(0, len(lines))]
        for start, end in spans:
            index = max(start, done - offset)
            while index < end or is_following and index < len(lines):
                yield offset + index + 1, lines[index] if index >= 0 else earlier[index]
                is_following = is_hit(index) or is_following and _goes_on(lines, index, is_busy)
                done, index = offset + index + 1, index + 1
        offset += len(lines)
        earlier = (earlier + lines[-LOOK_BACK:])[-LOOK_BACK:]


def _may_be_wanted(line: str, needles: Optional[Sequence[str]]) -> bool:
    """The row of a table has its names elsewhere."""
    has_names = "=" in line or ": " in line
    return not needles or not has_names or any(needle in line for needle in needles)


def sample(
    blocks: Iterator[str], needles: Optional[Sequence[str]], is_busy: Callable[[], bool]
) -> Iterator[tuple[int, str]]:
    """Yield numbered lines, but of those that differ only in their numbers no more than a limit.

    Once that has been much, the rest is skimmed.
    """
    counts: Counter[bytes] = Counter()
    common: set[bytes] = set()
    offset = size = 0
    for block in blocks:
        forms = block[:-1].encode(errors="replace").translate(None, b"0123456789.+-e").split(b"\n")
        if not common.issuperset(forms):
            for number, (form, line) in enumerate(zip(forms, block.split("\n")), offset + 1):
                if form not in common:
                    counts[form], size = counts[form] + 1, size + 1
                    if counts[form] >= (MAX_REPEATS if _may_be_wanted(line, needles) else FEW):
                        common.add(form)
                    yield number, line
        offset += len(forms)
        if size > 3 * MAX_REPEATS and needles:
            yield from ((offset + number, line) for number, line in skim(blocks, needles, is_busy))
        elif size > 10 * MAX_REPEATS:
            return


def _goes_on(lines: Sequence[str], index: int, is_busy: Callable[[], bool]) -> bool:
    """A rule may stand between a header and its first row."""
    return is_busy() or index >= 0 and not any(map(str.isalnum, lines[index]))
