# SPDX-License-Identifier: GPL-2.0-only
"""Findings about the runs themselves, whatever metrics they gave."""

from collections import defaultdict
from dataclasses import replace

from .. import ToolError
from ..execution.failure import describe_failure
from ..native.generators import STOCK
from ..native.trace import NOT_INTERCEPTED, describe_escape
from ..support.finding import FindingKind
from ..support.text import list_some, ranges
from .sample import Sample, name_runs

REMEDIES = (
    "If it has an option for its run number, name that with --run-option; otherwise use "
    "--force-run."
)
MAX_CAUSES = 5  # of one kind; each run may have its own


def check_runs(sample: Sample) -> None:
    _check_failures(sample)
    _check_streams(sample)
    _check_files(sample)
    _report_problems(sample)
    sample.notes += sample.facts.notes


def _check_failures(sample: Sample) -> None:
    for failure, runs in sample.facts.failures.items():
        finding = describe_failure(sample.point, runs, failure)
        if sample.facts.succeeded:
            bias = "Leaving runs out biases a mean if the cause depends on chance."
            finding = replace(finding, message=f"{finding.message} {bias}")
        sample.findings.append(finding)


def _check_streams(sample: Sample) -> None:
    facts, point = sample.facts, sample.point
    if facts.unseen:
        cause = facts.obstacle or NOT_INTERCEPTED
        if point.generator != STOCK or point.steering.pin_streams or point.steering.force_run:
            raise ToolError(f"{name_runs(facts.unseen)}: {cause}")
        sample.notes.append(f"{cause}. The use of RngRun could not be checked.")
    if facts.escaped:
        sample.notes.append(describe_escape(sorted(facts.escaped)) + ".")
    is_renumbered = any([used] != runs for (_, used), runs in facts.users.items())
    if common := {key: runs for key, runs in facts.users.items() if len(runs) > 1}:
        runs = sorted(set().union(*common.values()))
        sample.report(
            FindingKind.SHARED_RUN,
            runs,
            f"{name_runs(runs)} are not independent: several drew from RngRun "
            f"{ranges((used for _, used in common), most=10)}. The program sets its own "
            f"run number, or makes several replications itself. {REMEDIES}",
        )
    elif is_renumbered and not point.steering.force_run:
        sample.notes.append(
            "the program chose its own runs: RngRun "
            f"{ranges((used for _, used in facts.users), most=10)}."
        )
    if sample.list_seeds() != [point.seed]:
        sample.notes.append(
            "the program chose its own seed: RngSeed " f"{ranges(sample.list_seeds(), most=10)}."
        )


def _check_files(sample: Sample) -> None:
    outside = sample.facts.outside
    replaced = {path: runs for path, runs in sample.facts.transient.items() if len(runs) > 1}
    replaced |= {path: runs for (path, is_harmless), runs in outside.items() if not is_harmless}
    if replaced:
        is_shared = any(len(runs) > 1 for runs in replaced.values())
        risk = ", where runs overwrite each other" if is_shared else ""
        sample.report(
            FindingKind.OUTSIDE_FILE,
            sorted(set().union(*replaced.values())),
            f"the program changed {list_some(replaced)} outside its run's directory{risk}. "
            "Give it a relative name, which each run gets for itself.",
            files=list(replaced),
        )
    if added := [path for path, is_harmless in outside if is_harmless]:
        sample.notes.append(f"the runs added to {list_some(added)}, outside their directories.")
    if absent := sorted(sample.facts.absent_inputs):
        sample.notes.append(f"the program looked for {list_some(absent)}, and found no such file.")


def _report_problems(sample: Sample) -> None:
    """Causes that differ only in their numbers are one, in the words of the first."""
    alike: dict[tuple[str, str], tuple[str, list[int]]] = {}
    for (name, message), runs in sample.facts.problems.items():
        gist = "".join(each for each in message if not each.isdigit())
        alike.setdefault((name, gist), (message, []))[1].extend(runs)
    causes = defaultdict(list)
    for (name, _), (message, runs) in alike.items():
        causes[name].append((message, sorted(set(runs))))
    for name in ("crowded", "empty_file"):  # how much they matter depends on the metrics
        causes.pop(name, None)
    for name, found in causes.items():
        kind = FindingKind.parse(name)
        for message, runs in found[:MAX_CAUSES]:
            sample.report(kind, runs, f"{name_runs(runs)}: {message.rstrip('.')}.")
        if rest := sorted({run for _, runs in found[MAX_CAUSES:] for run in runs}):
            sample.report(kind, rest, f"{name_runs(rest)}: more of the same kind.")
