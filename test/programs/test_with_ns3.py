# SPDX-License-Identifier: GPL-2.0-only
"""What utils/with-ns3 says when it cannot go on. No test here builds or installs anything."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "utils" / "with-ns3"
BASICS = "bash dirname readlink sha256sum cut mkdir flock ln find grep sed sort cat tee".split()


@pytest.fixture
def call(tmp_path):
    """Calls the script on a machine with only basic tools, and the given stand-ins."""
    tools = tmp_path / "bin"
    tools.mkdir()
    for name in BASICS:
        (tools / name).symlink_to(shutil.which(name))

    def run(*arguments, stand_ins=(), **environment):
        for name, body in dict(stand_ins).items():
            (tools / name).write_text(f"#!/bin/sh\n{body}\n")
            os.chmod(tools / name, 0o755)
        environment.update(PATH=str(tools), HOME=str(tmp_path))
        finished = subprocess.run(
            [SCRIPT, *arguments], env=environment, capture_output=True, text=True
        )
        assert (finished.returncode, finished.stdout) == (2, "")
        return finished.stderr

    return run


def test_without_apt(call):
    assert "set NS3_DIR" in call("dir")


def test_without_root(call):
    machine = {"apt-get": "exit 1", "dpkg-query": "exit 1", "id": "echo 1000"}
    assert "sudo apt-get install dpkg-dev" in call("dir", stand_ins=machine)


def test_ns3_dir_must_be_a_tree(call, tmp_path):
    assert "is not an ns-3 tree" in call("dir", NS3_DIR=str(tmp_path))


def test_another_copy_of_the_module_is_left_alone(call, tmp_path):
    (tmp_path / "src" / "core").mkdir(parents=True)
    (tmp_path / "VERSION").write_text("3.37\n")
    (tmp_path / "contrib" / "stochastic").mkdir(parents=True)
    assert "another copy" in call("test", NS3_DIR=str(tmp_path))


@pytest.mark.parametrize("command", [["test"], ["run", "mm1-queue"], ["path", "mm1-queue"]])
def test_the_install_command_can_be_pasted(call, tmp_path, command):
    (tmp_path / "src" / "core").mkdir(parents=True)
    (tmp_path / "VERSION").write_text("3.37\n")
    (tmp_path / "contrib").mkdir()
    machine = {"apt-get": "exit 1", "dpkg-query": "exit 1", "id": "echo 1000"}
    said = call(*command, stand_ins=machine, NS3_DIR=str(tmp_path))
    assert said.endswith("sudo apt-get install g++ cmake ninja-build python3 libboost-dev\n")


def test_root_and_an_old_front_end(call, tmp_path):
    """ns-3.36's ./ns3 knows no filter, and every ./ns3 refuses USER=root."""
    (tmp_path / "src" / "core").mkdir(parents=True)
    (tmp_path / "VERSION").write_text("3.36\n")
    (tmp_path / "contrib").mkdir()
    (tmp_path / "ns3").touch()
    machine = {
        "c++": "",
        "cmake": "",
        "ninja": "",
        "python3": 'echo "USER=$USER: $*"; exit 1',
        **{name: f'exec {shutil.which(name)} "$@"' for name in ("env", "tail", "ls")},
    }
    said = call("path", "mm1-queue", stand_ins=machine, NS3_DIR=str(tmp_path), USER="root")
    assert "USER=: ns3 configure" in said and "--filter" not in said


@pytest.mark.parametrize(
    "file, flags, outside, seen",
    [
        ("build.ninja", "-O3 -fdiagnostics-color=always", "", "1"),
        ("src/core/CMakeFiles/libcore.dir/flags.make", "-fcolor-diagnostics", "", "1"),
        ("build.ninja", "-O3", "1", ""),
    ],
)
def test_cmake_keeps_the_flags_of_a_built_tree(call, tmp_path, file, flags, outside, seen):
    """ns-3 makes a compiler flag of CLICOLOR, so another value would rebuild everything."""
    (tmp_path / "src" / "core").mkdir(parents=True)
    (tmp_path / "VERSION").write_text("3.37\n")
    (tmp_path / "contrib").mkdir()
    written = tmp_path / "cmake-cache" / file
    written.parent.mkdir(parents=True)
    written.write_text(f"FLAGS = {flags}\n")
    (tmp_path / "cmake-cache" / "CMakeCache.txt").touch()
    machine = {
        **dict.fromkeys(("c++", "ninja", "python3"), ""),
        "cmake": 'echo "colour is <$CLICOLOR>"; exit 1',
        **{name: f'exec {shutil.which(name)} "$@"' for name in ("tail", "ls")},
    }
    said = call("path", "mm1-queue", stand_ins=machine, NS3_DIR=str(tmp_path), CLICOLOR=outside)
    assert f"colour is <{seen}>" in said
