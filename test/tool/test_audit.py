# SPDX-License-Identifier: GPL-2.0-only
"""The verb audit: each mistake is found, and its innocent twin is not."""

import math
import signal
import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def finding(report):
    def get_only_finding(*arguments):
        status, audit = report("audit", *arguments)
        assert status == 1 and len(audit["findings"]) == 1, audit["findings"]
        assert not audit["methods"]
        return audit["findings"][0]

    return get_only_finding


def test_output_is_untouched(call, scenarios):
    done = call("audit", "--", scenarios, "print", 100)
    assert done.stdout == subprocess.check_output([scenarios, "print", "100"], text=True)
    assert "200 draws" in done.stderr


def test_counts_and_names(report, scenarios, monkeypatch):
    monkeypatch.setenv("NS_GLOBAL_VALUE", "RngSeed=5;RngRun=6")
    status, audit = report("audit", "--", scenarios, "clean", 1000)
    assert (status, audit["findings"], audit["seeds"], audit["runs"]) == (0, [], [5], [6])
    # Three variables, one of which SetStream gave a second RngStream.
    assert (audit["streams_created"], audit["streams_used"], audit["draws"]) == (4, 2, 1003)
    assert [(s["automatic"], s["draws"]) for s in audit["streams"]] == [(True, 3), (False, 1000)]
    assert audit["log10_period_share"] == pytest.approx(3 - 191 * math.log10(2), abs=1e-4)
    [automatic] = audit["automatic"]
    assert automatic["made_by"].startswith("MakeVariable (scenarios.cc:")
    assert automatic["drawn_by"].startswith("Draw (scenarios.cc:")
    assert "RngSeed 5 and RngRun 6" in audit["methods"]


@pytest.mark.parametrize(
    "scenario, objects, draws", [("share", 2, 5), ("share-in-turn", 3, 3), ("share-by-fork", 2, 4)]
)
def test_sharing(finding, scenarios, scenario, objects, draws):
    found = finding("--", scenarios, scenario)
    assert (found["kind"], found["stream"]) == ("shared_stream", 5)
    assert (found["objects"], found["draws"]) == (objects, draws)


def test_sharing_names_both_calls_in_the_users_program(finding, scenarios):
    found = finding("--", scenarios, "assign-twice")
    source = (Path(__file__).parent / "programs" / "scenarios.cc").read_text().splitlines()
    calls = [
        f"AssignTwice (scenarios.cc:{number})"
        for number, line in enumerate(source, 1)
        if "->AssignStreams(5)" in line
    ]
    assert len(calls) == 2 and all(call in found["message"] for call in calls)
    assert found["assign_with"] == ["ns3::RateErrorModel::AssignStreams"]


def test_automatic_stream_shows_the_users_line_and_its_remedy(report, scenarios):
    [entry] = report("audit", "--", scenarios, "leave-automatic")[1]["automatic"]
    assert entry["drawn_by"].startswith("ns3::RateErrorModel::")
    assert entry["user_lines"][0].startswith("LeaveAutomatic (scenarios.cc:")
    assert entry["assign_with"] == ["ns3::RateErrorModel::AssignStreams"]


@pytest.mark.parametrize("scenario", ["rerun", "rerun-with-leak", "rerun-in-child"])
def test_rerun_is_not_sharing(report, scenarios, scenario):
    status, audit = report("audit", "--", scenarios, scenario)
    assert (status, [(r["stream"], r["times"]) for r in audit["reruns"]]) == (0, [(5, 2)])


@pytest.mark.parametrize("scenario, draws", [("reseed", 6), ("fork-runs", 30)])
def test_proper_replications_are_clean(report, scenarios, scenario, draws):
    status, audit = report("audit", "--", scenarios, scenario)
    assert (status, audit["runs"], audit["draws"], audit["reruns"]) == (0, [1, 2, 3], draws, [])


def test_draws_before_assignment(finding, scenarios):
    found = finding("--", scenarios, "assign-late")
    assert (found["kind"], found["draws"], found["streams"]) == ("draw_before_assignment", 4, [9])


@pytest.mark.parametrize(
    "scenario, settings", [("set-run-late", (1, 8)), ("bind-seed-late", (4, 1))]
)
def test_late_settings(finding, scenarios, scenario, settings):
    found = finding("--", scenarios, scenario)
    assert (found["kind"], found["draws_after_change"]) == ("seed_or_run_changed", 3)
    assert (found["new_seed"], found["new_run"]) == settings


def test_high_run_is_the_next_stream(finding, scenarios):
    assert len(set(subprocess.check_output([scenarios, "collide"]).split())) == 1
    found = finding("--", scenarios, "collide")
    assert (found["kind"], found["distance"]) == ("overlap", 0)


def test_cycle_is_found_from_the_first_repeated_draw(report, finding, own_variables):
    spec = "lcg:m=100,a=13,c=1,seed=1"
    state, seen = 1, set()
    while (state := (13 * state + 1) % 100) not in seen:
        seen.add(state)
    assert report("audit", "--", own_variables, len(seen), spec)[0] == 0
    found = finding("--", own_variables, len(seen) + 1, spec)
    assert (found["kind"], found["period"]) == ("cycled", str(len(seen)))


def test_overlap_is_found_from_the_first_common_draw(report, finding, own_variables):
    specs = ["minstd:seed=1", f"minstd:seed={pow(16807, 40, 2**31 - 1)}"]
    assert report("audit", "--", own_variables, 40, *specs)[0] == 0
    found = finding("--", own_variables, 41, *specs)
    assert (found["kind"], found["distance"]) == ("overlap", 40)


def test_swapped_streams_cycle(report, scenarios):
    _, audit = report("audit", "--generator=lcg:m=256,a=5,c=1", "--", scenarios, "print", 300)
    assert [f["kind"] for f in audit["findings"]] == ["cycled"] * 2 + ["overlap"] * 2


def test_own_variables_are_counted_without_their_keys(report, own_variables):
    specs = ["lcg128", "mrg32k3a", "mt19937"]
    status, audit = report("audit", "--", own_variables, 25, *specs)
    assert status == 0
    assert [(s["generator"], s["draws"]) for s in audit["streams"]] == [(s, 25) for s in specs]


def test_one_textbook_seed_twice_is_sharing(finding, own_variables):
    assert finding("--", own_variables, 2, "philox:seed=1", "philox:seed=1")["objects"] == 2


def test_counts_survive_a_kill(report, scenarios):
    status, audit = report("audit", "--", scenarios, "crash", int(signal.SIGKILL))
    assert (status, audit["draws"], audit["methods"]) == (2, 6, "")
    assert "died of signal 9" in audit["notes"][0]


def test_refusals(refusal, scenarios):
    assert "no random stream was intercepted" in refusal("audit", "--", "true")
    assert "cannot write" in refusal("audit", "--json=absent/a.json", "--", scenarios, "clean")
