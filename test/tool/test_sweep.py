# SPDX-License-Identifier: GPL-2.0-only
"""The verb sweep: its points, its directory and its findings."""

import json
import os
import signal
from pathlib import Path

import pytest

from stochastic_tool import ToolError
from stochastic_tool.plan import grid

# Sets $a and $b from the arguments.
PARSE = "for word; do case $word in --a=*) a=${word#--a=};; --b=*) b=${word#--b=};; esac; done\n"


def means(result, name="x"):
    return {
        tuple(point["parameters"].values()): point["metrics"][name]["mean"]
        for point in result["points"]
        if point["metrics"]
    }


def test_points_are_direct_runs(report, studied):
    status, result = report("sweep", "--vary=mean=1,4", "--runs=3", "--", studied)
    _, direct = report("replicate", "--runs=3", "--", studied, "--mean=4")
    assert status == 0 and result["points"][1]["metrics"] == direct["metrics"]
    assert "3 runs of ns-3" in result["methods"] and "stochastic 0." in result["methods"]


def test_nothing_is_run_twice(report, call, script, started):
    model = script(PARSE + "echo x=$((a * 10 + b + run))")
    report("sweep", "--vary=a=1,2", "--vary=b=1", "--runs=2", "--", model, "--c=1", "--d=1")
    more = ["--vary=b=1", "--vary=a=3,2,1", "--runs=3", "--", model, "--d=1", "--c=1"]
    dry = call("sweep", "--dry-run", *more).stdout
    assert "5 of 9 runs still to make" in dry and "--a=3 --b=1" in dry and len(started()) == 4
    assert means(report("sweep", *more)[1]) == {("1", "3"): 33, ("1", "2"): 23, ("1", "1"): 13}
    assert len(started()) == 9
    assert sorted(path.name for path in Path().glob("stochastic-runs/*/points/*")) == [
        "a=1,b=1",
        "a=2,b=1",
        "a=3,b=1",
    ]


def test_kill_ends_the_program_and_loses_no_run(
    tool, report, script, started, elsewhere, wait_until
):
    pid = elsewhere / "pid"
    model = script(
        PARSE + '[ $run = 2 ] && [ ! -e "$top/go" ] &&\n'
        '{ sleep 60 & echo $! > "$elsewhere/pid"; wait; }\n'
        "echo x=$a$run"
    )
    arguments = ["--vary=a=1,2", "--runs=2", "--jobs=1", "--", model]
    with tool.start("sweep", *arguments) as running:
        wait_until(lambda: pid.exists() and pid.read_text())
        running.send_signal(signal.SIGKILL)
    state = Path(f"/proc/{int(pid.read_text())}/cmdline")
    wait_until(lambda: not state.exists() or not state.read_bytes())
    Path("go").touch()
    assert means(report("sweep", *arguments)[1]) == {("1",): 11.5, ("2",): 21.5}
    assert started() == [1, 1, 2, 2, 2]


def test_precision_adds_runs_where_needed(report, script):
    _, result = report(
        "sweep",
        "--vary=a=1,30",
        "--runs=4",
        "--precision=10%",
        "--baseline=a=1",
        "--",
        script(PARSE + "echo x=$((100 + a * (run % 2)))"),
    )
    calm, noisy = (point["metrics"]["x"] for point in result["points"])
    assert calm["n"] == result["comparisons"][0]["n"] == 4 < noisy["n"]
    assert noisy["half_width"] <= 0.1 * noisy["mean"]


def test_failing_point_costs_no_other(report, studied):
    status, result = report("sweep", "--vary=mean=oops,2", "--runs=2", "--", studied)
    assert (status, list(means(result))) == (1, [("2",)])
    assert [(each["kind"], each["parameters"]) for each in result["findings"]] == [
        ("failed_run", {"mean": "oops"})
    ]


def test_parameter_without_effect(report, studied):
    _, result = report("sweep", "--vary=mean=1,2", "--vary=unused=a,b", "--runs=2", "--", studied)
    assert [(each["kind"], each["parameter"]) for each in result["findings"]] == [
        ("parameter_had_no_effect", "unused")
    ]


