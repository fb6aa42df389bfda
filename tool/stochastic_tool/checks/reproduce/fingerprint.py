# SPDX-License-Identifier: GPL-2.0-only
"""The fingerprint of a run: its file, and from when a run differs from a saved one."""

import itertools
import json
import math
import os
import re
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

from ... import ToolError
from ...native.tape import Checkpoint, digest
from ...support.text import Json, ranges
from .laboratory import Observation

FORMAT = 1


class Fingerprint(NamedTuple):
    processes: list[tuple[str, list[Checkpoint]]]  # the hash and the checkpoints of each
    setting: dict[str, str]  # what else it belongs to, only to explain a difference

    @property
    def hash(self) -> str:
        return digest(" ".join(sorted(value for value, _ in self.processes)))


def _guess_release(core: str) -> str:
    found = re.match(
        r"libns(3\.\d+(?:\.\d+)?|3-dev)-|libns3-core\.so\.(\d+)", os.path.basename(core)
    )
    return "unknown" if not found else found[1] or f"3.{found[2]}"


def take_fingerprint(run: Observation, command: Sequence[str], generator: str) -> Fingerprint:
    return Fingerprint(
        [(tape.fingerprint, tape.checkpoints) for tape in run.tapes],
        {
            "command": " ".join([os.path.basename(command[0]), *command[1:]]),
            "ns-3": ", ".join(sorted(set(map(_guess_release, run.cores)))),
            "generator": generator,
            "RngSeed": ranges(seed for seed, _ in run.usage.runs),
            "RngRun": ranges(number for _, number in run.usage.runs),
        },
    )


def encode(fingerprint: Fingerprint) -> Json:
    """A checkpoint is one line: the event's number, its time, and the hash so far."""
    return {
        "format": FORMAT,
        "fingerprint": fingerprint.hash,
        "setting": fingerprint.setting,
        "processes": [
            {"hash": value, "checkpoints": [" ".join(map(str, c)) for c in points]}
            for value, points in fingerprint.processes
        ],
    }


def _decode_checkpoint(text: str) -> Checkpoint:
    event, time, value = text.split()
    if not math.isfinite(float(time)) or not re.fullmatch(r"[0-9a-f]{8}", value):
        raise ValueError(text)
    return Checkpoint(int(event), float(time), value)


def read_fingerprint(path: Path) -> Fingerprint:
    remedy = "make it with --save"
    try:
        document = json.loads(path.read_bytes())
    except json.JSONDecodeError as error:
        raise ToolError(
            f"{path}, line {error.lineno}: not a fingerprint file, since it is not "
            f"JSON ({error.msg}); {remedy}"
        ) from None
    except (ValueError, RecursionError):
        raise ToolError(f"{path}: not a fingerprint file, nor any text; {remedy}") from None
    if not isinstance(document, dict) or not {"format", "fingerprint"} <= set(document):
        raise ToolError(f"{path}: not a fingerprint file; {remedy}")
    if document["format"] != FORMAT:
        raise ToolError(
            f"{path} has format {document['format']!r}, and this tool reads format "
            f"{FORMAT}; use the tool that saved it, or {remedy}"
        )
    try:
        fingerprint = Fingerprint(
            [
                (process["hash"], list(map(_decode_checkpoint, process["checkpoints"])))
                for process in document["processes"]
            ],
            dict(document["setting"]),
        )
        if fingerprint.processes and fingerprint.hash == document["fingerprint"]:
            return fingerprint
    except (AttributeError, KeyError, TypeError, ValueError):
        pass
    raise ToolError(f"{path}: the fingerprint is damaged or was edited; {remedy}")


def _bracket(saved: list[Checkpoint], now: list[Checkpoint]) -> Optional[Json]:
    """Return the first checkpoint that differs, and the last that agrees."""
    agreed = Checkpoint(0, 0.0, "")
    for pair in itertools.zip_longest(saved, now):
        if pair[0] != pair[1]:
            present = list(filter(None, pair))
            return {
                "event": min(point.event for point in present),
                "time": min(point.time for point in present),
                "node": None,
                "handler": None,
                "after_event": agreed.event,
                "after_time": agreed.time,
            }
        agreed = pair[0]
    return None


def locate_change(saved: Fingerprint, now: Fingerprint) -> Optional[Json]:
    """Hold each changed process against the saved one that it follows the longest."""
    gone = [points for value, points in saved.processes if value not in dict(now.processes)]
    new = [points for value, points in now.processes if value not in dict(saved.processes)]
    changes = []
    for points in new if gone else []:
        brackets = [bracket for old in gone if (bracket := _bracket(old, points))]
        if len(brackets) == len(gone):  # else it has the events of one, and differs outside them
            changes.append(max(brackets, key=lambda bracket: int(bracket["event"])))
    changes.sort(key=lambda change: float(change["time"]))
    return changes[0] if changes else None


def compare_settings(saved: Fingerprint, now: Fingerprint) -> list[str]:
    return [
        f"{name} was {saved.setting[name] or 'unused'} and is {value or 'unused'}"
        for name, value in now.setting.items()
        if saved.setting.get(name, value) != value
    ]
