# SPDX-License-Identifier: GPL-2.0-only
"""Files that are written whole or not at all, and their fingerprints."""

import csv
import functools
import hashlib
import io
import json
import os
import sys
from pathlib import Path
from typing import Iterable, Optional, Sequence

from .. import ToolError
from .text import Json

ABSENT = "absent"


def check_writable(*paths: Optional[Path]) -> None:
    """Fail before the work is done, not after."""
    for path in filter(None, paths):
        if path.is_dir():
            raise ToolError(f"{path} is a directory; give the name of a file")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise ToolError(f"cannot write {path}: its directory is missing, or it is read-only")


def write_text(path: Path, text: str) -> None:
    data = text.encode(errors="backslashreplace")
    is_special = path.is_symlink() or (path.exists() and not path.is_file())  # as /dev/stdout
    scratch = path if is_special else path.with_name(f".{path.name}.{os.getpid()}.tmp")
    sys.stdout.flush()
    try:
        with open(scratch, "wb") as file:
            file.write(data)
            if not is_special:
                file.flush()
                os.fsync(file.fileno())
                os.replace(scratch, path)
    except OSError as error:
        raise ToolError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if not is_special:
            scratch.unlink(missing_ok=True)


def write_json(path: Optional[Path], document: Json) -> None:
    if path:
        write_text(path, json.dumps(document, indent=2, allow_nan=False) + "\n")


def write_csv(path: Optional[Path], rows: Iterable[Sequence[object]]) -> None:
    def inert(value: object) -> object:
        is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{value}" if is_formula else value

    if path:
        text = io.StringIO()
        csv.writer(text).writerows([inert(value) for value in row] for row in rows)
        write_text(path, text.getvalue())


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
