# SPDX-License-Identifier: GPL-2.0-only
"""utils/coverage/resample.py, which measures the intervals for the manual."""

import subprocess
import sys

from conftest import UTILS


def test_two_designs_that_are_far_apart(report, script):
    model = script("echo x=$((${1#--a=} + run * ${1#--a=} % 7))")
    report("sweep", "--vary=a=1300,1000", "--baseline=a=1000", "--", model)
    command = [sys.executable, UTILS / "coverage" / "resample.py", "--trials=20", "report.json"]
    lines = subprocess.check_output(command, text=True).splitlines()
    assert [line.split()[:2] for line in lines[1:3]] == [["x", "a=1000"], ["x", "a=1300"]]
    assert lines[-1].split()[:4] == ["x", "40", "40", "0.0"]  # both rules stop at once
