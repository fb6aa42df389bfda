# SPDX-License-Identifier: GPL-2.0-only
"""Finds a file that has come into a folder since the stored runs listed that.

Most new names there do not matter, so they are no inputs. One does as soon as a run reads it, as
after `*.cfg` had matched nothing.
"""

import contextlib
import os
import zlib
from typing import Iterable, Mapping, Optional, Sequence

from ..support.files import ABSENT
from ..support.text import Json
from .inputs import get_file


def _abbreviate(part: str) -> str:
    return f"{zlib.crc32(os.fsencode(part)):x}"


def record(folders: Iterable[str], origin: str) -> dict[str, str]:
    """Return a checksum of each name in each folder."""
    listed = {}
    for folder in sorted(folders):
        with contextlib.suppress(OSError):
            checksums = sorted(map(_abbreviate, os.listdir(folder)))
            listed[os.path.relpath(folder, origin)] = " ".join(checksums)
    return listed


def find_newcomer(inputs: Mapping[str, str], stored: Sequence[Json]) -> Optional[str]:
    """Return one of a new run's inputs that the results of these runs show to be new."""
    if not stored or len({frozenset(result.get("inputs", ())) for result in stored}) > 1:
        return None  # each run has files of its own, which come as the study grows
    for name in sorted(inputs):
        if inputs[name] != ABSENT and name == get_file(name):
            way = name
            while way not in ("", "/") and os.path.basename(way) != "..":
                way, part = os.path.split(way)
                checksums = stored[0].get("listed", {}).get(way or ".")
                if checksums is not None and _abbreviate(part) not in checksums.split():
                    return name
    return None
