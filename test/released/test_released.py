# SPDX-License-Identifier: GPL-2.0-only
"""What the releases da301fd and 00ad6e7 promised. The files beside this one hold their output."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
PROGRAMS = json.loads((HERE / "programs.json").read_text())
VERBS = json.loads((HERE / "verbs.json").read_text())
TOOL = [sys.executable, HERE.parents[1] / "utils" / "stochastic"]


def list_options(help_text):
    return set(re.findall(r"^ +(--[\w-]+)", help_text, re.MULTILINE))


def name_row(row):
    """variate-comparison gains rows as the module gains methods."""
    return isinstance(row, dict) and "method" in row and f"{row['distribution']} {row['method']}"


def flatten(document, path=""):
    if not isinstance(document, (dict, list)):
        return {path: document}
    items = (
        document.items()
        if isinstance(document, dict)
        else ((name_row(row) or index, row) for index, row in enumerate(document))
    )
    return {
        name: value for key, item in items for name, value in flatten(item, f"{path}/{key}").items()
    }


def check_fields(document, released):
    """A field that is recorded as "any" holds a time, a path, a function's name or a message."""
    fields = flatten(document)
    assert released.keys() <= fields.keys()
    fixed = {name: value for name, value in released.items() if value != "any"}
    assert {name: fields[name] for name in fixed} == pytest.approx(fixed, rel=1e-9, abs=1e-12)


def test_headers_types_and_sequences(compile_with_module):
    printed = compile_with_module(HERE / "released-program.cc")().stdout.splitlines()
    released = (HERE / "released-program.txt").read_text().splitlines()
    assert [line for line in released if line not in printed] == []


def test_structs_bind_and_initialise(compile_with_module):
    printed = compile_with_module(HERE / "released-structs.cc")().stdout.splitlines()
    assert printed == ["1 0.5 10", "1 0 doubt 0.25 4", "1 3", "1 2 2 8 3 5 failed"]


@pytest.mark.parametrize("command", PROGRAMS)
def test_program(program, command):
    name, *arguments = command.split()
    assert set(PROGRAMS[command]["options"]) <= list_options(program(name).run("--help").stdout)
    check_fields(program(name).json(*arguments), PROGRAMS[command]["fields"])


@pytest.mark.parametrize("verb", VERBS)
def test_verb(program, verb, tmp_path):
    released, queue = VERBS[verb], program("mm1-queue")
    help_text = subprocess.check_output([*TOOL, verb, "--help"], text=True)
    assert set(released["options"]) <= list_options(help_text)
    if "fields" in released:
        subprocess.run(
            [
                *TOOL,
                verb,
                "--json=report.json",
                *released["arguments"],
                "--",
                queue.path,
                "--duration=1000",
                "--generator=mrg32k3a",
                "--format=json",
            ],
            cwd=tmp_path,
            env=queue.environment,
            capture_output=True,
            check=True,
        )
        check_fields(json.loads((tmp_path / "report.json").read_text()), released["fields"])
