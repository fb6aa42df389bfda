# SPDX-License-Identifier: GPL-2.0-only
"""Values that have a time: the window of --from and --to, and the grid of --every."""

import math
from bisect import bisect_left, bisect_right
from itertools import groupby
from typing import Iterable, Iterator, Optional, Sequence

from ..plan.reading_plan import Window
from ..support.lines import UnreadableError
from .summaries import has_summary_word
from .value import MAX_NAMES, Position, Value

MAX_STEPS = 10**6  # of --every, in one series
FEWEST_IN_BLOCK = 3  # a queue may well change twice in an instant: a packet comes, and goes


def is_within(value: Value, window: Window) -> bool:
    """What has no time is in every window."""
    return value.time is None or (
        (window.start is None or value.time >= window.start)
        and (window.end is None or value.time <= window.end)
    )


def average_over_time(
    times: Sequence[float], numbers: Sequence[float], start: Optional[float], end: float
) -> Optional[float]:
    """Each number holds until the next time, and the last one until the end."""
    start = times[0] if start is None else max(start, times[0])
    if end <= start:
        held = [number for time, number in zip(times, numbers) if time <= end]
        return held[-1] if held and end == start else None
    first, stop = bisect_right(times, start) - 1, bisect_left(times, end)
    if all(numbers[index] == numbers[first] for index in range(first, stop)):
        return numbers[first]  # without errors of rounding, which would differ between runs
    return sum(
        number * (min(until, end) - max(time, start)) / (end - start)
        for time, until, number in zip(times, [*times[1:], end], numbers)
        if time < end and until > start
    )


def stands_still(times: Sequence[float], numbers: Sequence[float], end: float) -> bool:
    """Tell whether the times look like a setting that heads each block of different results."""
    is_blocks = times[0] == times[-1] == end or all(
        time.is_integer() and sum(1 for _ in block) >= FEWEST_IN_BLOCK
        for time, block in groupby(times)
    )
    return is_blocks and any(
        times[index] == times[index - 1] and numbers[index] != numbers[index - 1]
        for index in range(1, len(times))
    )


class _Grid:
    def __init__(self, window: Window, step: float) -> None:
        self._origin, self._step = window.start or 0.0, step
        self._end = math.inf if window.end is None else window.end

    def fill(self, value: Value, until: float, is_last: bool = False) -> Iterator[Value]:
        """Repeat a value at the grid's times from its own to just before the next."""
        assert value.time is not None
        if self._end < until:
            until, is_last = self._end, True
        first, last = (round((time - self._origin) / self._step, 9) for time in (value.time, until))
        if not -math.inf < first or not last <= MAX_STEPS:
            raise UnreadableError(f"--every gives {value.name} over {MAX_STEPS} times; raise it")
        axis = value.position
        if not axis or axis.number != value.time:
            axis = Position("t", "s", 0)
        steps = range(
            max(0, math.ceil(min(first, MAX_STEPS + 1))),
            math.floor(last) + 1 if is_last else math.ceil(last),
        )
        for step in steps:
            time = float(f"{self._origin + step * self._step:.12g}")
            position = axis._replace(number=time)
            own = value.owner
            yield Value(value.name, value.text, value.unit, own, position, time=time, owner=own)


def resample(values: Iterable[Value], window: Window) -> Iterator[Value]:
    """Give each series the value that holds at each time of the grid, up to the last of any."""
    assert window.every
    grid = _Grid(window, window.every)
    held: dict[tuple[str, tuple[str, ...]], Value] = {}
    for value in values:
        if value.time is None:
            yield value
        else:
            if before := held.get((value.name, value.owner)):
                assert before.time is not None
                if value.time < before.time:
                    raise UnreadableError(describe_return(value))
                yield from grid.fill(before, value.time)
            elif len(held) >= MAX_NAMES:
                raise UnreadableError(f"more than the limit of {MAX_NAMES} series in a run")
            held[value.name, value.owner] = value
    parts = [value for value in held.values() if not has_summary_word(value.owner)]
    latest = max((value.time or 0.0 for value in parts or held.values()), default=0.0)
    for value in held.values():
        yield from grid.fill(value, latest if window.end is None else window.end, is_last=True)


def describe_return(value: Value) -> str:
    return (
        f"the time of {value.name} goes back to {value.time:g}, so these are several series; "
        "name what tells them apart with --key"
    )
