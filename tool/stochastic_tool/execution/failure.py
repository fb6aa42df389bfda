# SPDX-License-Identifier: GPL-2.0-only
"""What helps to find why a run failed: its last words, and a command that repeats it alone."""

import os
import re
import shlex
from typing import Mapping, Sequence

from ..native.generators import STOCK
from ..plan.launcher import parse_command
from ..plan.plan import Point
from ..plan.probe_plan import VARIABLES, add_defaults
from ..plan.program import SCRIPTS
from ..support.finding import Finding, FindingKind
from ..support.text import Json, ranges
from .store import Store, read_manifest

LAST_LINES = 5
MAX_WIDTH = 200
IN_SCRIPT = "# the same, with gdb --args before the program inside the script"


def _read_end(run: str) -> list[str]:
    try:
        with open(f"{run}/stderr", "rb") as file:
            file.seek(max(0, file.seek(0, 2) - 8192))
            lines = file.read().decode(errors="replace").splitlines()
    except OSError:
        return []
    return [line.strip() for line in lines if line.strip()]


def _quote(word: str) -> str:
    """The command must stay on one line, and hold nothing that steers a terminal."""
    if word.isprintable():
        return shlex.quote(word)
    data = os.fsencode(word)
    escaped = re.sub(rb"[^ -~]|['\\]", lambda found: b"\\x%02x" % found[0][0], data)
    return f"$'{escaped.decode()}'"


def _list_variables(point: Point, run: int, parameters: Mapping[str, str]) -> dict[str, str]:
    settings, steering = add_defaults(point.settings, parameters), point.steering
    values = f"RngRun={run};RngSeed={point.seed};{settings.get('NS_GLOBAL_VALUE', '')}"
    variables = {
        "NS_GLOBAL_VALUE": values.rstrip(";"),
        **{name: settings.get(name, "") for name in ("NS_ATTRIBUTE_DEFAULT", *VARIABLES)},
        "STOCHASTIC_FORCE_RUN": str(run) if steering.force_run else "",
        "STOCHASTIC_FORCE_SEED": str(point.seed) if steering.force_seed else "",
    }
    return {name: value for name, value in variables.items() if value}


def _is_script(words: Sequence[str]) -> bool:
    if not words or not os.path.isfile(words[0]) or not os.access(words[0], os.R_OK):
        return False
    with open(words[0], "rb") as file:
        return file.read(2) == b"#!" or "".join(words[1:2]).endswith(SCRIPTS)


def _format_commands(point: Point, run: int) -> Json:
    """The tool takes part only where the run needs its library."""
    manifest = read_manifest(point.directory) or {}
    variables = _list_variables(point, run, manifest.get("parameters", {}))
    start = [f"{name}={_quote(value)}" for name, value in variables.items()]
    if (here := str(manifest.get("here", os.getcwd()))) != os.getcwd():
        start = ["cd", _quote(here), "&&", *start]
    is_pinned, name = point.steering.pin_streams, point.steering.run_option
    is_steered = any(each.startswith("STOCHASTIC_") for each in variables)
    if point.generator != STOCK or is_pinned or is_steered:
        pin = ["--pin-streams"] if is_pinned else []
        start += ["stochastic", "run", _quote(f"--generator={point.generator}"), *pin, "--"]
    words = parse_command(point.command).add_arguments([f"--{name}={run}"] if name else [])
    command = parse_command(words)
    debug = " ".join([*start, *map(_quote, command.under_debugger())])
    return {
        "repeat": " ".join([*start, *map(_quote, words)]),
        "debug": IN_SCRIPT if _is_script(words) and not command.is_launched else debug,
    }


def describe_failure(point: Point, runs: Sequence[int], failure: str) -> Finding:
    """The runs failed in the same way, and the first stands for all."""
    path = Store(point.directory).path(runs[0])
    lines = _read_end(path)
    # ns-3's own reason comes before the lines of the C++ runtime.
    telling = [line for line in lines if "msg=" in line or line.startswith("Invalid")]
    said = "".join(f", saying: {line[:MAX_WIDTH]}" for line in telling[:1] or lines[-1:])
    ending = f"{said} (see {path}/stderr)" if lines else ", with nothing on stderr"
    return Finding(
        FindingKind.TIMED_OUT if failure.startswith("timed") else FindingKind.FAILED_RUN,
        f"run{'s' * (len(runs) > 1)} {ranges(runs, most=10)} {failure}{ending}.",
        {
            "runs": list(runs),
            "stderr": [line[:MAX_WIDTH] for line in lines[-LAST_LINES:]],
            **_format_commands(point, runs[0]),
        },
    )
