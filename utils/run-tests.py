# SPDX-License-Identifier: GPL-2.0-only
"""Runs the module's suites with ns-3's test.py and, beside them, the pytest tests.

utils/with-ns3 calls this: first with --list, to learn what it must build, and then with the tree.
"""

import argparse
import fnmatch
import importlib.util
import os
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ElementTree
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Sequence

MODULE = Path(__file__).resolve().parent.parent
MOST_WORKERS = 8  # each loads SciPy, and many tests start processes of their own


def list_suites() -> list[str]:
    """Each test/NAME-test-suite.cc holds the suite stochastic-NAME."""
    files = sorted((MODULE / "test").glob("*-test-suite.cc"))
    return ["stochastic-" + file.name.removesuffix("-test-suite.cc") for file in files]


def list_files() -> list[str]:
    return sorted(str(file.relative_to(MODULE)) for file in MODULE.glob("test/**/test_*.py"))


def match(name: str, tests: Sequence[str]) -> list[str]:
    """Return the test of this very name, or else all that contain it; - and _ are alike."""
    exact = [test for test in tests if name in (test, Path(test).name, Path(test).stem)]
    pattern = f"*{name.removeprefix('./')}*".replace("_", "-")
    return exact or [test for test in tests if fnmatch.fnmatch(test.replace("_", "-"), pattern)]


def choose(names: Sequence[str]) -> list[str]:
    tests = list_suites() + list_files()
    chosen = {name: match(name, tests) for name in names}
    for name in (name for name, found in chosen.items() if not found):
        print(f"no suite or test file matches '{name}'; there are:", *tests, file=sys.stderr)
        sys.exit(2)
    return [test for test in tests if not names or any(test in each for each in chosen.values())]


def run_test_py(tree: Path, pattern: str, expected: Sequence[str]) -> tuple[list[bool], list[str]]:
    """Return whether each suite passed, and lines to print. One that did not run has failed."""
    no_build = "--nowaf" if (tree / "waf").exists() else "--no-build"
    with tempfile.TemporaryDirectory() as directory:
        report = Path(directory, "suites.xml")
        stem = report.with_suffix("")  # test.py adds the suffix
        command = [sys.executable, "test.py", no_build, f"--xml={stem}", "--suite", pattern]
        finished = subprocess.run(command, cwd=tree, text=True, stdout=subprocess.PIPE)
        tests = list(ElementTree.parse(report).getroot()) if report.exists() else []
    passed = {test.findtext("Name"): test.findtext("Result") == "PASS" for test in tests}
    missing = [suite for suite in expected if suite not in passed]
    results = [*passed.values(), *[False] * len(missing)]
    lines = finished.stdout.splitlines()
    if all(results) and finished.returncode == 0:
        return results, [line for line in lines if "PASS" in line]
    for failure in (found for test in tests for found in test.iter("FailureDetails")):
        lines.append(" | ".join(part.text or "" for part in failure))
    lines += [f"FAIL: TestSuite {suite} did not run" for suite in missing]
    return results + [False] * all(results), lines


def run_suites(tree: Path, suites: Sequence[str]) -> tuple[list[bool], list[str]]:
    """Calls of test.py go one after another, since they would share a directory."""
    if suites == list_suites():
        return run_test_py(tree, "stochastic-*", suites)
    calls = [run_test_py(tree, suite, [suite]) for suite in suites]
    return [one for results, _ in calls for one in results], [x for _, text in calls for x in text]


def run_pytest(tree: Path, files: Sequence[str]) -> list[bool]:
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *files]
    if importlib.util.find_spec("xdist"):
        # One more than the cores, since many tests wait for a signal or a clock.
        command += ["-n", str(min(len(os.sched_getaffinity(0)) + 1, MOST_WORKERS))]
    environment = {**os.environ, "STOCHASTIC_NS3_TREE": str(tree)}
    with tempfile.TemporaryDirectory() as directory:
        report = Path(directory, "pytest.xml")
        status = subprocess.run([*command, f"--junitxml={report}"], cwd=MODULE, env=environment)
        cases = list(ElementTree.parse(report).iter("testcase")) if report.exists() else []
    results = [
        case.find("failure") is None and case.find("error") is None
        for case in cases
        if case.find("skipped") is None
    ]
    return results + [False] if status.returncode != 0 and all(results) else results


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    action = parser.add_mutually_exclusive_group(required=True)
    action.add_argument("--list", action="store_true", help="only print what would run")
    action.add_argument("--tree", type=Path, help="a built ns-3 tree that has the module")
    parser.add_argument("names", nargs="*", metavar="NAME", help="of a suite or a test file")
    options = parser.parse_args()
    chosen = choose(options.names)
    if options.list:
        print(*chosen, sep="\n")
        return 0
    files = [test for test in chosen if test.endswith(".py")]
    with ThreadPoolExecutor(1) as pool:
        suites = pool.submit(run_suites, options.tree, [t for t in chosen if t not in files])
        results = run_pytest(options.tree, files) if files else []
        passed, lines = suites.result()
    results += passed
    print(*lines, f"{results.count(True)} passed, {results.count(False)} failed", sep="\n")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
