# SPDX-License-Identifier: GPL-2.0-only
"""Finds the keys in the records of several runs: values that tell records apart, and recur."""

import math
from collections import Counter, defaultdict
from typing import Hashable, Iterable, Optional, Sequence

from . import labels
from .identity import Record, Shape, is_worded
from .value import parse_number

CHANCE = 0.05
MAX_HEADS = 20  # kinds of line that are tried as headings
MAX_PASSES = 20  # of a loop through the rows of a table; more are taken for a log
MANY_SERIES = 100  # in one trace; more must each have some length, or recur in every run
SHORT_SERIES = 5  # lines

Run = Sequence[Record]  # in the order of their lines
Points = Sequence[Sequence[Run]]
Series = list[list[list[Hashable]]]  # by point, run and record


def _select(points: Points, shapes: Iterable[Shape]) -> dict[Shape, Points]:
    """Return the records of each shape, in the runs that have any."""
    chosen: dict[Shape, list[list[Run]]] = {shape: [[] for _ in points] for shape in shapes}
    for point, runs in enumerate(points):
        for run in runs:
            own = defaultdict(list)
            for record in run:
                own[record.shape].append(record)
            for shape in own.keys() & chosen.keys():
                chosen[shape][point].append(own[shape])
    return dict(chosen)


def _read_fields(points: Points, fields: Sequence[int]) -> Series:
    return [
        [[tuple(record.texts[index] for index in fields) for record in run] for run in runs]
        for runs in points
        if len(runs) > 1
    ]


def _is_same_set(series: Series) -> bool:
    return bool(series) and all(set(run) == set(runs[0]) for runs in series for run in runs)


def _is_same_sequence(series: Series) -> bool:
    return bool(series) and all(run == runs[0] for runs in series for run in runs)


def _is_subset(series: Series) -> bool:
    """Tell whether each run has some of a set of numbers, as when a node is silent at times."""

    def judge(runs: list[list[Hashable]]) -> bool:
        sizes, known = [len(set(run)) for run in runs], set().union(*runs)
        if len(set(map(len, runs))) > 1 and 2 * sum(sizes) > len(sizes) * len(known):
            return True
        # Measured counts would collide now and then, or else keep to their own places.
        is_moving = len({place for run in runs for place in enumerate(run)}) > len(known)
        apart = math.prod(1 - drawn / len(known) for size in sizes for drawn in range(size))
        return is_moving and apart < CHANCE and sum(sizes) > 1.5 * len(known)

    return bool(series) and all(_is_same_set([runs]) or judge(runs) for runs in series)


def _looks_chosen(points: Points, index: int) -> bool:
    """Where no run differs from another, only round or evenly spaced numbers pass for settings."""
    texts = {each.texts[index] for runs in points for run in runs for each in run}
    numbers = sorted(number for number in map(parse_number, texts) if not math.isnan(number))
    gaps = {f"{high - low:.6g}" for low, high in zip(numbers, numbers[1:])}
    is_even = len(gaps) == 1 and (len(numbers) > 2 or gaps == {"1"})
    return is_even or all(
        float(f"{number:.2g}") == number or math.frexp(number)[0] == 0.5 for number in numbers
    )


def _looks_measured(points: Points, index: int) -> bool:
    """In a grid of settings each value recurs. A result does not, even if all runs are alike."""
    runs = [run for runs in points for run in runs]
    is_distinct = all(len({each.texts[index] for each in run}) == len(run) for run in runs)
    return is_distinct and not _looks_chosen(points, index)


def _count_identities(points: Points, fields: Sequence[int]) -> int:
    return sum(
        len(
            {
                (each.source, each.labels, each.position, *(each.texts[i] for i in fields))
                for each in run
            }
        )
        for runs in points
        for run in runs
    )


def _numbers_packets(points: Points, index: int) -> bool:
    """Sequence numbers recur in other runs too, but each run gets to others, and soon moves on."""
    runs = [run for runs in points for run in runs]
    sizes = [len({each.texts[index] for each in run}) for run in runs]
    return (
        all(each.position is not None for run in runs for each in run)
        and max(sizes, default=0) > MANY_SERIES
        and sum(map(len, runs)) < SHORT_SERIES * sum(sizes)
    )


