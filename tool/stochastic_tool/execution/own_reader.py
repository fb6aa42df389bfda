# SPDX-License-Identifier: GPL-2.0-only
"""Runs the command of --reader on a finished run, and keeps what it prints."""

import os
import threading
from pathlib import Path
from typing import Optional

from ..plan.reading_plan import ReaderCommand
from .child import Start, record
from .outputs import WORK


def name_output(key: str) -> str:
    return f"reader-{key}"


def name_errors(key: str) -> str:
    return f"reader-{key}.stderr"


def apply_reader(
    reader: ReaderCommand, run: Path, timeout: Optional[float], stop: threading.Event
) -> bool:
    """Tell whether its output is there now. A reader that fails leaves only its errors."""
    output, errors = run / name_output(reader.key), run / name_errors(reader.key)
    if output.exists():
        return True
    work, scratch = (run / WORK).absolute(), output.with_suffix(".partial")
    work.mkdir(exist_ok=True)
    for path in (scratch, errors):
        path.unlink(missing_ok=True)
    with open(run / "stdout", "rb") as printed:
        failure = record(
            Start(reader.words, str(work), {**os.environ, "PWD": str(work)}),
            scratch,
            errors,
            timeout,
            stop,
            printed,
        )
    if failure:
        scratch.unlink()
        with open(errors, "a") as file:
            print(f"\nthe reader {failure}", file=file)
        return False
    scratch.rename(output)
    return True
