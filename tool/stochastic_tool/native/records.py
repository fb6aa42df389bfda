# SPDX-License-Identifier: GPL-2.0-only
"""What the probe writes, and the file in which a run keeps it: one JSON object on each line.

Each has its `kind` and its `process`. Times are in time steps.

format           the first line: `format`, what was asked for as `measure`, and its `window`
begin, end       of one `part` in one simulation; the first has `steps_per_second`
connection       the counts and times of one direction of a connection, by the number `connection`
span             the `start` and `end` of the time in which flows were measured
arrivals         a `connection`'s received `bytes` and its delays, for one stretch of the run
trace            all of one `name`: what its sources pass, their `sums`, `counts` and numbers
missed           an object of this `name` was found only at the end
overridden       the program put another value in place of the default `name`
unparsed         the program has no CommandLine that set the default `name` too

A course, such as `bytes`, is a width, the number of its first interval, and each interval's sum.
Numbers stand in `values`, and in `bins` by fours: the least, the width, the count, and how many
equal the least.

The other kinds tell why a request cannot be met. They end the study, and are not kept.
"""

import gzip
import json
from pathlib import Path
from typing import IO, Iterable, Iterator

from ..support.lines import UnreadableError
from ..support.text import Json

FORMAT = 1
STORED = "measured.jsonl.gz"
KEPT = {
    "begin",
    "end",
    "span",
    "connection",
    "arrivals",
    "trace",
    "missed",
    "overridden",
    "unparsed",
}


def parse_records(lines: IO[bytes]) -> Iterator[Json]:
    """A line without its end is of a process that was killed."""
    for line in lines:
        if line.endswith(b"\n"):
            yield json.loads(line.decode(errors="replace"))


def store_records(run: Path, request: Json, records: Iterable[Json]) -> None:
    """Processes are numbered from 1, so that equal runs store equal bytes."""
    numbers: dict[int, int] = {}
    with gzip.GzipFile(run / STORED, "wb", compresslevel=4, mtime=0) as file:
        file.write(json.dumps({"kind": "format", "format": FORMAT, **request}).encode() + b"\n")
        for record in records:
            if record["kind"] in KEPT:
                number = numbers.setdefault(record["process"], len(numbers) + 1)
                record = {**record, "process": number}
                file.write(json.dumps(record, separators=(",", ":")).encode() + b"\n")


def load_records(run: str) -> Iterator[Json]:
    """Yield the line of the format, and then the others."""
    with gzip.open(f"{run}/{STORED}") as file:
        first = json.loads(file.readline())
        if first["format"] != FORMAT:
            raise UnreadableError(
                f"{STORED} has format {first['format']}, and this release reads {FORMAT}"
            )
        yield first
        yield from map(json.loads, file)
