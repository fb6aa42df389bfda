# SPDX-License-Identifier: GPL-2.0-only
"""Reports on a study that grows, runs or was cut short, and the first look at a new one."""

import csv
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

MODEL = 'a=${1#--a=}; echo "x=$((run * a))"'


def list_values(document):
    return {
        tuple(point["parameters"].values()): point["metrics"]["x"]["values"]
        for point in document["points"]
    }


def test_a_report_has_the_points_of_all_sweeps(report, script, refusal):
    rest = ("--runs=2", "--output=out", "--", script(MODEL))
    report("sweep", "--vary=a=1,10", *rest)
    small = report("sweep", "--vary=a=2", *rest)[1]
    assert len(small["points"]) == 1 and "2 other points" in small["notes"][0]
    whole = report("report", "out", "--baseline=a=1")[1]
    assert [*list_values(whole).items()] == [
        (("1",), [1, 2]),
        (("2",), [2, 4]),
        (("10",), [10, 20]),
    ]
    assert len(whole["comparisons"]) == 2
    assert len(report("report", "out", "--where=a=10")[1]["points"]) == 1
    assert "another seed" in refusal("sweep", "--vary=a=3", "--seed=2", *rest)


def test_a_parameter_that_was_added_later(report, script):
    rest = ("--runs=2", "--output=out", "--", script(MODEL))
    report("sweep", "--vary=a=1", *rest)
    report("sweep", "--vary=a=2", "--vary=b=5", *rest)
    assert list_values(report("report", "out")[1]) == {("1", "default"): [1, 2], ("2", "5"): [2, 4]}


def test_runs_far_apart_stay_paired_by_number(report, script):
    rest = ("--output=out", "--", script(MODEL))
    far = 10**9
    report("sweep", "--vary=a=1", "--runs=3", *rest)
    later = report("sweep", "--vary=a=1,2", "--runs=2", f"--first-run={far}", *rest)[1]
    assert "3 other runs" in later["notes"][0]
    whole = report("report", "out", "--baseline=a=1")[1]
    assert whole["run_numbers"] == [1, 2, 3, far, far + 1] and whole["runs_missing"] == 0
    assert list_values(whole)["2",] == [None, None, None, 2 * far, 2 * far + 2]
    assert whole["comparisons"][0]["difference"] == far + 0.5
    assert len([*csv.DictReader(open("out/runs.csv"))]) == 7


def test_a_report_while_it_runs_and_after_a_kill(tool, report, script, started, wait_until):
    model = script(f"[ $run -le 4 ] || sleep 100; {MODEL}")
    running = tool.start("sweep", "--vary=a=1..3", "--jobs=1", "--output=out", "--", model)
    try:
        wait_until(lambda: 5 in started())
        status, so_far = report("report", "out")
    finally:
        running.kill()
        running.wait()
    assert (status, so_far["findings"], so_far["runs_missing"]) == (0, [], 18)
    assert "12 of 30 runs" in so_far["notes"][0] and "12 of 30 runs" in so_far["methods"]
    assert "left out" not in so_far["methods"]
    assert so_far["points"][1]["metrics"]["x"]["mean"] == 5
    assert report("report", "out")[1] == so_far


def test_a_signal_that_another_thread_receives_stops_the_study(
    tool, call, script, started, wait_until
):
    model = script('[ -e "$top/go" ] || exec sleep 30; echo x=$run')
    words = ("replicate", "--runs=2", "--jobs=1", "--output=out", "--", model)
    running = tool.start(*words)
    wait_until(started)
    tasks = Path(f"/proc/{running.pid}/task")
    # Linux gives the signal to the thread whose id is named.
    os.kill(max({int(each.name) for each in tasks.iterdir()} - {running.pid}), signal.SIGTERM)
    running.communicate()
    assert running.returncode == -signal.SIGTERM and not list(Path("out").glob("run-*"))
    Path("go").touch()
    assert call(*words).returncode == 0


def test_a_first_look_at_a_comparison_and_at_one_point(report, script):
    rest = ("--runs=1", "--output=out", "--", script(MODEL))
    notes = report("sweep", "--vary=a=1,2", "--baseline=a=1", *rest)[1]["notes"]
    assert "not compared, for lack of two runs in common with a=1: (a=2)." in notes
    assert "1 run of a program at one point" in report("sweep", "--vary=a=1", *rest)[1]["methods"]


