# SPDX-License-Identifier: GPL-2.0-only
"""Says how far the runs have come."""

import sys
import time

from ..support.text import say


def describe_duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


class Progress:
    def __init__(self, done: int, total: int, untimed: int = 0) -> None:
        """The time left does not go by the next `untimed` runs, which may wait for a compiler."""
        self._done, self._total = done, total
        self._before = done + untimed  # the runs that were done when the clock started
        self._start = self._shown = time.monotonic()
        self._has_spoken = False

    def advance(self) -> None:
        self._done += 1
        now = time.monotonic()
        if self._done == self._before:
            self._start = now
        is_soon = sys.stderr.isatty() or not self._has_spoken
        if self._done == self._total or now - self._shown > (2 if is_soon else 10):
            self._shown, self._has_spoken = now, True
            timed = self._done - self._before
            left = (now - self._start) / timed * (self._total - self._done) if timed > 0 else 0
            say(
                f"{self._done} of {self._total} runs done"
                + (f", about {describe_duration(left)} left" if left else "")
            )
