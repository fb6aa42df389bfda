# SPDX-License-Identifier: GPL-2.0-only
"""What the text and the methods paragraph say of intervals and of the rules that add runs."""

import pytest

# d=1 lies 1 dB above or below the baseline in turn; d=2 lies 0.1 dB above or below.
LEVELS = """case $1 in --d=0) step=0 ;; --d=1) step=10 ;; *) step=1 ;; esac
echo "power: $((-800 + run % 5 + step * (run % 2 * 2 - 1)))e-1 dBm" """


def has_note(result, words):
    return any(words in note for note in result["notes"])


def test_decibels_have_no_share_and_their_tolerance_is_one_of_power(report, script):
    rule = ["--baseline=d=0", "--until-resolved=5%", "--max-runs=20", "--precision=5%"]
    _, result = report("sweep", "--vary=d=0,1,2", *rule, "--", script(LEVELS))
    wide, narrow = result["comparisons"]
    assert narrow["high"] < 0.21 < wide["high"] < 0.05 * 80
    assert (wide["settled"], narrow["settled"]) == ("open", "within_tolerance")
    assert wide["relative"] is None and "Fieller" not in result["methods"]
    assert "may be 0" not in result["findings"][0]["message"]
    assert has_note(result, "tolerance is 0.21 dB") and has_note(result, "number of decibels")


def test_text_tells_the_ends_of_a_narrow_interval_apart(call, script):
    model = script("echo bytes=$((123456000 + run % 2 * 20))")
    row = call("replicate", "--", model).stdout.splitlines()[2].split()
    assert row[:4] == ["bytes", "123456010", "123456002", "123456018"]  # 10 +- 2.262 * 10 / 3


def test_relative_interval_is_seen_to_leave_out_zero(call, script):
    model = script("echo x=$((10000 + ${1#--d=} * (2265 + 3000 * (run % 2 * 2 - 1))))")
    done = call("sweep", "--vary=d=0,1", "--baseline=d=0", "--", model)
    assert "+22.65% (+0.03 to +45.27)" in done.stdout  # 2265 +- 2262.2


@pytest.mark.parametrize("runs, is_noted", [(4, True), (20, False)])
def test_early_stop_is_noted(report, script, runs, is_noted):
    model = script("echo x=$((1000 + run % 3 + ${1#--d=} * (run % 2 * 2 - 1)))")
    rules = ["--baseline=d=0", "--until-resolved=5%", "--precision=5%", f"--runs={runs}"]
    _, result = report("sweep", "--vary=d=0,1", *rules, "--", model)
    assert result["comparisons"][0]["n"] == runs
    assert has_note(result, "met with fewer than 20") == is_noted
    assert has_note(result, "tolerance after fewer than 20") == is_noted


def test_methods_never_hide_a_stopping_rule(report, script):
    study = ["--max-runs=20", "--output=out", "--", script("echo x=$((1000 + run % 7))")]
    assert "fell short" in report("replicate", "--precision=0.01%", *study)[1]["methods"]
    methods = report("replicate", "--precision=5%", *study)[1]["methods"]
    assert report("report", "--confidence=0.95", "out")[1]["methods"] == methods
    assert "judged other intervals" in report("report", "--confidence=0.99", "out")[1]["methods"]
    report("replicate", *study)
    assert "rule" not in report("report", "--confidence=0.99", "out")[1]["methods"]


@pytest.mark.parametrize("name, is_cut", [("ratio", True), ("x", False)])
def test_methods_name_the_cut(replay, name, is_cut):
    _, result = replay([f"{name}={value}\n" for value in (0.01, 0.02, 0.9)])
    assert ("cut off" in result["methods"]) == is_cut
