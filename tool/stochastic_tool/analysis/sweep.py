# SPDX-License-Identifier: GPL-2.0-only
"""What holds across the points of a sweep: like remarks, and parameters without effect."""

from collections import defaultdict
from typing import Mapping, Sequence

import numpy as np

from ..support.finding import Finding, FindingKind
from ..support.text import count
from .comparison import pair
from .gathering import Study
from .remarks import Remarks
from .sample import Sample


def describe_point(parameters: Mapping[str, str]) -> str:
    return ", ".join(f"{name}={value}" for name, value in parameters.items())


def make_key(parameters: Mapping[str, str], without: str) -> tuple[tuple[str, str], ...]:
    """Points that differ in this parameter alone have the same key."""
    return tuple(sorted(item for item in parameters.items() if item[0] != without))


def _locate(samples: Sequence[Sample], study: Study) -> str:
    if len(samples) == len(study.samples):
        return ""
    first = describe_point(samples[0].point.parameters)
    others = f" and {count(len(samples) - 1, 'other point')}" if len(samples) > 1 else ""
    return f"at {first}{others}: "


def merge_remarks(study: Study, own: Sequence[Remarks]) -> Remarks:
    """Take those of each point. What holds at many is said once."""
    firsts: dict[tuple[FindingKind, str], Finding] = {}
    found_at: dict[tuple[FindingKind, str], list[Sample]] = defaultdict(list)
    noted_at = defaultdict(list)
    for sample, remarks in zip(study.samples, own):
        for finding in remarks.findings:
            firsts.setdefault((finding.kind, finding.message), finding)
            found_at[finding.kind, finding.message].append(sample)
        for note in remarks.notes:
            noted_at[note].append(sample)
    findings = []
    for (kind, message), samples in found_at.items():
        points = [sample.point.parameters for sample in samples]
        details = {**firsts[kind, message].details, "parameters": points[0], "points": points}
        findings.append(Finding(kind, _locate(samples, study) + message, details))
    return Remarks(findings, [_locate(samples, study) + note for note, samples in noted_at.items()])


def _are_same(a: Sample, b: Sample) -> bool:
    pairs = (pair(values, b.values[name]) for name, values in a.values.items())
    return a.values.keys() == b.values.keys() and all(
        len(x) and np.array_equal(x, y) for x, y in pairs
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
                f"{name} changed no metric in any run. A program without CommandLine ignores "
                f"--{name} in silence, and one may also overwrite it; or these metrics do not "
                "depend on it."
            )
            details = {"parameter": name, "runs": []}
            findings.append(Finding(FindingKind.PARAMETER_HAD_NO_EFFECT, message, details))
        elif is_varied and same:
            a, b = (describe_point(sample.point.parameters) for sample in same[0])
            more = f", as did {count(len(same) - 1, 'other pair')}" if same[1:] else ""
            notes.append(f"{a} and {b} gave the same values in every run{more}.")
    return Remarks(findings, notes)
