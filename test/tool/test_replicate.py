# SPDX-License-Identifier: GPL-2.0-only
"""The verb replicate, and its directory."""

import csv
import json
import math
import os
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from stochastic_tool import cli
from stochastic_tool.execution.locks import locked

T_975_4 = 2.776445  # from a table of Student's distribution


def kinds(result):
    return [(finding["kind"], finding["runs"]) for finding in result["findings"]]


def test_interval_in_every_format(call, script):
    done = call(
        "replicate",
        "--runs=5",
        "--first-run=3",
        "--output=out",
        "--json=r.json",
        "--csv=r.csv",
        "--",
        script('echo "@x: $run ms"; echo $run > own'),
    )
    half_width = pytest.approx(T_975_4 * math.sqrt(2.5 / 5))
    ends = {"low": pytest.approx(3.036757), "high": pytest.approx(6.963243)}  # no skewness
    assert json.loads(Path("r.json").read_text())["metrics"] == {
        "@x": {
            "mean": 5,
            "half_width": half_width,
            **ends,
            "n": 5,
            "unit": "ms",
            "values": [3, 4, 5, 6, 7],
        }
    }
    [row] = csv.DictReader(Path("r.csv").read_text().splitlines())
    assert (row["metric"], float(row["half_width"])) == ("'@x", half_width)
    assert "3.03676  6.96324" in done.stdout
    assert done.returncode == 0 and "5 of 5 runs done" in done.stderr
    assert Path("out/run-000004/work/own").read_text() == "4\n"


def test_runs_are_those_of_ns3(report, scenarios):
    status, result = report("replicate", "--runs=3", "--seed=9", "--", scenarios, "queue", 100)
    expected = [
        float(
            subprocess.check_output(
                [scenarios, "queue", "100"], env={"NS_GLOBAL_VALUE": f"RngSeed=9;RngRun={run}"}
            ).split()[1]
        )
        for run in (1, 2, 3)
    ]
    assert (status, result["metrics"]["wait"]["values"]) == (0, expected)


def test_program_that_sets_its_run(report, scenarios):
    status, result = report("replicate", "--runs=3", "--", scenarios, "fix-run", 100)
    assert status == 1
    assert kinds(result) == [("shared_run", [1, 2, 3]), ("identical_results", [1, 2, 3])]


def test_bad_runs_are_listed_and_left_out(report, script):
    model = script(
        "case $run in 2) echo x=100; exit 3;; 3) echo x=100; sleep 60;; 4) ;; "
        "5) echo x=nan;; *) echo x=$run;; esac"
    )
    status, result = report("replicate", "--runs=6", "--timeout=2", "--", model)
    assert (status, result["metrics"]["x"]["mean"], result["metrics"]["x"]["n"]) == (1, 3.5, 2)
    assert kinds(result) == [("failed_run", [2]), ("timed_out", [3]), ("missing_metric", [4, 5])]


def test_precision(report, script):
    model = script("echo x=$((9 + run % 2 * 2)) zero=$((run % 2 * 2 - 1))")
    status, result = report("replicate", "--runs=4", "--precision=5%", "--metric=x", "--", model)
    x = result["metrics"]["x"]
    assert status == 0 and x["half_width"] <= 0.05 * x["mean"]
    assert 16 < x["n"] < 32  # s is about 1, so n is about (2.1 / 0.5)^2
    status, result = report("replicate", "--precision=5%", "--max-runs=24", "--", model)
    assert (status, result["runs"], kinds(result)) == (1, 24, [("precision_not_met", [])])


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_resume_after_a_signal(tool, report, script, started, wait_until, stop):
    model = script('[ $run = 3 ] && [ ! -e "$top/go" ] && exec sleep 60; echo x=$run')
    arguments = ["--runs=4", "--jobs=1", "--", model]
    with tool.start("replicate", *arguments) as running:
        wait_until(lambda: 3 in started())
        running.send_signal(stop)
        assert running.wait() == -stop
    Path("go").touch()
    assert report("replicate", *arguments)[1]["metrics"]["x"]["values"] == [1, 2, 3, 4]
    assert started() == [1, 2, 3, 3, 4]


def test_resume_after_a_failed_write(tool, report, script, started):
    model = script("[ $run = 2 ] && head -c 200000 /dev/zero; echo; echo x=$run")
    arguments = ["--runs=3", "--jobs=1", "--", model]
    done = tool(
        "replicate",
        *arguments,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100000, 100000)),
    )
    assert done.returncode == 2 and "the same command resumes" in done.stderr
    assert report("replicate", *arguments)[1]["metrics"]["x"]["values"] == [1, 2, 3]
    assert started().count(1) == 1


