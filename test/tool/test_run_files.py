# SPDX-License-Identifier: GPL-2.0-only
"""A replication sees the user's files, changes none, and is refused after they change."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from json_report import kinds


def direct(program, *arguments, run):
    output = subprocess.check_output(
        [program, *arguments], env={"NS_GLOBAL_VALUE": f"RngRun={run}"}
    )
    return float(output.split(b"x=")[1].split()[0])


def test_input_named_in_the_source(report, refusal, studied):
    study = ["replicate", "--runs=2", "--", studied]
    Path("mean.txt").write_text("50")
    assert report(*study)[1]["metrics"]["x"]["values"] == [
        direct(studied, run=run) for run in (1, 2)
    ]
    Path("mean.txt").write_text("60")
    assert "mean.txt changed" in refusal(*study)
    Path("mean.txt").unlink()
    assert "mean.txt is gone" in refusal(*study)


def test_input_that_was_absent(report, refusal, studied):
    assert "looked for mean.txt" in " ".join(
        report("replicate", "--runs=2", "--", studied)[1]["notes"]
    )
    Path("mean.txt").write_text("50")
    assert "mean.txt is new" in refusal("replicate", "--runs=2", "--", studied)


@pytest.mark.parametrize("name", ["./results/y.csv", "{}/results/y.csv"])
def test_output_stays_in_the_run(report, studied, name):
    Path("results").mkdir()
    Path("results/y.csv").write_text("mine")
    Path("log.csv").write_text("z\n99\n")
    status, result = report(
        "replicate",
        "--runs=2",
        "--results=*.csv",
        "--",
        studied,
        "--output=" + name.format(Path.cwd()),
        "--log=log.csv",
    )
    x, y, z = (result["metrics"][name]["values"] for name in "xyz")
    assert status == 0 and x == y == z
    assert (Path("results/y.csv").read_text(), Path("log.csv").read_text()) == ("mine", "z\n99\n")


def test_script_changes_nothing(report, script):
    Path("in").mkdir()
    for name in ("a", "b", "c"):
        Path("in", name).write_text("1\n")
    status, result = report(
        "replicate",
        "--runs=2",
        "--",
        script(
            "set -e; rm in/a; mv in/b in/moved; echo $run >> in/c; sed -i s/1/5/ in/moved\n"
            "mkdir -p in/d/e\n"
            "cd in; echo files=$(ls | wc -l) last=$(tail -1 c) moved=$(cat moved)"
        ),
    )
    assert (status, {name: each["values"] for name, each in result["metrics"].items()}) == (
        0,
        {"files": [3, 3], "last": [1, 2], "moved": [5, 5]},
    )
    assert {path.name: path.read_text() for path in Path("in").iterdir()} == dict.fromkeys(
        "abc", "1\n"
    )


def test_file_elsewhere_is_named(report, studied, tmp_path_factory):
    path = tmp_path_factory.mktemp("elsewhere") / "y.csv"
    _, result = report("replicate", "--runs=2", "--", studied, f"--output={path}")
    assert kinds(result) == ["outside_file"] and str(path) in result["findings"][0]["message"]
    assert result["methods"] == ""


@pytest.mark.parametrize("runs", [2, 4])
def test_other_library_is_refused(call, refusal, monkeypatch, runs):
    for folder, number in ("a", 1), ("b", 2):
        os.mkdir(folder)
        subprocess.run(
            ["c++", "-shared", "-xc++", "-", "-o", f"{folder}/libmodel.so"],
            text=True,
            input=f"int Get() {{ return {number}; }}",
            check=True,
        )
    subprocess.run(
        ["c++", "-xc++", "-", "-La", "-lmodel", "-o", "model"],
        text=True,
        check=True,
        input='int Get(); int main() { __builtin_printf("x=%d", Get()); }',
    )
    monkeypatch.setenv("LD_LIBRARY_PATH", "a")
    assert "x       1" in call("replicate", "--runs=2", "--", "./model").stdout
    monkeypatch.setenv("LD_LIBRARY_PATH", "b")
    assert "another build" in refusal("replicate", f"--runs={runs}", "--", "./model")


def test_other_profile_behind_a_wrapper_is_refused(call, script, studied, monkeypatch):
    model = script('"$top/$WHICH"')
    for runs, profile in (2, "default"), (3, "optimized"):
        shutil.copy(studied, f"ns3.37-model-{profile}")
        with open(f"ns3.37-model-{profile}", "a") as file:
            file.write(profile)
        monkeypatch.setenv("WHICH", f"ns3.37-model-{profile}")
        done = call("replicate", f"--runs={runs}", "--", model)
    assert done.returncode == 2 and "was loaded in place of" in done.stderr


@pytest.mark.parametrize("remedy", ["--run-option=run", "--force-run"])
def test_program_that_chooses_its_run(report, studied, remedy):
    command = ["--", studied, "--setsRun", "--seed=12345"]
    status, result = report("replicate", "--runs=3", *command)
    assert (status, kinds(result)[0]) == (1, "shared_run")
    assert remedy.partition("=")[0] in result["findings"][0]["message"]
    status, result = report("replicate", "--runs=3", remedy, *command)
    assert (status, result["seed"]) == (0, 12345) and "RngSeed 12345" in result["methods"]
    assert result["metrics"]["x"]["values"] == [
        direct(studied, "--seed=12345", run=run) for run in (1, 2, 3)
    ]


def test_forced_seed(report, studied):
    _, result = report(
        "replicate", "--runs=2", "--force-run", "--seed=1", "--", studied, "--seed=7"
    )
    assert result["metrics"]["x"]["values"] == [direct(studied, run=run) for run in (1, 2)]


def test_forced_runs_of_a_program_that_steps_through_several(report, studied):
    status, result = report(
        "replicate", "--runs=4", "--force-run", "--metric=step*", "--", studied, "--steps=3"
    )
    assert (
        status == 0
        and len({x for each in result["metrics"].values() for x in each["values"]}) == 12
    )


def test_findings_and_files_where_there_is_no_metric(call, script, studied):
    done = call(
        "replicate", "--runs=2", "--", script(f'"{studied}" --setsRun --output=y.csv > /dev/null')
    )
    assert done.returncode == 2 and "--results y.csv" in done.stderr
    assert "shared_run" in done.stdout and "wrote the same files" in done.stdout


def test_discard_keeps_what_is_read(report, script):
    model = script("echo y=$run > y.txt; echo $run > raw.txt; echo big > a.pcap")
    study = [
        "replicate",
        "--runs=2",
        "--output=out",
        "--results=y.txt",
        "--discard=*",
        "--reader=sed s/^/z=/ raw.txt",
        "--",
        model,
    ]
    for _ in range(2):
        status, result = report(*study)
        assert (status, [each["values"] for each in result["metrics"].values()]) == (
            0,
            [[1, 2]] * 2,
        )
    assert os.listdir("out/run-000001/work") == []


def test_failing_reader_loses_nothing(report, script, started):
    study = [
        "replicate",
        "--runs=2",
        "--discard=raw",
        "--",
        script("echo x=$run; echo y=$run > raw"),
    ]
    _, result = report(study[0], "--reader=cat absent", *study[1:])
    assert kinds(result) == ["reader_failed"] and "No such file" in result["findings"][0]["message"]
    assert report(study[0], "--reader=cat raw", *study[1:])[1]["metrics"]["y"]["values"] == [1, 2]
    assert started() == [1, 2]


def test_note_on_disk(report, script):
    _, result = report("replicate", "--runs=2", "--", script("truncate -s 60M a.pcap; echo x=$run"))
    assert "--discard '*.pcap'" in " ".join(result["notes"])


def test_same_files_are_no_finding_where_the_unread_output_differs(call, script):
    model = script("echo settings > log.txt; echo seen | tr s $run")
    done = call("replicate", "--runs=2", "--", model)
    assert done.returncode == 2 and "identical_results" not in done.stdout
