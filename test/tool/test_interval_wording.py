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
    assert wide["relative"] is None
    assert "may be 0" not in result["findings"][0]["message"]
    assert has_note(result, "tolerance is 0.21 dB")


@pytest.mark.parametrize("runs, is_noted", [(4, True), (20, False)])
def test_early_stop_is_noted(report, script, runs, is_noted):
    model = script("echo x=$((1000 + run % 3 + ${1#--d=} * (run % 2 * 2 - 1)))")
    rules = ["--baseline=d=0", "--until-resolved=5%", "--precision=5%", f"--runs={runs}"]
    _, result = report("sweep", "--vary=d=0,1", *rules, "--", model)
    assert result["comparisons"][0]["n"] == runs
    assert has_note(result, "met with fewer than 20") == is_noted
    assert has_note(result, "tolerance after fewer than 20") == is_noted
