# SPDX-License-Identifier: GPL-2.0-only
"""Finds where a heading that comes late in each pass of a loop ends: where the next pass begins.

A program that prints details, then "Summary" and some totals, puts no heading above the next
details. The last pass shows which lines belong to the heading, since no other follows it.
"""

import itertools
from collections import defaultdict
from typing import Iterable, Iterator, NamedTuple, Sequence

from .identity import Endings, Form, Place, Title, mask_numbers


class _Sighting(NamedTuple):
    """What one run says of one kind of heading."""

    titles: set[str]
    own: set[Form]  # the lines that belong to it
    openers: set[Form]


def _sight(bodies: dict[Title, list[Form]], before: set[Form]) -> _Sighting:
    """Take the lines below each heading of one kind, and those that came before the first."""
    *earlier, last = bodies.values()
    own = set(last)
    foreign = before - own
    tails = [set(itertools.dropwhile(lambda form: form not in foreign, each)) for each in earlier]
    is_closing = all(tail and tail.isdisjoint(own - before) for tail in tails)
    openers = foreign.intersection(itertools.chain(*tails)) if is_closing else set()
    return _Sighting({mask_numbers(text) for _, text in bodies}, own, openers)


def _list_sightings(run: Sequence[Place]) -> Iterator[_Sighting]:
    """Headings are of one kind if the same form of line comes first below them."""
    firsts: dict[Form, int] = {}
    starts: dict[Title, int] = {}
    kinds: dict[Form, dict[Title, list[Form]]] = defaultdict(lambda: defaultdict(list))
    for index, (form, titles) in enumerate(run):
        firsts.setdefault(form, index)
        for title in titles:
            kinds[run[starts.setdefault(title, index)].form][title].append(form)
    for bodies in kinds.values():
        start = min(map(starts.__getitem__, bodies))
        if max(map(starts.__getitem__, bodies)) > start:
            below = set(itertools.chain(*bodies.values()))
            yield _sight(bodies, {form for form in below if firsts[form] < start})


def find_endings(runs: Iterable[Sequence[Place]]) -> Endings:
    """A line that belongs to a heading in any run ends it in none."""
    owned, opened = defaultdict[str, set[Form]](set), defaultdict[str, set[Form]](set)
    for run in runs:
        for sighting in _list_sightings(run):
            for title in sighting.titles:
                owned[title] |= sighting.own
                opened[title] |= sighting.openers
    endings = defaultdict(set)
    for title, forms in opened.items():
        for form in forms - owned[title]:
            endings[form].add(title)
    return dict(endings)
