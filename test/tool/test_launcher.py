# SPDX-License-Identifier: GPL-2.0-only
"""./ns3 run and ./waf --run, which build a program and choose its directory."""

import os
import sys
from pathlib import Path

import pytest

from stochastic_tool.plan.launcher import parse_command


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


def test_launcher_builds_once(call, script):
    os.rename(script('echo "$*" >> "$top/calls"; echo x=$run'), "ns3")
    assert call("replicate", "--runs=2", "--", "./ns3", "run", "model", "--", "-v").returncode == 0
    build, *runs = Path("calls").read_text().splitlines()
    assert build == "run model --command-template=true %s -- -v"
    assert [run.partition("/")[0] for run in runs] == ["run model --no-build --cwd="] * 2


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
            ["/t/waf", "--run-no-build=p -a '--b=1 2'", "--cwd=/w"],
            "/t",
            "/t",
        ),
        (
            ["python3", "t/waf", "--pyrun", "p.py"],
            ["python3", "/h/t/waf", "--pyrun-no-build", "p.py '--b=1 2'", "--cwd=/w"],
            "/h/t",
            "/h/t",
        ),
        (
            ["python3", "/t/ns3", "run", "--cwd", "d", "p.py"],
            ["python3", "/t/ns3", "run", "p.py", "--no-build", "--cwd=/w", "--", "--b=1 2"],
            "/h",
            "/h/d",
        ),
        (["/p", "run"], ["/p", "run", "--b=1 2"], "/w", "/h"),
    ],
)
def test_commands(typed, started, folder, origin):
    command = parse_command(parse_command(typed).add_arguments(["--b=1 2"]))
    assert (command.start_in("/w", "/h"), command.find_origin("/h")) == ((started, folder), origin)
