# SPDX-License-Identifier: GPL-2.0-only
"""The widened interval of a difference, and the difference as a share of the baseline."""

import numpy as np
import pytest
from scipy import stats

from stochastic_tool.analysis.bounds import Bounds
from stochastic_tool.analysis.comparison import Paired, compare_pairs
from stochastic_tool.analysis.inference import estimate_mean


def compare(a, b, bounds=Bounds()):
    [found] = compare_pairs([Paired(np.array(a, float), np.array(b, float), bounds)], 0.95)
    return found


def get_shares(found):
    return found.relative, found.relative_low, found.relative_high


def test_differs_is_judged_by_the_widened_interval():
    differences = np.array([1, 1, 2, 2, 3, 3, 4, 5, 9, 30]) - 20
    found = compare(100 + differences, [100] * 10)
    assert (found.low, found.high) == pytest.approx((-20.26363, 5.27927), abs=1e-5)
    assert abs(found.difference) > found.half_width and not found.differs
    assert found.runs_needed > found.n
    assert get_shares(found) == pytest.approx((-0.14, found.low / 100, found.high / 100))


@pytest.mark.parametrize("scale", [1, -1, 1e-290, 1e290])
def test_symmetric_values_give_fiellers_interval(scale):
    a, b = np.array([7, 8.5, 9, 9.5, 11]), np.array([8, 7, 10, 13, 12])
    t2, cov = stats.t.isf(0.025, 4) ** 2, np.cov(a, b) / 5
    ratios = np.roots([100 - t2 * cov[1, 1], -2 * (90 - t2 * cov[0, 1]), 81 - t2 * cov[0, 0]])
    share, *ends = np.sign(scale) * np.array(get_shares(compare(scale * a, scale * b)))
    assert share == pytest.approx(-0.1) and sorted(ends) == pytest.approx(sorted(ratios - 1))


def test_ends_are_where_the_widened_test_turns_and_agree_with_differs():
    random, seen = np.random.default_rng(1), set()
    for _ in range(200):
        b = 2 + random.lognormal(size=12)
        a = 0.6 * b + random.lognormal(size=12)
        found = compare(a, b)
        if found.relative is not None:
            seen.add(found.differs)
            assert found.differs == (not found.relative_low <= 0 <= found.relative_high)
            for end, side in (found.relative_low, "low"), (found.relative_high, "high"):
                rest = estimate_mean((a - (1 + end) * b).tolist(), 0.95)
                assert getattr(rest, side) == pytest.approx(0, abs=1e-9)
    assert seen == {True, False}


def test_doubt_in_the_baseline_counts():
    """Dividing the difference's interval by the baseline's mean would ignore it."""
    random, trials, held, naive = np.random.default_rng(1), 500, 0, 0
    for _ in range(trials):
        b = random.normal(10, 3, 15)
        found = compare(b + random.normal(5, 0.5, 15), b)
        held += found.relative_low <= 0.5 <= found.relative_high
        naive += found.low <= 0.5 * b.mean() <= found.high
    assert naive < stats.binom.ppf(0.001, trials, 0.95) <= held


@pytest.mark.parametrize(
    "a, b, shares",
    [
        ([5, 7, 6], [-1, 2, 1], (None, None, None)),
        ([5, 7, 6], [0, 0, 0], (None, None, None)),
        ([1e300, 2e300, 4e300], [1e-300] * 3, (None, None, None)),
        ([11, 12, 13], [9, 10, 11], (0.2, None, None)),
        ([18, 20, 22], [9, 10, 11], (1, None, None)),
        ([9, 10, 11], [9, 10, 11], (0, None, None)),
    ],
)
def test_no_share_of_what_may_be_zero_and_no_interval_without_spread(a, b, shares):
    assert get_shares(compare(a, b)) == pytest.approx(shares)


def test_difference_keeps_to_the_range():
    a, b = [0, 0.5, 0.01], [1, 0.9, 0.98]
    free, bounded = compare(a, b), compare(a, b, Bounds(0, 1))
    assert free.low < -1 == bounded.low and free.relative_low < -1 == bounded.relative_low


def test_text_and_json_give_the_share(call, report, script):
    model = script("echo x=$((${1#--a=} + (${1#--a=} == 88) * (run % 3 - 1))) ms")
    study = ["--vary=a=100,88", "--baseline=a=100", "--runs=9", "--", model]
    [found] = report("sweep", *study)[1]["comparisons"]
    reach = stats.t.isf(0.025, 8) * (6 / 8 / 9) ** 0.5 / 100
    shares = [found[key] for key in ("relative_low", "relative", "relative_high")]
    assert shares == pytest.approx([-0.12 - reach, -0.12, -0.12 + reach])
    assert found["settled"] is None and "-12.0% (-12.7 to -11.3)" in call("sweep", *study).stdout
