# SPDX-License-Identifier: GPL-2.0-only
"""Values that have a time, and several reductions. The areas are worked out by hand."""

import numpy as np
import pytest
from json_report import means

FORMS = {
    "table": ("time,q\n", "{},{}\n", "q"),
    "bare": ("", "{} {}\n", "column 2"),
    "milliseconds": ("time_ms q\n", "{}e3 {}\n", "q"),
    "stamps": ("", "+{}s q={}\n", "q"),
    "pairs": ("", "t={} q={}\n", "q"),
    "FileHelper": ("", "Time (Seconds) = {:.3e}\tQueue Size = {}\n", "Queue Size"),
    "JSON": ("", '{{"time": {}, "q": {}}}\n', "q"),
}


def trace(form):
    """100 until the time 1, with several changes; 20 until 6; then 0 until 10."""
    head, row, _ = FORMS[form]
    steps = [
        [(0, 100), (0.1 * run, 100), (0.5, 100), (1, 7), (1, 20), (6, 0), (10, 0)] for run in (1, 2)
    ]
    return [head + "".join(row.format(*step) for step in own) for own in steps]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "options, expected",
    [
        ("--repeated=time-mean", 20),
        ("--repeated=time-mean --from=2 --to=7s", 16),
        ("--repeated=time-mean --to=20", 10),
        ("--repeated=count --from=1000ms", 4),
        ("--repeated=mean --every=2", 140 / 6),
    ],
)
def test_window(replay, form, options, expected):
    assert means(replay(trace(form), *options.split(), file="r")[1]) == {FORMS[form][2]: expected}


def test_grid(replay):
    found = means(replay(trace("table"), "--every=2", "--from=1", "--to=7", file="r")[1])
    assert found == {"q[time=1]": 20, "q[time=3]": 20, "q[time=5]": 20, "q[time=7]": 0}


def test_each_owner_has_its_own_steps(replay):
    outputs = [f"time,car,q\n0,1,10\n0.{run},2,4\n5,1,0\n10,2,0\n" for run in (1, 2)]
    found = means(replay(outputs, "--repeated=time-mean", "--key=car", file="r")[1])
    assert found == {"q": 4.5, "q[car=1]": 5, "q[car=2]": 4}


def test_time_that_goes_back_is_refused(replay):
    status, result = replay(["t=1 q=1\nt=2 q=2\nt=1 q=3\n"] * 2, "--repeated=time-mean")
    assert status == 2 and "goes back" in result["findings"][0]["message"]


def test_hint_is_the_time_mean(replay):
    _, result = replay(trace("table"), file="trace.data")
    assert result["findings"][0]["message"].split("--repeated ")[1].startswith("time-mean")


def test_what_has_no_time_is_named(replay, refusal):
    outputs = [f"t=1 q=1\nt=2 q={run}\ntotal={run}\n" for run in (1, 3)]
    _, result = replay(outputs, "--from=2", "--repeated=sum", "--output=study")
    assert means(result) == {"q": 2, "total": 2} and "from 2 s" in result["methods"]
    assert any("no time: total" in note for note in result["notes"])
    assert "none has" in refusal("report", "--metric=total", "study")
    assert "later than 2" in refusal("report", "--to=1", "study")


@pytest.mark.parametrize("options", ["--repeated=p50,p95", "--repeated=p50 --repeated=p95"])
def test_several_reductions(replay, options):
    numbers = [3, 1, 4, 1, 5, 9, 2.6]
    outputs = ["".join(f"delay={number}\n" for number in numbers)] * 2
    expected = {f"delay_p{level}": np.percentile(numbers, level) for level in (50, 95)}
    assert means(replay(outputs, *options.split(), "--metric=delay")[1]) == expected
    assert list(replay(outputs, *options.split(), "--metric=delay_p95")[1]["metrics"]) == [
        "delay_p95"
    ]


@pytest.mark.parametrize("head, row", [("", "t={} car={} q={}\n"), ("time,car,q\n", "{},{},{}\n")])
@pytest.mark.parametrize("option", ["--repeated=time-mean", "--every=5"])
def test_series_that_may_be_mixed_are_a_finding(replay, head, row, option):
    steps = [[(0, 1, 10), (run, 2, 4), (5, 1, 0), (5 + run, 2, 4), (10, 1, 0)] for run in (1, 2)]
    outputs = [head + "".join(row.format(*step) for step in own) for own in steps]
    status, result = replay(outputs, option, "--output=study")
    assert (status, result["findings"][0]["kind"]) == (1, "mixed_series")
    assert "--key car" in result["findings"][0]["message"]
    for answer in ("--key=car", "--metric=car"):
        found = replay(outputs, option, answer, "--metric=q")[1]["findings"]
        assert "mixed_series" not in [each["kind"] for each in found]


