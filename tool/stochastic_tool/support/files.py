# SPDX-License-Identifier: GPL-2.0-only
"""Files that are written whole or not at all, and their fingerprints."""

import contextlib
import csv
import functools
import hashlib
import io
import itertools
import json
import os
import re
import sys
import uuid
from pathlib import Path
from typing import Iterable, Iterator, Optional, Sequence

from .. import ToolError
from .text import Json

ABSENT = "absent"
FORMULA = re.compile(r"\s*([=@]|[-+](?![\d.]+([eE][-+]?\d+)? ?[A-Za-z%]*(/s)?$))")


def check_writable(*paths: Optional[Path]) -> None:
    """Fail before the work is done, not after."""
    for path in filter(None, paths):
        if path.is_dir():
            raise ToolError(f"{path} is a directory; give the name of a file")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise ToolError(f"cannot write {path}: its directory is missing, or it is read-only")


def replace_file(path: Path, pieces: Iterable[bytes]) -> None:
    """Give the name to a new file, even if it is a link now."""
    scratch = path.with_name(f".{path.name}.{uuid.uuid4().hex[:12]}.tmp")
    try:
        with open(scratch, "xb") as file:
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        os.replace(scratch, path)
    except OSError as error:
        raise ToolError(f"cannot write {path}: {error.strerror}") from None
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def _write(path: Path, pieces: Iterable[bytes]) -> None:
    """Write to a name that the user gave, which may be /dev/stdout."""
    if not path.is_symlink() and (path.is_file() or not path.exists()):
        return replace_file(path, pieces)
    sys.stdout.flush()
    try:
        with open(path, "wb") as file:
            file.writelines(pieces)
    except OSError as error:
        raise ToolError(f"cannot write {path}: {error.strerror}") from None


def write_json(path: Optional[Path], document: Json) -> None:
    if path:
        pieces = json.JSONEncoder(indent=2, allow_nan=False).iterencode(document)
        _write(path, map(str.encode, itertools.chain(pieces, "\n")))


def format_csv(rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    """Text that a spreadsheet would take for a formula gets a leading apostrophe."""

    def inert(value: object) -> object:
        return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value

    for row in rows:
        text = io.StringIO()
        csv.writer(text).writerow(map(inert, row))
        yield text.getvalue().encode(errors="backslashreplace")


def write_csv(path: Optional[Path], rows: Iterable[Sequence[object]]) -> None:
    if path:
        _write(path, format_csv(rows))


@functools.lru_cache(maxsize=4096)
def _hash(path: str, _version: tuple[int, ...]) -> str:
    digest = hashlib.sha256()
    with open(path, "rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


def fingerprint(paths: Iterable[str]) -> dict[str, str]:
    """Return the SHA-256 of each file."""
    prints = {}
    for path in paths:
        try:
            status = os.stat(path)
            version = (status.st_ino, status.st_size, status.st_ctime_ns)
            prints[path] = _hash(path, version) if os.path.isfile(path) else "unreadable"
        except OSError as error:
            prints[path] = ABSENT if isinstance(error, FileNotFoundError) else "unreadable"
    return prints