def test_a_report_before_any_run(call, refusal, script):
    call("replicate", "--runs=2", "--output=out", "--", script("echo x=$run"))
    list(map(shutil.rmtree, Path("out").glob("run-*")))
    assert "0 of 2 runs" in refusal("report", "out")


def test_a_read_only_study(call, script, monkeypatch):
    call("sweep", "--vary=a=1,2", "--runs=2", "--output=out", "--", script(MODEL))

    def look():
        return {path: path.stat().st_mtime_ns for path in (Path("out"), *Path("out").rglob("*"))}

    before, access = look(), os.access
    assert call("report", "out", "--output=new/place", "--label=a=Load").returncode == 0
    assert "Load" in Path("new/place/report.html").read_text()
    # Permissions do not stop root, as whom the tests may run.
    monkeypatch.setattr(os, "access", lambda path, mode: path != Path("out") and access(path, mode))
    done = call("report", "out")
    assert done.returncode == 0 and "read-only" in done.stdout and "1.5" in done.stdout
    assert look() == before


@pytest.mark.parametrize("options", [[], ["--generator=philox", "--pin-streams", "--seed=7"]])
def test_the_command_of_a_failed_run_repeats_it(call, report, tool, script, studied, options):
    model = script(f'{studied} "$@" >&2; echo x=$run; [ $run != 2 ] || kill -SEGV $$')
    options = [*options, "--runs=3", "--metric=x", "--vary=mean=3", "--set=nodes=1", "--output=out"]
    document = report("sweep", *options, "--", model)[1]
    (finding,) = [each for each in document["findings"] if each["kind"] == "failed_run"]
    shown = call("report", "out").stdout
    assert all(line in shown for line in [finding["repeat"], *finding["stderr"]])
    assert "inside the script" in finding["debug"]
    command = finding["repeat"].replace("stochastic run", " ".join(tool.command("run")))
    again = subprocess.run(["bash", "-c", command], capture_output=True, text=True)
    assert again.returncode in (139, -11)
    assert len(finding["stderr"]) == 2 and again.stderr.splitlines()[:2] == finding["stderr"]


def test_a_failed_program_is_ready_for_gdb(report, studied):
    options = ("--vary=mean=1,many", "--runs=2", "--run-option=run", "--output=out")
    finding = report("sweep", *options, "--", studied)[1]["findings"][0]
    assert finding["debug"] == (
        f"NS_GLOBAL_VALUE='RngRun=1;RngSeed=1' gdb --args {studied} --mean=many --run=1"
    )
    assert f"gdb --args {studied}" in Path("out/report.html").read_text()


def test_when_all_runs_die_in_silence(refusal, script):
    said = refusal("replicate", "--runs=2", "--", script("kill -SEGV $$"))
    assert "nothing on stderr" in said and "NS_GLOBAL_VALUE='RngRun=1;RngSeed=1' /" in said


def test_one_run_gives_values_without_intervals(report, script):
    status, document = report("sweep", "--vary=a=1,2", "--runs=1", "--", script(MODEL))
    metric = document["points"][1]["metrics"]["x"]
    assert (status, metric["mean"], metric["low"], metric["half_width"]) == (0, 2, None, None)
    assert "no interval" in document["methods"]


def test_a_misspelt_metric_stops_after_the_first_run(refusal, script, started):
    said = refusal("replicate", "--jobs=1", "--metric=dealy", "--", script("echo delay=$run"))
    assert "Did you mean delay?" in said and started() == [1]


def test_a_metric_that_the_first_run_lacks_is_only_warned_of(call, script, started):
    model = script("echo delay=$run; [ $run = 1 ] || echo loss=$run")
    done = call("replicate", "--runs=3", "--jobs=1", "--metric=loss", "--", model)
    assert "run 1 did not give it" in done.stderr and started() == [1, 2, 3]


def test_a_defined_metric_with_a_unit_is_not_missed(call, script):
    options = "--runs=2", "--define=twice (ms)=2*delay", "--metric=twice"
    done = call("replicate", *options, "--", script("echo delay=$run"))
    assert done.returncode == 0 and "twice" in done.stdout and "did not give" not in done.stderr
