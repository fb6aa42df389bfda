# SPDX-License-Identifier: GPL-2.0-only
"""Compares each point of a sweep with its baseline."""

from types import MappingProxyType

from ..support.text import list_some
from .comparison import Paired, compare_pairs, pair
from .gathering import Study
from .remarks import Remarks
from .result import Comparison
from .sweep import describe_point, make_key


def compare_points(study: Study) -> tuple[list[Comparison], Remarks]:
    if not study.plan.baseline:
        return [], Remarks()
    name, value = study.plan.baseline
    bases = {
        make_key(sample.point.parameters, without=name): sample
        for sample in study.samples
        if sample.point.parameters[name] == value
    }
    subjects, pairs, lonely = [], [], []
    for sample in study.samples:
        parameters = sample.point.parameters
        base = bases.get(make_key(parameters, without=name))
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
            lonely.append(f"({describe_point(parameters)})")
        for metric, both in found:
            subjects.append(
                (
                    MappingProxyType(parameters),
                    MappingProxyType({**parameters, name: value}),
                    metric,
                )
            )
            pairs.append(Paired(*both, study.bounds[metric]))
    note = f"not compared, for lack of runs in common with {name}={value}: {list_some(lonely)}."
    estimates = compare_pairs(pairs, study.plan.intervals.confidence)
    comparisons = [Comparison(*subject, estimate) for subject, estimate in zip(subjects, estimates)]
    return comparisons, Remarks(notes=[note] if lonely else [])
