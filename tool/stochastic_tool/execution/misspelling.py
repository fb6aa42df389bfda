# SPDX-License-Identifier: GPL-2.0-only
"""Stops a sweep whose program does not know one of the parameters."""

import re
from collections import defaultdict
from pathlib import Path
from typing import Mapping, Sequence

from .. import ToolError

BAD_NAME = re.compile(
    r"(invalid|unknown|unrecogni[sz]ed|illegal|no such) (command.line )?"
    r"(argument|option|parameter|flag)(?! value)",
    re.IGNORECASE,
)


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
        for line in filter(BAD_NAME.search, text.splitlines()):
            for name, value in parameters.items():
                # ns-3 says the same of a bad value, but then lists the name among its options.
                is_listed = f"\n    --{name}:" in text
                if not is_listed and re.search(rf"(?<![\w:]){re.escape(name)}(?![\w:-])", line):
                    self._refused[name].add(value)
                    # It lists no attribute, so only a second value shows what is wrong.
                    needed = min(2, len(self._values[name])) if "::" in name else 1
                    if len(self._refused[name]) >= needed:
                        raise ToolError(
                            f"the program does not take --{name}; it said: " f"{line.strip()[:300]}"
                        )
