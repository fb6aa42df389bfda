# SPDX-License-Identifier: GPL-2.0-only
"""What a run's results rest on among the user's files, and the fingerprint of each.

An input is the name of a file, relative to the program's directory where the program got there
from that. It stands for the file's content, or for its absence. After `//`, it may say that less
of the file matters.
"""

import fnmatch
import hashlib
import os
from typing import Iterable

from ..support.files import ABSENT, fingerprint

EXISTS = "//exists"  # the run only asked for it, and perhaps whether it is empty
LINK = "//link"  # where it leads
LISTING = "//*"  # the names in a folder that end as what follows
OWN = "//own"  # the run missed it, and then made it; see Provenance.find_conflict


def get_file(name: str) -> str:
    return name.partition("//")[0]


def describe(name: str) -> str:
    file, _, aspect = name.partition("//")
    if aspect.startswith("*"):
        return f"the list of {os.path.normpath(os.path.join(file, aspect))}"
    return file


def _fingerprint_listing(folder: str, glob: str) -> str:
    try:
        names = sorted(fnmatch.filter(os.listdir(folder), glob))
    except OSError:
        return ABSENT
    return hashlib.sha256(os.fsencode("/".join(names))).hexdigest()


def _fingerprint(name: str, origin: str) -> str:
    path = os.path.normpath(os.path.join(origin, get_file(name)))
    aspect = name[len(get_file(name)) :]
    if not aspect:
        return fingerprint([path])[path]
    if aspect.startswith(LISTING):
        return _fingerprint_listing(path, aspect[2:])
    if aspect == LINK and os.path.islink(path):
        # Relative, so that a link within the project is the same after that has moved.
        return os.path.relpath(os.path.join(os.path.dirname(path), os.readlink(path)), origin)
    if aspect == EXISTS and os.path.isfile(path) and not os.path.getsize(path):
        return "empty"
    return "present" if aspect == OWN or os.path.lexists(path) else ABSENT


def fingerprint_inputs(names: Iterable[str], origin: str) -> dict[str, str]:
    return {name: _fingerprint(name, origin) for name in names}
