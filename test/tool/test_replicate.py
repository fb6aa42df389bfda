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

from stochastic_tool import ToolError, cli
from stochastic_tool.analysis.sample import gather
from stochastic_tool.execution.store import Store
from stochastic_tool.reading.metrics import Reader

T_975_4 = 2.776445  # from a table of Student's distribution


def kinds(result):
    return [(finding["kind"], finding["runs"]) for finding in result["findings"]]


def test_interval_in_every_format(call, script):
    done = call("replicate", "--runs=5", "--first-run=3", "--output=out", "--json=r.json",
                "--csv=r.csv", "--", script('echo "@x: $run ms"; echo $run > own'))
    half_width = pytest.approx(T_975_4 * math.sqrt(2.5 / 5))
    assert json.loads(Path("r.json").read_text())["metrics"] == {
        "@x": {"mean": 5, "half_width": half_width, "n": 5, "unit": "ms",
               "values": [3, 4, 5, 6, 7]}}
    [row] = csv.DictReader(Path("r.csv").read_text().splitlines())
    assert (row["metric"], float(row["half_width"])) == ("'@x", half_width)
    assert done.returncode == 0 and "1.96324" in done.stdout and "5 of 5 runs done" in done.stderr
    assert Path("out/run-000004/work/own").read_text() == "4\n"


def test_runs_are_those_of_ns3(report, scenarios):
    status, result = report("replicate", "--runs=3", "--seed=9", "--", scenarios, "queue", 100)
    expected = [float(subprocess.check_output([scenarios, "queue", "100"], env={
        "NS_GLOBAL_VALUE": f"RngSeed=9;RngRun={run}"}).split()[1]) for run in (1, 2, 3)]
    assert (status, result["metrics"]["wait"]["values"]) == (0, expected)


def test_program_that_sets_its_run(report, scenarios):
    status, result = report("replicate", "--runs=3", "--", scenarios, "fix-run", 100)
    assert status == 1
    assert kinds(result) == [("shared_run", [1, 2, 3]), ("identical_results", [1, 2, 3])]


def test_bad_runs_are_listed_and_left_out(report, script):
    model = script('case $run in 2) echo x=100; exit 3;; 3) echo x=100; sleep 60;; 4) ;; '
                   '5) echo x=nan;; *) echo x=$run;; esac')
    status, result = report("replicate", "--runs=6", "--timeout=2", "--", model)
    assert (status, result["metrics"]["x"]["mean"], result["metrics"]["x"]["n"]) == (1, 3.5, 2)
    assert kinds(result) == [("failed_run", [2]), ("timed_out", [3]), ("missing_metric", [4, 5])]


def test_units_are_not_mixed(report, script):
    model = script("echo y=$run; [ $run = 1 ] && echo x=900ms || echo x=1.1s")
    _, result = report("replicate", "--runs=2", "--", model)
    assert (list(result["metrics"]), kinds(result)) == (["y"], [("mixed_units", [1, 2])])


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
    done = tool("replicate", *arguments,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100000, 100000)))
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


def test_launcher_runs_in_the_runs_directory(report, tree):
    is_cmake = (tree / "ns3").exists()
    launcher = [tree / "ns3", "run", "--no-build"] if is_cmake else [tree / "waf", "--run-no-build"]
    status, result = report("replicate", "--runs=2", "--output=out", "--metric=jobs", "--",
                            *launcher, "mm1-queue --duration=500 --format=json --output=here")
    assert (status, result["metrics"]["jobs"]["n"]) == (0, 2)
    assert Path("out/run-000002/work/here").is_dir()


def test_launcher_builds_once(call, script):
    os.rename(script('echo "$*" >> "$top/calls"; echo x=$run'), "ns3")
    assert call("replicate", "--runs=2", "--", "./ns3", "run", "model", "--", "-v").returncode == 0
    build, *runs = Path("calls").read_text().splitlines()
    assert build == "run model --command-template=true %s -- -v"
    assert [run.partition("/")[0] for run in runs] == ["run model --no-build --cwd="] * 2


def test_waf_starts_beside_its_wscript(call, script):
    Path("tree").mkdir()
    Path("tree/wscript").touch()
    os.rename(script('[ -e wscript ] && echo "$1" >> calls && echo x=$run'), "tree/waf")
    assert call("replicate", "--runs=2", "--", "tree/waf", "--run", "model").returncode == 0
    assert Path("tree/calls").read_text().split() == ["build", "--run-no-build", "--run-no-build"]


def test_stored_directory_of_format_1_opens():
    shutil.copytree(Path(__file__).parent / "format-1", "out")
    identity = {"command": ["/home/user/queue"], "generator": "philox", "seed": 1,
                "environment": {}}
    with Store(Path("out"), identity).opened() as store:
        assert [store.is_finished(run) for run in (1, 2, 3, 4)] == [True, True, False, False]
        sample = gather(store, range(1, 4), Reader(), [])
        with pytest.raises(ToolError, match="in use"), Store(Path("out"), identity).opened():
            pass
    assert sample.values == {"wait": {1: 2.5, 2: 3.5}}
    assert [finding["kind"] for finding in sample.findings] == ["failed_run"]


@pytest.mark.parametrize("name, text, cause", [
    ("manifest.json", '{"format": 2}', "has format 2"),
    ("manifest.json", '{"form', "damaged"),
    ("thesis.tex", "text", "is not empty"),
])
def test_foreign_directory_is_left_alone(refusal, name, text, cause):
    os.mkdir("out")
    Path("out", name).write_text(text)
    assert cause in refusal("replicate", "--output=out", "--", "true")
    assert os.listdir("out") == [name] and Path("out", name).read_text() == text


@pytest.mark.parametrize("arguments, cause", [
    (["--runs=1", "--", "true"], "2 or more"),
    (["--pattern=(", "--", "true"], "no regular expression"),
    (["--precision=5", "--", "true"], "between 0 and 1"),
    (["--seed=4294944443", "--", "true"], "RngSeed=4294944443"),
    (["--", "true", "--RngRun=3"], "use --first-run"),
    (["--", "true"], "no metric"),
    (["--", "false"], "no run succeeded"),
    (["--metric=y", "--", "echo", "x=1"], "the names are x"),
    (["--generator=philox", "--", "echo", "x=1"], "no random stream was intercepted"),
])
def test_refusals(refusal, arguments, cause):
    assert cause in refusal("replicate", "--runs=2", *arguments)


def test_missing_package_gets_one_line(refusal, monkeypatch):
    monkeypatch.setattr(cli, "SYSTEM_PYTHON", "/absent")
    monkeypatch.setattr(cli.importlib.util, "find_spec", lambda name: name == "scipy")
    assert "install python3-distributed" in refusal("replicate", "--cluster=127.0.0.1:1", "--", "x")
