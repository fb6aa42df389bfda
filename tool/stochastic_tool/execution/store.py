# SPDX-License-Identifier: GPL-2.0-only
"""The directory in which the runs of one point are kept, so that the same command can resume."""

import json
import os
import shutil
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Optional, Union

from .. import ToolError
from ..plan.moving import follow_move
from ..plan.plan import Point, Steering
from ..plan.program import sort_options
from ..support.files import ABSENT, write_json
from ..support.text import Json
from .inputs import get_file
from .launch import build_again
from .provenance import Provenance

FORMAT = 2
MANIFEST = "manifest.json"
PRESENTATION = "presentation.json"
STUDY = "study.json"
PARTIAL = ".partial-"
RESULT_TYPES = {"run": int, "intercepted": bool, "runs": list, "escaped": list, "files": dict}
MANIFEST_TYPES = {
    "command": list,
    "generator": str,
    "seed": int,
    "environment": dict,
    "files": dict,
}
# What format 1 did not record. Its runs started in an empty directory, and saw no relative input.
FORMAT_1: Json = {**asdict(Steering()), "inputs": {}, "library_path": None, "profile": None}


def load_json(path: Union[str, Path]) -> Optional[Json]:
    try:
        with open(path, "rb") as file:
            document = json.loads(file.read())
    except (FileNotFoundError, NotADirectoryError, ValueError, RecursionError):
        return None
    return document if isinstance(document, dict) else None


def refuse(directory: Path, reason: str) -> ToolError:
    return ToolError(f"{directory} {reason}; choose another --output, or remove it")


def check_format(directory: Path, document: Optional[Json]) -> None:
    if document and document.get("format", FORMAT) not in (1, FORMAT):
        raise ToolError(
            f"{directory} has format {document['format']}, and this release reads 1 "
            f"and {FORMAT}"
        )


def is_unused(directory: Path, *allowed: str) -> bool:
    """Tell whether it holds only what an interrupted start leaves."""
    leftovers = (PARTIAL, f".{MANIFEST}", f".{STUDY}", PRESENTATION, f".{PRESENTATION}")
    return not directory.exists() or all(
        name.startswith(leftovers) or name in allowed for name in os.listdir(directory)
    )


def _has_types(document: Json, types: dict[str, type]) -> bool:
    return all(isinstance(document.get(key), kind) for key, kind in types.items())


def read_manifest(directory: Path) -> Optional[Json]:
    """Return it with the fields of the present format, or None if there is none."""
    if not (directory / MANIFEST).exists():
        return None
    manifest = load_json(directory / MANIFEST)
    check_format(directory, manifest)
    if not manifest or not _has_types(manifest, MANIFEST_TYPES):
        raise refuse(directory, f"has a damaged {MANIFEST}")
    return {**FORMAT_1, "built": [], "has_blind_runs": manifest.get("format") == 1, **manifest}


class Store:
    """A run gets its name by one rename when it is complete, so none is ever half there."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.provenance = Provenance()
        self._manifest: Json = {}
        self._is_saved = False

    def path(self, run: int) -> str:
        return f"{self.directory}/run-{run:06}"

    def list_stored(self) -> list[int]:
        names = os.listdir(self.directory) if self.directory.is_dir() else []
        return sorted(
            int(name[4:]) for name in names if name.startswith("run-") and name[4:].isdecimal()
        )

    def result(self, run: int) -> Optional[Json]:
        """Return None for a run that is missing or damaged."""
        path = self.path(run)
        result = load_json(f"{path}/result.json")
        if not result or "failure" not in result or not _has_types(result, RESULT_TYPES):
            return None
        try:
            is_whole = all(
                os.path.getsize(f"{path}/{name}") >= result.get("sizes", {}).get(name, 0)
                for name in ("stdout", "stderr")
            )
        except (OSError, AttributeError, TypeError):
            return None
        return result if is_whole else None

    def is_finished(self, run: int) -> bool:
        result = self.result(run)
        return result is not None and not result["failure"]

    def has_finished_run(self) -> bool:
        return any(map(self.is_finished, self.list_stored()))

    def claim(self, point: Point, origin: str, library_path: str, profile: Optional[str]) -> None:
        """Refuse to go on unless new runs of the point would belong with the stored ones."""
        identity = {
            "command": point.command,
            "generator": point.generator,
            "seed": point.seed,
            "environment": point.settings,
            **asdict(point.steering),
        }
        self._manifest = {
            **identity,
            "parameters": point.parameters,
            "profile": profile,
            "library_path": library_path,
            "here": os.getcwd(),
            "has_blind_runs": False,
        }
        stored = read_manifest(self.directory)
        if not stored:
            if not is_unused(self.directory, STUDY):
                raise refuse(self.directory, f"is not empty and has no {MANIFEST}")
        elif self.has_finished_run():
            stored = follow_move(stored, point.command)
            self._check_identity(stored, identity)
            self._manifest["has_blind_runs"] = stored["has_blind_runs"]
            known = self.provenance = Provenance(stored["files"], stored["inputs"], stored["built"])
            build_again(known.built, self.directory)
            old_path = library_path if stored["library_path"] is None else stored["library_path"]
            if profile and stored["profile"] not in (None, profile):
                raise self._refuse_mixing(
                    f"another build: its profile was {stored['profile']}, " f"and is {profile} now"
                )
            if conflict := (
                known.find_conflict(known.reread(origin))
                or known.compare_library_paths(old_path, library_path)
            ):
                raise self._refuse_mixing(conflict)

    def make_partial(self) -> Path:
        self.directory.mkdir(parents=True, exist_ok=True)
        partial = Path(tempfile.mkdtemp(prefix=PARTIAL, dir=self.directory)).absolute()
        shutil.copymode(self.directory, partial)
        return partial

    def commit(self, partial: Path, result: Json, study: Provenance) -> None:
        """Keep a run, unless it conflicts with what all points of the study have used."""
        if not result["failure"]:
            used = Provenance(result["files"], result["inputs"], result["built"])
            if conflict := study.find_conflict(used) or self._find_unseen_input(used):
                raise self._refuse_mixing(conflict)
            study.add(used)
            self._is_saved &= not self.provenance.add(used)
        if not self._is_saved:
            write_json(
                self.directory / MANIFEST,
                {"format": FORMAT, **self._manifest, **asdict(self.provenance)},
            )
            self._is_saved = True
        target = self.path(result["run"])
        if os.path.lexists(target):
            os.rename(target, self.make_partial() / "failed")
        partial.rename(target)

    def drop_partial_runs(self) -> None:
        for partial in self.directory.glob(PARTIAL + "*"):
            shutil.rmtree(partial, ignore_errors=True)

    def _refuse_mixing(self, other: str) -> ToolError:
        return refuse(self.directory, f"holds results of {other}")

    def _check_identity(self, stored: Json, identity: Json) -> None:
        for key, value in identity.items():
            if stored[key] != value and not (
                key == "command" and sort_options(stored[key]) == sort_options(value)
            ):
                what = f"--{key.replace('_', '-')}" if key in asdict(Steering()) else key
                raise self._refuse_mixing(f"another {what}, {json.dumps(stored[key])}")

    def _find_unseen_input(self, used: Provenance) -> Optional[str]:
        for name, digest in used.inputs.items() if self._manifest["has_blind_runs"] else ():
            is_found = digest != ABSENT and name == get_file(name) and not os.path.isabs(name)
            if is_found and not self._was_absolute(name):
                return f"an earlier release, whose runs did not find the input {name}"
        return None

    def _was_absolute(self, name: str) -> bool:
        return any(os.path.abspath(name) in word for word in self._manifest["command"])
