# SPDX-License-Identifier: GPL-2.0-only
"""Replaces the files of the earlier report, and keeps whatever the user made or edited."""

import json
import os
import re
import zlib
from pathlib import Path
from typing import Iterable, Iterator, Optional

from ..execution.store import load_json
from ..support.files import replace_file

INDEX = "report-files.json"
FORMAT = 1
FIGURE_SUFFIXES = ("gp", "dat", "pdf", "svg", "png")
OUR_NAME = re.compile(rf"[\w-]+\.({'|'.join(FIGURE_SUFFIXES)}|csv|tex|html)", re.ASCII)
# Before there was an index, these files were written, and scripts that began with their checksum.
UNINDEXED = ("summary.csv", "runs.csv", "comparisons.csv", "summary.tex", "report.html")
SEAL = b"# Written by stochastic; checksum "


def _compute_checksum(path: Path) -> Optional[int]:
    if not path.is_file() or path.is_symlink():
        return None
    checksum = 0
    with open(path, "rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return checksum


def _list_unindexed(directory: Path) -> Iterator[str]:
    yield from UNINDEXED
    for script in filter(Path.is_file, directory.glob("*.gp")):
        seal, _, rest = script.read_bytes().partition(b"\n")
        if seal.startswith(SEAL):
            is_untouched = seal == SEAL + b"%08x" % zlib.crc32(rest)
            yield from (f"{script.stem}.{each}" for each in FIGURE_SUFFIXES[not is_untouched :])


def _load_index(directory: Path) -> dict[str, Optional[int]]:
    """It may come from anyone, and so counts only for names that a report can have."""
    index = load_json(directory / INDEX) or {}
    files = index.get("files") if index.get("format") == FORMAT else None
    if not isinstance(files, dict):
        files = {name: _compute_checksum(directory / name) for name in _list_unindexed(directory)}
    return {
        name: each for name, each in files.items() if OUR_NAME.fullmatch(name) and each is not None
    }


class ReportFolder:
    def __init__(self, directory: Path) -> None:
        self.notes: list[str] = []
        self._directory = directory
        self._earlier = _load_index(directory)
        self._written: dict[str, Optional[int]] = {}
        self._stems: set[str] = set()

    def _is_ours(self, name: str) -> bool:
        return (
            name in self._earlier
            and _compute_checksum(self._directory / name) == self._earlier[name]
        )

    def name_figure(self, title: str) -> str:
        """Return a stem that neither another figure nor a picture of the user's has."""
        base = re.sub(r"[^A-Za-z0-9_]+", "-", title).strip("-")[:100] or "figure"
        stem, number = base, 1
        while stem.lower() in self._stems or self._is_users(stem):
            number += 1
            stem = f"{base}-{number}"
        self._stems.add(stem.lower())
        return stem

    def _is_users(self, stem: str) -> bool:
        names = [f"{stem}.{suffix}" for suffix in FIGURE_SUFFIXES]
        there = [name for name in names if os.path.lexists(self._directory / name)]
        return bool(there) and names[0] not in there and not self._earlier.keys() & set(names)

    def write(self, name: str, pieces: Iterable[bytes]) -> None:
        path, checksum = self._directory / name, 0

        def add_up() -> Iterator[bytes]:
            nonlocal checksum
            for piece in pieces:
                checksum = zlib.crc32(piece, checksum)
                yield piece

        if path.is_file() and not path.is_symlink() and not self._is_ours(name):
            self._set_aside(path)
        replace_file(path, add_up())
        self._written[name] = checksum

    def _set_aside(self, path: Path) -> None:
        number = 1
        while os.path.lexists(kept := path.with_suffix(f".edited-{number}{path.suffix}")):
            number += 1
        path.rename(kept)
        self.notes.append(f"{path.name} had been edited, and is now {kept.name}.")

    def remove_earlier(self) -> None:
        """Remove what this report has not replaced. An edited script keeps its data."""
        for name in sorted(
            self._earlier.keys() - self._written.keys(), key=lambda each: each[-2:] != "gp"
        ):
            path = self._directory / name
            if path.suffix == ".dat" and any(self._directory.glob(f"{path.stem}.*gp")):
                self.notes.append(f"{name} is of an earlier report, and kept for your script.")
            elif self._is_ours(name):
                path.unlink()

    def save_index(self) -> None:
        left = {
            name: each for name, each in self._earlier.items() if (self._directory / name).exists()
        }
        index = {"format": FORMAT, "files": {**left, **self._written}}
        replace_file(self._directory / INDEX, [json.dumps(index, indent=2).encode(), b"\n"])
