# SPDX-License-Identifier: GPL-2.0-only
"""Finds the rows that sum others up, by arithmetic that holds in every run."""

import functools
import math
from collections import defaultdict
from typing import Iterable, Iterator, NamedTuple, Sequence

from . import labels
from .identity import Summaries
from .value import Kind, Value, parse_number

MOST_ROWS = 4  # that may follow the parts, as a sum, a mean, a minimum and a maximum


class _Evidence(NamedTuple):
    """What one run says of one cell."""

    holds: bool
    number: float
    rounding: float
    is_odd: bool  # its row is not named like the others


@functools.lru_cache(maxsize=1024)
def has_summary_word(own: tuple[str, ...]) -> bool:
    return any(map(labels.STATISTIC.fullmatch, own[-3:])) or any(
        labels.SUMMARY.search(each) and not labels.is_entity(each) for each in own[-1:]
    )


def _find_rounding(text: str) -> float:
    digits, _, exponent = text.lower().partition("e")
    if "." not in digits and not exponent:
        return 0.0
    power = parse_number(exponent or "0") - len(digits.partition(".")[2])
    return 0.5 * math.pow(10, min(300.0, power))


def _sums_up(value: Value, parts: Sequence[Value]) -> bool:
    numbers = [parse_number(part.text) for part in parts]
    if sum(map(bool, numbers)) < 2:
        return False
    own, total = parse_number(value.text), sum(numbers)
    errors = [_find_rounding(part.text) for part in parts]
    slack = _find_rounding(value.text) + 1e-12 * abs(own)
    if abs(own - total) <= slack + sum(errors) < max(max(numbers), -min(numbers)) / 10:
        return True
    slack += max(errors)
    if abs(own - total / len(numbers)) <= slack < (max(numbers) - min(numbers)) / 10:
        return True
    is_extreme = value.kind == Kind.ODD or any(map(labels.EXTREME.fullmatch, value.labels[-1:]))
    return is_extreme and own in (min(numbers), max(numbers))


def _examine(values: list[Value]) -> Iterator[tuple[tuple[bool, str], _Evidence]]:
    """Try the rows at both ends of one name's values. A row is known by its label, or is last."""
    end = values[-1]
    if end.labels != values[-2].labels:
        values = [each for each in values if each.time == end.time]
    if len(block := [each for each in values if each.labels[:-1] == end.labels[:-1]]) > 2:
        values = block
    names = ["".join(each.labels[-1:]) for each in values]
    start = max(2, len(values) - MOST_ROWS)
    for index in [0, *range(start, len(values))]:
        value, is_labelled = values[index], names.count(names[index]) == 1 and bool(names[index])
        if not is_labelled and index < len(values) - 1:
            continue
        choices = [values[:size] for size in range(start, index + 1)] if index else [values[1:]]
        has_number = [any(map(str.isdigit, names[each])) for each in (index, len(names) // 2 - 1)]
        yield (is_labelled, names[index] if is_labelled else value.name), _Evidence(
            any(_sums_up(value, parts) for parts in choices),
            parse_number(value.text),
            _find_rounding(value.text),
            value.kind == Kind.ODD or is_labelled and has_number == [False, True],
        )


def _varies(evidence: Sequence[_Evidence]) -> bool:
    numbers = [each.number for each in evidence]
    return max(numbers) - min(numbers) > 4 * max(each.rounding for each in evidence)


def _judge(name: str, columns: Sequence[Sequence[_Evidence]]) -> tuple[bool, bool]:
    """Tell whether the row is a summary, and if not, whether it may be one.

    1, 2 and 3 may be three settings, so only numbers that vary prove anything.
    """
    holding = [column for column in columns if all(each.holds for each in column)]
    is_odd = any(each.is_odd for column in columns for each in column)
    least = 2 if is_odd or not any(map(str.isdigit, name)) else 3
    if any(len(column) >= least and _varies(column) for column in holding):
        return True, False
    if holding and labels.EXTREME.fullmatch(name):
        return True, False
    is_refuted = any(_varies(column) for column in columns if column not in holding)
    return False, is_odd or bool(holding) and not is_refuted


def find_summaries(runs: Iterable[Iterable[tuple[object, Value]]]) -> Summaries:
    """Each value comes with its source."""
    rows: dict[tuple[bool, str], dict[str, list[_Evidence]]] = defaultdict(
        lambda: defaultdict(list)
    )
    extremes: set[str] = set()
    for run in runs:
        names = defaultdict(list)
        for source, value in run:
            if value.kind != Kind.KEY and not has_summary_word(value.labels):
                names[source, value.name].append(value)
        for (_, name), values in names.items():
            ends = ["".join(value.labels[-1:]) for value in values[:3]]
            if len(values) == len(set(ends)) == 2 and all(map(labels.EXTREME.fullmatch, ends)):
                extremes.update(ends)  # a table of nothing but statistics
            for row, evidence in _examine(values) if len(values) > 2 else ():
                rows[row][name].append(evidence)
    verdicts = {row: _judge(row[1], list(columns.values())) for row, columns in rows.items()}
    verdicts.update({(True, label): (True, False) for label in extremes})
    return Summaries(
        *(
            frozenset(
                name for (kind, name), says in verdicts.items() if kind == has_label and says[at]
            )
            for at in (0, 1)
            for has_label in (True, False)
        )
    )
