# SPDX-License-Identifier: GPL-2.0-only
"""The directory in which replications are kept, so that the same command can resume."""

import contextlib
import fcntl
import json
import os
import shutil
import tempfile
from pathlib import Path
from typing import Iterator, Optional

from .. import ToolError
from ..support.files import write_json
from ..support.text import Json
from .job import fingerprint

FORMAT = 1
MANIFEST = "manifest.json"
PARTIAL = ".partial-"
RESULT_KEYS = {"run", "failure", "intercepted", "runs", "escaped", "files"}


def _load(path: Path) -> Optional[Json]:
    try:
        document = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return None
    return document if isinstance(document, dict) else None


class Store:
    """A run gets its name by one rename when it is complete, so none is ever half there."""

    def __init__(self, directory: Path, identity: Json) -> None:
        self.directory = directory
        self.identity = identity
        self._files: dict[str, str] = {}

    @contextlib.contextmanager
    def opened(self) -> Iterator["Store"]:
        self.directory.mkdir(parents=True, exist_ok=True)
        lock = os.open(self.directory, os.O_RDONLY)
        try:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise ToolError(f"{self.directory} is in use by another call of the tool") from None
            self._check_manifest()
            self._drop_partial_runs()
            try:
                yield self
            finally:
                self._drop_partial_runs()
        finally:
            os.close(lock)

    def path(self, run: int) -> Path:
        return self.directory / f"run-{run:06}"

    def result(self, run: int) -> Optional[Json]:
        """Return None for a run that is missing or damaged."""
        result = _load(self.path(run) / "result.json")
        has_output = all((self.path(run) / name).is_file() for name in ("stdout", "stderr"))
        return result if result and has_output and RESULT_KEYS <= result.keys() else None

    def is_finished(self, run: int) -> bool:
        result = self.result(run)
        return result is not None and not result["failure"]

    def make_partial(self) -> Path:
        partial = Path(tempfile.mkdtemp(prefix=PARTIAL, dir=self.directory)).absolute()
        shutil.copymode(self.directory, partial)
        return partial

    def commit(self, partial: Path) -> None:
        result = json.loads((partial / "result.json").read_bytes())
        if not result["failure"]:
            self._check_files(result["files"])
            if not result["files"].keys() <= self._files.keys():
                self._files.update(result["files"])
                self._write_manifest()
        target = self.path(result["run"])
        if target.exists():
            target.rename(self.make_partial() / "failed")
        partial.rename(target)

    def _refuse(self, reason: str) -> ToolError:
        return ToolError(f"{self.directory} {reason}; choose another --output, or remove it")

    def _check_manifest(self) -> None:
        if not (self.directory / MANIFEST).exists():
            if any(not name.startswith(f".{MANIFEST}") for name in os.listdir(self.directory)):
                raise self._refuse(f"is not empty and has no {MANIFEST}")
            self._write_manifest()
        manifest = _load(self.directory / MANIFEST)
        if manifest and manifest.get("format", FORMAT) != FORMAT:
            raise self._refuse(f"has format {manifest['format']}, and this release reads {FORMAT}")
        if not manifest or not isinstance(manifest.get("files"), dict):
            raise self._refuse(f"has a damaged {MANIFEST}")
        for key, value in self.identity.items():
            if manifest.get(key) != value:
                recorded = json.dumps(manifest.get(key))
                raise self._refuse(f"holds results of another {key}, {recorded}")
        self._files = manifest["files"]
        self._check_files(fingerprint(self._files))

    def _check_files(self, files: dict[str, str]) -> None:
        for path, digest in files.items():
            if self._files.get(path, digest) != digest:
                raise self._refuse(f"holds results of another build: {path} was rebuilt or changed")

    def _write_manifest(self) -> None:
        write_json(self.directory / MANIFEST,
                   {"format": FORMAT, **self.identity, "files": self._files})

    def _drop_partial_runs(self) -> None:
        for partial in self.directory.glob(PARTIAL + "*"):
            shutil.rmtree(partial, ignore_errors=True)
