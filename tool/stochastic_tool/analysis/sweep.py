# SPDX-License-Identifier: GPL-2.0-only
"""What holds across the points of a sweep: like remarks, and parameters without effect."""

from collections import defaultdict
from typing import Mapping, Sequence

import numpy as np

from ..plan.probe_plan import is_default, is_path
from ..support.finding import Finding, FindingKind
from ..support.text import count
from .comparison import pair
from .gathering import Study
from .remarks import Remarks
from .sample import Sample
from .value_findings import LISTS

BY_RUN = {
    FindingKind.COARSE_TIMES,
    FindingKind.DOUBTFUL_TOTAL,
    FindingKind.HIDDEN_CRASH,
    FindingKind.MERGED_FLOWS,
    FindingKind.MISSING_FILE,
    FindingKind.MIXED_SERIES,
    FindingKind.NO_FLOW,
    FindingKind.REWRITTEN_FILE,
    FindingKind.UNREADABLE_RESULT,
}


def describe_point(parameters: Mapping[str, str]) -> str:
    return ", ".join(f"{name}={value}" for name, value in parameters.items())


def make_key(parameters: Mapping[str, str], without: str) -> tuple[tuple[str, str], ...]:
    """Points that differ in this parameter alone have the same key."""
    return tuple(sorted(item for item in parameters.items() if item[0] != without))


def _locate(said: Sequence[tuple[Sample, str]], study: Study) -> str:
    """Return the words of the first point, after where they hold."""
    (sample, text), others = said[0], len({id(sample) for sample, _ in said}) - 1
    is_same = all(each == text for _, each in said)
    if is_same and others + 1 == len(study.samples):
        return text
    more = f"{' and' if is_same else ', and likewise at'} {count(others, 'other point')}"
    return f"at {describe_point(sample.point.parameters)}{more if others else ''}: {text}"


def _find_gist(finding: Finding) -> str:
    """Findings about reading are alike even if they name other runs or flows."""
    if finding.kind == FindingKind.MISSING_METRIC:
        name = finding.details["metric"]
        return "" if "[" in name else str(name)
    return finding.message.partition(": ")[2][:40] if finding.kind in BY_RUN else finding.message


def merge_remarks(study: Study, own: Sequence[Remarks]) -> Remarks:
    """Take those of each point. What holds at many is said once."""
    found: dict[tuple[FindingKind, str], list[tuple[Sample, Finding]]] = defaultdict(list)
    noted = defaultdict(list)
    for sample, remarks in zip(study.samples, own):
        for finding in remarks.findings:
            found[finding.kind, _find_gist(finding)].append((sample, finding))
        for note in remarks.notes:
            noted[next((each for each in LISTS if note.startswith(each)), note)].append(
                (sample, note)
            )
    findings = []
    for (kind, _), alike in found.items():
        points = list({id(sample): sample.point.parameters for sample, _ in alike}.values())
        details = {**alike[0][1].details, "parameters": points[0], "points": points}
        message = _locate([(sample, finding.message) for sample, finding in alike], study)
        findings.append(Finding(kind, message, details))
    return Remarks(findings, [_locate(said, study) for said in noted.values()])


def _are_same(a: Sample, b: Sample) -> bool:
    pairs = (pair(values, b.values[name]) for name, values in a.values.items())
    return a.values.keys() == b.values.keys() and all(
        len(x) and np.array_equal(x, y) for x, y in pairs
    )


def _explain_no_effect(name: str) -> str:
    if is_path(name):
        return "It was set before the first event, so its model may have copied it, or set it anew"
    if is_default(name):
        return "The program may make no such object, or give it a value of its own"
    return (
        f"A program without CommandLine ignores --{name} in silence, and one may also overwrite it"
    )


def check_effects(study: Study) -> Remarks:
    samples = [sample for sample in study.samples if sample.values]
    findings, notes = [], []
    for name in study.plan.axes:
        groups = defaultdict(list)
        for sample in samples:
            groups[make_key(sample.point.parameters, without=name)].append(sample)
        # A parameter that only changes together with others has no effect if none of them has.
        rows = [group for group in groups.values() if len(group) > 1] or [samples]
        is_varied = len({sample.point.parameters[name] for sample in samples}) > 1
        same = [(a, b) for row in rows for a, b in zip(row, row[1:]) if _are_same(a, b)]
        if is_varied and len(same) == sum(len(row) - 1 for row in rows):
            message = (
                f"{name} changed no metric in any run. {_explain_no_effect(name)}; or these "
                "metrics do not depend on it."
            )
            details = {"parameter": name, "runs": []}
            findings.append(Finding(FindingKind.PARAMETER_HAD_NO_EFFECT, message, details))
        elif is_varied and same:
            a, b = (describe_point(sample.point.parameters) for sample in same[0])
            more = f", as did {count(len(same) - 1, 'other pair')}" if same[1:] else ""
            notes.append(f"{a} and {b} gave the same values in every run{more}.")
    return Remarks(findings, notes)