def test_other_results_are_not_mixed_in(call, refusal, script, started):
    model = script("echo x=$run")
    study = ["replicate", "--runs=2", "--output=out"]
    assert call(*study, "--", model).returncode == 0
    assert "another command" in refusal(*study, "--", model, "--fast")
    assert "another seed" in refusal(*study, "--seed=2", "--", model)
    assert "another generator" in refusal(*study, "--generator=philox", "--", model)
    assert "was rebuilt" in refusal(*study, "--", script("echo x=1$run"))
    assert started() == [1, 2]


def test_rebuild_behind_a_wrapper_is_seen(call, refusal, script, scenarios):
    shutil.copy(scenarios, "inner")
    arguments = ["replicate", "--runs=2", "--", script('"$top/inner" queue')]
    assert call(*arguments).returncode == 0
    with open("inner", "ab") as program:
        program.write(b"\0")
    assert "inner was rebuilt" in refusal(*arguments)


def test_stored_directory_of_format_1_opens_and_resumes(report, refusal, script, started):
    shutil.copytree(Path(__file__).parents[1] / "released/stored/format-1", "out")
    status, result = report("report", "out")
    assert (status, result["generator"], kinds(result)) == (1, "philox", [("failed_run", [3])])
    assert result["metrics"]["wait"]["values"] == [2.5, 3.5, None]

    model = script('[ $run = 5 ] && cat input; echo "wait: $run s"')
    manifest = json.loads(Path("out/manifest.json").read_text())
    Path("out/manifest.json").write_text(
        json.dumps({**manifest, "command": [model], "generator": "mrg32k3a"})
    )
    _, result = report("replicate", "--runs=4", "--output=out", "--", model)
    assert (result["metrics"]["wait"]["values"], started()) == ([2.5, 3.5, 3, 4], [3, 4])
    Path("input").touch()
    assert "did not find the input" in refusal("replicate", "--runs=5", "--output=out", "--", model)


def test_directory_in_use(refusal):
    with locked(Path("out")):
        assert "in use" in refusal("replicate", "--output=out", "--", "true")


def test_output_lost_in_a_crash_is_made_again(report, script, started):
    study = ["replicate", "--runs=2", "--output=out", "--", script("echo x=${run}0")]
    report(*study)
    Path("out/run-000002/stdout").write_text("x=2")
    assert report(*study)[1]["metrics"]["x"]["values"] == [10, 20] and started() == [1, 2, 2]


def test_precision_neither_claims_nor_waits_for_a_constant(report, script):
    model = script("echo rare=$((run % 30 == 0)) x=$((100 + run))")
    status, result = report("replicate", "--precision=10%", "--metric=rare", "--", model)
    assert (status, result["runs"], result["metrics"]["rare"]["half_width"]) == (1, 20, None)
    assert ("precision_not_met", []) in kinds(result)
    status, result = report("replicate", "--precision=10%", "--", model)
    assert (status, result["runs"]) == (0, 20)
    assert "precision of rare is unknown" in str(result["notes"])


def test_generator_that_the_program_chose(report, own_variables):
    command = ["--pattern=^(.+)$", "--", own_variables, 1, "randu"]
    _, result = report("replicate", "--runs=2", *command)
    assert result["generator"] == "randu" and "drew from randu" in result["methods"]
    _, result = report("verify", "--runs=4", *command)
    assert (result["stock_generator"], result["generator"]) == ("randu", "philox")


@pytest.mark.parametrize(
    "name, text, cause",
    [
        ("manifest.json", '{"format": 4}', "has format 4"),
        ("manifest.json", '{"form', "damaged"),
        ("thesis.tex", "text", "is not empty"),
    ],
)
def test_foreign_directory_is_left_alone(refusal, name, text, cause):
    os.mkdir("out")
    Path("out", name).write_text(text)
    assert cause in refusal("replicate", "--output=out", "--", "true")
    assert os.listdir("out") == [name] and Path("out", name).read_text() == text


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["--runs=0", "--", "true"], "1 or more"),
        (["--pattern=(", "--", "true"], "no regular expression"),
        (["--precision=5", "--", "true"], "between 0 and 1"),
        (["--seed=4294944443", "--", "true"], "RngSeed=4294944443"),
        (["--", "true", "--RngRun=3"], "use --first-run"),
        (["--", "true"], "no metric"),
        (["--", "false"], "no run succeeded"),
        (["--metric=y", "--", "echo", "x=1"], "the names are x"),
        (["--generator=philox", "--", "echo", "x=1"], "no random stream was intercepted"),
    ],
)
def test_refusals(refusal, arguments, cause):
    assert cause in refusal("replicate", "--runs=2", *arguments)


def test_missing_package_gets_one_line(refusal, monkeypatch):
    monkeypatch.setattr(cli, "SYSTEM_PYTHON", "/absent")
    monkeypatch.setattr(cli.importlib.util, "find_spec", lambda name: name == "scipy")
    assert "install python3-distributed" in refusal("replicate", "--cluster=127.0.0.1:1", "--", "x")
