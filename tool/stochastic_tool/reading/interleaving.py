# SPDX-License-Identifier: GPL-2.0-only
"""Finds the traces that may hold several series, though their times alone tell the lines apart."""

import shlex
from collections import Counter, defaultdict
from typing import Optional, Sequence

from ..plan.reading_plan import ReadingPlan
from ..support.text import list_some
from .identity import Identity, Mixing, Record, Shape
from .keys import Points
from .remarks import Remarks
from .value import Position, Wants

MAX_SERIES = 1000
STEADY = 0.9  # the share of a level's changes that go to a neighbouring value
MANY_VALUES = 20  # among fewer, an old value may equal an earlier new one by chance
REMEDY = "Print whose each line is, or use --measure NAME=PATH"

Trace = Sequence[Record]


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


def _find_key(shape: Shape, traces: Sequence[Trace]) -> Optional[str]:
    """Without a header, a key stands before the results."""
    names = shape[:1] if shape[0].startswith("column ") else shape
    for index, name in enumerate(names):
        if _may_be_key([[each.texts[index] for each in trace] for trace in traces]):
            return name
    return None


def _has_several_chains(changes: Sequence[tuple[str, str]]) -> bool:
    """Take (old, new) pairs. Those of one traced value each go on from the one just before."""
    ends: Counter[str] = Counter()  # the new values from which no change has gone on yet
    next_in_turn = out_of_turn = 0
    for (_, before), (old, _) in zip(changes, changes[1:]):
        ends[before] += 1
        if ends[old]:
            ends[old] -= 1
            next_in_turn += old == before
            out_of_turn += old != before
    is_chained = next_in_turn + out_of_turn >= STEADY * len(changes)
    is_varied = len(ends) >= MANY_VALUES and all(old != new for old, new in changes)
    return is_chained and is_varied and out_of_turn > 2 and next_in_turn > 2


def _find_chained(shape: Shape, traces: Sequence[Trace]) -> Optional[tuple[str, str]]:
    for index in range(len(shape) - 1):
        changes = ([(each.texts[index], each.texts[index + 1]) for each in own] for own in traces)
        if any(map(_has_several_chains, changes)):
            return shape[index], shape[index + 1]
    return None


def _is_sampled(trace: Trace) -> bool:
    """Several series that are sampled by the clock would each need a line at the same time."""
    places = (each.position for each in trace)
    times = [each.number if isinstance(each, Position) else each for each in places]
    gaps = [
        b - a for a, b in zip(times, times[1:]) if isinstance(a, float) and isinstance(b, float)
    ]
    return not gaps or 0 < STEADY * max(gaps) < min(gaps)


def _is_nameless(traces: Sequence[Trace]) -> bool:
    """One label for all lines, as that of a file's only table, tells nothing unless it is a key."""
    owners = {trace[0].labels for trace in traces}
    is_named = len(owners) > 1 or any("=" in label for owner in owners for label in owner)
    return not is_named and not all(map(_is_sampled, traces))


def find_mixing(points: Points) -> Mixing:
    mixing = Mixing({}, {}, set())
    for runs in points:
        by_shape: dict[Shape, dict[object, list[Record]]] = defaultdict(dict)
        for index, run in enumerate(runs):
            for record in run:
                if record.position is not None:
                    owner = index, record.source, record.labels
                    by_shape[record.shape].setdefault(owner, []).append(record)
        for shape, by_owner in by_shape.items():
            traces = list(by_owner.values())
            if pair := _find_chained(shape, traces):
                mixing.chained[shape] = pair
            elif len(shape) > 1 and (key := _find_key(shape, traces)):
                mixing.doubted_keys[shape] = key
            elif _is_nameless(traces):
                mixing.nameless.add(shape)
    return mixing


def report_mixing(identity: Identity, plan: ReadingPlan, wants: Wants, remarks: Remarks) -> None:
    """The user settles a doubted key by naming it as a key, or as a metric."""

    def list_mixed(shape: Shape) -> list[str]:
        return [] if identity.find_keys(shape) else list(filter(wants, shape))

    for shape, key in identity.mixing.doubted_keys.items():
        others = [name for name in list_mixed(shape) if name != key]
        if others and key not in plan.metrics:
            message = (
                f"{key} may tell several series of {list_some(others)} apart, which are then "
                f"mixed. If so, add --key {shlex.quote(key)}. If it is a result, name it "
                "with --metric beside the others"
            )
            remarks.problems.append(("mixed_series", message))
    for shape, (old, new) in identity.mixing.chained.items():
        if {old, new}.intersection(list_mixed(shape)):
            message = (
                f"{old} and {new} are the old and new values of several traced objects, whose "
                f"lines are mixed. {REMEDY}"
            )
            remarks.problems.append(("mixed_series", message))
    if names := sorted({name for shape in identity.mixing.nameless for name in list_mixed(shape)}):
        remarks.notes.append(
            f"the lines of {list_some(names)} name no object, and are taken for the course of a "
            f"single one. That is wrong if several sockets or nodes write to one trace. {REMEDY}."
        )
