# SPDX-License-Identifier: GPL-2.0-only
"""Speaks of a run that takes far longer than the others, since it may never end."""

import contextlib
import os
import time
from pathlib import Path
from typing import Iterator

from ..native import build
from ..support.text import say
from . import outputs
from .progress import describe_duration

FACTOR = 10  # times the longest run that has ended
LEAST = 30.0  # seconds
FIRST = 120.0  # seconds, while no run has ended


def _measure_output(directory: Path) -> int:
    paths = [f"{directory}/stdout", f"{directory}/stderr"]
    size = 0
    with contextlib.suppress(OSError):  # the program is at work there
        for path in (*paths, *outputs.list_outputs(str(directory)).values()):
            size += os.path.getsize(path)
    return size


class OverdueWatch:
    def __init__(self) -> None:
        self._running: dict[Path, tuple[float, str]] = {}  # the start and the name of each
        self._longest = 0.0
        self._mentioned = 0.0  # the age of the run that was last spoken of
        self._compiled = 0.0  # when the tool was last seen compiling, for which runs wait

    @contextlib.contextmanager
    def timing(self, name: str, directory: Path) -> Iterator[None]:
        start = time.monotonic()
        self._running[directory] = start, name
        try:
            yield
        finally:
            del self._running[directory]
        self._longest = max(self._longest, self._measure_age(start))

    def _measure_age(self, start: float) -> float:
        return time.monotonic() - max(start, self._compiled)

    def check(self) -> None:
        """Speak of the oldest run, and again whenever a run has become three times as old."""
        if build.is_compiling():
            self._compiled = time.monotonic()
        if not (running := self._running.copy()):
            return
        directory = min(running, key=running.__getitem__)
        start, name = running[directory]
        age = self._measure_age(start)
        usual = max(LEAST, FACTOR * self._longest) if self._longest else FIRST
        if age < max(usual, 3 * self._mentioned):
            return
        self._mentioned = age
        others = "no run has ended yet"
        if self._longest:
            others = f"no finished run took over {describe_duration(max(1, self._longest))}"
        say(
            f"{name} has taken {describe_duration(age)} and written "
            f"{_measure_output(directory) / 1e6:.0f} MB so far; {others}. If it may never end, "
            "interrupt and add --timeout SECONDS; finished runs are kept"
        )
