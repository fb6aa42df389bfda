# SPDX-License-Identifier: GPL-2.0-only
"""Gives a file a name that is the same in every run and at every point."""

import re
from collections import Counter, defaultdict
from typing import Collection, Iterable, Mapping

from . import labels

DIGITS = re.compile(r"([0-9]+)")
_YEAR_FIRST = r"20\d\d(?:[01]\d[0-3]\d|[-_.][01]?\d[-_.][0-3]?\d)"
_YEAR_LAST = r"[0-3]\d(?:[0-3]\d|[-_.][0-3]\d[-_.])20\d\d"
_DATE = f"(?:{_YEAR_FIRST}|{_YEAR_LAST})"
_HOUR = r"(?:[0-2]\d(?:[0-5]\d){1,2}|[0-2]?\d(?:[-_.:hm][0-5]?\d){1,2})"
_UNIX_TIME = r"1[6-9]\d{8}(?:\d{3})*"
STAMP = re.compile(
    rf"(?<!\d)(?:{_DATE}(?:[-_.T /]?{_HOUR})?|{_UNIX_TIME}|\d\d:\d\d:\d\d)(?!\d)", re.ASCII
)


def outline(name: str) -> str:
    return DIGITS.sub("0", name)


def find_run_places(runs: Iterable[tuple[int, Iterable[str]]]) -> dict[str, frozenset[int]]:
    """Return for each outline which of its numbers are those of the runs."""
    places: dict[str, frozenset[int]] = {}
    numbers = defaultdict(set)
    for run, names in runs:
        for name in names:
            own = frozenset(i for i, each in enumerate(DIGITS.findall(name)) if int(each) == run)
            places[outline(name)] = places.get(outline(name), own) & own
            numbers[outline(name)].add(run)
    return {key: own for key, own in places.items() if own and len(numbers[key]) > 1}


def has_changing_stamps(runs: Iterable[Iterable[str]]) -> bool:
    """Tell whether the runs name their files by the clock. A fixed date is part of a name."""
    stamps = {frozenset(each for name in names for each in STAMP.findall(name)) for names in runs}
    return len(stamps - {frozenset()}) > 1


def mask_stamps(
    names: Iterable[str], parameters: Mapping[str, str], has_stamps: bool
) -> dict[str, str]:
    """Return the names without their date and time, unless only those tell two files apart."""

    def mask(found: "re.Match[str]") -> str:
        return found[0] if any(found[0] in each for each in parameters.values()) else "DATE"

    masked = {name: STAMP.sub(mask, name) if has_stamps else name for name in names}
    counts = Counter(masked.values())
    return {name: own if counts[own] == 1 else name for name, own in masked.items()}


def generalise(
    name: str,
    run: int,
    places: Mapping[str, frozenset[int]],
    parameters: Mapping[str, str],
    others: Collection[str],
    counters: Collection[str],
) -> str:
    """Take the run's number and the point's words out of a file's name."""
    pieces = DIGITS.split(name)
    for place in places.get(outline(name), ()):
        pieces[2 * place + 1] = "N"
    name = labels.mask_run("".join(pieces), run, counters)
    for parameter, value in parameters.items():
        word = value.rpartition("::")[2]
        if word[:1].isalpha() and len(word) > 1:
            whole_word = rf"(?<![^\W_]){re.escape(word)}(?![^\W_])"
            masked = re.sub(whole_word, f"{{{parameter}}}", name)
            name = masked if masked not in others else name
    return name
