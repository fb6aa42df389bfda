# SPDX-License-Identifier: GPL-2.0-only
"""The widened interval, the range that it keeps to, and the note on far runs."""

import math

import numpy as np
import pytest
from scipy import stats

from stochastic_tool.analysis.bounds import Bounds, find_bounds
from stochastic_tool.analysis.inference import estimate_mean, measure_unpaired
from stochastic_tool.analysis.influence import find_dominant

SKEWED = [1, 1, 2, 2, 3, 3, 4, 5, 9, 30]


@pytest.mark.parametrize("scale", [1, -1, 1e-290, 1e290])
def test_known_answer_at_any_scale(scale):
    found = estimate_mean([float(scale * x) for x in SKEWED], 0.95)
    ends = sorted([found.low / scale, found.high / scale])
    assert ends == pytest.approx([-0.26363, 25.27927], abs=1e-5)
    assert found.half_width / abs(scale) == pytest.approx(6.26363)


def test_skewed_mean_is_covered_where_students_fails():
    """A true 92% falls below the bound once in 1000."""
    trials, truth = 2000, math.exp(0.5)
    studies = np.random.default_rng(1).lognormal(size=(trials, 30))
    found = [estimate_mean(study.tolist(), 0.95) for study in studies]
    widened = sum(each.low <= truth <= each.high for each in found)
    student = sum(abs(each.mean - truth) <= each.half_width for each in found)
    assert student < stats.binom.ppf(0.001, trials, 0.92) <= widened


def test_normal_values_cost_little_width_and_get_no_note():
    studies = np.random.default_rng(1).normal(10, 2, size=(500, 10))
    found = [estimate_mean(study.tolist(), 0.95) for study in studies]
    assert np.median([(each.high - each.low) / (2 * each.half_width) for each in found]) < 1.15
    assert not any(map(find_dominant, studies))


def test_unpaired_difference_from_a_constant_is_the_interval_of_the_mean():
    reach = [6.26363, 6.26363, 19.27927]
    assert measure_unpaired([7.0] * 10, SKEWED, 0.05) == pytest.approx(reach, abs=1e-5)
    assert measure_unpaired(SKEWED, [7.0] * 10, 0.05)[1:] == pytest.approx(reach[:0:-1], abs=1e-5)


@pytest.mark.parametrize(
    "name, unit, values, bounds",
    [
        ("flows.delivery_ratio", "", [0.5, 1], Bounds(0, 1)),
        ("flows.delivery_ratio", "", [0.5, 1.1], Bounds(0)),  # duplicates
        ("flow.mean_delay", "s", [1, 9], Bounds(0)),
        ("drop_packets", "packets/s", [0.5, 2], Bounds(0)),
        ("drop_bytes", "bytes/s", [50, 200], Bounds(0)),
        ("avgPDR", "", [0.5, math.nan, 1], Bounds(0, 1)),
        ("Packet Delivery Ratio", "%", [50, 99], Bounds(0, 100)),
        ("jain", "", [0.9, 1], Bounds(0, 1)),
        ("Jain's index", "", [0.9, 1], Bounds(0, 1)),
        ("PDR", "", [50, 99], Bounds()),
        ("duration", "", [0.5, 1], Bounds()),
        ("gain", "%", [1, 9], Bounds()),
        ("loss", "%", SKEWED, Bounds(0, 100)),
        ("offset", "ms", [1, 9], Bounds()),
        ("offset", "ms", [*SKEWED, -1], Bounds()),
        ("delay", "ms", SKEWED, Bounds(0)),
        ("level", "dB", SKEWED, Bounds()),
        ("Mean throughput", "Mbit/s", [1, 9], Bounds(0)),
        ("lostPackets", "", [0, 9], Bounds(0)),
        ("jitter", "ms", [-1, 9], Bounds()),
        ("throughput gain", "Mbit/s", [1, 9], Bounds()),
        ("change in ratio", "", [0.1, 0.9], Bounds()),
        ("power ratio", "dB", [1, 9], Bounds()),
    ],
)
def test_known_range(name, unit, values, bounds):
    assert find_bounds(name, unit, [np.array(values, dtype=float)]) == bounds


