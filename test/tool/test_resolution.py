# SPDX-License-Identifier: GPL-2.0-only
"""sweep --until-resolved."""

import json
import signal
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from stochastic_tool.analysis.comparison import Paired, compare_pairs
from stochastic_tool.analysis.resolution import judge_pairs
from stochastic_tool.analysis.stopping import grow_to_looks
from stochastic_tool.plan.interval_plan import IntervalPlan, list_looks

# Beside the baseline's 1000, the noise has a deviation of about the size given.
MODEL = """case ${1#--d=} in
base) shift=0 noise=0 ;; far) shift=300 noise=10 ;; near) shift=0 noise=10 ;;
later) shift=0 noise=78 ;; never) shift=0 noise=900 ;; esac
echo x=$((1000 + run % 7 + shift + noise * (run % 2 * 2 - 1)))"""
RULE = ["--baseline=d=base", "--until-resolved=5%"]
LOOKS = list_looks(20, 1000)


def list_outcomes(result):
    return {each["parameters"]["d"]: (each["settled"], each["n"]) for each in result["comparisons"]}


def list_sizes(result):
    return [point["runs"] for point in result["points"]]


def settle(a, b, looks=LOOKS):
    plan = IntervalPlan(tolerance=0.05, looks=looks)
    return judge_pairs([Paired(np.array(a, float), np.array(b, float))], [len(a)], plan)[0].settled


def test_runs_go_only_where_a_comparison_is_open(call, report, script, started):
    study = ["--vary=d=base,far,near,later,never", *RULE, "--max-runs=40", "--output=out"]
    done = call("sweep", "--json=r.json", *study, "--", script(MODEL))
    result = json.loads(Path("r.json").read_text())
    assert list_outcomes(result) == {
        "far": ("differs", 20),
        "near": ("within_tolerance", 20),
        "later": ("within_tolerance", 30),
        "never": ("open", 40),
    }
    assert list_sizes(result) == [40, 20, 20, 30, 40] and len(started()) == 150
    assert "2 of 4 comparisons open after 100 runs" in done.stderr
    assert (done.returncode, [each["kind"] for each in result["findings"]]) == (1, ["not_resolved"])
    assert "4 comparisons and 3 possible looks" in result["methods"]
    assert "left 1 comparison open" in result["methods"]
    width = stats.t.isf(0.025 / (4 * 3), 19) * 10 / 19**0.5
    assert result["comparisons"][0]["high"] == pytest.approx(300 + width)

    assert report("report", "out")[1] == result
    other = report("report", "--baseline=d=far", "out")[1]
    assert {each["settled"] for each in other["comparisons"]} == {None}
    width = stats.t.isf(0.025 / (3 * 3), 19) * 10 / 19**0.5  # near minus far never varies
    assert other["comparisons"][0]["low"] == pytest.approx(-300 - width)


def test_jobs_interrupt_and_stored_runs_change_nothing(tool, report, script, started, wait_until):
    model = script(f'[ $run = 24 ] && [ ! -e "$top/go" ] && exec sleep 60\n{MODEL}')
    points = ["--vary=d=base,far,later", "--output=out"]
    study = [*points, *RULE, "--max-runs=70", "--jobs=1", "--", model]
    with tool.start("sweep", *study) as running:
        wait_until(lambda: 24 in started())
        running.send_signal(signal.SIGINT)
        assert running.wait() == -signal.SIGINT
    Path("go").touch()
    resumed = report("sweep", *study)
    assert resumed[0] == 0 and list_sizes(resumed[1]) == [30, 20, 30]
    assert report("sweep", *study[:-2], "--jobs=4", "--output=new", "--", model) == resumed
    report("sweep", *points, "--runs=32", "--", model)
    among_more = report("sweep", *study)
    assert "16 other runs" in among_more[1]["notes"].pop(0)
    assert among_more == resumed


def test_each_baseline_serves_its_own_points_and_a_failed_point_is_not_awaited(report, script):
    model = script(f'case "$*" in *never*) exit 1 ;; *later*v) set -- --d=far ;; esac\n{MODEL}')
    grid = ["--vary=d=base,later,never", "--vary=e=u,v"]
    _, result = report("sweep", *grid, *RULE, "--max-runs=70", "--", model)
    assert list_sizes(result) == [30, 20, 30, 20, 20, 20]


def test_precision_stops_at_looks_too():
    assert LOOKS[:5] == [20, 30, 45, 68, 102] and LOOKS[-1] == 1000
    assert grow_to_looks([20, 20, 45, 20], [20, 33, 45, 20], [(3, 2)], LOOKS) == [20, 45, 45, 30]
    assert grow_to_looks([1000, 1000], [1000, 1000], [(1, 0)], LOOKS) == [1000, 1000]
    assert grow_to_looks([50, 50], [50, 50], [(1, 0)], list_looks(50, 40)) == [50, 50]


def test_within_tolerance_means_the_whole_interval():
    base, noise = np.full(20, 100), np.tile([-5, 5], 10)  # the interval reaches 3.7 each way
    assert settle(base + noise + 1, base) == "within_tolerance"
    assert settle(base + noise + 3, base) == "open"
    assert settle(base + noise + 4, base) == "differs"
    assert settle(noise / 1000 + noise, noise) == "open"  # the baseline's mean may be 0


def test_difference_that_comes_seldom_is_waited_for():
    varying = 100 + np.arange(68) % 5
    assert settle(varying[:45], varying[:45]) == "open"
    assert settle(varying[:45] + (np.arange(45) == 7), varying[:45]) == "open"
    assert settle(varying, varying) == "within_tolerance"
    assert settle(varying[:30], varying[:30], looks=[20, 30]) == "within_tolerance"
    assert settle([0] * 20, [0] * 20) == "within_tolerance"  # as a setting that is printed


def test_looks_are_allowed_for():
    """The bound is exceeded by chance once in 1000. Looking as often without allowance does."""
    trials, allowing, naive = 150, 0, 0
    for noise in np.random.default_rng(1).normal(size=(trials, LOOKS[-1])):
        pairs = [Paired(noise[:n], np.zeros(n)) for n in LOOKS]
        allowing += any(settle(*each[:2]) == "differs" for each in pairs)
        naive += any(compare_pairs([each], 0.95)[0].differs for each in pairs)
    assert allowing <= stats.binom.isf(0.001, trials, 0.05) < naive


@pytest.mark.parametrize(
    "options, cause",
    [
        (["--until-resolved=5%"], "needs --baseline"),
        (["--baseline=d=1", "--until-resolved=5"], "such as 5%"),
        (["--baseline=d=1", "--until-resolved=0"], "between 0 and 1"),
    ],
)
def test_refusals(refusal, options, cause):
    assert cause in refusal("sweep", "--vary=d=1,2", *options, "--", "true")
