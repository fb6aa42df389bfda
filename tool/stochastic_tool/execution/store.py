# SPDX-License-Identifier: GPL-2.0-only
"""The directory in which the runs of one point are kept, so that the same command can resume."""

import contextlib
import errno
import itertools
import json
import os
import shutil
import tempfile
import uuid
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple, Optional, Union

from .. import ToolError
from ..plan.moving import follow_move
from ..plan.plan import Point, Steering
from ..plan.program import sort_options
from ..plan.shard import Shard
from ..support import lease
from ..support.files import ABSENT, write_json
from ..support.text import Json
from . import listings
from .inputs import get_file
from .kept import Kept
from .launch import build_again
from .provenance import Change, Provenance

FORMAT = 2
KEPT_FORMAT = 3  # of a manifest with runs of several builds, which no earlier release may hide
MANIFEST = "manifest.json"
STUDY = "study.json"
ARGUMENTS = "study.args"
PRESENTATION = "presentation.json"
RESULT = "result.json"
PARTIAL = ".partial-"
READ_ATTEMPTS = 5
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


def _read_shared(path: Union[str, Path]) -> bytes:
    """On NFS, a file that another machine replaces is gone even for those who have it open."""
    for _ in range(READ_ATTEMPTS - 1):
        try:
            return Path(path).read_bytes()
        except OSError as error:
            if error.errno != errno.ESTALE:
                raise
    return Path(path).read_bytes()


def load_json(path: Union[str, Path]) -> Optional[Json]:
    try:
        document = json.loads(_read_shared(path))
    except (FileNotFoundError, NotADirectoryError, ValueError, RecursionError):
        return None
    return document if isinstance(document, dict) else None


def refuse(directory: Path, reason: str) -> ToolError:
    return ToolError(f"{directory} {reason}; choose another --output, or remove it")


def refuse_change(directory: Path, change: str) -> ToolError:
    return ToolError(
        f"{directory} holds results of {change}; --rebuilt rerun sets them aside and makes them "
        "anew, and --rebuilt check keeps the points at which a repeated run gives the same results"
    )


def check_format(directory: Path, document: Optional[Json], latest: int = FORMAT) -> None:
    if document and document.get("format", FORMAT) not in range(1, latest + 1):
        raise ToolError(
            f"{directory} has format {document['format']}, and this release reads 1 to {latest}"
        )


def is_unused(directory: Path, *allowed: str) -> bool:
    """Tell whether it holds only what an interrupted start leaves."""
    early = (ARGUMENTS, PRESENTATION)
    scratch = (f".{name}" for name in (MANIFEST, STUDY, *early))
    leftovers = (PARTIAL, lease.PREFIX, ".nfs", "study.edited-", *scratch)
    return not directory.exists() or all(
        name.startswith(leftovers) or name in (*allowed, *early) for name in os.listdir(directory)
    )


def _has_types(document: Json, types: dict[str, type]) -> bool:
    return all(isinstance(document.get(key), kind) for key, kind in types.items())


def read_manifest(directory: Path) -> Optional[Json]:
    """Return it with the fields of the present format, or None if there is none."""
    if not (directory / MANIFEST).exists():
        return None
    manifest = load_json(directory / MANIFEST)
    check_format(directory, manifest, KEPT_FORMAT)
    if not manifest or not _has_types(manifest, MANIFEST_TYPES):
        raise refuse(directory, f"has a damaged {MANIFEST}")
    return {**FORMAT_1, "built": [], "has_blind_runs": manifest.get("format") == 1, **manifest}


def read_kept(directory: Path, manifest: Json) -> list[Kept]:
    try:
        return list(map(Kept.from_json, manifest.get("kept", ())))
    except (KeyError, TypeError, ValueError):
        raise refuse(directory, f"has a damaged {MANIFEST}") from None


def get_provenance(document: Json) -> Provenance:
    """Take that of a manifest or of a new run's result."""
    return Provenance(dict(document["files"]), dict(document["inputs"]), list(document["built"]))


class Surroundings(NamedTuple):
    origin: str  # the program's working directory
    library_path: str
    profile: Optional[str]


