# SPDX-License-Identifier: GPL-2.0-only
"""Runs the module's programs from the tree that STOCHASTIC_NS3_TREE names."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest


class Program:
    def __init__(self, name):
        build = Path(os.environ["STOCHASTIC_NS3_TREE"], "build")
        pattern = re.compile(rf"ns[^-]*(-dev)?-{name}(-[a-z]+)?")
        found = [p for p in build.glob("contrib/stochastic/**/ns*") if pattern.fullmatch(p.name)]
        self.path = max(found, key=lambda path: path.stat().st_mtime)
        self.environment = {**os.environ, "LD_LIBRARY_PATH": str(build / "lib")}

    def run(self, *arguments, cwd=None, **environment):
        return subprocess.run(
            [self.path, *arguments],
            env={**self.environment, **environment},
            cwd=cwd,
            capture_output=True,
            text=True,
            timeout=600,
        )

    def json(self, *arguments):
        finished = self.run("--format=json", *arguments)
        assert finished.returncode == 0, finished.stderr
        return json.loads(finished.stdout)

    def error(self, *arguments):
        """The one line with which the program refuses."""
        finished = self.run(*arguments)
        assert (finished.returncode, finished.stdout) == (1, "")
        (line,) = finished.stderr.splitlines()
        return line


@pytest.fixture
def program():
    return Program
