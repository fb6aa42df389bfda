# SPDX-License-Identifier: GPL-2.0-only
"""How the test command chooses and counts, on a small module and a stand-in for test.py."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

RUNNER = Path(__file__).resolve().parents[2] / "utils" / "run-tests.py"
SUITES = ["stochastic-queue-network", "stochastic-queue"]
FILES = ["test/tool/test_queue_network.py", "test/tool/test_sweep.py"]
TEST_PY = """
import fnmatch, sys
tests = [f"<Test><Name>{name}</Name><Result>{result}</Result></Test>"
         for name, result in RESULTS.items() if fnmatch.fnmatch(name, sys.argv[-1])]
open(sys.argv[2].partition("=")[2] + ".xml", "w").write(f"<Results>{''.join(tests)}</Results>")
sys.exit(STATUS)
"""


@pytest.fixture
def run(tmp_path):
    for name in ("utils", "test/tool"):
        (tmp_path / name).mkdir(parents=True)
    runner = shutil.copy(RUNNER, tmp_path / "utils")
    for name in ("queue", "queue-network"):
        (tmp_path / "test" / f"{name}-test-suite.cc").touch()
    (tmp_path / FILES[0]).write_text("def test_good(): assert 1 + 1 == 2\n")
    (tmp_path / FILES[1]).write_text("def test_bad(): assert 1 + 1 == 3\n")

    def call(*arguments, results=None, status=0):
        (tmp_path / "test.py").write_text(f"RESULTS, STATUS = {results}, {status}{TEST_PY}")
        command = [sys.executable, runner, *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return call


@pytest.mark.parametrize(
    "names, chosen",
    [
        ("", SUITES + FILES),
        ("stochastic-queue", SUITES[1:]),
        ("queue", SUITES + FILES[:1]),
        ("queue-network", [SUITES[0], FILES[0]]),
        ("sweep test_sweep.py stochastic-*", SUITES + FILES[1:]),
        ("./test/tool", FILES),
    ],
)
def test_names_choose(run, names, chosen):
    assert run("--list", *names.split()).stdout.split() == chosen


def test_a_misspelt_name_is_no_success(run):
    finished = run("--tree=.", "queue", "swep")
    assert (finished.returncode, finished.stdout) == (2, "")
    assert "'swep'" in finished.stderr and FILES[1] in finished.stderr


@pytest.mark.parametrize(
    "names, results, status, last",
    [
        ("stochastic", ["PASS", "PASS"], 0, "2 passed, 0 failed"),
        ("stochastic", ["PASS", "CRASH"], 1, "1 passed, 1 failed"),
        ("stochastic", ["PASS"], 0, "1 passed, 1 failed"),
        ("stochastic", ["PASS", "PASS"], 1, "2 passed, 1 failed"),
        ("stochastic-queue", ["FAIL", "PASS"], 0, "1 passed, 0 failed"),
        ("", ["PASS", "PASS"], 0, "3 passed, 1 failed"),
    ],
)
def test_the_last_line_counts(run, names, results, status, last):
    finished = run("--tree=.", *names.split(), results=dict(zip(SUITES, results)), status=status)
    assert finished.stdout.splitlines()[-1] == last
    assert finished.returncode == (0 if last.endswith(" 0 failed") else 1)
