# SPDX-License-Identifier: GPL-2.0-only
"""The user's command, with the seed and the settings under which it is to run."""

import contextlib
import hashlib
import json
import os
import re
import shlex
from dataclasses import asdict, replace
from pathlib import Path
from typing import Mapping, Optional, Sequence

from .. import ToolError
from ..support import process
from ..support.files import fingerprint
from .launcher import parse_command
from .moving import follow_move
from .plan import Point, Steering
from .probe_plan import ProbePlan, list_arguments
from .reading_plan import ReaderCommand

MAX_SEED = 4294944442
SCRIPTS = (".py", ".sh", ".awk", ".pl", ".rb", ".R", ".jq", ".sed")


def sort_options(command: Sequence[str]) -> list[str]:
    """Return one form for commands that differ only in the order of their last --name=value."""
    start = len(command)
    while start > 1 and re.match(r"--[^=\s]+=", command[start - 1]):
        start -= 1
    # The sort is stable, so the last of two values for one name stays last.
    return [*command[:start], *sorted(command[start:], key=lambda word: word.partition("=")[0])]


class Program:
    def __init__(
        self,
        command: Sequence[str],
        seed: Optional[int],
        steering: Steering,
        probe: ProbePlan = ProbePlan(),
    ) -> None:
        self.command = [process.find_program(command[0]), *command[1:]]
        self._probe = probe
        if typed := [name for name in probe.fixed if self._sets(name)]:
            raise ToolError(f"--set {typed[0]}: the program's arguments set it too; leave one out")
        self.command = parse_command(self.command).add_arguments(list_arguments(probe.fixed))
        if self._sets("RngRun"):
            raise ToolError("--RngRun: that would give all runs one number; use --first-run")
        if steering.run_option and self._sets(steering.run_option):
            raise ToolError(
                f"--run-option={steering.run_option}: the program's arguments already "
                "set it; leave it out there"
            )
        global_values = re.findall("[^;]+", os.environ.get("NS_GLOBAL_VALUE", ""))
        asked = self._find_seed(seed, global_values)
        self.seed = asked or 1
        self.steering = replace(steering, force_seed=steering.force_run and asked is not None)
        settings = {
            "NS_GLOBAL_VALUE": ";".join(
                entry for entry in global_values if not entry.startswith(("RngRun=", "RngSeed="))
            ),
            "NS_ATTRIBUTE_DEFAULT": os.environ.get("NS_ATTRIBUTE_DEFAULT", ""),
        }
        self.settings = {name: value for name, value in settings.items() if value}

    def default_directory(self, *variant: str) -> Path:
        """Return a name that the same command will find again, in later releases too."""
        folder = self._name_directory(self.command, variant)
        for path in () if folder.exists() else sorted(folder.parent.glob("*/study.json")):
            with contextlib.suppress(OSError, ValueError, TypeError, KeyError, AttributeError):
                stored = json.loads(path.read_bytes())
                first = stored.get("named_for", stored["command"])
                now = follow_move(stored, self.command)["command"]
                is_same = sort_options(now) == sort_options(self.command)
                if is_same and path.parent == self._name_directory(first, variant):
                    return path.parent
        return folder

    def check_parameters(self, names: Sequence[str]) -> None:
        for name in names:
            if name in ("RngRun", "RngSeed", self.steering.run_option):
                raise ToolError(
                    f"{name} cannot be varied: all points use the same runs; see "
                    "--runs and --seed"
                )
            if name in self._probe.fixed:
                raise ToolError(f"{name} is varied, and also fixed by --set; leave one out")
            if self._sets(name):
                raise ToolError(
                    f"{name} is varied, and also set in the program's arguments; "
                    "leave it out there"
                )

    def make_point(
        self, generator: str, directory: Path, parameters: Optional[Mapping[str, str]] = None
    ) -> Point:
        parameters = dict(parameters or {})
        return Point(
            parse_command(self.command).add_arguments(list_arguments(parameters)),
            generator,
            self.seed,
            {**self.settings, **self._probe.list_settings(parameters)},
            directory,
            self.steering,
            parameters,
        )

    def _name_directory(self, command: Sequence[str], variant: Sequence[str]) -> Path:
        steering = [f"{name}={value}" for name, value in asdict(self.steering).items() if value]
        words = sort_options(command) if "sweep" in variant else command
        settings = {**self.settings, **self._probe.list_settings({})}
        key = json.dumps([words, self.seed, settings, [*variant, *steering]]).encode()
        return Path(
            "stochastic-runs", f"{Path(command[0]).name}-{hashlib.sha256(key).hexdigest()[:8]}"
        )

    def _list_values(self, name: str) -> list[str]:
        return re.findall(rf"(?:^|\s)--?{re.escape(name)}=(\S*)", " ".join(self.command[1:]))

    def _sets(self, name: str) -> bool:
        return bool(self._list_values(name)) or f"--{name}" in self.command[2:]

    def _find_seed(self, chosen: Optional[int], global_values: Sequence[str]) -> Optional[int]:
        typed = self._list_values("RngSeed")[-1:]
        option = [] if chosen is None else [str(chosen)]
        if typed and option and typed != option:
            raise ToolError(f"--seed={option[0]} contradicts the program's --RngSeed={typed[0]}")
        inherited = [entry[8:] for entry in global_values if entry.startswith("RngSeed=")]
        for seed in [*typed, *option, *inherited]:
            if not (seed.isdecimal() and 1 <= int(seed) <= MAX_SEED):
                raise ToolError(f"RngSeed={seed}: must be a whole number from 1 to {MAX_SEED}")
            return int(seed)
        return None


def parse_reader(text: str) -> ReaderCommand:
    """Split a command as a shell would. It runs elsewhere, so its scripts get absolute names."""
    try:
        program, *arguments = shlex.split(text)
    except ValueError:
        raise ToolError(f"--reader={text}: the command is empty, or a quote is open") from None
    words = [
        process.find_program(program),
        *(
            os.path.abspath(word) if word.endswith(SCRIPTS) and os.path.isfile(word) else word
            for word in arguments
        ),
    ]
    scripts = fingerprint(word for word in words if word == words[0] or word.endswith(SCRIPTS))
    return ReaderCommand(
        words, hashlib.sha256(json.dumps([words, scripts]).encode()).hexdigest()[:12]
    )