@pytest.mark.parametrize(
    "label, low, high",
    [("Window (kB)", True, False), ("Fairness index", True, True), ("Level (dB)", False, False)],
)
def test_label_tells_the_range(replay, label, low, high):
    outputs = [f"a={value}\nb={1 - value}\n" for value in [0] * 8 + [0.01, 1]]
    metrics = replay(outputs, f"--label=*={label}")[1]["metrics"]
    assert (metrics["a"]["low"] >= 0, metrics["b"]["high"] <= 1) == (low, high)


@pytest.mark.parametrize("last, is_cut", [(1, True), (-1, False)])
def test_places_of_a_series_share_their_range(replay, last, is_cut):
    """Each time has but three values, and the series has twelve."""
    outputs = [f"time,cwnd\n1,{each}\n2,{each}\n3,{each}\n4,{last}\n" for each in (1, 8, 27)]
    metrics = replay(outputs, "--label=cwnd=Window (kB)")[1]["metrics"]
    assert (metrics["cwnd[time=1]"]["low"] == 0) == is_cut


def test_count_is_no_share_and_a_formula_of_counts_may_be_negative():
    assert find_bounds("pdr", "", [np.array([0.0, 1])], is_count=True) == Bounds(0)
    assert find_bounds("surplus", "", [np.array([-1.0, 1])], is_count=True) == Bounds()


def test_interval_stays_in_range_and_half_width_stays_students(replay):
    _, result = replay([f"pdr={x} x={x}" for x in (1, 0.98, 0.1, 0.95)])
    pdr, x = (result["metrics"][name] for name in ("pdr", "x"))
    assert x["low"] < 0 and x["high"] > 1 and (pdr["low"], pdr["high"]) == (0, 1)
    assert pdr["half_width"] == x["half_width"]


def test_negative_end_of_an_unknown_range_gets_a_note(replay):
    rows = [(0, -1, 100), (1, 1, 101), (9, 9, 102)]
    _, result = replay([f"queue={x} delay={x} skew={y} far={z}" for x, y, z in rows])
    [note] = [note for note in result["notes"] if "below 0" in note]
    assert note.endswith(": queue.") and result["metrics"]["delay"]["low"] == 0


def test_rule_says_when_it_has_no_room(call, script):
    options = "--precision=5%", "--runs=4", "--max-runs=3"
    assert "adds none" in call("replicate", *options, "--", script("echo x=$run")).stderr


@pytest.mark.parametrize(
    "values, places",
    [
        (SKEWED, [9]),
        ([math.nan, 50, 1, 2, 1, 2], [1]),
        ([1, 2, 40, 1, 2, 1, 2, 45, 1, 2], [2, 7]),
        ([-1, -2, -1, -50, -2], [3]),
        ([100, 101, 100, 101, 120], []),  # far, but of little weight
        ([1, 2, 40, 1, 2, 42, 2, 45, 1, 2], []),
        ([1, 2, 50], []),
    ],
)
def test_dominant_runs(values, places):
    assert find_dominant(np.array(values, dtype=float)) == places


def test_note_names_the_run_and_methods_name_the_interval(report, script):
    model = script("echo x=$((run == 14 ? 500 : run)) y=$run")
    status, result = report("replicate", "--first-run=11", "--", model)
    [note] = [note for note in result["notes"] if "rests on" in note]
    assert status == 0 and ": x (run 14)." in note and "more runs" in note
    assert "Willink" in result["methods"]


@pytest.mark.parametrize(
    "options, runs", [([], 20), (["--runs=5"], 5), (["--max-runs=7"], 7), (["--runs=25"], 25)]
)
def test_where_precision_begins(report, script, options, runs):
    model = script("echo x=$((1000 + run % 2))")
    assert report("replicate", "--precision=5%", *options, "--", model)[1]["runs"] == runs


def test_precision_waits_for_the_far_end(report, script):
    model = script("echo x=$((run == 3 ? 140 : 100 + run % 2))")
    first = report("replicate", "--runs=20", "--", model)[1]["metrics"]["x"]
    assert first["half_width"] < 0.05 * first["mean"] < first["high"] - first["mean"]
    status, result = report("replicate", "--precision=5%", "--", model)
    last = result["metrics"]["x"]
    assert status == 0 and last["n"] > 20 and last["high"] <= 1.05 * last["mean"]