def test_level_beside_another_value_is_no_key(replay):
    lengths = [0, 1, 2, 1, 2, 3, 2, 1, 0, 1]
    outputs = [
        "".join(f"t={k}.{run} packets={n} bytes={500 * n}\n" for k, n in enumerate(lengths))
        + "t=20 packets=0 bytes=0\n"
        for run in (1, 2)
    ]
    assert replay(outputs, "--repeated=time-mean")[0] == 0


def write_changes(sockets, run, has_old):
    """Windows that grow by steps of their own, and take turns of three changes."""
    windows, lines = [1000 * (1 + each) for each in range(sockets)], []
    for step in range(60):
        own = step // 3 % sockets
        old, windows[own] = windows[own], windows[own] + 7 + own + run
        lines.append(f"{step + step % 3 / 4} {f'{old} ' * has_old}{windows[own]}\n")
    return "".join(lines)


@pytest.mark.parametrize("option", ["--repeated=time-mean", "--every=20"])
@pytest.mark.parametrize("sockets, kinds", [(1, []), (2, ["mixed_series"]), (5, ["mixed_series"])])
def test_old_and_new_values_show_several_sockets(replay, option, sockets, kinds):
    outputs = [write_changes(sockets, run, has_old=True) for run in (1, 2)]
    _, result = replay(outputs, option, file="cwnd.dat")
    assert [each["kind"] for each in result["findings"]] == kinds


@pytest.mark.parametrize(
    "write, is_noted",
    [
        (lambda run: write_changes(2, run, has_old=False), True),
        (lambda run: "".join(f"{step / 10} {step * run}\n" for step in range(30)), False),
        (lambda run: "".join(f"t={step**2} node=1 q={step * run}\n" for step in range(9)), False),
    ],
)
def test_trace_without_an_owner_is_said_to_be_taken_for_one_series(replay, write, is_noted):
    status, result = replay([write(1), write(2)], "--repeated=time-mean", file="trace.dat")
    assert (status, any("name no object" in note for note in result["notes"])) == (0, is_noted)


def test_note_names_only_what_time_mean_leaves_out(replay):
    trace = "t=0 q=1\nt=1 q={0}\nt=2 q=0\n"
    outputs = [
        f"{trace}node=1 rx={{0}}\nnode=2 rx=7\nhops={{0}}\nhops=5\n".format(run)
        for run in (1, 2, 3)
    ]
    _, result = replay(outputs, "--repeated=time-mean")
    assert means(result) == {"q": 1.5, "rx[node=1]": 2, "rx[node=2]": 7}
    assert "time-mean leaves out what comes repeatedly without a time: hops." in result["notes"]


@pytest.mark.parametrize("how", ["mean", "time-mean"])
def test_constant_does_not_vary_by_rounding(replay, how):
    outputs = [
        "time,q\n" + "".join(f"{step**2 / size},0.1\n" for step in range(size))
        for size in (7, 30, 61)
    ]
    _, result = replay(outputs, f"--repeated={how}", file="r")
    assert result["metrics"]["q"]["values"] == [0.1] * 3


@pytest.mark.parametrize("firsts", [[8, 8], [0.5] * 4, [4] * 3 + [8] * 3 + [32] * 4])
def test_setting_in_the_first_column_is_no_time(refusal, report, script, firsts):
    rows = "".join(f"{first} $((run * {10 + row}))\\n" for row, first in enumerate(firsts))
    model = script(f'printf "{rows}" > r.dat')
    said = refusal("replicate", "--runs=3", "--output=study", "--", model)
    assert said.rstrip().endswith("Add --results r.dat --repeated mean")
    status, result = report("report", "--results=r.dat", "--repeated=mean", "study")
    assert (status, means(result)["column 2"]) == (0, 19 + len(firsts))
    status, result = report("report", "--results=r.dat", "--repeated=time-mean", "study")
    assert status == 1 and "standing_time" in [each["kind"] for each in result["findings"]]


@pytest.mark.parametrize(
    "rows, options, expected",
    [
        ("1 9\n1 {0}\n2 9\n2 {0}\n3 9\n3 {0}\n", [], 2),
        ("1 7\n1 8\n1 {0}\n1.5 0\n2 0\n", [], 1),
        ("0 9\n0 {0}\n", ["--to=5"], 2),
    ],
)
def test_trace_may_change_several_times_in_an_instant(replay, rows, options, expected):
    outputs = [rows.format(run) for run in (1, 3)]
    status, result = replay(outputs, "--repeated=time-mean", *options, file="r")
    assert (status, means(result)) == (0, {"column 2": expected})
