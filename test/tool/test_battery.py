# SPDX-License-Identifier: GPL-2.0-only
"""The verb battery."""

import shutil

import pytest

from stochastic_tool import ToolError
from stochastic_tool.execution import battery
from stochastic_tool.native import build

SUMMARY = """
========= Summary results of Crush =========
 Number of statistics:  144
       Test                          p-value
 ----------------------------------------------
  2  SerialOver, t = 4                eps
 11  BirthdaySpacings, t = 2        1 - eps1
 19  ClosePairs mNP2, t = 3          4.4e-4
 65  RandomWalk1 H (L = 90)          0.9995
 71  LinearComp, r = 0              1 -  2.5e-7
 ----------------------------------------------
"""


def test_every_form_of_p_value_is_read():
    total, suspects = battery.parse_testu01(SUMMARY)
    assert total == 144
    assert [(s.test, s.name, s.p_value) for s in suspects] == [
        (2, "SerialOver, t = 4", 0), (11, "BirthdaySpacings, t = 2", 1),
        (19, "ClosePairs mNP2, t = 3", 4.4e-4), (65, "RandomWalk1 H (L = 90)", 0.9995),
        (71, "LinearComp, r = 0", 1 - 2.5e-7)]


@pytest.mark.parametrize("text", ["", SUMMARY.partition("Test ")[0], SUMMARY + " 72  Odd  ?\n"])
def test_unreadable_summary_is_no_pass(text):
    with pytest.raises(ToolError):
        battery.parse_testu01(text)


def test_only_a_repeated_failure_is_confirmed():
    class Scripted:
        def survey(self, spec, form, tests):
            return 9, [battery.Statistic(1, "luck", 1e-4), battery.Statistic(2, "flaw", 1e-4)]

        def repeat(self, spec, form, suspect):
            return {suspect.name: 0.4 if suspect.test == 1 else 1e-5}

    suspects = battery.examine(Scripted(), "philox", "philox", "stream", [])["suspects"]
    assert [(s["repeat_p_value"], s["confirmed"]) for s in suspects] == [(0.4, False), (1e-5, True)]


def test_smallcrush_tells_randu_from_lcg128(report):
    """False alarms: 0.002 squared."""
    try:
        build.battery(with_testu01=True)
    except ToolError as error:
        if "TestU01 is missing" not in str(error):
            raise
        pytest.skip(str(error))
    status, result = report("battery", "--generator=randu", "--test=8")
    [suspect] = result["forms"]["stream"]["suspects"]
    assert (status, suspect["name"]) == (1, "MatrixRank") and suspect["repeat_p_value"] < 1e-10
    assert report("battery", "--generator=lcg128", "--test=8", "--form=all")[0] == 0


@pytest.mark.skipif(not shutil.which("dieharder"), reason="dieharder is missing")
def test_dieharder_fails_a_short_lcg(report, refusal):
    assert "has tests 0-17" in refusal("battery", "--suite=dieharder", "--test=999")
    status, result = report("battery", "--generator=lcg:m=256,a=5,c=1", "--suite=dieharder",
                            "--test=15")
    assert status == 1
    assert [s["repeat_p_value"] for s in result["forms"]["stream"]["suspects"]] == [0, 0]


def test_refusals(refusal):
    assert "tests 1 to 10" in refusal("battery", "--test=11")
    assert "use --form stream" in refusal("battery", "--generator=minstd:seed=1", "--form=all")
