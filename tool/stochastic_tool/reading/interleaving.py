# SPDX-License-Identifier: GPL-2.0-only
"""Finds what may be a key in a trace whose times alone tell its records apart."""

from collections import defaultdict
from typing import Mapping, Optional, Sequence

from .identity import Shape
from .keys import Points

MAX_SERIES = 1000
STEADY = 0.9  # the share of a level's changes that go to a neighbouring value


def _is_level(numbers: Sequence[int]) -> bool:
    """A queue's length or a window moves step by step. Things that take turns only seem to."""
    ranks = {number: rank for rank, number in enumerate(sorted(set(numbers)))}
    steps = [abs(ranks[a] - ranks[b]) for a, b in zip(numbers, numbers[1:]) if a != b]
    takes_turns = all(a == b for a, b in zip(numbers, numbers[len(ranks) :]))
    return len(ranks) > 2 and not takes_turns and steps.count(1) >= STEADY * len(steps)


def _alternates(numbers: Sequence[int]) -> bool:
    """Tell whether a few numbers each come again, after another has come between."""
    size, changes = len(set(numbers)), sum(a != b for a, b in zip(numbers, numbers[1:]))
    return size <= min(changes, len(numbers) / 2, MAX_SERIES) and not _is_level(numbers)


def _may_be_key(traces: Sequence[Sequence[str]]) -> bool:
    if not all(text.isdecimal() and len(text) < 20 for trace in traces for text in trace):
        return False
    numbers = [list(map(int, trace)) for trace in traces]
    recurs = len(set().union(*numbers)) <= 1.5 * max(len(set(each)) for each in numbers)
    return recurs and 2 * sum(map(_alternates, numbers)) >= len(numbers)


def _find_key(shape: Shape, traces: Sequence[Sequence[tuple[str, ...]]]) -> Optional[str]:
    """Without a header, a key stands before the results."""
    names = shape[:1] if shape[0].startswith("column ") else shape
    for index, name in enumerate(names):
        if _may_be_key([[texts[index] for texts in trace] for trace in traces]):
            return name
    return None


def find_doubted_keys(points: Points) -> Mapping[Shape, str]:
    """Return for each kind of record a name whose values may say of which series it is."""
    doubted = {}
    for runs in points:
        traces: dict[Shape, dict[object, list[tuple[str, ...]]]] = defaultdict(dict)
        for index, run in enumerate(runs):
            for record in run:
                if record.position is not None and len(record.shape) > 1:
                    owner = index, record.source, record.labels
                    traces[record.shape].setdefault(owner, []).append(record.texts)
        for shape, own in traces.items():
            if key := _find_key(shape, list(own.values())):
                doubted[shape] = key
    return doubted
