# SPDX-License-Identifier: GPL-2.0-only
"""Draws the result of a study from its samples."""

from types import MappingProxyType
from typing import Iterator, Mapping, Sequence

from . import baseline, history, influence, precision, probe_findings, sending, sweep, verification
from .gathering import Study
from .methods import describe_methods
from .remarks import Remarks
from .result import AsideResult, MetricInfo, PointResult, Randomness, StudyResult
from .sample import Sample


def conclude(study: Study) -> StudyResult:
    plan, error, verified = study.plan, study.error, None
    own = [
        Remarks(sample.findings, sample.notes)
        + precision.check(sample, plan)
        + influence.check(sample)
        for sample in study.samples
    ]
    axes, parameters = plan.axes, [sample.point.parameters for sample in study.samples]
    comparisons, on_comparisons = baseline.compare_points(study)
    whole = Remarks(notes=study.notes)
    if plan.compares_generators:
        verified, remarks = verification.compare_generators(study, own)
        axes = ["generator"]
        parameters = [{"generator": verified.stock_generator}, {"generator": verified.generator}]
        if not verified.tests:
            error = error or "no metric was given by at least two runs under each generator"
    else:
        remarks = sweep.merge_remarks(study, own) if plan.axes else own[0]
    remarks += whole + sweep.check_effects(study) + sending.check_sending(study) + on_comparisons
    remarks += probe_findings.check_defaults(study) + precision.check_units(study)
    past = history.recall(study)
    remarks = past.remarks + remarks
    return StudyResult(
        plan,
        tuple(axes),
        _describe_metrics(study),
        tuple(map(_describe_point, study.samples, parameters, _describe_asides(study))),
        _describe_randomness(study.samples),
        tuple(remarks.findings),
        tuple(dict.fromkeys(remarks.notes)),
        describe_methods(study, remarks.findings, comparisons, past.methods),
        error,
        tuple(comparisons),
        verified,
    )


def _describe_metrics(study: Study) -> Mapping[str, MetricInfo]:
    return MappingProxyType(
        {
            name: MetricInfo(
                name,
                each.base,
                each.series,
                each.position,
                each.unit,
                each.aliases,
                study.bounds[name],
                any(part.column.is_reduced for part in each.parts),
            )
            for name, each in study.metrics.items()
        }
    )


def _describe_asides(study: Study) -> Iterator[Mapping[str, AsideResult]]:
    for sample in study.aside_samples:
        yield MappingProxyType(
            {
                name: AsideResult(
                    role, metric.unit, tuple(sample.values[name].tolist()), sample.intervals[name]
                )
                for metric, role in study.asides
                if (name := metric.name) in sample.values
            }
        )


def _describe_point(
    sample: Sample, parameters: Mapping[str, str], asides: Mapping[str, AsideResult]
) -> PointResult:
    values = {name: array.view() for name, array in sample.values.items()}
    for view in values.values():
        view.flags.writeable = False
    failures = {run: why for why, runs in sample.facts.failures.items() for run in runs}
    return PointResult(
        MappingProxyType(dict(parameters)),
        sample.runs,
        MappingProxyType(failures),
        MappingProxyType(values),
        MappingProxyType(dict(sample.intervals)),
        frozenset(sample.facts.absent),
        sample.facts.unmade,
        asides,
    )


def _describe_randomness(samples: Sequence[Sample]) -> Randomness:
    """A point that drew nothing does not know which seed the program would have used."""
    drawing = [sample for sample in samples if sample.facts.users] or samples
    return Randomness(
        tuple(sorted({spec for sample in samples for spec in sample.list_generators()})),
        tuple(sorted({seed for sample in drawing for seed in sample.list_seeds()})),
        tuple(sorted({run for sample in samples for _, run in sample.facts.users})),
    )
