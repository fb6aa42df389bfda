# SPDX-License-Identifier: GPL-2.0-only
"""Turns the tallies of all points into samples of the chosen metrics."""

import functools
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from typing import Any, Iterable, Optional, Sequence

import numpy as np

from .. import ToolError
from ..plan.plan import Plan
from ..plan.presentation import find_entry
from ..reading import units
from ..reading.value import LARGEST
from ..support.finding import FindingKind
from . import definitions, hints, value_findings
from .asides import Aside
from .bounds import Bounds, find_bounds
from .inference import estimate_mean
from .naming import Catalogue, Metric, Part
from .run_findings import check_runs
from .sample import Sample
from .selection import select
from .tally import Tally
from .value_findings import Gap

UNREAD = ("unreadable_result", "reader_failed", "missing_file")


@dataclass(frozen=True)
class Study:
    """What the stopping rules look at, and from which the result is drawn."""

    plan: Plan
    samples: list[Sample]
    metrics: dict[str, Metric] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    error: Optional[str] = None  # why there is nothing to report but findings
    bounds: dict[str, Bounds] = field(default_factory=dict)  # of each metric
    asides: list[Aside] = field(default_factory=list)  # for the JSON alone
    aside_samples: list[Sample] = field(default_factory=list)  # their values at each point


def _refuse_failed(samples: Sequence[Sample], failed: Sequence[Sample]) -> ToolError:
    for finding in (finding for sample in failed for finding in sample.findings):
        run, command = finding.details["runs"][0], finding.details["repeat"]
        return ToolError(f"no run succeeded: {finding.message} To repeat run {run}: {command}")
    made = sum(len(sample.runs) - len(sample.facts.absent) for sample in samples)
    total = made + sum(sample.facts.unmade for sample in samples)
    return ToolError(f"nothing to report yet: the study has {made} of {total} runs")


def gather(plan: Plan, tallies: Sequence[Tally]) -> Study:
    samples = [
        Sample(tally.point, tally.runs, tally.facts, names={tag.name for tag, _ in tally.columns})
        for tally in tallies
    ]
    for sample in samples:
        check_runs(sample)
    failed = [sample for sample in samples if not sample.facts.succeeded]
    if len(failed) == len(samples) or failed and plan.compares_generators:
        raise _refuse_failed(samples, failed)

    catalogue = Catalogue(tallies)
    operands = definitions.find_operands(plan, catalogue.metrics, tallies)
    chosen = select(
        catalogue, tallies, definitions.narrow_reading(plan, catalogue.metrics, operands)
    )
    gaps: list[list[Gap]] = [[] for _ in samples]
    for metric in chosen.metrics:
        _add_metric(metric, samples, gaps, plan)
    read = {metric.name: metric for metric in chosen.metrics}
    for name in operands.keys() - read.keys():
        _add_metric(operands[name], samples, [[] for _ in samples], plan)
    metrics, on_formulas = definitions.add_defined(plan, samples, read, operands)
    bounds = _add_intervals(metrics.values(), samples, plan)
    is_insistent = bool(plan.reading.metrics) or not chosen.metrics
    has_chance = any(each.half_width for sample in samples for each in sample.intervals.values())
    has_time_mean = functools.cache(functools.partial(hints.has_time_mean, tallies, plan.reading))
    for point, sample in enumerate(samples):
        value_findings.report_unused(sample, is_insistent)
        value_findings.report_gaps(sample, gaps[point], chosen.metrics, is_insistent)
        value_findings.report_refusals(sample, chosen.refusals[point], is_insistent, has_time_mean)
        value_findings.report_sameness(sample, has_chance and not plan.compares_generators)
    value_findings.report_negative_ends(samples)
    notes = [*chosen.notes, *on_formulas, *value_findings.list_notes(chosen.metrics, samples, plan)]
    asides = _gather_asides(chosen.asides, samples, plan)
    return Study(plan, samples, metrics, notes, chosen.error, bounds, chosen.asides, asides)


