# SPDX-License-Identifier: GPL-2.0-only
"""Fails if an include or an import points up, against the layers that doc/design.md describes."""

import ast
import re
import sys
from pathlib import Path
from typing import Iterator, Optional, Sequence

MODULE = Path(__file__).resolve().parent.parent

# Lowest first. A folder may use the folders before it.
FOLDERS = [
    "model/support",
    "model/generator",
    "model/statistics",
    "model/scheduler",
    "model/variable",
    "model/queue",
    "helper/io",
    "helper",
    "helper/study",
]
PLAIN_CPP = ("model/generator", "model/statistics")
# A stage may use the stages before it. A check may use the shared ones, and the verbs use all.
SHARED = ["support", "native", "plan", "execution"]
STAGES = [*SHARED, "reading", "analysis", "report"]
CHECKS = ["checks.audit", "checks.reproduce", "checks.battery"]
COMMAND_LINE = ["verbs", "cli", "argparse"]


def find_layer(path: Path, layers: Sequence[str]) -> str:
    return next(str(parent) for parent in path.parents if str(parent) in layers)


def check_includes(root: Path) -> Iterator[str]:
    files = [
        path.relative_to(root)
        for top in ("model", "helper")
        for path in sorted((root / top).rglob("*"))
        if path.suffix in (".cc", ".h")
    ]
    layers = {path.name: find_layer(path, FOLDERS) for path in files}
    for path in files:
        own = layers[path.name]
        for name in re.findall(r'#include "(?:.*/)?(.*)"', (root / path).read_text()):
            if name not in layers:
                if own in PLAIN_CPP:
                    yield f"{path} is plain C++, and must not include ns-3's {name}"
            elif FOLDERS.index(layers[name]) > FOLDERS.index(own):
                yield f"{path} must not include {name}, which is in {layers[name]}"


def list_imports(package: Path, path: Path) -> Iterator[str]:
    """Yield the dotted name of all that is imported; within the package, from its top."""
    for node in ast.walk(ast.parse((package / path).read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.removeprefix(f"{package.name}.") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = [*path.parts[: -node.level], *filter(None, [node.module])]
            for alias in node.names:
                yield ".".join([*base, alias.name]).removeprefix(f"{package.name}.")


def find_part(name: str) -> Optional[str]:
    parts = (*STAGES, *CHECKS, *COMMAND_LINE)
    return next((part for part in parts if f"{name}.".startswith(f"{part}.")), None)


def check_imports(package: Path) -> Iterator[str]:
    for path in sorted(file.relative_to(package) for file in package.glob("*/**/*.py")):
        own = find_part(".".join(path.parts))
        if own in COMMAND_LINE:
            continue
        allowed = STAGES[: STAGES.index(own) + 1] if own in STAGES else [*SHARED, str(own)]
        for name in list_imports(package, path):
            part = find_part(name)
            if part and not own:
                yield f"{path} is in no layer, and so must not import {name}"
            elif part and part not in allowed:
                yield f"{path} must not import {name}"


if __name__ == "__main__":
    top = Path(sys.argv[1]) if sys.argv[1:] else MODULE
    problems = [*check_includes(top), *check_imports(top / "tool" / "stochastic_tool")]
    sys.exit("\n".join(problems) or 0)
