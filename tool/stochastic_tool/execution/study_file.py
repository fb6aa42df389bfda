# SPDX-License-Identifier: GPL-2.0-only
"""study.json, which lets `report` read a directory as the verb that filled it did.

The directory may come from anyone, so nothing in it is ever executed.
"""

import os
import re
from dataclasses import fields
from pathlib import Path
from typing import Sequence

from .. import ToolError
from ..native.generators import STOCK
from ..plan.interval_plan import IntervalPlan
from ..plan.moving import follow_move
from ..plan.plan import Plan, Point, Steering
from ..plan.program import sort_options
from ..plan.reading_plan import ReadingPlan
from ..support.checked import require, require_within
from ..support.files import write_json
from ..support.text import Json
from . import arguments_file
from .store import (
    FORMAT,
    MANIFEST,
    STUDY,
    Store,
    check_format,
    is_unused,
    load_json,
    read_manifest,
    refuse,
)

POINTS = "points"
MAX_RUNS = 10**7


def check_directory(plan: Plan) -> None:
    """Refuse a directory that holds something else. Each store checks its own point."""
    directory = plan.directory
    study = load_json(directory / STUDY)
    check_format(directory, study)
    if study and study.get("verb") != plan.verb and not is_unused(directory, STUDY):
        raise refuse(directory, f"was filled by {study.get('verb')}")
    if plan.axes:
        if not study and not is_unused(directory, POINTS, STUDY):
            raise refuse(directory, f"is not empty and has no readable {STUDY}")
        command = follow_move(study, plan.command).get("command") if study else plan.command
        if not isinstance(command, list) or sort_options(command) != sort_options(plan.command):
            if any(Store(path).has_finished_run() for path in directory.glob(f"{POINTS}/*")):
                raise refuse(directory, f"holds results of another command, {command}")


def save(plan: Plan, sizes: Sequence[int]) -> None:
    earlier = load_json(plan.directory / STUDY) or {}
    write_json(
        plan.directory / STUDY,
        {
            "format": FORMAT,
            "verb": plan.verb,
            "command": plan.command,
            "here": os.getcwd(),
            # By this, the default directory is found again after the project has moved.
            "named_for": earlier.get("named_for", earlier.get("command", plan.command)),
            "seed": plan.points[0].seed,
            "first_run": plan.first_run,
            "typed": plan.typed,
            "axes": plan.axes,
            "baseline": plan.baseline,
            **plan.intervals.to_json(),
            **plan.reading.to_json(),
            "points": [
                {
                    "directory": os.path.relpath(point.directory, plan.directory),
                    "runs": size,
                    "generator": point.generator,
                    "parameters": point.parameters,
                }
                for point, size in zip(plan.points, sizes)
            ],
        },
    )
    arguments_file.save(plan.directory, plan.arguments)


def copy_without_runs(root: Path, folder: Path) -> None:
    """Let `report` read the runs that are moved to the folder, and expect no others."""
    if study := load_json(root / STUDY):
        entries = study["points"] if isinstance(study.get("points"), list) else []
        points = [{**entry, "runs": 0} for entry in entries if isinstance(entry, dict)]
        write_json(folder / STUDY, {**study, "points": points})


def refuse_empty(root: Path) -> ToolError:
    return ToolError(f"{root} holds no run")


def _load_point(root: Path, entry: Json, study: Json) -> Point:
    directory = root / entry["directory"]
    if not directory.resolve().is_relative_to(root.resolve()):
        raise ValueError(f"{entry['directory']} lies outside")
    manifest = read_manifest(directory) or {**study, "environment": {}}  # if no run has ended
    steering = Steering(**{f.name: manifest.get(f.name, f.default) for f in fields(Steering)})
    return Point(
        require(manifest["command"], list, of=str),
        require(entry["generator"], str),
        manifest["seed"],
        require(manifest["environment"], dict, of=str),
        directory,
        steering,
        require(entry["parameters"], dict, of=str),
    )


