# SPDX-License-Identifier: GPL-2.0-only
"""Puts the probe into a run, and keeps what it measured.

Only the running program knows which ns-3 it uses, behind whatever starts it. So the probe's gate
ends a program for whose ns-3 a part is not compiled yet, before main(), and asks for that part.
"""

import os
from pathlib import Path
from typing import Iterator, Mapping, Optional

from .. import ToolError
from ..native import probe_build, records
from ..plan.probe_plan import DEFAULTS, FLOWS, MEASURE, PATHS, VARIABLES, WINDOW, split_lines
from ..support.text import Json, say
from .probe_refusals import Referee

# The defaults, of studies that ask for nothing else, for which no probe could be compiled.
_forgone: set[str] = set()


class Probe:
    def __init__(self, environment: Mapping[str, str]) -> None:
        self._variables = {name: environment.get(name, "") for name in VARIABLES}
        self._lines = {name: split_lines(text) for name, text in self._variables.items()}
        self._defaults = {line.partition("=")[0] for line in self._lines[DEFAULTS]}
        self._compiled: set[str] = set()

    def _list_parts(self) -> list[str]:
        measure = self._lines[MEASURE]
        wanted = {
            "settings": self._lines[PATHS] or self._defaults - _forgone,
            "traces": set(measure) - {FLOWS},
            "flows": FLOWS in measure,
        }
        return [part for part, is_wanted in wanted.items() if is_wanted]

    @property
    def is_needed(self) -> bool:
        return bool(self._list_parts())

    def list_libraries(self) -> list[Path]:
        return [probe_build.gate_library()] if self.is_needed else []

    def make_environment(self) -> dict[str, str]:
        if not (parts := self._list_parts()):
            return {}
        return {
            **self._variables,
            "STOCHASTIC_PROBE_PARTS": " ".join(parts),
            "STOCHASTIC_PROBE_DIRECTORY": str(probe_build.find_parts()),
        }

    def supply(self, trace: Path) -> bool:
        """Compile what the gate asked for. Tell whether the run must be made again."""
        if not (trace / "probe-requests").exists():
            return False
        words = os.fsdecode((trace / "probe-requests").read_bytes()).split("\0")
        try:
            for part, target, library, cause in dict.fromkeys(zip(*[iter(words)] * 4)):
                if cause:
                    raise ToolError(f"the probe does not load beside {library}: {cause}")
                if f"{part} {library}" in self._compiled:
                    raise ToolError(f"{library} changes with every run; build ns-3 beforehand")
                self._compiled.add(f"{part} {library}")
                probe_build.compile_part(part, Path(target), Path(library))
        except ToolError as error:
            if self._lines[MEASURE] or self._lines[PATHS]:
                raise
            if self._defaults - _forgone:  # as arguments, they reach most programs all the same
                _forgone.update(self._defaults)
                say(f"a default reaches only a program that has a CommandLine, since {error}")
        return True

    def collect(self, trace: Path, run: Path, failure: Optional[str]) -> Json:
        """Store the records, and return the fields for result.json; or refuse the request."""
        if not self.is_needed:
            return {}
        referee = Referee(self._lines[MEASURE], self._lines[PATHS])
        request = {"measure": self._lines[MEASURE], "window": self._lines[WINDOW]}
        records.store_records(run, request, map(referee.watch, _read_records(trace)))
        referee.judge(run, failure)
        return {"measured": self._lines[MEASURE]}


def _read_records(trace: Path) -> Iterator[Json]:
    if (trace / "probe-records").exists():
        with open(trace / "probe-records", "rb") as file:
            yield from records.parse_records(file)
