# SPDX-License-Identifier: GPL-2.0-only
"""Studies that the releases stored: format-1 by da301fd, and the others by 00ad6e7.

stored.json holds what `report` of 00ad6e7 said of each.
"""

import json
import shutil
import subprocess

import pytest
from test_released import HERE, TOOL, check_fields

REPORTS = json.loads((HERE / "stored.json").read_text())


@pytest.fixture
def project(tmp_path):
    """The folder in which the studies were made, as if it had always been here."""
    folder = shutil.copytree(HERE / "stored", tmp_path / "project")
    for path in folder.rglob("*.json"):
        text = path.read_text().replace("/home/user/project", str(folder))
        # The shell that ran them is not this machine's.
        path.write_text("\n".join(line for line in text.split("\n") if "/usr/bin/dash" not in line))
    return folder


def report(project, verb, *arguments):
    done = subprocess.run(
        [*TOOL, verb, "--json=report.json", *arguments], cwd=project, capture_output=True, text=True
    )
    assert done.returncode in (0, 1), done.stderr
    return json.loads((project / "report.json").read_text()), done.stderr


@pytest.mark.parametrize("study", REPORTS)
def test_opens_whole(project, study):
    check_fields(report(project, "report", study)[0], REPORTS[study])


def test_replications_resume(project):
    result, said = report(
        project,
        "replicate",
        "--runs=4",
        "--results=nodes.csv",
        "--output=replicate",
        "--",
        "./model.sh",
    )
    assert "3 of 4 runs found" in said
    assert result["metrics"]["Delay"]["values"] == [11, 14, 12, 12]
    assert result["metrics"]["rx[node=0]"]["values"] == [101, 102, 103, 104]


def test_sweep_resumes(project):
    result, said = report(
        project, "sweep", "--runs=3", "--vary=load=1,2,3", "--output=sweep", "--", "./model.sh"
    )
    assert "6 of 9 runs found" in said
    assert [point["metrics"]["Delay"]["values"] for point in result["points"]] == [
        [11, 14, 12],
        [21, 24, 22],
        [31, 34, 32],
    ]


def test_stored_input_is_still_guarded(project):
    (project / "base.txt").write_text("20\n")
    done = subprocess.run(
        [*TOOL, "replicate", "--runs=4", "--output=replicate", "--", "./model.sh"],
        cwd=project,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2 and "base.txt changed" in done.stderr
