# SPDX-License-Identifier: GPL-2.0-only
"""The programs that reproduce a study."""

import pytest
import scipy.stats


def test_variate_comparison(program):
    results = program("variate-comparison").json("--count=200000")["results"]
    rows = {(row["distribution"], row["method"]): row for row in results}
    rejected = {key for key, row in rows.items() if row["verdict"] == "rejected"}
    assert rejected == {("uniform", "m=100,a=13,c=1"), ("normal", "logistic")}
    assert rows["normal", "polar"]["uniforms"] == pytest.approx(1.27324, abs=0.01)  # 4/pi
    assert rows["normal", "rejection"]["rejections"] == pytest.approx(0.31549, abs=0.006)
    assert rows["beta", "rejection"]["uniforms"] == pytest.approx(2 * 2.0736, abs=0.03)
    assert rows["normal", "theory"]["tail"] == pytest.approx(6.334e-5, rel=1e-3)
    # 1 less the density's area over the layers', from mpmath; four standard errors.
    assert rows["exponential", "ziggurat"]["rejections"] == pytest.approx(0.00319, abs=0.0005)
    assert rows["normal", "ziggurat"]["rejections"] == pytest.approx(0.00195, abs=0.0004)
    for name, law in {
        "gamma": scipy.stats.gamma(2.5),
        "lognormal": scipy.stats.lognorm(0.5),
        "weibull": scipy.stats.weibull_min(1.5),
        "pareto": scipy.stats.pareto(5),
        "triangular": scipy.stats.triang(0.25),
        "truncated-normal": scipy.stats.truncnorm(6, 40),
        "poisson": scipy.stats.poisson(4),
        "geometric": scipy.stats.geom(0.3, loc=-1),
        "binomial": scipy.stats.binom(20, 0.3),
        "empirical": scipy.stats.rv_discrete(values=(range(5), [0.1, 0.4, 0.2, 0.2, 0.1])),
    }.items():
        theory, table = rows[name, "theory"], rows[name, "table"]
        assert [theory["mean"], theory["variance"]] == pytest.approx([law.mean(), law.var()])
        assert (table["verdict"], table["uniforms"]) == ("fits", 1)
    zipf = scipy.stats.zipfian(0.8, 20)
    assert [rows["zipf", "theory"][key] for key in ("mean", "variance", "tail")] == pytest.approx(
        [zipf.mean(), zipf.var(), zipf.pmf(20)]
    )
    assert (rows["zipf", "inverse"]["verdict"], rows["zipf", "inverse"]["uniforms"]) == ("fits", 1)


def test_variate_comparison_goes_on_where_the_ziggurat_refuses(program):
    report = program("variate-comparison").json("--count=1000", "--generator=lcg:m=2^16,a=69,c=1")
    refused = [row["method"] for row in report["results"] if row["verdict"] == "refused"]
    assert refused == ["ziggurat", "ziggurat"]
    assert ["needs 2^24" in warning for warning in report["warnings"]] == [True, True]


def test_parallel_streams_gives_the_recomputed_values(program):
    report = program("parallel-streams").json("--misuseExponent=11", "--lastExponent=11")
    jobs = [row["jobs"] for row in report["bad_seeds"]]
    assert jobs == pytest.approx([43.246, 38.995, 45.567], abs=1e-3)
    assert [row["verdict"] for row in report["bad_seeds"]] == ["biased", "within noise", "biased"]
    assert len(report["correct_use"]) == 3
    for row in report["correct_use"]:
        assert abs(row["jobs"] - 40) <= 3 * row["half_width"]


@pytest.mark.parametrize("arguments", [[], ["--size=4", "--mtu=6", "--interarrival=100us"]])
def test_link_agrees_with_theory(program, arguments):
    report = program("mm1-link").json(f"--duration={20 if arguments else 800}", *arguments)
    for sizes in ("exponential", "fixed"):
        for metric in report[sizes].values():
            assert abs(metric["mean"] - metric["theory"]) <= 2 * (metric["half_width"] or 0)
    if arguments:  # with such small packets, the header and the MTU show
        jobs = report["exponential"]["jobs_in_system"]
        assert abs(jobs["mean"] - report["naive_jobs_in_system"]) > 2 * jobs["half_width"]
        assert report["fixed"]["utilization"]["theory"] == pytest.approx(8 * 6 / 100)


def test_scheduler_hold_skips_with_a_note(program):
    report = program("scheduler-hold").json(
        "--sizes=10^7,10^8", "--patience=1ms", "--distributions=constant"
    )
    assert [row["List"] for row in report["results"]] == [None, None]
    assert any(note.startswith("List is skipped from 10000000") for note in report["notes"])
