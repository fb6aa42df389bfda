# SPDX-License-Identifier: GPL-2.0-only
"""The check of includes and imports, on trees that break its rules."""

import subprocess
import sys
from pathlib import Path

import pytest

from stochastic_tool import PACKAGE


@pytest.mark.parametrize(
    "path, text",
    [
        ("model/variable/a.cc", '#include "ns3/station.h"'),
        ("model/statistics/a.cc", '#include "ns3/simulator.h"'),
        ("tool/stochastic_tool/reading/a.py", "from ..analysis import sample"),
        ("tool/stochastic_tool/reading/a.py", "from .. import verbs"),
        ("tool/stochastic_tool/plan/a.py", "from argparse import Namespace"),
        ("tool/stochastic_tool/report/a.py", "from ..checks.audit import text"),
        ("tool/stochastic_tool/checks/audit/a.py", "from ...analysis import sample"),
        ("tool/stochastic_tool/checks/audit/a.py", "from ..battery.suites import Test"),
        ("tool/stochastic_tool/checks/audit/a.py", "from .. import reproduce"),
        ("tool/stochastic_tool/checks/audit/a.py", "import argparse"),
        ("tool/stochastic_tool/plan/a.py", "import stochastic_tool.report.text"),
        ("tool/stochastic_tool/unknown/a.py", "from ..support import text"),
    ],
)
def test_wrong_direction_is_found(path, text):
    for name, content in (("model/queue/station.h", ""), (path, text)):
        Path(name).parent.mkdir(parents=True)
        Path(name).write_text(content)
    done = subprocess.run(
        [sys.executable, PACKAGE.parents[1] / "utils/check-layers.py", "."],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1 and "must not" in done.stderr
