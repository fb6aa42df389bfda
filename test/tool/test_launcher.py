# SPDX-License-Identifier: GPL-2.0-only
"""./ns3 run and ./waf --run, which build a program and choose its directory."""

import os
import sys
from pathlib import Path

import pytest

from stochastic_tool.plan.launcher import parse_command, parse_request


def test_real_launcher(report, tree):
    is_cmake = (tree / "ns3").exists()
    launcher = [tree / "ns3", "run", "--no-build"] if is_cmake else [tree / "waf", "--run-no-build"]
    status, result = report(
        "sweep",
        "--runs=2",
        "--output=out",
        "--metric=jobs",
        "--generator=philox",
        "--vary=duration=500,5000",
        "--",
        sys.executable,
        *launcher,
        "mm1-queue --format=json --output=here",
    )
    short, long = (point["metrics"]["jobs"]["mean"] for point in result["points"])
    assert status == 0 and long > 5 * short
    assert Path("out/points/duration=500/run-000002/work/here").is_dir()
    assert not (tree / "here").exists()


def test_launcher_builds_once(call, script, elsewhere):
    os.rename(script('echo "$*" >> "$elsewhere/calls"; echo x=$run'), "ns3")
    assert call("replicate", "--runs=2", "--", "./ns3", "run", "model", "--", "-v").returncode == 0
    build, *runs = (elsewhere / "calls").read_text().splitlines()
    assert build == "run model --command-template=true %s -- -v"
    assert runs == ["run model --no-build -- -v"] * 2


def test_switch_of_profile_is_refused(call, refusal, script):
    os.rename(script("echo x=$run"), "ns3")
    study = ["replicate", "--runs=2", "--", "./ns3", "run", "model"]
    Path(".lock-ns3_linux_build").write_text("BUILD_PROFILE = 'debug'\n")
    assert call(*study).returncode == 0
    Path(".lock-ns3_linux_build").write_text("BUILD_PROFILE = 'optimized'\n")
    assert "its profile was debug" in refusal(*study)


@pytest.mark.parametrize(
    "typed, started, folder, origin",
    [
        (
            ["/t/waf", "--run=p -a"],
            ["/t/waf", "--run-no-build=p -a '--b=1 2'"],
            "/t",
            "/t",
        ),
        (
            ["python3", "t/waf", "--pyrun", "p.py"],
            ["python3", "/h/t/waf", "--pyrun-no-build", "p.py '--b=1 2'"],
            "/h/t",
            "/h/t",
        ),
        (
            ["python3", "/t/ns3", "run", "--cwd", "d", "p.py"],
            ["python3", "/t/ns3", "run", "--cwd", "d", "p.py", "--no-build", "--", "--b=1 2"],
            "/h",
            "/h/d",
        ),
        (["/p", "run"], ["/p", "run", "--b=1 2"], "/h", "/h"),
    ],
)
def test_commands(typed, started, folder, origin):
    command = parse_command(parse_command(typed).add_arguments(["--b=1 2"]))
    assert (command.start("/h"), command.find_origin("/h")) == ((started, folder), origin)


# Stands for ./ns3: it "compiles" model.cc by copying it, and logs each build.
LAUNCHER = """#!/usr/bin/env python3
import os, shutil, subprocess, sys
os.chdir(os.path.dirname(os.path.abspath(__file__)))
if "--no-build" not in sys.argv:
    print("built", file=open(os.environ["BUILDS"], "a"))
    if open("model.cc").read() != open("program").read():
        shutil.copyfile("model.cc", "program")
if sys.argv[1] == "run" and "--command-template=true %s" not in sys.argv:
    sys.exit(subprocess.call(["sh", "program"]))
"""


@pytest.fixture
def builds(elsewhere, monkeypatch):
    Path("tree").mkdir()
    Path("tree/ns3").write_text(LAUNCHER)
    Path("tree/ns3").chmod(0o755)
    Path("tree/model.cc").write_text("echo x=1${NS_GLOBAL_VALUE#RngRun=} | cut -c1-4")
    Path("tree/program").touch()
    monkeypatch.setenv("BUILDS", str(elsewhere / "builds"))
    return lambda: len((elsewhere / "builds").read_text().split())


@pytest.mark.parametrize(
    "line", ["cd tree; ./ns3 run 'model --a=$run'", "tree/ns3 build; tree/ns3 run --no-build model"]
)
def test_script_that_calls_the_launcher(tool, script, builds, line):
    study = ["replicate", "--runs=3", "--", script(line)]
    assert "x       12" in tool(*study).stdout and builds() == 1
    assert tool(*study).returncode == 0
    Path("tree/model.cc").write_text("echo x=2")
    done = tool(*study)
    assert done.returncode == 2 and "program changed" in done.stderr


@pytest.mark.parametrize(
    "line, cause",
    [
        ("echo echo x=5 > tree/model.cc", "model.cc before a build"),
        ("rm tree/model.cc", "model.cc before a build"),
        ("tree/ns3 configure", "configure, which would change your tree"),
    ],
)
def test_script_that_needs_a_build_of_its_own(call, script, builds, line, cause):
    done = call("replicate", "--runs=2", "--", script(f"{line}; tree/ns3 run model"))
    assert done.returncode == 2 and cause in done.stderr


@pytest.mark.parametrize(
    "words, targets",
    [
        (["./ns3", "run", "--cwd", "out", "scratch/a --b=1", "--", "build"], ["scratch/a"]),
        (["./ns3", "run", "a", "--no-build"], []),
        (["./ns3", "build", "-j", "4"], [""]),
        (["./ns3", "show", "profile"], []),
        (["./waf"], [""]),
        (["./waf", "--run", "configure"], [""]),
        (["./waf", "--run-no-build=a"], []),
    ],
)
def test_requests(words, targets):
    assert parse_request(["python3", "-u", *words]) == (words[0], targets, "")
