# SPDX-License-Identifier: GPL-2.0-only
"""The cases by which the C++ library judges a sample, through replicate."""

import json
import sys
from pathlib import Path

import pytest

CASES = json.loads((Path(__file__).resolve().parents[1] / "sample-cases.json").read_text())
PROGRAM = """
import json, os, sys
run = int(os.environ["NS_GLOBAL_VALUE"].split("RngRun=")[1].split(";")[0])
value = json.loads(sys.argv[1])[run - 1]
print(f"other = {run}")
if value is not None:
    print(f"x = {value}")
"""


@pytest.mark.parametrize("name", CASES)
def test_case(report, name):
    case = CASES[name]
    if len(case["values"]) == 1:  # the tool makes two runs at least
        case = {**case, "values": [*case["values"], None], "missing": True}
    _, result = report(
        "replicate",
        f"--runs={len(case['values'])}",
        "--",
        sys.executable,
        "-c",
        PROGRAM,
        json.dumps(case["values"]),
    )
    metric = result["metrics"].get("x", {})
    for key in ("mean", "half_width", "low", "high"):
        assert metric.get(key) == pytest.approx(case[key], abs=1e-6)
    notes = " ".join(result["notes"])
    doubts = {
        "missing": any(each["kind"] == "missing_metric" for each in result["findings"]),
        "constant": "never varied" in notes,
        "rare": "in most runs" in notes,
    }
    assert doubts == {doubt: case.get(doubt, False) for doubt in doubts}
