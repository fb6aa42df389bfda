# SPDX-License-Identifier: GPL-2.0-only
"""Stops a sweep whose program does not know one of the parameters."""

import re
from collections import defaultdict
from pathlib import Path
from typing import Mapping, Sequence

from .. import ToolError

BAD_NAME = re.compile(r"(invalid|unknown|unrecogni[sz]ed|illegal|no such) (command.line )?"
                      r"(argument|option|parameter|flag)", re.IGNORECASE)
BAD_VALUE = "Invalid argument value"  # ns-3 prints this, and then the line for a bad name


class SpellingWatch:
    def __init__(self, points: Sequence[Mapping[str, str]], has_succeeded: bool) -> None:
        self._values = {name: {point[name] for point in points} for name in points[0]}
        self._refused: dict[str, set[str]] = defaultdict(set)
        self.has_succeeded = has_succeeded

    def check_failure(self, parameters: Mapping[str, str], run: Path) -> None:
        if self.has_succeeded or not parameters:
            return
        text = ""
        for output in ("stderr", "stdout"):
            with open(run / output, errors="replace") as file:
                text += file.read(1 << 16) + "\n"
        for line in text.splitlines() if BAD_VALUE not in text else ():
            for name, value in parameters.items() if BAD_NAME.search(line) else ():
                if re.search(rf"(?<![\w:]){re.escape(name)}(?![\w:-])", line):
                    self._refused[name].add(value)
                    # ns-3 has one message for an unknown attribute and for a bad value of one.
                    needed = min(2, len(self._values[name])) if "::" in name else 1
                    if len(self._refused[name]) >= needed:
                        raise ToolError(f"the program does not take --{name}; it said: "
                                        f"{line.strip()[:300]}")