def _gather_asides(asides: Sequence[Aside], samples: Sequence[Sample], plan: Plan) -> list[Sample]:
    """Keep them apart, since they give no finding and no note."""
    apart = [replace(each, values={}, intervals={}, findings=[], notes=[]) for each in samples]
    gaps: list[list[Gap]] = [[] for _ in samples]
    for metric, _ in asides:
        _add_metric(metric, apart, gaps, plan)
        _add_intervals([metric], apart, plan)
    return apart


def _choose_unit(metric: Metric) -> list[str]:
    """Give the metric the unit that most of its numbers have, and return all that they have."""
    uses: Counter[str] = Counter()
    for part in metric.parts:
        uses[part.unit] += np.count_nonzero(~np.isnan(part.column.numbers))
    seen = sorted(unit for unit, count in uses.items() if count)
    metric.unit = max(seen, key=uses.__getitem__, default="")
    return seen


def _add_metric(
    metric: Metric, samples: Sequence[Sample], gaps: Sequence[list[Gap]], plan: Plan
) -> None:
    parts_at: dict[int, list[Part]] = defaultdict(list)
    for part in metric.parts:
        parts_at[part.point].append(part)
    seen = _choose_unit(metric)
    if not all(units.find_factor(unit, metric.unit) for unit in seen):
        for point, parts in parts_at.items():
            samples[point].report(
                FindingKind.MIXED_UNITS,
                sorted(run for part in parts for run in part.column.runs),
                f"{metric.name} was given in units that cannot be converted "
                f"({', '.join(map(repr, seen))}), and is left out.",
                metric=metric.name,
            )
        return
    # A flow or a time that a point never has is not missing there.
    for point in range(len(samples)) if metric.name == metric.base else list(parts_at):
        sample, parts = samples[point], parts_at[point]
        values = _line_up(sample, parts, metric.unit, plan.reading.repeated)
        empty = [sample.runs[index] for index in np.flatnonzero(np.isnan(values))]
        if len(empty) < len(values):
            sample.values[metric.name] = values
        if lacking := tuple(run for run in empty if run in sample.succeeded):
            odd_texts = filter(None, (part.column.odd_text for part in parts))
            gaps[point].append(Gap(metric, lacking, next(odd_texts, None)))


def _add_intervals(
    metrics: Iterable[Metric], samples: Sequence[Sample], plan: Plan
) -> dict[str, Bounds]:
    """The places of a series share one range, which all their values bear out."""
    families = defaultdict(list)
    for metric in metrics:
        families[metric.series if metric.position else metric.name, metric.unit].append(metric)
    found, is_count = {}, plan.reading.repeated == "count"
    for (title, unit), family in families.items():
        first, names = family[0], [each.name for each in family]
        having = [(sample, name) for name in names for sample in samples if name in sample.values]
        columns = [sample.values[name] for sample, name in having]
        label = find_entry(plan.presentation.labels, title, *first.aliases, first.base)
        bounds = find_bounds(first.base, unit, columns, is_count, label)
        for sample, name in having:
            present = sample.list_present(name)
            sample.intervals[name] = estimate_mean(present, plan.intervals.confidence, bounds)
        found.update(dict.fromkeys(names, bounds))
    return found


def _line_up(sample: Sample, parts: Sequence[Part], unit: str, reduction: str) -> Any:
    """Return a value for each run, or NaN."""
    values, runs_in_order = np.full(len(sample.runs), np.nan), sample.run_array
    is_count = "count" in reduction.split(",") and any(
        each.tag.name.endswith("_count") for each in parts
    )
    if reduction == "count" or is_count:  # of what never came, too
        unread = {
            run
            for (kind, _), runs in sample.facts.problems.items()
            if kind in UNREAD
            for run in runs
        }
        values[runs_in_order.searchsorted(list(sample.succeeded - unread))] = 0
    for part in parts:
        if factor := units.find_factor(part.unit, unit):
            with np.errstate(over="ignore"):
                scaled = np.array(part.column.numbers) * float(factor.numerator)
            values[runs_in_order.searchsorted(part.column.runs)] = scaled / float(
                factor.denominator
            )
    values[np.abs(values) > LARGEST] = np.nan
    return values
