# SPDX-License-Identifier: GPL-2.0-only
"""Sets the preload library up for a program, and reads what it wrote."""

import array
import contextlib
import re
import tempfile
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Mapping, Sequence

from ..support.text import Json
from . import build, elf, outside
from .events import Event, read_events

NOT_INTERCEPTED = (
    "no random stream was intercepted: the program made none, is not an ns-3 "
    "program, or has ns-3 linked in statically"
)
RAND_U01 = "_ZN3ns39RngStream7RandU01Ev"


@dataclass
class Usage:
    """What the library reports even outside an audit."""

    intercepted: bool = False
    runs: list[tuple[int, int]] = field(default_factory=list)  # seeds and runs drawn from
    escaped: list[str] = field(default_factory=list)  # specs that a swap left in place
    generators: list[str] = field(default_factory=list)  # all that were drawn from
    findings: list[Json] = field(default_factory=list)  # outside randomness and clock seeds
    doubts: list[str] = field(default_factory=list)  # seeds that may be from the clock
    obstacle: str = ""  # why ns-3's streams cannot be intercepted, if that is known


@dataclass
class Trace:
    directory: Path
    environment: dict[str, str]
    _groups: dict[str, list[Event]] = field(default_factory=lambda: defaultdict(list))

    def events(self) -> Iterator[Event]:
        return read_events(self.directory / "events")

    def counters(self, process: str) -> "array.array[int]":
        path = self.directory / process
        return array.array("Q", path.read_bytes() if path.exists() else b"")

    def usage(self) -> Usage:
        events = self.group_events()
        escaped = {event.text for event in events["escaped"]}
        generators = escaped | {event.text for event in events["generator"]}
        if len(events["started"]) > len(events["keyed"]):  # a stream served as more than a key
            generators.add(self.environment["STOCHASTIC_GENERATOR"])
        return Usage(
            bool(events["intercepted"]),
            sorted({(event.numbers[0], event.numbers[1]) for event in events["uses"]}),
            sorted(escaped),
            sorted(generators),
            outside.find_outside_randomness(events),
            outside.list_doubts(events),
            self.find_obstacle(),
        )

    def list_cores(self) -> list[str]:
        """Return the paths of ns-3's core library, in all processes that loaded one."""
        return sorted({event.text for event in self.group_events()["core"]})

    def find_obstacle(self) -> str:
        for path in self.list_cores():
            if elf.binds_itself(path, RAND_U01):
                return (
                    f"{path} calls its own functions directly, so they cannot be intercepted: "
                    "it was linked with -Bsymbolic-functions, as Ubuntu's packages are, or "
                    "with link-time optimization; build ns-3 from source without these"
                )
        return ""

    def explain_no_stream(self) -> str:
        cause = (
            "the program made none"
            if self.list_cores()
            else "the program is not an ns-3 program, or has ns-3 linked in statically"
        )
        return f"no random stream was intercepted: {cause}"

    def group_events(self) -> dict[str, list[Event]]:
        """Return the events by kind. The program must have ended."""
        if not self._groups:
            for event in self.events():
                self._groups[event.kind].append(event)
        return self._groups


def describe_escape(specs: list[str]) -> str:
    return f"variables with a textbook seed escaped the swap and kept {'; '.join(specs)}"


@contextlib.contextmanager
def tracing(
    generator: str,
    base: Mapping[str, str],
    audit: bool = False,
    pin_streams: bool = False,
    libraries: Sequence[Path] = (),
) -> Iterator[Trace]:
    """Yield an environment in which every ns-3 program draws from the generator."""
    libraries = [build.preload_library(), *libraries]
    # LD_PRELOAD splits at spaces and colons, and has no quoting.
    parent = "/tmp" if re.search(r"[\s:$]", tempfile.gettempdir()) else None
    with tempfile.TemporaryDirectory(prefix="stochastic-", dir=parent) as name:
        directory = Path(name).absolute()
        (directory / "events").touch()
        for library in libraries:
            (directory / library.name).symlink_to(library)
        preloaded = [str(directory / library.name) for library in libraries]
        yield Trace(
            directory,
            {
                **base,
                "LD_PRELOAD": " ".join([*preloaded, base.get("LD_PRELOAD", "")]).strip(),
                "ASAN_OPTIONS": f"verify_asan_link_order=0:{base.get('ASAN_OPTIONS', '')}".strip(
                    ":"
                ),
                "STOCHASTIC_GENERATOR": generator,
                "STOCHASTIC_TRACE": str(directory),
                "STOCHASTIC_AUDIT": "1" if audit else "",
                "STOCHASTIC_PIN": "1" if pin_streams else "",
            },
        )
