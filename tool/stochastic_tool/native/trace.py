# SPDX-License-Identifier: GPL-2.0-only
"""Sets the preload library up for a program, and reads what it wrote."""

import array
import contextlib
import os
import re
import tempfile
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Mapping, NamedTuple

from . import build

NOT_INTERCEPTED = ("no random stream was intercepted: the program made none, is not an ns-3 "
                   "program, or has ns-3 linked in statically")


class Event(NamedTuple):
    process: str
    kind: str
    numbers: list[int]
    text: str


@dataclass
class Usage:
    """What the library reports even outside an audit."""

    intercepted: bool = False
    runs: list[tuple[int, int]] = field(default_factory=list)  # seeds and runs drawn from
    escaped: list[str] = field(default_factory=list)  # specs that a swap left in place
    generators: list[str] = field(default_factory=list)  # all that were drawn from


@dataclass
class Trace:
    directory: Path
    environment: dict[str, str]
    _groups: dict[str, list[Event]] = field(default_factory=lambda: defaultdict(list))

    def events(self) -> Iterator[Event]:
        with open(self.directory / "events", "rb") as file:
            rest = b""
            while block := file.read(1 << 20):
                *records, rest = (rest + block).split(b"\0")
                for record in records:
                    head, _, text = os.fsdecode(record).partition("\t")
                    process, kind, *numbers = head.split()
                    yield Event(process, kind, list(map(int, numbers)), text)

    def counters(self, process: str) -> "array.array[int]":
        path = self.directory / process
        return array.array("Q", path.read_bytes() if path.exists() else b"")

    def usage(self) -> Usage:
        events = self.group_events()
        escaped = {event.text for event in events["escaped"]}
        generators = escaped | {event.text for event in events["generator"]}
        if len(events["started"]) > len(events["keyed"]):  # a stream served as more than a key
            generators.add(self.environment["STOCHASTIC_GENERATOR"])
        return Usage(bool(events["intercepted"]),
                     sorted({(event.numbers[0], event.numbers[1]) for event in events["uses"]}),
                     sorted(escaped), sorted(generators))

    def group_events(self) -> dict[str, list[Event]]:
        """Return the events by kind. The program must have ended."""
        if not self._groups:
            for event in self.events():
                self._groups[event.kind].append(event)
        return self._groups


def describe_escape(specs: list[str]) -> str:
    return f"variables with a textbook seed escaped the swap and kept {'; '.join(specs)}"


@contextlib.contextmanager
def tracing(generator: str, base: Mapping[str, str], audit: bool = False,
            pin_streams: bool = False) -> Iterator[Trace]:
    """Yield an environment in which every ns-3 program draws from the generator."""
    library = build.preload_library()
    # LD_PRELOAD splits at spaces and colons, and has no quoting.
    parent = "/tmp" if re.search(r"[\s:$]", tempfile.gettempdir()) else None
    with tempfile.TemporaryDirectory(prefix="stochastic-", dir=parent) as name:
        directory = Path(name).absolute()
        (directory / "events").touch()
        (directory / library.name).symlink_to(library)
        yield Trace(directory, {
            **base,
            "LD_PRELOAD": f"{directory / library.name} {base.get('LD_PRELOAD', '')}".strip(),
            "ASAN_OPTIONS": f"verify_asan_link_order=0:{base.get('ASAN_OPTIONS', '')}".strip(":"),
            "STOCHASTIC_GENERATOR": generator,
            "STOCHASTIC_TRACE": str(directory),
            "STOCHASTIC_AUDIT": "1" if audit else "",
            "STOCHASTIC_PIN": "1" if pin_streams else "",
        })
