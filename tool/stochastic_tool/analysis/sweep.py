# SPDX-License-Identifier: GPL-2.0-only
"""The report of a sweep: its points, their comparisons, and parameters without effect."""

from collections import defaultdict
from typing import Iterator, Mapping, Sequence

import numpy as np

from ..support.text import Json, count, list_some
from .comparison import compare_pairs, pair
from .gathering import Study
from .methods import describe_methods
from .replication import check_precision, describe_metrics, describe_runs
from .sample import Sample


def describe_point(parameters: Mapping[str, str]) -> str:
    return ", ".join(f"{name}={value}" for name, value in parameters.items())


def _key(parameters: Mapping[str, str], without: str = "") -> tuple[tuple[str, str], ...]:
    return tuple(sorted(item for item in parameters.items() if item[0] != without))


def _locate(samples: Sequence[Sample], study: Study) -> str:
    if len(samples) == len(study.samples):
        return ""
    first = describe_point(samples[0].point.parameters)
    others = f" and {count(len(samples) - 1, 'other point')}" if len(samples) > 1 else ""
    return f"at {first}{others}: "


def _merge_findings(study: Study) -> list[Json]:
    """What holds at many points is said once."""
    alike: dict[tuple[str, str], list[Sample]] = defaultdict(list)
    firsts: dict[tuple[str, str], Json] = {}
    for sample in study.samples:
        for finding in sample.findings:
            key = finding["kind"], finding["message"]
            firsts.setdefault(key, finding)
            alike[key].append(sample)
    return [
        {
            **firsts[key],
            "message": _locate(samples, study) + key[1],
            "parameters": samples[0].point.parameters,
            "points": [sample.point.parameters for sample in samples],
        }
        for key, samples in alike.items()
    ]


def _merge_notes(study: Study) -> list[str]:
    alike = defaultdict(list)
    for sample in study.samples:
        for note in sample.notes:
            alike[note].append(sample)
    return [_locate(samples, study) + note for note, samples in alike.items()]


def _are_same(a: Sample, b: Sample) -> bool:
    pairs = (pair(values, b.values[name]) for name, values in a.values.items())
    return a.values.keys() == b.values.keys() and all(
        len(x) and np.array_equal(x, y) for x, y in pairs
    )


def _check_effects(study: Study) -> Iterator[Json]:
    samples = [sample for sample in study.samples if sample.values]
    for name in study.plan.axes:
        groups = defaultdict(list)
        for sample in samples:
            groups[_key(sample.point.parameters, without=name)].append(sample)
        # A parameter that only changes together with others has no effect if none of them has.
        rows = [group for group in groups.values() if len(group) > 1] or [samples]
        is_varied = len({sample.point.parameters[name] for sample in samples}) > 1
        same = [(a, b) for row in rows for a, b in zip(row, row[1:]) if _are_same(a, b)]
        if is_varied and len(same) == sum(len(row) - 1 for row in rows):
            yield {
                "kind": "parameter_had_no_effect",
                "parameter": name,
                "runs": [],
                "message": f"{name} changed no metric in any run. A program without "
                "CommandLine ignores "
                f"--{name} in silence, and one may also overwrite it; or these metrics do not "
                "depend on it.",
            }
        elif is_varied and same:
            a, b = (describe_point(sample.point.parameters) for sample in same[0])
            more = f", as did {count(len(same) - 1, 'other pair')}" if same[1:] else ""
            study.notes.append(f"{a} and {b} gave the same values in every run{more}.")


def _compare(study: Study) -> list[Json]:
    if not study.plan.baseline:
        return []
    name, value = study.plan.baseline
    bases = {
        _key(sample.point.parameters, without=name): sample
        for sample in study.samples
        if sample.point.parameters[name] == value
    }
    entries, pairs, lonely = [], [], []
    for sample in study.samples:
        base = bases.get(_key(sample.point.parameters, without=name))
        found = (
            []
            if not base or base is sample
            else [
                (metric, both)
                for metric in sample.values
                if metric in base.values
                and len((both := pair(sample.values[metric], base.values[metric]))[0]) > 1
            ]
        )
        if base is not sample and not found:
            lonely.append(describe_point(sample.point.parameters))
        for metric, both in found if base else ():
            entries.append(
                {
                    "parameters": sample.point.parameters,
                    "metric": metric,
                    "baseline": {**sample.point.parameters, name: value},
                    "unit": study.metrics[metric].unit,
                }
            )
            pairs.append(both)
    if lonely:
        study.notes.append(
            f"not compared, for lack of runs in common with {name}={value}: "
            f"{list_some([f'({point})' for point in lonely])}."
        )
    return [
        {**entry, **difference._asdict()}
        for entry, difference in zip(entries, compare_pairs(pairs, study.plan.confidence))
    ]


def summarize_sweep(study: Study) -> Json:
    for sample in study.samples:
        check_precision(sample, study.plan)
    findings = [*_merge_findings(study), *_check_effects(study)]
    comparisons = _compare(study)
    return {
        **describe_runs(study),
        "confidence": study.plan.confidence,
        "points": [
            {
                "parameters": sample.point.parameters,
                "runs": len(sample.runs),
                "metrics": describe_metrics(study, sample),
            }
            for sample in study.samples
        ],
        "comparisons": comparisons,
        "findings": findings,
        "notes": _merge_notes(study) + study.notes,
        "methods": describe_methods(
            study, findings, sum(each["half_width"] is not None for each in comparisons)
        ),
    }
