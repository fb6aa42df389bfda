# SPDX-License-Identifier: GPL-2.0-only
"""The verb battery."""

import json
import shutil
import signal
from pathlib import Path

import pytest

from stochastic_tool import ToolError
from stochastic_tool.checks.battery import analysis, suites
from stochastic_tool.checks.battery.trials import Battery
from stochastic_tool.native import build

needs_dieharder = pytest.mark.skipif(not shutil.which("dieharder"), reason="dieharder is missing")


@pytest.fixture
def testu01():
    try:
        build.battery(with_testu01=True)
    except ToolError as error:
        if "TestU01 is missing" not in str(error):
            raise
        pytest.skip(str(error))


def judge(first, repeat):
    """Examine one test whose statistics all have the same name."""

    def run(trials):
        return {
            (source, test): [
                suites.Statistic("same", p_value)
                for p_value in (first if source.run == 1 else repeat)
            ]
            for source, test in trials
        }

    forms = analysis.examine(run, "philox", "philox", ["stream"], [suites.Test(1)])
    return analysis.decide(forms), [s["confirmed"] for s in forms["stream"]["suspects"]]


@pytest.mark.parametrize(
    "first, repeat, expected",
    [
        ([0.001, 0.999], [0, 0], ("pass", [])),
        ([1e-4, 0.9999], [0.4, 1], ("fail", [False, True])),
        ([0.9999, 0.5], [1, 0.5], ("fail", [True])),
        ([0.9999, 0.5], [0.5, 1], ("pass", [False])),
        ([1e-9, 1e-11], [0.5, 0.5], ("fail", [False, True])),
        ([0.5, 1e-4], [0.5, None], ("fail", [True])),
        ([0.5, 1e-4], [0.5], ("fail", [True])),
        ([0.5, None], [], ("incomplete", [])),
    ],
)
def test_a_suspect_is_compared_with_the_statistic_in_its_position(first, repeat, expected):
    assert judge(first, repeat) == expected


def test_missing_p_values_keep_their_place():
    text = "p-value\t-1\tA\nnoise\np-value\t1e-320\tB, t = 2 \np-value\t-nan\tC\n"
    assert suites.TestU01.parse(text) == [("A", None), ("B, t = 2", 1e-320), ("C", None)]


def test_mersenne_twister_fails_linear_complexity(report, testu01):
    """Its known failure (L'Ecuyer and Simard, 2007), in the first of two statistics of one name."""
    status, result = report("battery", "--generator=mt19937", "--suite=crush", "--test=72")
    first = result["forms"]["stream"]["suspects"][0]
    assert (status, result["verdict"], first["position"], first["confirmed"]) == (
        1,
        "fail",
        1,
        True,
    )


def test_smallcrush_tells_randu_from_lcg128(report, testu01):
    """False alarms: 0.002 squared, for each form."""
    status, result = report("battery", "--generator=randu", "--test=8")
    [suspect] = result["forms"]["stream"]["suspects"]
    assert (status, suspect["name"]) == (1, "MatrixRank") and suspect["repeat_p_value"] < 1e-10
    assert report("battery", "--generator=lcg128", "--test=8", "--form=all")[0] == 0


def test_interrupted_battery_resumes(tool, call, testu01, wait_until):
    arguments = ["battery", "--test=3", "--test=4", "--test=8", "--jobs=1", "--output=kept"]
    with tool.start(*arguments, "--form=all") as running:
        wait_until(lambda: list(Path("kept").glob("*.json")))
        running.send_signal(signal.SIGINT)
    kept = min(Path("kept").glob("smallcrush-stream-*.json"))
    # A p-value that no run gives shows that the file is used, and its test not run again.
    document = json.loads(kept.read_text())
    document["statistics"][0]["p_value"] = 1.25e-7
    kept.write_text(json.dumps(document))
    done = call(*arguments)
    assert "1.25e-07" in done.stdout and "3 statistics" in done.stdout
    other = call("battery", "--test=3", "--output=kept", "--generator=pcg64")
    assert "resuming" in done.stderr and "resuming" not in other.stderr
    kept.write_text("{")
    assert "1.25e-07" not in call(*arguments).stdout


class ShellSuite:
    name = "shell"
    parse = staticmethod(suites.TestU01.parse)

    def __init__(self, script):
        self.feeder = build.battery(with_testu01=False)
        self._script = script

    def pipeline(self, source, test):
        return [["timeout", "60", "sh", "-c", self._script, "sh", str(test.number)]]

    def run(self, *numbers):
        trials = [(suites.Source("lcg128", "stream", 1), suites.Test(n)) for n in numbers]
        return list(Battery(self, Path("kept"), jobs=2).run(trials).values())


def test_tests_run_side_by_side():
    suite = ShellSuite(
        "touch $1; until [ -e 1 ] && [ -e 2 ]; do sleep 0.01; done; "
        'printf "p-value\\t0.$1\\tmet\\n"'
    )
    assert suite.run(1, 2) == [[("met", 0.1)], [("met", 0.2)]]


@pytest.mark.parametrize(
    "script, cause",
    [("echo hello", "printed no result"), ("echo no memory; exit 3", "status 3: no memory")],
)
def test_broken_test_is_no_pass(script, cause):
    with pytest.raises(ToolError, match=cause):
        ShellSuite(script).run(1)


@needs_dieharder
def test_dieharder_fails_a_short_lcg(report, refusal):
    assert "has tests 0-17" in refusal("battery", "--suite=dieharder", "--test=999")
    status, result = report(
        "battery", "--generator=lcg:m=256,a=5,c=1", "--suite=dieharder", "--test=14", "--test=15"
    )
    assert (status, result["tests"]) == (1, [15])
    assert [s["repeat_p_value"] for s in result["forms"]["stream"]["suspects"]] == [0, 0]


@needs_dieharder
def test_dieharders_broken_test_has_no_vote(refusal):
    numbers = {test.number for test in suites.Dieharder([]).tests}
    assert 14 not in numbers and {13, 15} <= numbers
    assert "Do Not Use" in refusal("battery", "--suite=dieharder", "--test=14")


def test_refusals(refusal):
    assert "tests 1 to 10" in refusal("battery", "--test=11")
    assert "use --form stream" in refusal("battery", "--generator=minstd:seed=1", "--form=all")
