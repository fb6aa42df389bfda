# SPDX-License-Identifier: GPL-2.0-only
"""Findings and notes about the values of metrics."""

from collections import Counter, defaultdict
from typing import Iterator, NamedTuple, Optional, Sequence

from ..plan.plan import Plan
from ..reading import labels
from ..support.finding import FindingKind
from ..support.text import list_some
from .inference import usual_value
from .naming import Metric, Refusal
from .run_findings import REMEDIES
from .sample import Sample, name_runs
from .tally import Facts

MUCH_DISK = 10**8  # bytes
SIX_DIGITS = 5e-6  # the largest relative error of a number so rounded


class Gap(NamedTuple):
    metric: Metric
    runs: tuple[int, ...]  # that succeeded, and gave no value
    odd_text: Optional[str]


def report_gaps(sample: Sample, gaps: Sequence[Gap]) -> None:
    """All metrics with labels share one finding, since one absent flow lacks many."""
    labelled = [gap for gap in gaps if gap.metric.name != gap.metric.base]
    groups = [[gap] for gap in gaps if gap.metric.name == gap.metric.base]
    for first, *others in filter(None, [*groups, labelled]):
        message = f"{first.metric.name} is missing from {name_runs(first.runs)}"
        if first.odd_text:
            message += f"; {first.odd_text[:40]!r} is not one finite number, written like 1234.5"
        if others:
            message += f". Some runs also lack {list_some([gap.metric.name for gap in others], 2)}"
        runs = sorted({run for gap in (first, *others) for run in gap.runs})
        sample.report(FindingKind.MISSING_METRIC, runs, f"{message}.", metric=first.metric.name)


def report_refusals(sample: Sample, refusals: Sequence[Refusal], is_insistent: bool) -> None:
    """Lines of a log get only a note, unless the user asked for them or there is nothing else."""
    alike = defaultdict(list)
    for refusal in refusals:
        alike[refusal.doubt, refusal.is_expected or is_insistent].append(refusal.base)
    for (doubt, is_finding), bases in alike.items():
        names = list(dict.fromkeys(bases))
        subject = names[0] if len(names) == 1 else f"each of {list_some(names)}"
        message = (
            f"{subject} {doubt.value}, so it gets no mean over runs. --repeated mean, sum "
            "or last reduces it within each run."
        )
        if is_finding:
            sample.report(
                FindingKind.AMBIGUOUS_METRIC,
                sample.facts.succeeded,
                message,
                metric=names[0],
                metrics=names,
            )
        else:
            sample.notes.append(message)


def _explain_sameness(facts: Facts) -> str:
    if len(facts.users) >= len(facts.succeeded):
        return "These results may not depend on chance."
    if not facts.users and not facts.unseen:
        return "The program drew no random number from ns-3."
    return f"The program may set its own run number. {REMEDIES}"


def report_sameness(sample: Sample) -> None:
    constant, rare = [], []
    for name, interval in sample.intervals.items():
        if interval.half_width is None and interval.n > 1:
            constant.append(name)
        elif (usual := usual_value(sample.list_present(name))) is not None:
            rare.append(f"{name} ({usual:g})")
    if constant:
        sample.notes.append(f"no interval for what never varied: {list_some(constant)}.")
    if rare:
        sample.notes.append(
            "an interval is not to be trusted where the value is the same in most "
            f"runs: {list_some(rare)}."
        )
    facts = sample.facts
    is_same_output = len(facts.digests) == 1 and None not in facts.digests
    if len(facts.succeeded) < 2 or len(constant) < len(sample.values):
        return
    if constant or is_same_output:
        what = "gave the same results" if constant else "printed the same"
        if is_same_output and facts.disk:
            what = "wrote the same files"
        sample.report(
            FindingKind.IDENTICAL_RESULTS,
            facts.succeeded,
            f"all runs {what}, so they give no interval. {_explain_sameness(facts)}",
        )


def _is_within_rounding(name: str, samples: Sequence[Sample]) -> bool:
    intervals = (sample.intervals[name] for sample in samples if name in sample.intervals)
    return any(0 < (each.half_width or 0) < SIX_DIGITS * abs(each.mean) for each in intervals)


def list_notes(metrics: Sequence[Metric], samples: Sequence[Sample], plan: Plan) -> Iterator[str]:
    """Yield those that hold for the whole study."""
    names = [metric.name for metric in metrics]
    if any(metric.parts[0].tag.repeat for metric in metrics):
        yield "NAME#K is the K-th time that a run gave NAME; see --repeated."
    if any(labels.FLOW_NUMBER.search(name) and not labels.is_route(name) for name in names):
        yield (
            "FlowMonitor numbers flows by their first packet, so its flow 1 may be another flow "
            "in each run. Print the addresses, or write its XML."
        )
    if blurred := [
        name
        for name in names
        if name.startswith(("flow.", "flows.")) and _is_within_rounding(name, samples)
    ]:
        yield (
            "FlowMonitor writes times with six digits, so rounding alone may explain the "
            f"interval of {list_some(blurred, 2)}."
        )
    disk = sum((sample.facts.disk for sample in samples), Counter[str]())
    if sum(disk.values()) > MUCH_DISK and not plan.discard:
        yield (
            f"the runs wrote {sum(disk.values()) / 1e6:.0f} MB; --discard "
            f"'*{disk.most_common(1)[0][0]}' would delete the largest share."
        )
