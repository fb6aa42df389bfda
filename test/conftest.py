# SPDX-License-Identifier: GPL-2.0-only
"""Runs the module's programs, and compiles a user's, with the tree in STOCHASTIC_NS3_TREE."""

import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

import pytest
from compiling import SHARED, compile_in_tree, find_library


def pytest_configure(config):
    """The workers of pytest-xdist start later, and inherit this environment."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin at each import
    if not hasattr(config, "workerinput"):
        directory = tempfile.TemporaryDirectory(prefix="stochastic-programs-")
        config.add_cleanup(directory.cleanup)
        os.environ[SHARED] = directory.name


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
    wanted = ("stochastic", "config-store", "network", "core")
    modules = [module for module in wanted if find_library(tree, module)]
    environment = {**os.environ, "LD_LIBRARY_PATH": str(tree / "build" / "lib")}

    def compile_source(source):
        binary = compile_in_tree(tree, source, tmp_path_factory.mktemp("user") / "program", modules)
        return lambda *arguments: subprocess.run(
            [binary, *arguments], env=environment, capture_output=True, text=True
        )

    return compile_source
