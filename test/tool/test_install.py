# SPDX-License-Identifier: GPL-2.0-only
"""The tool alone, installed offline from a git URL and from a wheel."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from stochastic_tool import PACKAGE
from stochastic_tool.native.probe_build import find_parts
from stochastic_tool.verbs.options import EXAMPLES

OFFLINE = ["--quiet", "--no-index", "--no-build-isolation", "--no-cache-dir"]


def output(*command):
    return subprocess.check_output(
        list(map(str, command)), text=True, env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    )


@pytest.mark.parametrize("source", ["git", "wheel"])
def test_installed_tool_needs_no_checkout(call, scenarios, source):
    shutil.copytree(PACKAGE.parents[1], "clone", ignore=shutil.ignore_patterns(".git", "build"))
    git = ["git", "-C", "clone", "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "all"]):
        output(*git, *step)
    commit = output(*git, "rev-parse", "--short=12", "HEAD").strip()
    what = f"git+{Path('clone').resolve().as_uri()}"
    if source == "wheel":
        output(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--no-deps", "./clone")
        [what] = Path().glob("*.whl")
    output(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "venv")
    output("venv/bin/python", "-m", "pip", "install", *OFFLINE, what)
    shutil.rmtree("clone")

    assert commit in output("venv/bin/stochastic", "--version")
    # The name of the probe's cache is a digest of all its sources.
    ask = "from stochastic_tool.native.probe_build import find_parts; print(find_parts())"
    assert output("venv/bin/python", "-c", ask) == f"{find_parts()}\n"
    study = ["replicate", "--runs=2", "--generator=pcg64", "--", scenarios, "queue", 100]
    installed = output("venv/bin/stochastic", *study)
    assert installed.splitlines()[:3] == call(*study).stdout.splitlines()[:3]


@pytest.mark.parametrize("verb", EXAMPLES)
def test_help_has_an_example(tool, verb):
    assert f"example:\n  stochastic {verb} " in tool(verb, "--help").stdout
