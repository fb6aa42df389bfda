# SPDX-License-Identifier: GPL-2.0-only
"""Runs the module's programs, and compiles a user's, with the tree in STOCHASTIC_NS3_TREE."""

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


@pytest.fixture(scope="session")
def compile_with_module(tmp_path_factory):
    """Compile a source file, and return a function that runs it."""
    tree = Path(os.environ["STOCHASTIC_NS3_TREE"])
    build = tree / "build"
    wanted = re.compile(r"libns3[^-]*(-dev)?-(core|network|config-store|stochastic)(?!-test).*\.so")
    libraries = [path for path in build.glob("lib/*") if wanted.fullmatch(path.name)]
    standard = "c++17" if "3." < (tree / "VERSION").read_text().strip() < "3.41" else "c++23"
    environment = {**os.environ, "LD_LIBRARY_PATH": str(build / "lib")}

    def compile_source(source):
        binary = tmp_path_factory.mktemp("user") / "program"
        subprocess.run(
            [
                "c++",
                f"-std={standard}",
                "-I",
                build / "include",
                "-I",
                build,
                source,
                "-Wl,--no-as-needed",
                *libraries,
                "-o",
                binary,
            ],
            check=True,
            env=environment,
        )
        return lambda *arguments: subprocess.run(
            [binary, *arguments], env=environment, capture_output=True, text=True
        )

    return compile_source
