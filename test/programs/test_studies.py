# SPDX-License-Identifier: GPL-2.0-only
"""The programs that reproduce a study."""

import pytest


def test_variate_comparison(program):
    results = program("variate-comparison").json("--count=200000")["results"]
    rows = {(row["distribution"], row["method"]): row for row in results}
    rejected = {key for key, row in rows.items() if row["verdict"] == "rejected"}
    assert rejected == {("uniform", "m=100,a=13,c=1"), ("normal", "logistic")}
    assert rows["normal", "polar"]["uniforms"] == pytest.approx(1.27324, abs=0.01)  # 4/pi
    assert rows["normal", "rejection"]["rejections"] == pytest.approx(0.31549, abs=0.006)
    assert rows["beta", "rejection"]["uniforms"] == pytest.approx(2 * 2.0736, abs=0.03)
    assert rows["normal", "theory"]["tail"] == pytest.approx(6.334e-5, rel=1e-3)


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
