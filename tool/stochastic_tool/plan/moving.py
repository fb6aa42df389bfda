# SPDX-License-Identifier: GPL-2.0-only
"""Lets a study resume after the project has moved. Its files are still compared by hash."""

import os
import re
from typing import Any, Optional, Sequence

from ..support.text import Json

FIELDS = ("command", "environment", "library_path", "files", "inputs", "built")
PATH = re.compile(r"(?<![^=:])/[^:\n]*")  # also as an option's value, or in a list


def _find_old_place(stored: Json, command: Sequence[str], here: str) -> Optional[str]:
    """Where the directory does not say, the program's own path may."""
    if isinstance(stored.get("here"), str):
        return str(stored["here"])
    old, new = str(next(iter(stored.get("command") or ()), "")), command[0]
    inner = new.removeprefix(here)
    return old.removesuffix(inner) if inner != new and old.endswith(inner) else None


def _follow_path(path: str, old: str, new: str) -> str:
    """What lay beside the working directory has moved along, if it is gone from its place."""
    is_beside = False
    while not (path + "/").startswith(old + "/"):
        if os.path.basename(old) != os.path.basename(new) or old == "/":
            return path
        old, new, is_beside = os.path.dirname(old), os.path.dirname(new), True
    return path if is_beside and os.path.lexists(path) else new + path[len(old) :]


def _follow(value: Any, old: str, new: str) -> Any:
    if isinstance(value, dict):
        return {_follow(key, old, new): _follow(item, old, new) for key, item in value.items()}
    if isinstance(value, list):
        return [_follow(item, old, new) for item in value]
    if isinstance(value, str):
        return PATH.sub(lambda found: _follow_path(found[0], old, new), value)
    return value


def follow_move(stored: Json, command: Sequence[str]) -> Json:
    """Return a manifest or a study.json as if it had been made in the working directory."""
    here = os.getcwd()
    old = _find_old_place(stored, command, here)
    if not old or old == here:
        return stored
    moved = {key: _follow(stored[key], old, here) for key in FIELDS if key in stored}
    # Or else the same command is only typed in another directory.
    is_same = sorted(map(str, moved.get("command", ()))) == sorted(command)
    return {**stored, **moved} if is_same else stored
