# SPDX-License-Identifier: GPL-2.0-only
"""Takes the place of ./ns3 or ./waf where a script calls them in a run.

A build in each run's layer would be slow, and would hide that the program has changed. So this
builds in the user's tree, once for all runs, and then lets the launcher only run.
"""

import contextlib
import filecmp
import hashlib
import os
import subprocess
import sys
from pathlib import Path
from typing import Iterator, Optional, Sequence

from .. import ToolError
from ..native.build import cache_directory
from ..plan.launcher import Request, parse_command, parse_request
from ..support import lease
from .file_use import CXX_FILES
from .leftovers import read_marks
from .locks import BUILD, in_turn
from .overlay import CALL, Layers, is_within, read_layers

BUILD_FILES = (*CXX_FILES, ".cmake", "CMakeLists.txt", "wscript")
REMEMBERED = 1000  # builds, since the shards on one machine take turns
ADVICE = "do that once by hand, and take it out of the script"


def _list_words(launcher: str, target: str) -> list[str]:
    is_program = target and not target.endswith(".py") and os.path.basename(launcher) == "ns3"
    request = ["run", target, "--command-template=true %s"] if is_program else ["build"]
    return [sys.executable, launcher, *request]


def _build(launcher: str, target: str, call: str) -> bool:
    """Tell whether it succeeded, now or earlier in this call of the tool."""
    folder = cache_directory() / "builds"
    folder.mkdir(parents=True, exist_ok=True)
    name = hashlib.sha256(os.fsencode(f"{os.uname().nodename} {launcher}")).hexdigest()[:16]
    with lease.holding(folder / f"{lease.PREFIX}{name}"), open(folder / name, "a+") as log:
        log.seek(0)
        lines = log.read().splitlines()[-REMEMBERED:]
        entries = {is_built: f"{call} {target!a} {is_built}" for is_built in (True, False)}
        if set(entries.values()).isdisjoint(lines):
            done = subprocess.run(
                _list_words(launcher, target),
                stdin=subprocess.DEVNULL,
                stdout=2,
                cwd=os.path.dirname(launcher),
            )
            lines.append(entries[done.returncode == 0])
            log.truncate(0)
            log.write("\n".join(lines))
        return entries[True] in lines


def build_again(built: Sequence[str], study: Path) -> None:
    """Repeat the builds that stored runs asked for, so that an edit of a source shows."""
    for entry in built:
        launcher, _, target = str(entry).partition("\n")
        is_sound = os.path.basename(launcher) in ("ns3", "waf") and not target.startswith("-")
        # The directory may come from anyone, so nothing in it is executed.
        is_foreign = is_within(os.path.realpath(launcher), os.path.realpath(study))
        if is_sound and not is_foreign and os.path.isfile(launcher):
            if not _build(launcher, target, CALL):
                raise ToolError(f"{launcher} could not build the program")


def _list_changed(layers: Layers) -> Iterator[str]:
    """Yield the sources that this run sees otherwise than a build would."""
    for folder, _, names in os.walk(layers.work):
        for path in (f"{folder}/{name}" for name in names if name.endswith(BUILD_FILES)):
            name = layers.find_name(path)
            if not (os.path.isfile(name) and filecmp.cmp(path, name, shallow=False)):
                yield name
    for name in read_marks(layers, "deleted").values():
        if name.endswith(BUILD_FILES):
            if not os.path.lexists(f"{layers.work}/{layers.find_own_name(name)}"):
                yield name


def _tell(layers: Layers, kind: str, text: str) -> None:
    with open(f"{layers.trace}/events", "ab", buffering=0) as events:
        events.write(os.fsencode(f"{os.getpid()}-0 {kind}\t{text}\0"))


def _prepare(request: Request, launcher: str, layers: Layers) -> Optional[str]:
    """Build what is asked for. Return what the script did that cannot be done, or None."""
    if request.alters_tree:
        return f"called {launcher} {request.alters_tree}, which would change your tree; {ADVICE}"
    if not request.targets:
        return None
    if not os.path.isfile(launcher):
        return f"made a tree of its own with {launcher}, which cannot be built in a run; {ADVICE}"
    for name in _list_changed(layers):
        if is_within(name, os.path.dirname(launcher)):
            return f"changed {name} before a build, but all runs share one build; {ADVICE}"
    is_shared = os.path.isdir(layers.study)  # with shards, whose caches may be their own
    with in_turn(Path(layers.study), BUILD) if is_shared else contextlib.nullcontext():
        for target in request.targets:
            _tell(layers, "built", f"{launcher}\n{target}")
            if not _build(launcher, target, os.environ["STOCHASTIC_CALL"]):
                return f"could not build the program with {launcher}"
    return None


def main(words: Sequence[str]) -> int:
    """The words start Python with the launcher. The overlay is off in this process."""
    layers, request = read_layers(os.environ), parse_request(words)
    launcher = os.path.realpath(os.path.join(layers.find_name(os.getcwd()), request.launcher))
    if refusal := _prepare(request, launcher, layers):
        _tell(layers, "refused", refusal)
        return 1
    command = parse_command(words)
    if request.targets and not command.is_launched:
        return 0
    variables = {**os.environ, "STOCHASTIC_LAUNCHED": "1"}
    variables["LD_PRELOAD"] = variables.pop("STOCHASTIC_PRELOAD")
    os.execve(words[0], command.without_build(), variables)
