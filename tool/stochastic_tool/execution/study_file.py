# SPDX-License-Identifier: GPL-2.0-only
"""study.json, which lets `report` read a directory as the verb that filled it did.

The directory may come from anyone, so nothing in it is ever executed.
"""

import math
import os
import re
from dataclasses import fields
from pathlib import Path
from typing import Any, Optional, Sequence

from .. import ToolError
from ..native.generators import STOCK
from ..plan.plan import Plan, Point, ReaderCommand, ReadingPlan, Steering, Window
from ..plan.program import sort_options
from ..support.files import write_json
from ..support.text import Json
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
    if plan.verb == "sweep":
        if not study and not is_unused(directory, POINTS, STUDY):
            raise refuse(directory, f"is not empty and has no readable {STUDY}")
        command = study.get("command") if study else plan.command
        if not isinstance(command, list) or sort_options(command) != sort_options(plan.command):
            if any(Store(path).has_finished_run() for path in directory.glob(f"{POINTS}/*")):
                raise refuse(directory, f"holds results of another command, {command}")


def save(plan: Plan, sizes: Sequence[int]) -> None:
    reading, first = plan.reading, plan.points[0]
    write_json(
        plan.directory / STUDY,
        {
            "format": FORMAT,
            "verb": plan.verb,
            "command": plan.command,
            "seed": first.seed,
            "first_run": plan.first_run,
            "confidence": plan.confidence,
            "precision": plan.precision,
            "typed": plan.typed,
            "alpha": plan.alpha,
            "axes": plan.axes,
            "baseline": plan.baseline,
            "metrics": reading.metrics,
            "patterns": [each.pattern for each in reading.patterns],
            "repeated": reading.repeated,
            "results": reading.results,
            "flows": reading.flows,
            "keys": reading.keys,
            "window": reading.window._asdict(),
            "readers": [reader._asdict() for reader in reading.readers],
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


def _require(value: Any, kind: type, *, of: Optional[type] = None) -> Any:
    items = value.values() if isinstance(value, dict) else value if of else ()
    if not isinstance(value, kind) or of and not all(isinstance(item, of) for item in items):
        raise ValueError(f"{str(value)[:40]} is no {kind.__name__}")
    return value


def _require_within(value: Any, low: float, high: float) -> Any:
    if not low < value < high:
        raise ValueError(f"{value} is out of range")
    return value


def _load_point(root: Path, entry: Json, study: Json) -> Point:
    directory = root / entry["directory"]
    if not directory.resolve().is_relative_to(root.resolve()):
        raise ValueError(f"{entry['directory']} lies outside")
    manifest = read_manifest(directory) or {**study, "environment": {}}  # if no run has ended
    steering = Steering(**{f.name: manifest.get(f.name, f.default) for f in fields(Steering)})
    return Point(
        _require(manifest["command"], list, of=str),
        _require(entry["generator"], str),
        manifest["seed"],
        _require(manifest["environment"], dict, of=str),
        directory,
        steering,
        _require(entry["parameters"], dict, of=str),
    )


def _load_window(stored: Any) -> Window:
    window = Window(**_require(stored, dict))
    for time, least in zip(window, (-math.inf, -math.inf, 0)):
        if time is not None:
            _require_within(time, least, math.inf)
    return window


def _load_study(root: Path, study: Json) -> tuple[Plan, list[int]]:
    points = [_load_point(root, entry, study) for entry in study["points"]]
    sizes = [
        _require_within(_require(entry["runs"], int), 0, MAX_RUNS) for entry in study["points"]
    ]
    axes, baseline = _require(study["axes"], list, of=str), study["baseline"]
    is_sound = {
        "replicate": len(points) == 1,
        "verify": len(points) == 2,
        "sweep": bool(points and axes),
    }[study["verb"]]
    if not is_sound or any(sorted(point.parameters) != sorted(axes) for point in points):
        raise ValueError("its points do not fit its verb")
    if baseline and (len(_require(baseline, list, of=str)) != 2 or baseline[0] not in axes):
        raise ValueError("its baseline is not varied")
    reading = ReadingPlan(
        _require(study["metrics"], list, of=str),
        [re.compile(text, re.MULTILINE) for text in study["patterns"]],
        _require(study["repeated"], str),
        _require(study["results"], list, of=str),
        [ReaderCommand([], f"{int(reader['key'], 16):012x}") for reader in study["readers"]],
        flows=_require(study.get("flows", []), list, of=str),
        keys=_require(study.get("keys", []), list, of=str),
        window=_load_window(study.get("window", {})),
        had_added_rates="flows" not in study and "typed" in study,
    )
    return (
        Plan(
            study["verb"],
            _require(study["command"], list, of=str),
            root,
            points,
            _require(study["first_run"], int),
            min(sizes),
            reading,
            confidence=_require_within(study["confidence"], 0, 1),
            precision=study["precision"] and _require_within(study["precision"], 0, 1),
            alpha=_require_within(study["alpha"], 9e-6, 1),
            axes=axes,
            typed=_require(study.get("typed", []), list, of=str),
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
            f"{root} holds several studies; name one of its folders, such as " f"{folders[0]}"
        )
    manifests = [read_manifest(folder) or {} for folder in folders]
    runs = [run for folder in folders for run in Store(folder).list_stored()]
    if not runs:
        raise ToolError(f"{root} holds no run")
    return {
        **manifests[0],
        "verb": "replicate" if len(folders) == 1 else "verify",
        "first_run": min(runs),
        "confidence": 0.95,
        "precision": None,
        "alpha": 0.05,
        "axes": [],
        "baseline": None,
        "metrics": [],
        "patterns": [],
        "repeated": "each",
        "results": [],
        "readers": [],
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
