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
    def __init__(self, done: int, total: int) -> None:
        self._done, self._total = done, total
        self._found = done
        self._start = self._shown = time.monotonic()

    def advance(self) -> None:
        self._done += 1
        now = time.monotonic()
        is_soon = sys.stderr.isatty() or self._shown == self._start
        if self._done == self._total or now - self._shown > (2 if is_soon else 10):
            self._shown = now
            left = (now - self._start) / (self._done - self._found) * (self._total - self._done)
            say(
                f"{self._done} of {self._total} runs done"
                + (f", about {describe_duration(left)} left" if left else "")
            )