class Store:
    """A run gets its name by one rename when it is complete, so none is ever half there."""

    def __init__(self, directory: Path, shard: Optional[Shard] = None) -> None:
        self.directory = directory
        self.provenance = Provenance()
        self.change: Optional[Change] = None  # since its runs were made
        self._shard = shard
        self._present = Provenance()  # what has become of the files of its provenance
        self._identity: Json = {}
        self._origin = ""
        self._kept: list[Kept] = []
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
        result = load_json(f"{path}/{RESULT}")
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

    def claim(self, point: Point, surroundings: Surroundings) -> None:
        """Refuse the runs of another point, and note in `change` those of another build."""
        self._origin = surroundings.origin
        self._identity = {
            "command": point.command,
            "generator": point.generator,
            "seed": point.seed,
            "environment": point.settings,
            **asdict(point.steering),
        }
        self._manifest = {
            **self._identity,
            "parameters": point.parameters,
            "profile": surroundings.profile,
            "library_path": surroundings.library_path,
            "here": os.getcwd(),
            "has_blind_runs": False,
        }
        # In this order, since another shard may be writing the manifest, and then a run.
        is_free = (self.directory / MANIFEST).exists() or is_unused(self.directory, STUDY)
        stored = read_manifest(self.directory)
        if not stored and not is_free:
            raise refuse(self.directory, f"is not empty and has no {MANIFEST}")
        # A shard goes by the manifest alone, and reads no run but its own.
        if stored and (stored["files"] if self._shard else self.has_finished_run()):
            stored = follow_move(stored, point.command)
            self._check_identity(stored)
            self._manifest["has_blind_runs"] = stored["has_blind_runs"]
            self._kept = read_kept(self.directory, stored)
            self.provenance = get_provenance(stored)
            build_again(self.provenance.built, self.directory)
            self.change = self._find_change(stored, surroundings)

    def _find_change(self, stored: Json, surroundings: Surroundings) -> Optional[Change]:
        known, (origin, library_path, profile) = self.provenance, surroundings
        self._present = known.reread(origin)
        old_path = library_path if stored["library_path"] is None else stored["library_path"]
        reason = known.find_conflict(self._present)
        reason = reason or known.compare_library_paths(old_path, library_path)
        if profile and stored["profile"] not in (None, profile):
            reason = f"another build: its profile was {stored['profile']}, and is {profile} now"
        return known.describe_change(self._present, reason) if reason else None

    def adopt(self, old: Json, new: Json, compared: Optional[Json]) -> None:
        """Keep the runs under the build of `new`, which repeats the stored run `old`."""
        assert self.change
        older = {run for each in self._kept for run in each.runs}
        runs = [run for run in self.list_stored() if run not in older and self.is_finished(run)]
        build = self.provenance.name_build()
        self._kept.append(Kept(build, runs, self.change.list_names(), compared))
        # What only other runs loaded or read stays under watch.
        files = {path: x for path, x in self._present.files.items() if path not in old["files"]}
        self.provenance = Provenance(files, self._present.inputs, self.provenance.built)
        self.provenance.add(get_provenance(new))
        self._manifest["has_blind_runs"], self.change = False, None
        self._write_manifest()

    def set_aside(self, folder: Path) -> None:
        """Move all runs. The manifest changes last, so those that a kill leaves still have it."""
        folder.mkdir(parents=True, exist_ok=True)
        write_json(folder / MANIFEST, load_json(self.directory / MANIFEST) or {})
        for run in self.list_stored():
            os.rename(self.path(run), Store(folder).path(run))
        self.provenance, self._kept = Provenance(), []
        self._manifest["has_blind_runs"], self.change = False, None
        self._write_manifest()

    def make_partial(self) -> Path:
        folder = self.directory / (PARTIAL + self._shard.name if self._shard else "")
        folder.mkdir(parents=True, exist_ok=True)
        partial = Path(tempfile.mkdtemp(prefix=PARTIAL, dir=folder)).absolute()
        shutil.copymode(self.directory, partial)
        return partial

    def commit(self, partial: Path, result: Json, study: Provenance) -> None:
        """Keep a run, unless it conflicts with what all points of the study have used."""
        if not result["failure"]:
            used = get_provenance(result)
            if conflict := study.find_conflict(used):
                raise self._refuse_conflict(study, conflict)
            if unseen := self._find_unseen_input(used) or self._find_unlisted_input(used):
                raise self._refuse_mixing(unseen)
            study.add(used)
            self._is_saved &= not self.provenance.add(used)
        if not self._is_saved:
            self._save_manifest()
            self._is_saved = True
        target = self.path(result["run"])
        if os.path.lexists(target):
            if self.is_finished(result["run"]):  # by a call that took this one for dead
                return
            os.rename(target, self.make_partial() / "failed")
        partial.rename(target)

    def drop_partial_runs(self) -> None:
        """Remove the shard's own, or all. The caller must hold the lock of that part."""
        name = PARTIAL + (self._shard.name if self._shard else "*")
        for partial in self.directory.glob(name):
            # Renamed first, so that a call that was only asleep cannot commit half a run.
            with contextlib.suppress(OSError):
                partial = partial.rename(partial.with_name(f"{PARTIAL}{uuid.uuid4().hex}"))
            shutil.rmtree(partial, ignore_errors=True)

    def _save_manifest(self) -> None:
        """Shards add to one manifest, and so learn of each other's build."""
        if not self._shard:
            return self._write_manifest()
        with lease.holding(self.directory / f"{lease.PREFIX}manifest"):
            if (stored := read_manifest(self.directory)) and stored["files"]:
                stored = follow_move(stored, self._identity["command"])
                self._check_identity(stored)
                theirs = get_provenance(stored)
                if conflict := theirs.find_conflict(self.provenance):
                    raise self._refuse_conflict(theirs, conflict)
                self.provenance.add(theirs)
            self._write_manifest()

    def _write_manifest(self) -> None:
        manifest: Json = {"format": FORMAT, **self._manifest, **asdict(self.provenance)}
        if self._kept:
            manifest.update(format=KEPT_FORMAT, kept=[each._asdict() for each in self._kept])
        if manifest != load_json(self.directory / MANIFEST):
            write_json(self.directory / MANIFEST, manifest)

    def _refuse_conflict(self, known: Provenance, conflict: str) -> ToolError:
        """--rebuilt acts before any run, so it cannot help where only a run shows the change."""
        if known.find_conflict(known.reread(self._origin)):
            return refuse_change(self.directory, conflict)
        return self._refuse_mixing(conflict)

    def _refuse_mixing(self, other: str) -> ToolError:
        return refuse(self.directory, f"holds results of {other}")

    def _check_identity(self, stored: Json) -> None:
        for key, value in self._identity.items():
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

    def _find_unlisted_input(self, used: Provenance) -> Optional[str]:
        if not (added := used.inputs.keys() - self.provenance.inputs.keys()):
            return None
        results = (self.result(run) for run in self.list_stored() if self.provenance.files)
        finished = (result for result in results if result and not result["failure"])
        name = listings.find_newcomer(
            {name: used.inputs[name] for name in added}, list(itertools.islice(finished, 2))
        )
        return name and f"other input: {name} is new"

    def _was_absolute(self, name: str) -> bool:
        return any(os.path.abspath(name) in word for word in self._manifest["command"])
