# SPDX-License-Identifier: GPL-2.0-only
"""Runs the module's suites and examples with ns-3's test.py, and then the pytest tests.

utils/with-ns3 calls this with a tree that it has built.
"""

import os
import runpy
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from typing import List

MODULE = Path(__file__).resolve().parent.parent


def run_test_py(tree: Path, selection: List[str], report: Path) -> List[bool]:
    """Returns whether each suite or example passed; if none ran, that is one failure."""
    no_build = "--nowaf" if (tree / "waf").exists() else "--no-build"
    stem = report.with_suffix("")  # test.py adds the suffix
    command = [sys.executable, "test.py", no_build, f"--xml={stem}", *selection]
    report.unlink(missing_ok=True)
    finished = subprocess.run(command, cwd=tree, text=True, stdout=subprocess.PIPE)
    tests = list(ElementTree.parse(report).getroot()) if report.exists() else []
    results = [test.findtext("Result") == "PASS" for test in tests] or [False]
    if all(results) and finished.returncode == 0:
        print(*(line for line in finished.stdout.splitlines() if "PASS" in line), sep="\n")
        return results
    print(finished.stdout)
    for failure in (found for test in tests for found in test.iter("FailureDetails")):
        print(*(part.text for part in failure), sep=" | ")
    return results if not all(results) else results + [False]


def run_pytest(tree: Path, report: Path) -> List[bool]:
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "test"]
    environment = {**os.environ, "STOCHASTIC_NS3_TREE": str(tree), "PYTHONDONTWRITEBYTECODE": "1"}
    status = subprocess.run([*command, f"--junitxml={report}"], cwd=MODULE, env=environment)
    cases = ElementTree.parse(report).iter("testcase") if report.exists() else iter(())
    results = [
        case.find("failure") is None and case.find("error") is None
        for case in cases
        if case.find("skipped") is None
    ]
    return results + [False] if status.returncode != 0 and all(results) else results


def list_suites() -> List[str]:
    """Each test/NAME-test-suite.cc holds the suite stochastic-NAME."""
    files = sorted((MODULE / "test").glob("*-test-suite.cc"))
    return ["stochastic-" + file.name[: -len("-test-suite.cc")] for file in files]


def main() -> int:
    tree = Path(sys.argv[1])
    examples = runpy.run_path(str(MODULE / "test" / "examples-to-run.py"))["cpp_examples"]
    selections = [["--suite", suite] for suite in list_suites() or ["stochastic-*"]]
    if not (tree / "waf").exists():  # that test.py cannot select an example with its arguments
        selections += [["--example", command.split()[0] + "*"] for command, _, _ in examples]
    results: List[bool] = []
    with tempfile.TemporaryDirectory() as directory:
        for selection in selections:
            results += run_test_py(tree, selection, Path(directory, "suites.xml"))
            sys.stdout.flush()
        results += run_pytest(tree, Path(directory, "pytest.xml"))
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
