# SPDX-License-Identifier: GPL-2.0-only
"""Runs a command under the overlay, and finds what it did with files."""

import threading
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

from ..native.trace import Trace
from ..support.text import Json
from . import child, leftovers, outputs, overlay
from .file_use import FileUse


class Setting(NamedTuple):
    here: str  # where the user typed the command
    timeout: Optional[float]
    study: str = ""  # the directory of all runs, which is hidden from each


class Outcome(NamedTuple):
    failure: Optional[str]
    use: FileUse
    cleared: Json  # the fields of result.json that say where old content is left


def run_enclosed(
    command: Sequence[str], directory: Path, trace: Trace, setting: Setting, stop: threading.Event
) -> Outcome:
    """Fill the directory with stdout, stderr and work/."""
    work, stderr = directory / outputs.WORK, directory / "stderr"
    work.mkdir()
    start, layers = overlay.lay_over(command, work, setting.here, trace.environment, setting.study)
    failure = child.record(start, directory / "stdout", stderr, setting.timeout, stop)
    events = trace.group_events()
    failure = overlay.find_failure(events, layers) or failure
    use = FileUse(events, layers)
    cleared = leftovers.clear_away(layers, use)
    if failure:
        overlay.check_loading(stderr)
    return Outcome(failure, use, cleared)
