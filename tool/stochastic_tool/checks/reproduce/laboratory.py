# SPDX-License-Identifier: GPL-2.0-only
"""Runs one command again and again, under chosen conditions, and observes each run."""

import os
import random
import shutil
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

from ... import ToolError
from ...execution import child, outputs
from ...execution.enclosure import Setting, run_enclosed
from ...native import build, outside, tape
from ...native.trace import Usage, tracing
from ...support.finding import Finding

ENTROPY_BYTES = 1 << 22  # how much can be read from the stand-in for /dev/urandom


class Conditions(NamedTuple):
    """What must not matter to a simulation. The C++ headers that read each variable say more."""

    heap: str = "up"
    fill: int = 0
    clock_offset: int = 0  # in ns
    clock_step: int = 0  # in ns; with 0, the clock is the real one
    entropy: int = 0  # chooses fixed numbers; with 0, they are the system's


@dataclass
class Observation:
    directory: Path
    failure: Optional[str]
    tapes: list[tape.Tape]
    difference: Optional[tape.Difference]  # from the reference
    usage: Usage
    outside: list[Finding]  # of random numbers and seeds from outside ns-3
    cores: list[str]
    clock_readers: list[str]
    written_elsewhere: list[str]

    @property
    def has_several_writers(self) -> bool:
        """The order of lines in an output is then the operating system's choice."""
        return len(self.tapes) > 1

    def list_outputs(self) -> dict[str, str]:
        """Return the path of all that was printed or written, by a name for the user."""
        return {
            "standard output": f"{self.directory}/stdout",
            "standard error": f"{self.directory}/stderr",
            **outputs.list_outputs(str(self.directory)),
        }

    def simulates_as(self, other: "Observation") -> bool:
        def describe(run: Observation) -> object:
            return run.failure, [(each.fingerprint, each.handlers) for each in run.tapes]

        return describe(self) == describe(other)

    def discard(self) -> None:
        shutil.rmtree(self.directory, ignore_errors=True)


class Laboratory:
    def __init__(
        self, command: Sequence[str], generator: str, pin_streams: bool, scratch: Path
    ) -> None:
        self.runs = 0
        self._command = command
        self._generator = generator
        self._pin_streams = pin_streams
        self._scratch = scratch
        self._timeout: Optional[float] = None
        self._heap = build.heap_library()
        child.build_once(command)

    def run(self, conditions: Conditions, reference: Optional[Observation] = None) -> Observation:
        """With a reference, find the first event that differs from it."""
        current = self._scratch / "current"  # one name for all runs, since a program may print it
        (current / "tapes").mkdir(parents=True)
        variables = {
            **os.environ,
            **self._describe(conditions, reference),
            "STOCHASTIC_TAPE": str(current / "tapes"),
        }
        with tracing(
            self._generator, variables, pin_streams=self._pin_streams, libraries=[self._heap]
        ) as trace:
            began, setting = time.monotonic(), Setting(os.getcwd(), self._timeout)
            failure, use, _ = run_enclosed(
                self._command, current, trace, setting, threading.Event()
            )
            # An uninitialised bound of a loop can keep a run from ever ending.
            self._timeout = self._timeout or 60 + round(20 * (time.monotonic() - began))
            if obstacle := trace.find_obstacle():
                raise ToolError(obstacle)
            self.runs += 1
            directory = current.rename(self._scratch / f"run-{self.runs}")
            events = trace.group_events()
            differences = sorted(
                map(tape.parse_difference, events["differs"]),
                key=lambda difference: difference.time,
            )
            return Observation(
                directory,
                failure,
                tape.read_tapes(directory / "tapes"),
                differences[0] if differences else None,
                trace.usage(),
                outside.list_findings(events),
                trace.list_cores(),
                outside.list_clock_readers(events),
                sorted(use.list_outside()),
            )

    def find_missing_event(
        self, conditions: Conditions, longer: Observation, shorter: Observation
    ) -> Optional[tape.Difference]:
        """Run the longer one's conditions again, up to the event that the shorter one lacks."""
        counts = {each.name: each.events for each in shorter.tapes}
        cuts = {
            each.name: counts.get(each.name, 0)
            for each in longer.tapes
            if counts.get(each.name, 0) < each.events
        }
        for name, events in cuts.items():
            tape.cut(longer.directory / "tapes" / name, events)
        return self.run(conditions, longer).difference if cuts else None

    def _describe(self, conditions: Conditions, reference: Optional[Observation]) -> dict[str, str]:
        entropy = self._scratch / f"entropy-{conditions.entropy}"
        if conditions.entropy and not entropy.exists():
            entropy.write_bytes(random.Random(conditions.entropy).randbytes(ENTROPY_BYTES))
        return {
            "STOCHASTIC_HEAP": conditions.heap,
            "STOCHASTIC_FILL": str(conditions.fill),
            "STOCHASTIC_CLOCK_OFFSET": str(conditions.clock_offset),
            "STOCHASTIC_CLOCK_STEP": str(conditions.clock_step),
            "STOCHASTIC_ENTROPY": str(entropy) if conditions.entropy else "",
            "STOCHASTIC_REFERENCE": str(reference.directory / "tapes") if reference else "",
            # Of several processes, one may be held against another's tape, and must not be ended.
            "STOCHASTIC_STOP": "1" if reference and len(reference.tapes) == 1 else "",
        }
