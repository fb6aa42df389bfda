# SPDX-License-Identifier: GPL-2.0-only
"""The verb verify, and the error rates that it states."""

import shutil

import numpy as np
import pytest
from scipy import stats

from stochastic_tool.analysis import inference


def test_short_lcg_is_caught_on_a_queue(report, scenarios):
    status, result = report(
        "verify", "--runs=20", "--generator=lcg:m=256,a=5,c=1", "--", scenarios, "queue", 50000
    )
    assert (status, result["verdict"]) == (1, "differ")


def test_philox_agrees_and_the_bound_is_stated(report, scenarios):
    """False alarms: 1%."""
    status, result = report("verify", "--runs=20", "--alpha=0.01", "--", scenarios, "queue", 50000)
    wait = result["metrics"]["wait"]
    assert (status, result["verdict"], result["generator"]) == (0, "agree", "philox")
    assert wait["other_mean"] == pytest.approx(0.8**2 / 0.2, rel=0.05)
    assert abs(wait["difference"]) < wait["could_hide"] < 0.2 * wait["stock_mean"]


def test_swap_without_effect_verifies_nothing(report, own_variables):
    status, result = report(
        "verify", "--runs=4", "--pattern=^(.+)$", "--", own_variables, 1, "minstd:seed=1"
    )
    assert (status, result["verdict"]) == (1, "inconclusive")
    assert result["metrics"]["value"]["could_hide"] is None
    assert any("kept minstd:seed=1" in note for note in result["notes"])


def test_unfinished_study_is_no_agreement(report, studied):
    assert report("verify", "--runs=4", "--output=out", "--", studied)[1]["verdict"] == "agree"
    shutil.rmtree("out/philox/run-000004")
    status, result = report("report", "out")
    assert (status, result["verdict"]) == (1, "inconclusive")


def test_refusals(refusal):
    assert "fewer than 4" in refusal("verify", "--runs=3", "--", "true")
    assert "choose another" in refusal("verify", "--generator=mrg32k3a", "--", "true")


def test_false_alarm_rate_holds_for_awkward_metrics():
    """The bound is exceeded by chance once in 1000. Unadjusted tests do exceed it."""
    random = np.random.default_rng(1)
    trials, alarms, unadjusted = 200, 0, 0
    for _ in range(trials):
        runs = np.hstack(
            [
                random.lognormal(0, 2, (16, 3)),
                random.poisson(0.5, (16, 2)),
                random.normal(size=(16, 3)),
            ]
        )
        alarms += min(inference.adjusted_p_values(runs[:8], runs[8:], 0.05)) <= 0.05
        unadjusted += np.nanmin(stats.ttest_ind(runs[:8], runs[8:]).pvalue) <= 0.05
    assert alarms <= stats.binom.isf(0.001, trials, 0.05) < unadjusted


def test_p_value_is_that_of_all_deals():
    # Only 2 of the 252 deals separate the sides fully, and none is more extreme in any score.
    a, b = [[x, 7] for x in range(5)], [[x, 7] for x in range(100, 105)]
    p_value, of_constant = inference.adjusted_p_values(a, b, 0.001)
    assert p_value == pytest.approx(2 / 252, rel=0.15) and of_constant == 1


def test_difference_in_spread_alone_is_found():
    wide = stats.norm.ppf(np.linspace(0.02, 0.98, 20))[:, None]
    assert inference.adjusted_p_values(wide, wide / 20, 0.05)[0] < 0.001


def test_welch_interval_agrees_with_scipy():
    a, b = [1.0, 2.0, 4.0, 9.0], [5.0, 5.5, 7.0, 6.0, 6.5, 8.0]
    p_value = stats.ttest_ind(a, b, equal_var=False).pvalue
    assert inference.measure_unpaired(a, b, p_value)[0] == pytest.approx(np.mean(b) - np.mean(a))
