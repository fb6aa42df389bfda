# SPDX-License-Identifier: GPL-2.0-only
"""Gives a file a name that is the same in every run and at every point."""

import re
from collections import defaultdict
from typing import Collection, Iterable, Mapping

from . import labels

DIGITS = re.compile(r"([0-9]+)")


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


def generalise(
    name: str,
    run: int,
    places: Mapping[str, frozenset[int]],
    parameters: Mapping[str, str],
    others: Collection[str],
) -> str:
    """Take the run's number and the point's words out of a file's name."""
    pieces = DIGITS.split(name)
    for place in places.get(outline(name), ()):
        pieces[2 * place + 1] = "N"
    name = labels.mask_run("".join(pieces), run)
    for parameter, value in parameters.items():
        word = value.rpartition("::")[2]
        if word[:1].isalpha() and len(word) > 1:
            whole_word = rf"(?<![^\W_]){re.escape(word)}(?![^\W_])"
            masked = re.sub(whole_word, f"{{{parameter}}}", name)
            name = masked if masked not in others else name
    return name
