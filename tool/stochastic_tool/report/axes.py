# SPDX-License-Identifier: GPL-2.0-only
"""Chooses the range and the tics of an axis."""

import math
import statistics
from typing import Collection, Optional, Sequence

from ..analysis.bounds import Bounds
from .figure import PLOT_WIDTH, Axis
from .lettering import FIGURE_FONT
from .rounding import format_number

SPACE = 5  # points between two labels


def _measure_evenness(ordered: Sequence[float]) -> float:
    gaps = [high - low for low, high in zip(ordered, ordered[1:])]
    return min(gaps) / max(gaps)


def grows_by_factors(numbers: Collection[float]) -> bool:
    """Tell whether they lie far more evenly on a logarithmic axis."""
    ordered = sorted(numbers)
    if len(ordered) < 3 or ordered[0] <= 0 or ordered[-1] < 4 * ordered[0]:
        return False
    return _measure_evenness(list(map(math.log, ordered))) >= 1.9 * _measure_evenness(ordered)


def needs_logarithm(numbers: Collection[float]) -> bool:
    """With 0 among them, only if the smallest others could not be told from it."""
    if min(numbers) != 0:
        return grows_by_factors(numbers)
    others = [number for number in numbers if number]
    is_crowded = len(others) > 1 and min(others) < max(others) / 20
    return is_crowded and (len(others) == 2 or grows_by_factors(others))


def choose_step(low: float, high: float, length: float, is_across: bool) -> float:
    """Return the least round step whose labels have room on an axis of this length."""
    power = 10.0 ** math.floor(math.log10((high - low) / 10))
    for step in (power * times for times in (1, 2, 5, 10, 20)):
        texts = [
            f"{step * (math.floor(end / step) + more):.10g}"
            for end in (low, high)
            for more in (0, 1)
        ]
        room = max(map(FIGURE_FONT.measure, texts)) + 3 * SPACE if is_across else 17
        if length * step / (high - low) >= room:
            break
    return step


def list_round_numbers(axis: Axis, length: float, is_across: bool) -> list[float]:
    """Return the tics of an axis that names none, in the unit of its title."""
    low, high = axis.low * axis.factor, axis.high * axis.factor
    if axis.is_logarithmic and high > 4 * low:
        decades = math.log10(high) - math.log10(low)
        room = (38 if is_across else 14) * decades / length  # in decades
        digits = (1, 2, 5) if room < 0.3 else (1, 3) if room < 0.47 else (1,)
        powers = range(
            math.floor(math.log10(low)), math.floor(math.log10(high)) + 1, math.ceil(room)
        )
        tics = [digit * 10.0**power for power in powers for digit in digits]
        return [tic for tic in tics if low <= tic <= high]
    step = choose_step(low, high, length / (2 if axis.is_logarithmic else 1), is_across)
    return [step * each for each in range(math.ceil(low / step), math.floor(high / step) + 1)]


def locate(axis: Axis, number: float) -> float:
    """Return how many points from the axis' start it lies."""
    places = [axis.low, number or axis.zero, axis.high]
    start, place, end = map(math.log, places) if axis.is_logarithmic else places
    return PLOT_WIDTH * (place - start) / (end - start)


def shift(axis: Axis, number: float, points: float) -> float:
    if axis.is_logarithmic:
        return float((number or axis.zero) * (axis.high / axis.low) ** (points / PLOT_WIDTH))
    return number + (axis.high - axis.low) * points / PLOT_WIDTH


def keep_apart(axis: Axis, numbers: Sequence[float], width: float = PLOT_WIDTH) -> dict[float, str]:
    """Return the tics of those whose labels do not touch the one before."""
    tics, edge = {}, -math.inf
    for number in numbers:
        text = format_number(number)
        place, reach = locate(axis, number) * width / PLOT_WIDTH, FIGURE_FONT.measure(text) / 2
        if place - reach >= edge:
            tics[number or axis.zero], edge = text, place + reach + SPACE
    return tics


def fit_numbers(title: str, numbers: Collection[float], is_logarithmic: bool) -> Axis:
    """Make the x axis of a parameter. Its values are the tics, if there is room for all."""
    ordered = sorted(numbers)
    axis = Axis(title, is_logarithmic=is_logarithmic and ordered[0] >= 0 < ordered[-1])
    first, last = ordered[0], ordered[-1]
    if axis.is_logarithmic:
        if first == 0:
            others = ordered[1:]
            ratios = [high / low for low, high in zip(others, others[1:])] or [10]
            ratio = max(statistics.median(ratios), (last / others[0]) ** 0.2)
            first = axis.zero = others[0] / ratio
            axis.gap = others[0] / math.sqrt(ratio)
        margin = (last / first) ** 0.08 if last > first else 2
        axis.low, axis.high = first / margin, last * margin
    else:
        margin = 0.08 * (last - first) or max(1, abs(first) / 10)
        axis.low, axis.high = first - margin, last + margin
    axis.tics = keep_apart(axis, ordered)
    if len(axis.tics) < len(ordered) or len(ordered) > 12:
        round_ones = list_round_numbers(axis, PLOT_WIDTH, is_across=True)
        if axis.zero:
            round_ones = [0, *(each for each in round_ones if each > axis.gap)]
        axis.tics = keep_apart(axis, round_ones) or axis.tics
    return axis


def fit_words(title: str, words: Sequence[str], margin: float = 0.55) -> Axis:
    """Make an axis of categories, which stand at 0, 1, 2 and so on."""
    tics = {float(place): word for place, word in enumerate(words)}
    return Axis(title, low=-margin, high=len(words) - 1 + margin, tics=tics, has_categories=True)


def fit_values(
    axis: Axis, values: Collection[float], bounds: Bounds = Bounds(), origin: Optional[float] = None
) -> Axis:
    """Set the range of a metric's axis, which never leaves the metric's own."""
    if axis.is_logarithmic and (positive := [value for value in values if value > 0]):
        low, high = min(positive), max(positive)
        margin = max(math.exp(0.07 * (math.log(high) - math.log(low))), 1.1)
        axis.low, axis.high = low / margin, bounds.clip(high * margin)
        return axis
    axis.is_logarithmic = False
    ends = [*values, *([] if origin is None else [origin])] or [0]
    low, high = min(ends), max(ends)
    is_flat = high - low <= max(1e-9 * abs(high), 1e-280)
    margin = max(0.1 * abs(high), 1e-280) if is_flat else 0.06 * (high - low)
    margin = margin if high or low else 1 / axis.factor
    axis.low = 0 if 0 <= low < 0.3 * high else bounds.clip(low - margin)
    axis.high = bounds.clip(high + margin)
    return axis
