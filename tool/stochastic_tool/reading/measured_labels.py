# SPDX-License-Identifier: GPL-2.0-only
"""Finds results within the words that begin a line, as in "AODV 0.734 sent=9 lost=2"."""

import re
from collections import defaultdict
from typing import Mapping, Sequence

from . import labels
from .keys import MAX_PASSES, Points, Run
from .value import NUMBER

Places = Mapping[str, frozenset[int]]  # for a label's outline, which of its numbers are results
Rows = list[list[str]]  # the numbers of each label that has one outline

FREE_NUMBER = re.compile(rf"(?<![\w.])(?:{NUMBER.pattern})")


def outline(label: str) -> str:
    return FREE_NUMBER.sub("#", label)


def _list_numbers(label: str) -> list[str]:
    return [found[0] for found in FREE_NUMBER.finditer(label)]


def _gather(run: Run) -> dict[str, Rows]:
    rows = defaultdict(list)
    for label in (label for record in run if record.is_line for label in record.labels):
        if not labels.ADDRESS.search(label):
            rows[outline(label)].append(_list_numbers(label))
    return rows


def _is_result(runs: Sequence[Rows], place: int) -> bool:
    """A whole number may be that of a thing, and a setting comes again in the other runs."""
    texts = [{row[place] for row in rows} for rows in runs]
    known = set.union(*texts)
    return any("." in text for text in known) and 2 * len(set.intersection(*texts)) < len(known)


def find_places(points: Points) -> Places:
    """Lines of a log are left alone: they are many, or their number differs between runs."""
    places: dict[str, frozenset[int]] = {}
    for point in filter(None, points):
        gathered = list(map(_gather, point))
        for form, first in gathered[0].items():
            runs = [each.get(form, []) for each in gathered]
            if len(first) <= MAX_PASSES and all(len(rows) == len(first) for rows in runs):
                size = min(len(row) for rows in runs for row in rows)
                if found := {place for place in range(size) if _is_result(runs, place)}:
                    places[form] = frozenset(found.union(places.get(form, ())))
    return places


def drop_results(label: str, places: frozenset[int]) -> str:
    for place, found in reversed(list(enumerate(FREE_NUMBER.finditer(label)))):
        if place in places:
            label = label[: found.start()] + label[found.end() :]
    return label
