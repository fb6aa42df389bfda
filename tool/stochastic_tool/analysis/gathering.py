# SPDX-License-Identifier: GPL-2.0-only
"""Turns the tallies of all points into samples of the chosen metrics."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any, Optional, Sequence

import numpy as np

from .. import ToolError
from ..plan.plan import Plan
from ..reading import labels, units
from ..support.text import list_some
from . import selection
from .inference import student_interval, usual_value
from .naming import Catalogue, Doubt, Metric, Part, Refusal
from .run_findings import REMEDIES, check_runs
from .sample import Sample, name_runs
from .tally import Tally

MUCH_DISK = 10**8  # bytes
SIX_DIGITS = 5e-6  # the largest relative error of a number so rounded


@dataclass
class Study:
    plan: Plan
    samples: list[Sample]
    metrics: dict[str, Metric] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    error: Optional[str] = None  # why there is nothing to report but findings


def gather(plan: Plan, tallies: Sequence[Tally]) -> Study:
    study = Study(plan, [Sample(tally.point, tally.runs, tally.facts) for tally in tallies])
    for sample in study.samples:
        check_runs(sample)
    failed = [sample for sample in study.samples if not sample.facts.succeeded]
    if len(failed) == len(tallies) or failed and plan.verb == "verify":
        raise ToolError(f"no run succeeded: {failed[0].findings[0]['message']}")
    catalogue = Catalogue(tallies)
    refusals = _choose(study, catalogue, next(each for each in tallies if each.facts.succeeded))
    gaps: list[dict[str, list[_Gap]]] = [defaultdict(list) for _ in tallies]
    for metric in study.metrics.values():
        _add_metric(study, metric, gaps)
    for point, sample in enumerate(study.samples):
        _report_gaps(sample, gaps[point])
        _report_refusals(study, sample, refusals.get(point, []))
        _judge_values(sample, plan)
    study.metrics = {name: metric for name, metric in study.metrics.items()
                     if any(name in sample.values for sample in study.samples)}
    _add_notes(study)
    return study


def _choose(study: Study, catalogue: Catalogue, example: Tally) -> dict[int, list[Refusal]]:
    """Set the study's metrics, and return the refusals that concern them, by point."""
    plan = study.plan.reading
    chosen = {name for name, metric in catalogue.metrics.items() if not metric.is_key}
    refusals = catalogue.refusals
    is_explained = any(kind in ("crowded", "unreadable_result", "reader_failed")
                       for sample in study.samples for kind, _ in sample.facts.problems)
    if plan.metrics:
        chosen, refusals = set(), []
    for wish in plan.metrics:
        found = selection.find_metrics(catalogue.metrics, wish)
        stem = wish.partition("[")[0].partition("#")[0]
        refused = [each for each in catalogue.refusals if selection.matches(each.base, stem)
                   or selection.matches(stem, each.base)]
        if not found and not refused and "#" in wish:
            refused = [Refusal(point, wish, Doubt.LABELS, True) for point in range(len(study.samples))
                       if any(metric.base == stem and metric.series != stem and "[" in metric.series
                              for metric in catalogue.metrics.values())]
        if not found and not refused and not (is_explained and not catalogue.metrics):
            known = [name for name, metric in catalogue.metrics.items() if metric.base == stem]
            study.error = f"--metric={wish}: no run gave it; " + (
                f"the names are {list_some(known, 20)}" if known
                else selection.describe_names(example, plan))
        chosen.update(found)
        refusals += refused
    study.metrics = {name: metric for name, metric in catalogue.metrics.items() if name in chosen}
    if not chosen and not refusals and not study.error:
        study.error = "no metric: " + ("see the findings" if is_explained
                                       else selection.describe_files(example, plan))
    by_point = defaultdict(list)
    for refusal in dict.fromkeys(refusals):
        by_point[refusal.point].append(refusal)
    return by_point


@dataclass
class _Gap:
    name: str
    runs: list[int]
    odd_text: Optional[str]


def _add_metric(study: Study, metric: Metric, gaps: Sequence[dict[str, list[_Gap]]]) -> None:
    uses: Counter[str] = Counter()
    points: dict[int, list[Part]] = defaultdict(list)
    for part in metric.parts:
        points[part.point].append(part)
        uses[part.unit] += sum(number == number for number in part.column.numbers)
    seen = sorted(unit for unit, count in uses.items() if count)
    metric.unit = max(seen, key=uses.__getitem__, default="")
    if not all(units.find_factor(unit, metric.unit) for unit in seen):
        for point, parts in points.items():
            study.samples[point].report(
                "mixed_units", sorted(run for part in parts for run in part.column.runs),
                f"{metric.name} was given in units that cannot be converted "
                f"({', '.join(map(repr, seen))}), and is left out.", metric=metric.name)
        return
    for point, sample in enumerate(study.samples):
        # A flow or a time that a point never has is not missing there.
        if point in points or metric.name == metric.base and sample.facts.succeeded:
            values = _line_up(sample, points[point], metric.unit, study.plan.reading.repeated)
            if not np.isnan(values).all():
                sample.values[metric.name] = values
            if lacking := [run for run in (np.flatnonzero(np.isnan(values)) + sample.runs[0]).tolist()
                           if run in sample.succeeded]:
                odd = next((part.column.odd_text for part in points[point] if part.column.odd_text), None)
                gaps[point][metric.base].append(_Gap(metric.name, lacking, odd))


