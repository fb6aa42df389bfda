# SPDX-License-Identifier: GPL-2.0-only
"""What a program printed is left out only with cause, and the report says how to get it."""

import pytest
from json_report import kinds, means

RUNS = (1, 2, 3)


def test_animation_that_differs_hides_no_result(report, script):
    model = script('echo rate=7; echo rx=5 > r.txt; echo "<anim ver=\\"netanim $run\\">" > a.xml')
    assert means(report("replicate", "--runs=3", "--", model)[1]) == {"rate": 7}


def test_constant_beside_files_that_differ_is_named(call, script):
    model = script("echo rate=7; echo relays: $run 9; echo rx=$run > r.txt")
    done = call("replicate", "--runs=3", "--", model)
    assert "Add --results r.txt" in done.stderr
    assert "whose numbers do not: rate" in " ".join(done.stdout.split())


def test_list_of_numbers_is_no_finding(replay):
    outputs = [f"relays: {run} 9\nrx: {run}\n" for run in RUNS]
    status, result = replay(outputs)
    assert status == 0 and "left out as lists of numbers: relays." in result["notes"]
    assert "missing_metric" in kinds(replay(outputs, "--metric=r*")[1])


@pytest.mark.parametrize(
    "line",
    [
        "waits: {}, 7, 9",
        "waits: {}.5, -nan, 2e-3,",
        "waits = {}.5; 7",
        "waits: {} | 7 | 9",
        "waits: {} ms, 2 s",
        "waits: {}, 7 ms",
        "waits={}.5, 7 tx=4",
        "tx=4, waits={}, 7",
    ],
)
def test_first_of_a_list_is_not_its_value(replay, line):
    status, result = replay([f"{line.format(run)}\nrx: {run}\n" for run in RUNS])
    assert status == 0 and "left out as lists of numbers: waits." in result["notes"]
    assert means(result) == {"rx": 2, **({"tx": 4} if "tx" in line else {})}


@pytest.mark.parametrize(
    "rest", [", 7 lost", ", 7%", " ms, 7 kB", ", 7 of them late", ", 10.0.0.1"]
)
def test_number_of_another_kind_makes_no_list(replay, rest):
    assert means(replay([f"wait: {run}{rest}\n" for run in RUNS])[1])["wait"] == 2


@pytest.mark.parametrize("texts", [("1 200", "1 300", "1 400"), ("4 9", "4", "5")])
def test_what_may_be_a_number_stays_a_finding(replay, texts):
    outputs = [f"size: {text}\nrx: {run}\n" for run, text in zip(RUNS, texts)]
    assert kinds(replay(outputs)[1]) == ["missing_metric"]


def test_flows_that_share_addresses(replay):
    block = "Flow {} (10.0.0.{} -> 10.0.0.9)\n rx: {}\n"
    outputs = [
        block.format(1, 1, run) + block.format(2, 2, run) + block.format(3, 2, 5) for run in RUNS
    ]
    (finding,) = replay(outputs, "--metric=rx")[1]["findings"]
    assert "the same addresses" in finding["message"] and "--key" not in finding["message"]
    assert means(replay(outputs, "--repeated=sum")[1])["rx[10.0.0.2 -> 10.0.0.9]"] == 7


def test_remembered_formula_says_how_to_forget_it(replay, refusal, report):
    outputs = [f"rx={run}\n" for run in RUNS]
    replay(outputs, "--repeated=sum,max", "--define=y (ms)=2*rx_sum", "--output=study")
    assert "--define y= forgets it" in refusal("report", "--repeated=sum", "study")
    assert means(report("report", "--repeated=sum", "--define=y=", "study")[1]) == {"rx": 2}


def test_run_number_in_a_column_without_a_name_is_no_result(replay):
    _, result = replay([f"{run},{10 * run},{run % 3}\n" for run in (1, 2, 3)], file="r.csv")
    results = [name for name, each in result["metrics"].items() if "role" not in each]
    assert results == ["column 2", "column 3"]
    assert any("echoes: column 1." in note for note in result["notes"])
