# SPDX-License-Identifier: GPL-2.0-only
"""A study whose program or input changes."""

import json
from pathlib import Path

import pytest

OLD = 'a=${1#--a=}; echo "x=$((run * a))"'
NEW = 'a=${1#--a=}; echo "x=$((run * a + (a == 2) * 100))"'
SWEEP = ("--vary=a=1,2", "--runs=3", "--output=out")


def list_values(document):
    return [point["metrics"]["x"]["values"] for point in document["points"]]


def list_kinds(document):
    return [finding["kind"] for finding in document["findings"]]


@pytest.fixture
def model(call, script):
    assert call("sweep", *SWEEP, "--", script(OLD)).returncode == 0
    return script(NEW)


def test_the_refusal_names_the_change_and_the_ways_on(model, refusal):
    for values in ("1,2", "3"):  # a new point would be reported beside the old ones
        said = refusal("sweep", *SWEEP[1:], f"--vary=a={values}", "--", model)
        assert all(words in said for words in ("model.sh", "--rebuilt rerun", "--rebuilt check"))


def test_rerun_sets_the_runs_aside(model, report, started):
    status, new = report("sweep", *SWEEP, "--rebuilt=rerun", "--", model)
    assert (status, list_values(new)) == (0, [[1, 2, 3], [102, 104, 106]])
    assert list_values(report("report", "out/earlier/1")[1]) == [[1, 2, 3], [2, 4, 6]]
    assert report("sweep", *SWEEP, "--rebuilt=rerun", "--", model)[1] == new
    assert len(started()) == 12 and "kept" not in new["methods"]


def test_check_keeps_the_points_that_did_not_change(model, report, started, script):
    status, new = report("sweep", *SWEEP, "--rebuilt=check", "--", model)
    assert (status, list_values(new)) == (0, [[1, 2, 3], [102, 104, 106]])
    assert len(started()) == 6 + 2 + 3
    assert "Runs 1-3 at a=1 were kept from build" in new["methods"]
    assert "no proof" in new["methods"] and "kept from build" in Path("out/report.html").read_text()
    assert report("report", "out")[1]["methods"] == new["methods"]
    assert json.loads(Path("out/points/a=1/manifest.json").read_text())["format"] == 3
    assert list_values(report("report", "out/earlier/1")[1]) == [[2, 4, 6]]

    again = report("sweep", *SWEEP, "--runs=4", "--rebuilt=check", "--", script(f"{NEW} # again"))
    assert again[1]["methods"].count("were kept from build") == 2


def test_points_left_from_an_earlier_build_are_a_finding(model, report):
    assert report("sweep", *SWEEP[1:], "--vary=a=2", "--rebuilt=rerun", "--", model)[0] == 0
    status, mixed = report("report", "out")
    assert (status, list_kinds(mixed), mixed["methods"]) == (1, ["mixed_builds"], "")
    assert report("report", "out", "--where=a=2")[0] == 0


def test_a_check_counts_only_for_the_values_that_it_compared(call, report, script):
    options = ("--runs=3", "--output=out")
    call("replicate", *options, "--", script("echo x=$run; echo y=$run"))
    model = script("echo x=$run; echo y=1$run")
    status, kept = report("replicate", *options, "--metric=x", "--rebuilt=check", "--", model)
    assert status == 0 and "were kept" in kept["methods"]
    assert list_kinds(report("report", "out", "--metric=y")[1]) == ["mixed_builds"]


def test_check_repeats_a_run_that_read_the_changed_input(call, report, script):
    for run in (1, 2, 3):
        Path(f"input-{run}").write_text(f"x={run}\n")
    command = ("--runs=3", "--output=out", "--", script("cat input-$run"))
    call("replicate", *command)
    Path("input-3").write_text("x=30\n")
    assert report("replicate", "--rebuilt=check", *command)[1]["metrics"]["x"]["values"][2] == 30


def test_shards_renew_the_runs_once(model, call, report, started):
    for shard in ("1/2", "2/2"):
        done = call("sweep", *SWEEP, "--rebuilt=check", f"--shard={shard}", "--", model)
        assert done.returncode == 0
    final = report("report", "out")[1]
    assert list_values(final) == [[1, 2, 3], [102, 104, 106]] and "were kept" in final["methods"]
    assert len(started()) == 6 + 2 + 3
