# SPDX-License-Identifier: GPL-2.0-only
"""study.args, the study file that repeats the last call. The tool never reads it unasked."""

import itertools
import os
import zlib
from pathlib import Path

from ..support.files import replace_file
from .store import ARGUMENTS

SEAL = b"# Written by stochastic; format 1, checksum %08x\n"


def _is_ours(content: bytes) -> bool:
    seal, newline, rest = content.partition(b"\n")
    return seal + newline == SEAL % zlib.crc32(rest)


def save(directory: Path, text: str) -> None:
    """One that the user wrote or edited is kept under another name."""
    path, body = directory / ARGUMENTS, os.fsencode(text)
    content = SEAL % zlib.crc32(body) + body
    earlier = path.read_bytes() if path.is_file() else None
    if earlier is not None and not _is_ours(earlier):
        names = (path.with_suffix(f".edited-{number}.args") for number in itertools.count(1))
        replace_file(next(name for name in names if not os.path.lexists(name)), [earlier])
    if earlier != content:
        replace_file(path, [content])
