# SPDX-License-Identifier: GPL-2.0-only
"""Each command of examples-to-run.py ends well.

test.py cannot be asked for only these: given an example's name, it drops the arguments that keep
the run small.
"""

import runpy
import shlex
from pathlib import Path

import pytest

EXAMPLES = runpy.run_path(str(Path(__file__).parents[1] / "examples-to-run.py"))["cpp_examples"]


@pytest.mark.parametrize("command", [command for command, _, _ in EXAMPLES])
def test_example(program, command, tmp_path):
    name, *arguments = shlex.split(command)
    finished = program(name).run(*arguments, cwd=tmp_path)
    assert finished.returncode == 0 and finished.stdout, finished.stderr