def _steps_through_settings(points: Points, index: int) -> bool:
    """A loop gives each row of a short table a setting of its own, the same in every run."""
    runs = [run for runs in points for run in runs]
    return (
        all(each.position is None for run in runs for each in run)
        and all(len({each.texts[index] for each in run}) == len(run) <= MANY_SERIES for run in runs)
        and _is_same_sequence(_read_fields(points, [index]))
        and _looks_chosen(points, index)
    )


def _list_candidates(shape: Shape, points: Points) -> list[int]:
    """A key is a whole number, or stands before the results."""
    candidates, is_leading = [], True
    fields = [index for index, name in enumerate(shape) if not labels.is_run_name(name)]
    has_chance = not _is_same_set(_read_fields(points, fields))
    is_line = any(each.is_line for runs in points for run in runs for each in run)
    for index in fields:
        series = _read_fields(points, [index])
        is_whole = all(
            each.texts[index].isdecimal() for runs in points for run in runs for each in run
        )
        if is_leading:
            is_leading = _is_same_set(series) or (
                is_whole and _is_subset(series) and not _numbers_packets(points, index)
            )
            is_leading &= has_chance or not is_line or _looks_chosen(points, index)
            candidates += [index] * is_leading
        elif has_chance and shape[index].startswith("column "):
            candidates += [index] * _steps_through_settings(points, index)
        elif is_whole and has_chance:
            candidates += [index] * _is_same_set(series)
    return candidates[: len(fields) - 1]


def _add_fields(candidates: Sequence[int], points: Points) -> list[int]:
    """Return those that each tell more records apart."""
    fields, most = list[int](), _count_identities(points, [])
    for index in candidates:
        if (count := _count_identities(points, [*fields, index])) > most:
            fields, most = [*fields, index], count
    return fields


def _choose_fields(candidates: Sequence[int], points: Points) -> Optional[list[int]]:
    """Return the fewest that leave no two records alike, or None if there are none."""
    size = sum(len(run) for runs in points for run in runs)
    choices: list[list[int]] = [[], *([index] for index in candidates)]
    for fields in choices:
        if _count_identities(points, fields) == size:
            return fields
    fields = _add_fields(candidates, points)
    return fields if _count_identities(points, fields) == size else None


def _find_loop(shape: Shape, candidates: Sequence[int], points: Points) -> Optional[list[int]]:
    """Return the keys of a table that goes through its rows several times, alike in every run.

    So writes a program that loops over two settings, and has a column for only one of them.
    """
    records = [each for runs in points for run in runs for each in run]
    if shape[0].startswith("column ") or any(
        each.is_line or each.position is not None for each in records
    ):
        return None
    fields = _add_fields(candidates, points)
    series: Series = [
        [
            [(each.source, each.labels, *(each.texts[i] for i in fields)) for each in run]
            for run in runs
        ]
        for runs in points
        if len(runs) > 1
    ]
    counts = [Counter(runs[0]).values() for runs in series]
    is_loop = all(len(each) > 1 and min(each) == max(each) <= MAX_PASSES for each in counts)
    return fields if is_loop and _is_same_sequence(series) else None


def _may_head(shape: Shape, points: Points) -> bool:
    """Settings come in one order in every run, and the numbers of things once each."""
    fields = [index for index, name in enumerate(shape) if not labels.is_run_name(name)]
    records = [each for runs in points for run in runs for each in run]
    if not fields or not all(each.is_line and each.position is None for each in records):
        return False
    series = _read_fields(points, fields)
    if _is_same_sequence(series):
        return True
    is_whole = all(each.texts[index].isdecimal() for each in records for index in fields)
    is_distinct = all(len(set(run)) == len(run) for runs in series for run in runs)
    return is_distinct and (_is_same_set(series) or is_whole and _is_subset(series))


def _put_under(heads: Sequence[Shape], shape: Shape, points: Points) -> Optional[Points]:
    """Label the records of a shape by the lines above them. None if one stands under none."""
    placed: list[list[Run]] = []
    for runs in points:
        placed.append([])
        for run in runs:
            own, above = [], dict[tuple[str, Shape], tuple[str, ...]]()
            for record in run:
                if record.shape in heads:
                    above[record.source, record.shape] = record.texts
                elif record.shape == shape:
                    if any((record.source, head) not in above for head in heads):
                        return None
                    texts = (text for head in heads for text in above[record.source, head])
                    own.append(record._replace(labels=(*record.labels, *texts)))
            placed[-1] += [own] * bool(own)
    return placed


