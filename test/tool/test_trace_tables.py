# SPDX-License-Identifier: GPL-2.0-only
"""A trace is read as series over time, wherever its time stands and however its rows are named."""

import shlex

import pytest
from json_report import means

RUNS = (1, 2, 3)


def sample_queues(counter="id", mark=""):
    """Node 1 holds the run's number, and node 2 holds 10, until both are 100 higher from 2 s."""
    rows = [(time, node) for time in range(5) for node in (1, 2)]
    return [
        f"{counter},time,node,queue\n"
        + "".join(
            f"{row},{time},{node}{mark * (node == 2)},{(run, 10)[node - 1] + 100 * (time >= 2)}\n"
            for row, (time, node) in enumerate(rows)
        )
        for run in RUNS
    ]


@pytest.mark.parametrize("counter", ["id", "index", "sampleId"])
@pytest.mark.parametrize("mark", ["", "G", "B"])
def test_row_number_names_no_series(replay, counter, mark):
    options = "--metric=queue*", "--repeated=time-mean", "--from=1"
    status, result = replay(sample_queues(counter, mark), *options, file="q.csv")
    first, second = 2 + 200 / 3, 10 + 200 / 3
    assert status == 0 and means(result) == {
        "queue[node=1]": first,
        f"queue[node=2{mark}]": second,
        "queue": (first + second) / 2,
    }


def test_numbered_events_are_one_series(replay):
    outputs = [f"id,time,queue\n1,0,50\n2,1,{run}\n3,4,6\n4,5,0\n" for run in RUNS]
    _, result = replay(outputs, "--repeated=time-mean", "--from=1", "--metric=queue", file="q.csv")
    assert means(result) == {"queue": (3 * 2 + 6) / 4}


def test_numbered_samples_keep_their_released_names(replay):
    _, result = replay(sample_queues(), file="q.csv")
    assert means(result)["queue[node=1, time=3]"] == 102 and len(means(result)) == 10
    assert result["metrics"]["queue[id=6, node=1]"]["same_as"] == "queue[node=1, time=3]"


@pytest.mark.parametrize("key, options", [("id", []), ("flow", ["--repeated=time-mean"])])
def test_id_of_a_thing_stays_its_label(replay, key, options):
    outputs = [f"{key},start,rx\n1,0,{run}\n2,1,7\n3,9,9\n" for run in RUNS]
    assert means(replay(outputs, *options, file="f.csv")[1])[f"rx[{key}=1]"] == 2


@pytest.mark.parametrize("slope", [0, 1])
def test_time_after_the_result(replay, slope):
    rows = [(time, name) for time in range(1, 6) for name in ("up", "down")]
    outputs = [
        "rate,time,way\n" + "".join(f"{run + slope * t * t}.5,{t},{way}\n" for t, way in rows)
        for run in RUNS
    ]
    status, result = replay(outputs, file="r.csv")
    expected = {f"rate[{way}, time={t}]": 2.5 + slope * t * t for t, way in rows}
    assert (status, means(result)) == (0, expected)


def test_time_that_is_a_result(replay):
    outputs = ["size,time\n" + "".join(f"{k}0,{k * run}\n" for k in range(1, 7)) for run in RUNS]
    assert means(replay(outputs, file="t.csv")[1])["time[size=30]"] == 6


def test_file_is_named_once(report, script):
    model = script('printf "x=$run\\nx=4\\n" > a.txt; printf "x=1\\nx=1$run\\n" > b.txt')
    _, result = report("replicate", "--runs=3", "--results=*.txt", "--repeated=sum", "--", model)
    assert means(result) == {"x[a.txt]": 6, "x[b.txt]": 13}
    assert result["metrics"]["x[a.txt, a.txt]"]["same_as"] == "x[a.txt]"


STEPS = "id,time,node,queue\n1,0,1,4\n2,0,2,1\n3,1.5,1,0\n4,1.5,2,3\n5,4,1,2\n6,4,2,5\n"


@pytest.mark.parametrize(
    "table",
    [
        STEPS,
        STEPS.replace(",", ";").replace(".", ","),
        STEPS.replace(",1,", ",1.0,").replace(",2,", ",2.0,"),
        STEPS + "Total,11,9,15\n",
    ],
)
def test_trace_as_a_spreadsheet_saves_it(replay, table):
    """Node 1 holds 4 for 1.5 s of 4, and node 2 holds 1 for as long and then 3."""
    found = means(replay([table] * 2, "--repeated=time-mean", file="q.csv")[1])
    assert found["queue"] == (4 * 1.5 + 1 * 1.5 + 3 * 2.5) / 4 / 2
    found = replay([table] * 2, "--every=2", "--metric=queue", file="q.csv")[1]["metrics"]
    assert sorted(each["mean"] for each in found.values()) == [0, 1, 2, 3, 4, 5]


def test_sequence_numbers_are_no_key(replay):
    """Two packets come in each second, and the last of them has the size that holds."""
    outputs = [
        "".join(
            f"{packet // 2} {512 * packet} {run * (1 + packet % 2)}\n"
            for packet in range(200 + 20 * run)
        )
        for run in RUNS
    ]
    status, result = replay(outputs, "--repeated=time-mean", file="packets.txt")
    assert status == 0 and set(means(result)) == {"column 2", "column 3"}
    assert means(result)["column 3"] == 4


@pytest.mark.parametrize("loads", [(2, 3, 4), (0.5, 0.6, 0.7)])
def test_setting_behind_the_results_labels_rows_without_a_header(replay, loads):
    outputs = [
        "".join(f"{50.25 - 10 * row + run} {load} 8\n" for row, load in enumerate(loads))
        for run in RUNS
    ]
    status, result = replay(outputs, "--metric=column 1", file="loads.txt")
    assert status == 0 and means(result) == {
        f"column 1[column 2={load}]": 52.25 - 10 * row for row, load in enumerate(loads)
    }


@pytest.mark.parametrize("window, mean", [((), (100 + 3 * 2) / 4), (("--from=1",), 2)])
def test_group_of_a_pattern_gives_the_time(replay, window, mean):
    outputs = [f"100 at 0ms\n{run} at 1000ms\n0 at 4000ms\n" for run in RUNS]
    pattern = r"--pattern=(?P<queue>\d+) at (?P<time>\w+)"
    status, result = replay(outputs, pattern, "--repeated=time-mean", "--metric=queue", *window)
    assert status == 0 and means(result) == {"queue": mean}


@pytest.mark.parametrize("mark", [":", ": ", " = "])
def test_times_that_pass_for_names_get_a_pattern(replay, mark):
    outputs = ["".join(f"{step / 2}{mark}{run * step}\n" for step in range(21)) for run in RUNS]
    (note,) = (each for each in replay(outputs)[1]["notes"] if "taken for a name" in each)
    options = shlex.split(note.partition(" use ")[2].rstrip("."))
    assert means(replay(outputs, *options)[1]) == {"value": pytest.approx(2 * 9.5)}
