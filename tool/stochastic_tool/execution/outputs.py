# SPDX-License-Identifier: GPL-2.0-only
"""The files that a run wrote: listing, discarding and opening them."""

import fnmatch
import gzip
import os
import shutil
import zlib
from pathlib import Path
from typing import IO, Iterator, Sequence, cast

WORK = "work"
KEPT = "kept"  # results that --discard matched, compressed


def matches(name: str, globs: Sequence[str]) -> bool:
    """A glob without a slash matches in every folder."""

    def match(glob: str) -> bool:
        glob = os.path.normpath(glob).removeprefix("**/")
        return (
            name == glob
            or fnmatch.fnmatchcase(name, glob.replace("**/", "*"))
            or "/" not in glob
            and fnmatch.fnmatchcase(os.path.basename(name), glob)
        )

    return any(map(match, globs))


def _walk(top: str, prefix: str = "") -> Iterator[tuple[str, str]]:
    """Yield the relative name and the path of each plain file. Links are not followed."""
    try:
        entries = sorted(os.scandir(top), key=lambda entry: entry.name)
    except FileNotFoundError:
        return
    for entry in entries:
        if entry.is_dir(follow_symlinks=False):
            yield from _walk(entry.path, f"{prefix}{entry.name}/")
        elif entry.is_file(follow_symlinks=False):
            yield prefix + entry.name, entry.path


def list_outputs(run: str) -> dict[str, str]:
    """Return the path of each file that the program wrote, by the name that it gave."""
    kept = {name.removesuffix(".gz"): path for name, path in _walk(f"{run}/{KEPT}")}
    return {**kept, **dict(_walk(f"{run}/{WORK}"))}


def open_output(path: str) -> IO[bytes]:
    return cast(IO[bytes], gzip.open(path)) if path.endswith(".gz") else open(path, "rb")


def is_flow_monitor(path: str) -> bool:
    try:
        with open_output(path) as file:
            start = file.read(1024).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
    except (OSError, EOFError, zlib.error):
        return False
    return start.startswith(b"<") and (b"<FlowMonitor" in start or b"DOCTYPE FlowMonitor" in start)


def digest_outputs(run: Path) -> int:
    """Return a checksum of what the files hold, or of what was printed if there are none."""
    paths = [*list_outputs(str(run)).values()] or [f"{run}/stdout", f"{run}/stderr"]
    checksum = 0
    for path in paths:
        with open(path, "rb") as file:
            while block := file.read(1 << 20):
                checksum = zlib.crc32(block, checksum)
    return checksum


def discard(run: Path, globs: Sequence[str], results: Sequence[str]) -> None:
    """Delete the files that match. Those that hold results are compressed, to be read again."""
    for name, path in _walk(f"{run}/{WORK}"):
        if matches(name, globs):
            if matches(name, results) or is_flow_monitor(path):
                target = run / KEPT / f"{name}.gz"
                target.parent.mkdir(parents=True, exist_ok=True)
                with open_output(path) as source, gzip.open(target, "wb", 6) as packed:
                    shutil.copyfileobj(source, packed)
            os.unlink(path)
