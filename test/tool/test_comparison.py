# SPDX-License-Identifier: GPL-2.0-only
"""Paired differences, and the common random numbers of --pin-streams."""

import numpy as np
import pytest
from scipy import stats

from stochastic_tool.analysis.comparison import Paired, compare_pairs, pair


def test_interval_is_scipys_with_bonferroni():
    a, b = np.array([1.0, 4, 2, 8, 5]), np.array([0.5, 4.5, 1, 6, 4])
    p_value = stats.ttest_rel(a, b).pvalue
    first, _, same = compare_pairs([Paired(a, b), Paired(b, a), Paired(a, a)], 1 - 2 * p_value)
    assert first.half_width == pytest.approx(first.difference) == 0.8
    assert first.variance_reduction == pytest.approx((7.5 + 5.575) / 0.825)
    assert same[:3] == (0, None, False)


def test_only_runs_that_both_have_are_paired():
    a, b = pair(np.array([1, np.nan, 3, 4, 5]), np.array([np.nan, 2, 7, 8]))
    assert (a.tolist(), b.tolist()) == ([3, 4], [7, 8])


def test_rounding_alone_is_no_difference():
    same, sums = np.full(3, 0.3), np.full(3, 0.1 + 0.2)
    rounded, real = compare_pairs([Paired(sums, same), Paired(same + 1e-12, same)], 0.95)
    assert (rounded.difference, rounded.relative, rounded.differs) == (0, 0, False)
    assert real.differs


def test_runs_needed_is_where_the_interval_leaves_zero():
    a = np.array([1.0, -1, 2, -1, 0.5])
    [found] = compare_pairs([Paired(a, np.zeros(5))], 0.95)
    widths = [
        stats.t.isf(0.025, n - 1) * a.std(ddof=1) / n**0.5
        for n in (found.runs_needed - 1, found.runs_needed)
    ]
    assert not found.differs and widths[0] > a.mean() > widths[1]


def test_rate_of_false_differs():
    """The bound is exceeded by chance once in 1000. Intervals taken one by one do exceed it."""
    random = np.random.default_rng(1)
    trials, together, one_by_one = 400, 0, 0
    for _ in range(trials):
        base, *others = random.exponential(size=(9, 10))
        pairs = [Paired(other, base) for other in others]
        together += any(each.differs for each in compare_pairs(pairs, 0.95))
        one_by_one += any(compare_pairs([each], 0.95)[0].differs for each in pairs)
    assert together <= stats.binom.isf(0.001, trials, 0.05) < one_by_one


def draws(point):
    return {name: metric["values"] for name, metric in point["metrics"].items() if "[" in name}


@pytest.mark.parametrize("generator", ["mrg32k3a", "philox"])
def test_pinned_streams_survive_one_more_node(report, studied, generator):
    study = ["--vary=nodes=2,3", "--runs=3", f"--generator={generator}", "--", studied]
    plain = report("sweep", *study)[1]["points"]
    assert draws(plain[0])["second[node=0]"] != draws(plain[1])["second[node=0]"]
    _, result = report("sweep", "--pin-streams", *study)
    two, three = result["points"]
    assert len(draws(two)) == 4 and draws(two).items() <= draws(three).items()
    assert two["metrics"]["x"] == plain[0]["metrics"]["x"]  # an assigned stream stays
    assert "ties the numbers to this build" in result["methods"]


def test_pinned_streams_are_distinct_independent_and_unbiased(report, studied):
    """False alarms: 0.3%."""
    _, result = report("replicate", "--pin-streams", "--runs=40", "--", studied, "--nodes=100")
    values = np.array(list(draws(result).values()))  # a row for each role
    assert len(np.unique(values)) == values.size == 8000
    assert stats.kstest(values.ravel(), "uniform").pvalue > 0.001
    assert stats.pearsonr(values[:, 0::2].ravel(), values[:, 1::2].ravel())[1] > 0.001
    assert stats.pearsonr(values[0::2].ravel(), values[1::2].ravel())[1] > 0.001


def test_pinned_streams_of_our_own_variables(report, own_roles):
    for options, is_common in ([], False), (["--pin-streams"], True):
        _, result = report("sweep", *options, "--vary=idle=0,3", "--runs=2", "--", own_roles)
        few, many = (point["metrics"] for point in result["points"])
        assert (few == many) == is_common and few["a"]["values"] != few["b"]["values"]