def load_others(plan: Plan) -> list[Point]:
    """Return the points of earlier sweeps at which a run has succeeded."""
    own, points = {point.directory for point in plan.points}, []
    for path in sorted(plan.directory.glob(f"{POINTS}/*/{MANIFEST}")) if plan.axes else ():
        if path.parent not in own and (manifest := read_manifest(path.parent)):
            entry = {**manifest, "directory": path.parent.relative_to(plan.directory)}
            try:
                points += [_load_point(plan.directory, entry, {})] if manifest["files"] else []
            except (KeyError, ValueError):
                raise refuse(path.parent, f"has a damaged {MANIFEST}") from None
    return points


def _load_study(root: Path, study: Json) -> tuple[Plan, list[int]]:
    points = [_load_point(root, entry, study) for entry in study["points"]]
    sizes = [require_within(require(entry["runs"], int), -1, MAX_RUNS) for entry in study["points"]]
    axes, baseline = require(study["axes"], list, of=str), study["baseline"]
    is_sound = {
        "replicate": len(points) == 1,
        "verify": len(points) == 2,
        "sweep": bool(points and axes),
    }[study["verb"]]
    if not is_sound or any(sorted(point.parameters) != sorted(axes) for point in points):
        raise ValueError("its points do not fit its verb")
    if baseline and (len(require(baseline, list, of=str)) != 2 or baseline[0] not in axes):
        raise ValueError("its baseline is not varied")
    return (
        Plan(
            study["verb"],
            require(study["command"], list, of=str),
            root,
            points,
            require(study["first_run"], int),
            min(sizes),
            ReadingPlan.from_json(study),
            intervals=IntervalPlan.from_json(study),
            compares_generators=not axes and len(points) == 2,
            axes=axes,
            typed=require(study.get("typed", []), list, of=str),
            baseline=(baseline[0], baseline[1]) if baseline else None,
        ),
        sizes,
    )


def _describe_bare_stores(root: Path) -> Json:
    """Make up the study of a directory without one: of format 1, or one point of a sweep."""
    folders = (
        [root]
        if (root / MANIFEST).exists()
        else sorted(
            (path.parent for path in root.glob(f"*/{MANIFEST}")),
            key=lambda path: path.name != STOCK,
        )
    )
    if not folders:
        raise ToolError(f"{root} holds no study: it has neither {STUDY} nor {MANIFEST}")
    if folders != [root] and (len(folders) != 2 or folders[0].name != STOCK):
        raise ToolError(
            f"{root} holds several studies; name one of its folders, such as {folders[0]}"
        )
    manifests = [read_manifest(folder) or {} for folder in folders]
    runs = [run for folder in folders for run in Store(folder).list_stored()]
    if not runs:
        raise refuse_empty(root)
    return {
        **manifests[0],
        "verb": "replicate" if len(folders) == 1 else "verify",
        "first_run": min(runs),
        "axes": [],
        "baseline": None,
        **IntervalPlan().to_json(),
        **ReadingPlan().to_json(),
        "points": [
            {
                "directory": folder.relative_to(root),
                "runs": max(runs) - min(runs) + 1,
                "generator": manifest["generator"],
                "parameters": {},
            }
            for folder, manifest in zip(folders, manifests)
        ],
    }


def load(root: Path) -> tuple[Plan, list[int]]:
    """Return the plan, and the number of runs at each point."""
    if not root.is_dir():
        raise ToolError(f"{root}: no such directory")
    study = load_json(root / STUDY) if (root / STUDY).exists() else _describe_bare_stores(root)
    check_format(root, study)
    try:
        if study is None:
            raise ValueError("it is no JSON object")
        return _load_study(root, study)
    except (KeyError, TypeError, ValueError, re.error) as error:
        cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else error
        raise ToolError(f"{root} has a damaged {STUDY}: {cause}") from None
