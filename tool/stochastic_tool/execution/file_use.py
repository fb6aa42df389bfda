# SPDX-License-Identifier: GPL-2.0-only
"""What the preload library saw of a run's files: its build, its inputs, and what got out."""

import os
import re
import stat
from typing import Mapping, Sequence

from ..native.events import Event
from ..plan.launcher import parse_command
from ..support.files import ABSENT, fingerprint
from ..support.text import Json

# Their updates must not block a resume.
SYSTEM_LIBRARY = re.compile(r"^(/usr)?/lib(64)?/(?!.*libns3)|libstochastic-(preload|probe)")
SYSTEM_FILE = re.compile(
    r"^/(proc|sys|dev|etc|run|usr|lib|lib64|var/(lib|cache))/"
    r"|/(__pycache__|site-packages|dist-packages|lib/python[\d.]*)(/|$)"
)
HOUSEKEEPING = re.compile(r"/(\.cache|cmake-cache)/|/\.lock-|/\.ninja_")

Events = Mapping[str, Sequence[Event]]


def list_program_files(command: Sequence[str]) -> list[str]:
    """Return the program, and the script if it is an interpreter."""
    return [
        command[0],
        *(word for word in command[1:2] if word.endswith((".py", ".sh")) and os.path.isabs(word)),
    ]


def fingerprint_inputs(names: Sequence[str], origin: str) -> dict[str, str]:
    prints = fingerprint(os.path.normpath(os.path.join(origin, name)) for name in names)
    return {name: prints[os.path.normpath(os.path.join(origin, name))] for name in names}


def _is_inside(path: str, directory: str) -> bool:
    return path.startswith(directory.rstrip("/") + "/")


def _size_of_plain_file(path: str) -> int:
    """Return -1 for anything else."""
    try:
        status = os.stat(path)
    except OSError:
        return -1
    return status.st_size if stat.S_ISREG(status.st_mode) else -1


def _list_build(events: Events, work: str) -> list[str]:
    paths = {event.text for event in (*events["loaded"], *events["object"])}
    real = {
        os.path.realpath(path)
        for path in paths
        if os.path.isabs(path) and not SYSTEM_LIBRARY.search(path)
    }
    return sorted(path for path in real if not _is_inside(path, work))


def _list_inputs(events: Events, command: Sequence[str], origin: str, work: str) -> dict[str, str]:
    """A script's absolute names count only if the command gives them: it may keep a log or a lock.

    A name that the program found from its directory is kept relative, so a study can be moved.
    """
    written = {event.text for event in events["wrote"]}
    arguments = " ".join(parse_command(command).list_arguments())
    names = set()
    for event in events["read"]:
        (is_ns3, is_local), path = event.numbers, event.text
        is_near = is_local or _is_inside(path, origin)
        is_meant = is_local or (is_ns3 or path in arguments) and not SYSTEM_FILE.search(path)
        if is_meant and path not in written and "__pycache__" not in path:
            names.add(os.path.relpath(path, origin) if is_near else path)
    names |= {
        os.path.relpath(event.text, origin) for event in events["copied"] if not event.numbers[0]
    }
    paths = {name: os.path.join(origin, name) for name in sorted(names)}
    plain = [
        name for name, path in paths.items() if os.path.isfile(path) or not os.path.exists(path)
    ]
    # Programs often test whether their own output exists.
    return {
        name: digest
        for name, digest in fingerprint_inputs(plain, origin).items()
        if digest != ABSENT or not (os.path.isabs(name) or os.path.exists(f"{work}/{name}"))
    }


def list_outside(events: Events, scratch: str) -> dict[str, bool]:
    """Return the lasting files that were written elsewhere, and whether each lost no content."""
    outside: dict[str, bool] = {}
    for event in events["wrote"]:
        path = event.text
        if not (SYSTEM_FILE.search(path) or HOUSEKEEPING.search(path) or _is_inside(path, scratch)):
            if (size := _size_of_plain_file(path)) >= 0:
                outside[path] = outside.get(path, True) and bool(event.numbers[0] or not size)
    return outside


def describe_file_use(
    events: Events, command: Sequence[str], origin: str, work: str, scratch: str
) -> Json:
    """Return these fields of a run's result.json."""
    return {
        "files": fingerprint(_list_build(events, work)),
        "inputs": _list_inputs(events, command, origin, work),
        "outside": list_outside(events, scratch),
        "appended": {
            os.path.relpath(event.text, origin): _size_of_plain_file(event.text)
            for event in events["copied"]
            if event.numbers[0]
        },
        "uncopied": sorted({event.text for event in events["uncopied"]}),
        "overlaid": bool(events["loaded"]) or parse_command(command).is_launched,
    }