def test_misspelt_name_stops_at_once(call, refusal, script, studied, started):
    model = script(f'"{studied}" "$@"')
    message = refusal("sweep", "--vary=maen=1,2", "--output=out", "--jobs=1", "--", model)
    assert "Invalid command-line argument" in message and "--maen=1" in message and started() == [1]
    assert call("sweep", "--vary=mean=1,2", "--runs=2", "--output=out", "--", model).returncode == 0
    assert sorted(os.listdir("out/points")) == ["mean=1", "mean=2"]


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ([], "nothing to vary"),
        (["--vary=a="], "no values"),
        (["--vary=a=1,,2"], "a value is empty"),
        (["--vary=a=1,1"], "1 is repeated"),
        (["--vary=a=1", "--vary=a=2"], "a is repeated"),
        (["--vary=a=5..1"], "never lead"),
        (["--vary=a=1..x"], "write a range"),
        (["--vary=a=1..1000", "--vary=b=1..1000"], "the limit is 10000"),
        (["--vary=a=1..99999999999"], "the limit is 10000"),
        (["--vary=a=1,2", "--baseline=b=1"], "b is not varied"),
        (["--vary=a=1,2", "--baseline=a=3"], "the values of a are 1, 2"),
        (["--vary=RngRun=1,2"], "cannot be varied"),
        (["--vary=fixed=1,2"], "also set"),
        (["--points=absent.csv"], "absent.csv: No such file"),
    ],
)
def test_refusals(refusal, script, arguments, cause):
    assert cause in refusal("sweep", *arguments, "--", script(""), "--fixed=1")
    assert os.listdir() == ["model.sh"]


@pytest.mark.parametrize(
    "text, values",
    [
        ("10..30:10,45", ["10", "20", "30", "45"]),
        ("0.1..0.3:0.1", ["0.1", "0.2", "0.3"]),
        ("2..1:-1", ["2", "1"]),
        ("1..2ms", ["1ms", "2ms"]),
        ('"a,b", ../c,""', ["a,b", "../c", ""]),
    ],
)
def test_values(text, values):
    assert [point["ns3::A::b"] for point in grid.parse_vary(f"ns3::A::b={text}")] == values


@pytest.mark.parametrize(
    "data",
    [
        b"a,b\n1,x y\n2.5,z\n",
        "a\tb\r\n1\tx y\r\n2.5\tz".encode("utf-16"),
        '\ufeffsep=;\n# mine\na;b;;\n;;;\n1;"x y";;\n2.5; z;;\n'.encode(),
    ],
)
def test_points_file(data):
    Path("p.csv").write_bytes(data)
    assert grid.read_points(Path("p.csv")) == [{"a": "1", "b": "x y"}, {"a": "2.5", "b": "z"}]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("a,b\n", "no points"),
        ("a,a\n1,2", "line 1: the name a is repeated"),
        ("1,2\n3,4", "not the name"),
        ("a,b\n1", "line 2: 1 values for 2"),
        ("a,b\n1,\n", "line 2: no value for b"),
        ("a;b\n0,5;1", "line 2: 0,5 has a decimal comma"),
        ('a\n"1', "line 2: bad quoting"),
        ('a\n1\n"1,500"', "line 3: ns-3 would read 1,500"),
        ("a\n1\n1", "line 3: the same point as line 2"),
    ],
)
def test_bad_points_file(text, cause):
    Path("p.csv").write_text(text)
    with pytest.raises(ToolError, match=cause):
        grid.read_points(Path("p.csv"))


def test_points_are_crossed_with_vary(report, script):
    Path("p.csv").write_text("a,c\n1,x\n2,y\n")
    _, result = report(
        "sweep",
        "--points=p.csv",
        "--vary=b=1,2",
        "--runs=3",
        "--",
        script(PARSE + "echo x=$a$b$run"),
    )
    assert means(result) == {
        ("1", "x", "1"): 112,
        ("1", "x", "2"): 122,
        ("2", "y", "1"): 212,
        ("2", "y", "2"): 222,
    }


def test_other_study_is_not_mixed_in(call, refusal, script):
    model = script(PARSE + "echo x=$a$run")
    call("sweep", "--vary=a=1,2", "--runs=2", "--output=out", "--", model)
    assert "another command" in refusal("sweep", "--vary=a=3", "--output=out", "--", model, "-v")
    assert "filled by sweep" in refusal("replicate", "--output=out", "--", model)
    assert "--pin-streams" in refusal(
        "sweep", "--vary=a=1", "--pin-streams", "--output=out", "--", model
    )
    assert json.loads(Path("out/study.json").read_text())["format"] == 2
