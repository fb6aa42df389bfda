# SPDX-License-Identifier: GPL-2.0-only
"""A file that is named by the clock is the same file in every run."""

import shlex

import pytest
from json_report import kinds, means

STAMPS = [
    "07-03-2031-09-59-0$run",
    "2031-03-0${run}_23-59-58",
    "20310307T10150$run",
    "2031-3-7_9-5-1$run",
    "193000000$run",
    "10:15:0$run",
]


def write_pair(folder):
    return f"mkdir -p {folder}; echo rx=1$run > {folder}/up.txt; echo rx=2$run > {folder}/down.txt"


@pytest.mark.parametrize("stamp", STAMPS)
def test_stamp_is_no_part_of_a_label(report, script, stamp):
    model = script(write_pair(f"out/{stamp}"))
    status, result = report("replicate", "--runs=3", "--results=*.txt", "--", model)
    assert (status, means(result)) == (0, {"rx[out/DATE/up.txt]": 12, "rx[out/DATE/down.txt]": 22})


def test_stamp_beside_the_run_number(report, script):
    model = script("for k in 1 2; do echo rx=$k$run > n$k-$run-20310307-09000$((run+4)).txt; done")
    _, result = report("replicate", "--runs=3", "--results=*.txt", "--", model)
    assert means(result) == {"rx[n1-N-DATE.txt]": 12, "rx[n2-N-DATE.txt]": 22}


def test_points_of_different_hours_are_compared(report, script):
    model = script(write_pair("2031-03-07_0${1#--size=}-30"))
    options = "--runs=3", "--vary=size=1,2", "--baseline=size=1", "--results=*.txt"
    _, result = report("sweep", *options, "--", model)
    compared = {each["metric"] for each in result["comparisons"]}
    assert compared == {"rx[DATE/up.txt]", "rx[DATE/down.txt]"}


def test_fixed_date_stays(report, script):
    model = script(write_pair("2031-03-07"))
    _, result = report("replicate", "--runs=3", "--results=*.txt", "--", model)
    assert means(result) == {"rx[2031-03-07/up.txt]": 12, "rx[2031-03-07/down.txt]": 22}


def test_files_that_only_their_stamps_tell_apart_are_not_joined(report, script):
    model = script("for k in 1 2; do echo rx=$k$run > 20310307-0900$run$k.txt; done; echo x=$run")
    _, result = report("replicate", "--runs=3", "--results=*.txt", "--repeated=sum", "--", model)
    assert "ambiguous_metric" in kinds(result) and means(result) == {"x": 2}


@pytest.mark.parametrize(
    "body",
    [
        write_pair("out/$stamp"),
        "echo rx=1$run > up-$stamp.txt; echo rx=2$run > down-$stamp.txt",
        "for k in 1 2; do mkdir -p $stamp/n$k; echo rx=$k$run > $stamp/n$k/a.txt; done",
    ],
)
def test_hint_holds_for_the_runs_of_a_later_minute(refusal, report, script, body):
    model = script(f"stamp=07-03-2031-09-1$((run/4))-0$((run+3)); {body}")
    said = refusal("replicate", "--runs=3", "--output=study", "--", model)
    options = shlex.split(said.partition("Add ")[2])
    status, result = report("replicate", "--runs=5", "--output=study", *options, "--", model)
    found = sorted(each["mean"] for each in result["metrics"].values())
    assert (status, found) == (0, [13, 23])
