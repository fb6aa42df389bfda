# SPDX-License-Identifier: GPL-2.0-only
"""What ns-3's own outputs write, and other databases. It links Debian's libns3-dev."""

import contextlib
import sqlite3
import subprocess
from pathlib import Path

import pytest
from compiling import compile_once


@pytest.fixture
def program(tmp_path):
    source = Path(__file__).parent / "programs" / "data-output.cc"
    return compile_once(source, tmp_path / "model", ["-std=c++17"], ["-lns3-stats", "-lns3-core"])


@pytest.mark.parametrize("output", ["omnet", "sqlite"])
def test_own_outputs(report, program, output):
    status, result = report("replicate", "--runs=2", "--", program, output)
    values = {name: metric["values"] for name, metric in result["metrics"].items()}
    assert status == 0 and not {"nodes", "measurement"} & values.keys()
    assert (values["frames[node[0]]"], values["frames[node[1]]"]) == ([1, 2], [11, 12])
    assert (values["size-total"], values["size-min"]) == ([101, 102], [1, 2])


def test_rows_of_an_earlier_run_are_no_results(report, program):
    subprocess.run([program, "sqlite"], env={"NS_GLOBAL_VALUE": "RngRun=1"}, check=True)
    before = Path("data.db").read_bytes()
    _, result = report("replicate", "--runs=2", "--", program, "sqlite")
    assert result["metrics"]["frames[node[0]]"]["values"] == [1, 2]
    assert Path("data.db").read_bytes() == before


def make_database(script):
    Path("made.db").unlink(missing_ok=True)
    with contextlib.closing(sqlite3.connect("made.db")) as database:
        database.executescript(script)
    return Path("made.db").read_bytes()


@pytest.mark.parametrize("options", [[], ["--discard=*.db"]])
def test_other_tables_are_read_and_views_are_not(replay, options):
    script = """CREATE TABLE "a""b" (node, rx); INSERT INTO "a""b" VALUES (0, {}), (1, 2.5);
        CREATE VIEW endless AS WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM n)
        SELECT x FROM n;"""
    _, result = replay([make_database(script.format(run)) for run in (1, 3)], *options, file="r.db")
    assert {name: each["mean"] for name, each in result["metrics"].items()} == {
        "rx[node=0]": 2,
        "rx[node=1]": 2.5,
    }


def test_damaged_database(replay):
    data = make_database("CREATE TABLE a (x); INSERT INTO a VALUES (1);")
    status, result = replay([data[:200]] * 2, file="r.db")
    assert status == 2 and "r.db: SQLite cannot read it" in result["findings"][0]["message"]