def _line_up(sample: Sample, parts: Sequence[Part], unit: str, reduction: str) -> Any:
    values = np.full(len(sample.runs), np.nan)
    if reduction == "count":  # of what never came, too
        unread = {run for (kind, _), runs in sample.facts.problems.items() for run in runs
                  if kind in ("unreadable_result", "reader_failed", "missing_file")}
        values[[run - sample.runs[0] for run in sample.succeeded - unread]] = 0
    for part in parts:
        if factor := units.find_factor(part.unit, unit):
            with np.errstate(over="ignore"):
                values[np.array(part.column.runs) - sample.runs[0]] = (
                    np.array(part.column.numbers) * float(factor.numerator) / float(factor.denominator))
    values[np.isinf(values)] = np.nan
    return values


def _report_gaps(sample: Sample, gaps: dict[str, list[_Gap]]) -> None:
    """One finding for each set of runs, so that a flow that is absent makes one, not eight."""
    alike: dict[object, list[_Gap]] = defaultdict(list)
    for base, found in gaps.items():
        for gap in found:
            is_labelled = gap.name != base
            alike[(tuple(gap.runs) if len(found) < 4 else None) if is_labelled else base].append(gap)
    for first, *others in alike.values():
        odd = f"; {first.odd_text!r} is not one finite number, written like 1234.5" * bool(first.odd_text)
        more = f" Runs also lack {list_some([gap.name for gap in others], 2)}." * bool(others)
        sample.report("missing_metric", sorted({run for gap in (first, *others) for run in gap.runs}),
                      f"{first.name} is missing from {name_runs(first.runs)}{odd}.{more}",
                      metric=first.name)


def _report_refusals(study: Study, sample: Sample, refusals: Sequence[Refusal]) -> None:
    alike = defaultdict(list)
    for refusal in refusals:
        is_finding = refusal.is_expected or bool(study.plan.reading.metrics) or not study.metrics
        alike[refusal.doubt, is_finding].append(refusal.base)
    for (doubt, is_finding), bases in alike.items():
        names = list(dict.fromkeys(bases))
        message = (f"{'each of ' * (len(names) > 1)}{list_some(names)} {doubt.value}, so it gets no "
                   "mean over runs. --repeated mean, sum or last reduces it within each run.")
        if is_finding:
            sample.report("ambiguous_metric", sample.facts.succeeded, message, metric=names[0],
                          metrics=names)
        else:
            sample.notes.append(message)


def _judge_values(sample: Sample, plan: Plan) -> None:
    constant, rare = [], {}
    for name in sample.values:
        values = sample.list_present(name)
        interval = sample.intervals[name] = student_interval(values, plan.confidence)
        if interval.half_width is None and interval.n > 1:
            constant.append(name)
        elif (usual := usual_value(values)) is not None:
            rare[name] = usual
    if constant:
        sample.notes.append(f"no interval for what never varied: {list_some(constant)}.")
    if rare:
        sample.notes.append("an interval is not to be trusted where the value is the same in most "
                            f"runs: {list_some([f'{name} ({usual:g})' for name, usual in rare.items()])}.")
    facts = sample.facts
    is_same_output = len(facts.digests) == 1 and None not in facts.digests
    if len(facts.succeeded) > 1 and len(constant) == len(sample.values) and (constant or is_same_output):
        what = ("wrote the same files" if is_same_output and facts.disk
                else "gave the same results" if constant else "printed the same")
        cause = ("These results may not depend on chance." if len(facts.users) >= len(facts.succeeded)
                 else "The program drew no random number from ns-3." if not facts.users and not facts.unseen
                 else f"The program may set its own run number. {REMEDIES}")
        sample.report("identical_results", facts.succeeded,
                      f"all runs {what}, so they give no interval. {cause}")


def _add_notes(study: Study) -> None:
    metrics = study.metrics.values()
    if any(part.tag.index for metric in metrics for part in metric.parts[:1]):
        study.notes.append("NAME#K is the K-th time that a run gave NAME; see --repeated.")
    if any(labels.FLOW_NUMBER.search(metric.name) and not labels.is_route(metric.name)
           for metric in metrics):
        study.notes.append("FlowMonitor numbers flows by their first packet, so its flow 1 may be "
                           "another flow in each run. Print the addresses, or write its XML.")
    if blurred := [name for name in study.metrics if name.startswith(("flow.", "flows.")) and any(
            0 < (each.half_width or 0) < SIX_DIGITS * abs(each.mean) for sample in study.samples
            if (each := sample.intervals.get(name)))]:
        study.notes.append("FlowMonitor writes times with six digits, so rounding alone may explain "
                           f"the interval of {list_some(blurred, 2)}.")
    disk = sum((sample.facts.disk for sample in study.samples), Counter[str]())
    if sum(disk.values()) > MUCH_DISK and not study.plan.discard:
        study.notes.append(f"the runs wrote {sum(disk.values()) / 1e6:.0f} MB; --discard "
                           f"'*{disk.most_common(1)[0][0]}' would delete the largest share.")
