# SPDX-License-Identifier: GPL-2.0-only
"""The user's command, with the seed and the settings under which it is to run."""

import hashlib
import json
import os
import re
from pathlib import Path
from typing import Optional, Sequence

from .. import ToolError
from ..support import process
from ..support.text import say
from .plan import Point

MAX_SEED = 4294944442


class Program:
    def __init__(self, command: Sequence[str], seed: Optional[int]) -> None:
        self.command = [process.find_program(command[0]), *command[1:]]
        self._check_arguments()
        global_values = re.findall("[^;]+", os.environ.get("NS_GLOBAL_VALUE", ""))
        self.seed = self._choose_seed(seed, global_values)
        settings = {
            "NS_GLOBAL_VALUE": ";".join(entry for entry in global_values
                                        if not entry.startswith(("RngRun=", "RngSeed="))),
            "NS_ATTRIBUTE_DEFAULT": os.environ.get("NS_ATTRIBUTE_DEFAULT", ""),
        }
        self.settings = {name: value for name, value in settings.items() if value}

    def default_directory(self, *variant: str) -> Path:
        """Return a name that the same command will find again."""
        key = json.dumps([self.command, self.seed, self.settings, variant]).encode()
        return Path("stochastic-runs",
                    f"{Path(self.command[0]).name}-{hashlib.sha256(key).hexdigest()[:8]}")

    def make_point(self, generator: str, directory: Path) -> Point:
        return Point(self.command, generator, self.seed, self.settings, directory)

    def _check_arguments(self) -> None:
        for word in self.command[1:]:
            if re.search(r"(^|\s)--?RngRun=", word):
                raise ToolError(f"{word}: that would give all runs one number; use --first-run")
            path = word.partition("=")[2] if word.startswith("-") else word
            if os.path.isfile(path) and not os.path.isabs(path):
                say(f"each run has a directory of its own; if {path} is an input, write "
                    f"{os.path.abspath(path)}")

    def _choose_seed(self, chosen: Optional[int], global_values: Sequence[str]) -> int:
        typed = re.findall(r"(?:^|\s)--?RngSeed=(\S*)", " ".join(self.command[1:]))[-1:]
        option = [] if chosen is None else [str(chosen)]
        if typed and option and typed != option:
            raise ToolError(f"--seed={option[0]} contradicts the program's --RngSeed={typed[0]}")
        inherited = [entry[8:] for entry in global_values if entry.startswith("RngSeed=")]
        seed = [*typed, *option, *inherited, "1"][0]
        if not (seed.isdecimal() and 1 <= int(seed) <= MAX_SEED):
            raise ToolError(f"RngSeed={seed}: must be a whole number from 1 to {MAX_SEED}")
        return int(seed)