def _precedes_its_heading(shape: Shape, run: Run) -> bool:
    """Tell whether it opens blocks whose text heading comes next, and so has the last one's."""
    run = [record for record in run if not is_worded(record.shape)]
    places = [index for index, record in enumerate(run[:-1]) if record.shape == shape]
    followers = {run[index + 1].shape for index in places}
    return (
        len(places) == sum(record.shape == shape for record in run) > 1
        and all(run[index].labels != run[index + 1].labels for index in places)
        and all(run[index].labels == run[index - 1].labels for index in places[1:])
        and run[places[0]].labels != run[places[1]].labels
        and not any(record.shape in followers for record in run[: places[0]])
    )


class KeyFinder:
    def __init__(self, points: Points) -> None:
        self.keys: dict[Shape, frozenset[str]] = {}
        self.loops: dict[Shape, frozenset[str]] = {}
        self.settings: set[Shape] = set()
        self._points = points
        self._runs = [run for runs in points for run in runs]
        counts = (Counter(record.shape for record in run) for run in self._runs)
        repeated = dict.fromkeys(shape for each in counts for shape in each if each[shape] > 1)
        self._shapes = _select(points, repeated)
        self._heads = [shape for shape in repeated if _may_head(shape, self._shapes[shape])]
        del self._heads[MAX_HEADS:]
        self._sure_heads = [
            shape
            for shape in self._heads
            if is_worded(shape) or _looks_chosen(self._shapes[shape], 0)
        ]
        for shape in self._heads:
            if not is_worded(shape) and all(
                _precedes_its_heading(shape, run) for run in self._runs
            ):
                self.settings.add(shape)
        for shape in repeated:
            if not is_worded(shape):
                self._identify(shape)

    def _identify(self, shape: Shape) -> None:
        records = self._shapes[shape]
        candidates = _list_candidates(shape, records)
        settings = [index for index in candidates if not _looks_measured(records, index)]
        if settings and settings != candidates and _find_loop(shape, settings, records):
            candidates = settings
        fields = _choose_fields(candidates, records)
        if fields is None:
            heads: list[Shape] = []
            has_chance = not _is_same_set(_read_fields(records, range(len(shape))))
            for head in self._heads if has_chance else self._sure_heads:
                placed = _put_under([*heads, head], shape, self._points) if head != shape else None
                if placed and _count_identities(placed, candidates) > _count_identities(
                    records, candidates
                ):
                    heads, records = [*heads, head], placed
            fields = _choose_fields(candidates, records)
            # Where nothing varies, a result above this line would pass for a setting.
            if fields is not None or has_chance:
                self.settings.update(heads)
        if fields is None and (loop := _find_loop(shape, candidates, records)) is not None:
            self.loops[shape] = frozenset(shape[index] for index in loop)
        if fields:  # the settings before a key belong with it
            fields += [
                index for place, index in enumerate(candidates) if place == index < fields[0]
            ]
            self.keys[shape] = frozenset(shape[index] for index in fields)

    def list_closings(self) -> set[str]:
        """Return the headings of a summary that follows the last block, and no other."""
        early, late = set[str](), set[str]()
        for run in self._runs:
            last = max((i for i, each in enumerate(run) if each.shape in self.settings), default=0)
            for index, record in enumerate(run if last else ()):
                (late if index > last else early).update(record.labels)
        return set(filter(labels.SUMMARY.search, late - early))

    def list_headers(self) -> set[tuple[str, ...]]:
        """Return the rising first rows that never change, while the rows below them do."""
        headers = set()
        for shape, points in self._shapes.items():
            runs = [run for runs in points for run in runs]
            first = runs[0][0].texts
            if (
                shape[0].startswith("column ")
                and is_rising(first)
                and all(run[0].texts == first for run in runs)
                and not _is_same_sequence(_read_fields(points, range(len(shape))))
            ):
                headers.add(first)
        return headers


def is_rising(texts: Sequence[str]) -> bool:
    numbers = list(map(parse_number, texts))
    return len(numbers) > 1 and all(low < high for low, high in zip(numbers, numbers[1:]))
