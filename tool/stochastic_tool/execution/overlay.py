# SPDX-License-Identifier: GPL-2.0-only
"""Starts a command so that it sees the user's files, and changes only its run's.

The preload library does that; see native/preload/overlay/layers.h.
"""

import contextlib
import os
import re
import sys
import tempfile
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Mapping, Optional, Sequence

from .. import ENTRY, ToolError
from ..native.events import Event
from ..plan.launcher import parse_command
from .child import Start

OUTSIDE = ".outside"  # the folder in the run's layer for what does not lie in the origin
CALL = uuid.uuid4().hex  # tells this call of the tool from others

Events = Mapping[str, Sequence[Event]]


def is_within(path: str, directory: str) -> bool:
    return path == directory or path.startswith(directory.rstrip("/") + "/")


@dataclass(frozen=True)
class Layers:
    """Each is a path without links."""

    work: str  # takes what the run changes
    origin: str  # the program's working directory, for which `work` stands
    here: str  # where the user typed the command
    study: str  # holds all runs, and is hidden from each; may be empty
    trace: str  # for what the library tells the tool

    def describe(self) -> dict[str, str]:
        return {f"STOCHASTIC_{name.upper()}": path for name, path in vars(self).items()}

    def find_own_name(self, name: str) -> str:
        """Return where the run's layer keeps the file of an absolute name, relative to `work`."""
        return (
            os.path.relpath(name, self.origin) if is_within(name, self.origin) else OUTSIDE + name
        )

    def find_name(self, path: str) -> str:
        """Return the absolute name by which the program knows a path."""
        if not is_within(path, self.work):
            return path
        own = os.path.relpath(path, self.work)
        is_outside = is_within(own, OUTSIDE)
        return (
            own[len(OUTSIDE) :] or "/" if is_outside else os.path.normpath(f"{self.origin}/{own}")
        )


def read_layers(environment: Mapping[str, str]) -> Layers:
    names = Layers.__dataclass_fields__
    return Layers(*(environment[f"STOCHASTIC_{name.upper()}"] for name in names))


def find_origin(command: Sequence[str], here: str) -> str:
    return os.path.realpath(parse_command(command).find_origin(here))


def anchor_search_path(text: str, here: str) -> str:
    entries = text.split(":") if text else []
    return ":".join(each if each.startswith("$") else os.path.join(here, each) for each in entries)


def _name_as_shell(directory: str) -> str:
    """Return $PWD, which may lead through a link, if it is this directory."""
    logical = os.environ.get("PWD", "")
    return (
        logical if os.path.isabs(logical) and os.path.realpath(logical) == directory else directory
    )


def lay_over(
    command: Sequence[str], work: Path, here: str, environment: Mapping[str, str], study: str = ""
) -> tuple[Start, Layers]:
    """Prepare a command that was typed in `here`. The environment must hold the preload library."""
    parsed = parse_command(command)
    layers = Layers(
        os.path.realpath(work),
        find_origin(command, here),
        os.path.realpath(here),
        study and os.path.realpath(study),
        os.path.realpath(environment["STOCHASTIC_TRACE"]),
    )
    if layers.study and is_within(layers.origin, layers.study):
        raise ToolError(f"--output={study}: the program works in it; choose a folder of its own")
    words, directory = parsed.start(here)
    directory = os.path.realpath(directory)
    true_directory = os.path.normpath(f"{layers.work}/{layers.find_own_name(directory)}")
    os.makedirs(true_directory, exist_ok=True)
    with contextlib.suppress(OSError):
        os.chmod(layers.work, os.stat(layers.origin).st_mode | 0o700)
    variables = {
        **environment,
        **layers.describe(),
        "PWD": _name_as_shell(directory),
        "STOCHASTIC_LAUNCHED": "1" if parsed.is_launched else "",
        "STOCHASTIC_PYTHON": sys.executable,
        "STOCHASTIC_ENTRY": str(ENTRY),
        "STOCHASTIC_CALL": CALL,
    }
    if variables.get("LD_LIBRARY_PATH"):  # the loader's search goes past the overlay
        variables["LD_LIBRARY_PATH"] = anchor_search_path(variables["LD_LIBRARY_PATH"], here)
    return Start(words, true_directory, variables), layers


def check_loading(stderr: Path) -> None:
    """A program that could not take the library has not failed by a fault of its own."""
    with open(stderr, errors="replace") as file:
        for line in file.read(4096).splitlines():
            if "libstochastic-preload" in line and re.search("not found|cannot|undefined", line):
                raise ToolError(
                    f"the program cannot load the tool's library: {line.strip()}; set CXX to the "
                    "compiler that built the program"
                )


def _is_full(directory: str) -> bool:
    """A stream that a program never closes may have lost its data unseen."""
    disk = os.statvfs(directory)
    try:
        if disk.f_bavail * disk.f_frsize < 1 << 20:  # root may still write, so try it
            with tempfile.TemporaryFile(dir=directory) as file:
                file.write(bytes(4096))
    except OSError:
        return True
    return False


def find_failure(events: Events, layers: Layers) -> Optional[str]:
    """Return why a run is not what it would have been by hand, whatever its exit status."""
    for event in events["refused"]:
        return event.text
    for event in events["cut"]:
        return f"could not write all of {event.text or 'a file'}, as when the disk is full"
    return "ended on a full disk" if _is_full(layers.work) else None
