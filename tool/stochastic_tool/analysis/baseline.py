# SPDX-License-Identifier: GPL-2.0-only
"""Compares each point of a sweep with its baseline."""

from types import MappingProxyType
from typing import Iterator, Sequence

from ..plan.interval_plan import FIRST_LOOK
from ..support.finding import Finding, FindingKind
from ..support.text import count, list_some
from . import decibels
from .comparison import Paired, pair
from .focus import list_main
from .gathering import Study
from .remarks import Remarks
from .resolution import judge_pairs
from .result import Comparison
from .sample import Sample
from .sweep import describe_point


def compare_points(study: Study) -> tuple[list[Comparison], Remarks]:
    if not study.plan.baseline:
        return [], Remarks()
    name, value = study.plan.baseline
    samples = {frozenset(sample.point.parameters.items()): sample for sample in study.samples}
    main = list_main(study.plan, study.metrics)
    pairs: list[Paired] = []
    subjects, sizes, lonely = [], [], []
    for sample in study.samples:
        own, other = sample.point.parameters, {**sample.point.parameters, name: value}
        if own == other:
            continue
        base = samples.get(frozenset(other.items()))
        if not base or not (found := dict(_pair_metrics(study, main, sample, base))):
            lonely.append(f"({describe_point(own)})")
            continue
        subjects += [(MappingProxyType(own), MappingProxyType(other), metric) for metric in found]
        pairs += found.values()
        sizes += [min(len(sample.runs), len(base.runs))] * len(found)
    estimates = judge_pairs(pairs, sizes, study.plan.intervals)
    comparisons = [Comparison(*subject, estimate) for subject, estimate in zip(subjects, estimates)]
    note = f"not compared, for lack of two runs in common with {name}={value}: {list_some(lonely)}."
    levels = {each.metric for each, paired in zip(comparisons, pairs) if paired.is_level}
    remarks = Remarks(notes=[note] if lonely else []) + _check_settling(comparisons, levels)
    return comparisons, remarks + _explain_tolerance(study, levels)


def _pair_metrics(
    study: Study, names: Sequence[str], sample: Sample, base: Sample
) -> Iterator[tuple[str, Paired]]:
    for metric in names:
        if metric in sample.values and metric in base.values:
            own, other = pair(sample.values[metric], base.values[metric])
            is_level = decibels.is_level(study.metrics[metric].unit)
            paired = Paired(own, other, study.bounds[metric], is_level)
            if len(paired.point) > 1:
                yield metric, paired


def _name_some(comparisons: Sequence[Comparison]) -> str:
    return list_some(
        [f"{each.metric} ({describe_point(each.parameters)})" for each in comparisons], 3
    )


def _explain_tolerance(study: Study, levels: set[str]) -> Remarks:
    if not levels or not (tolerance := study.plan.intervals.tolerance):
        return Remarks()
    note = (
        f"in decibels, the tolerance is {decibels.convert_share(tolerance):.2g} dB, which is "
        f"{tolerance * 100:g}% of the power: {list_some(sorted(levels))}."
    )
    return Remarks(notes=[note])


def _check_settling(comparisons: Sequence[Comparison], levels: set[str]) -> Remarks:
    findings, notes = [], []
    if unsettled := [each for each in comparisons if each.estimate.settled == "open"]:
        message = (
            f"{count(len(unsettled), 'comparison')} stayed open: {_name_some(unsettled)}. Raise "
            "--max-runs or the tolerance, or choose with --metric."
        )
        if any(each.estimate.relative is None and each.metric not in levels for each in unsettled):
            message += " No difference is within a share of a baseline's mean that may be 0."
        findings.append(Finding(FindingKind.NOT_RESOLVED, message, {"runs": []}))
    within = [each for each in comparisons if each.estimate.settled == "within_tolerance"]
    if unvaried := [each for each in within if each.estimate.half_width is None]:
        notes.append(
            "within the tolerance only in that no run showed otherwise, so a rare event stays "
            f"unseen: {_name_some(unvaried)}."
        )
    if early := [each for each in within if each.estimate.n < FIRST_LOOK]:
        notes.append(
            f"within the tolerance after fewer than {FIRST_LOOK} runs, which often miss a rare "
            f"large difference: {_name_some(early)}. Raise --runs."
        )
    return Remarks(findings, notes)
