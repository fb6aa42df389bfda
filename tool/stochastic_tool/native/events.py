# SPDX-License-Identifier: GPL-2.0-only
"""The records that preload/trace-file.cc writes."""

import os
from pathlib import Path
from typing import Iterator, NamedTuple


class Event(NamedTuple):
    process: str  # its id, a hyphen, and what makes that unique
    kind: str
    numbers: list[int]
    text: str

    @property
    def process_id(self) -> int:
        return int(self.process.partition("-")[0])


def read_events(path: Path) -> Iterator[Event]:
    with open(path, "rb") as file:
        rest = b""
        while block := file.read(1 << 20):
            *records, rest = (rest + block).split(b"\0")
            for record in records:
                head, _, text = os.fsdecode(record).partition("\t")
                process, kind, *numbers = head.split()
                yield Event(process, kind, list(map(int, numbers)), text)
