# SPDX-License-Identifier: GPL-2.0-only
"""The paragraph for a paper's methods section. It claims only what was seen."""

import os
import re
from typing import Iterable, Sequence

from ..native.generators import STOCK
from ..native.outside import NONE_SEEN
from ..plan.interval_plan import IntervalPlan
from ..plan.plan import Plan
from ..plan.probe_plan import DEFAULTS, MEASURE, PATHS, split_lines
from ..plan.reading_plan import ReadingPlan
from ..support.finding import Finding, FindingKind
from ..support.text import count, list_some, ranges
from ..support.version import describe_version
from .gathering import Study
from .result import Comparison

# After any other finding, the runs are not what the paragraph would call them.
HARMLESS = {
    FindingKind.FAILED_RUN,
    FindingKind.TIMED_OUT,
    FindingKind.MISSING_METRIC,
    FindingKind.AMBIGUOUS_METRIC,
    FindingKind.MIXED_UNITS,
    FindingKind.TOO_MANY_VALUES,
    FindingKind.PRECISION_NOT_MET,
    FindingKind.NOT_RESOLVED,
    FindingKind.NOT_COMPARED,
    FindingKind.GENERATORS_DIFFER,
    FindingKind.COARSE_TIMES,
    FindingKind.NO_FLOW,
    FindingKind.UNEQUAL_SENDING,
    FindingKind.DOUBTFUL_TOTAL,
    FindingKind.MISSING_FILE,
    FindingKind.UNREADABLE_RESULT,
    FindingKind.READER_FAILED,
}
CORE = re.compile(r"libns(3(?:\.[\d.]+|-dev))?3?-core[-\w]*\.so(?:\.(\d+))?")


def _describe_ns3(libraries: Iterable[str]) -> str:
    versions = {
        found[1] or f"3.{found[2]}"
        for path in libraries
        if (found := CORE.match(os.path.basename(path))) and (found[1] or found[2])
    }
    return " and ".join(f"ns-{version}" for version in sorted(versions)) or "a program"


def _describe_design(study: Study) -> str:
    sizes = sorted({len(sample.facts.succeeded) for sample in study.samples})
    runs = count(sizes[0], "run") if len(sizes) == 1 else f"{sizes[0]} to {sizes[-1]} runs"
    where = " under each of two generators" if study.plan.compares_generators else ""
    if study.plan.axes:
        points = f"each of {len(study.samples)} points" if study.samples[1:] else "one point"
        where = f" at {points}, varying {list_some(study.plan.axes, 10)}"
    failed = sum(len(runs) for sample in study.samples for runs in sample.facts.failures.values())
    ns3 = _describe_ns3(path for sample in study.samples for path in sample.facts.libraries)
    text = f"We made {runs} of {ns3}{where}, with {describe_version()}."
    if failed:
        text += f" We left out {count(failed, 'other run')} that did not finish."
    return text


def _describe_probe(study: Study) -> str:
    """Say what a reader could not tell from the program and its arguments."""
    point, window = study.samples[0].point, study.plan.reading.window
    fixed = [
        line
        for name in (PATHS, DEFAULTS)
        for line in split_lines(point.settings.get(name, ""))
        if line.partition("=")[0] not in point.parameters
    ]
    sentences = [f"We set {list_some(fixed, 10)}."] if fixed else []
    if measured := split_lines(point.settings.get(MEASURE, "")):
        start = f" from {window.start:g} s" if window.start else ""
        end = f" until {window.end:g} s" if window.end is not None else ""
        sentences.append(
            f"We measured {list_some(measured, 10)} at ns-3's trace sources{start}{end}."
        )
    return " ".join(sentences)


def _describe_numbers(study: Study) -> str:
    samples, steering = study.samples, study.samples[0].point.steering
    users = {key for sample in samples for key in sample.facts.users}
    if not users or any(sample.facts.unseen for sample in samples):
        return (
            "Each run was given its own RngRun "
            f"({ranges(run for sample in samples for run in sample.facts.succeeded)}), but its "
            "use of ns-3's random numbers could not be seen."
        )
    specs = dict.fromkeys(spec for sample in samples for spec in sample.list_generators())
    names = " and ".join("ns-3's MRG32k3a" if spec == STOCK else spec for spec in specs)
    text = (
        f"The random variables drew from {names}, with RngSeed "
        f"{ranges((seed for seed, _ in users), most=10)} and RngRun "
        f"{ranges((run for _, run in users), most=10)}; no two runs"
        f"{' of a point' if samples[1:] else ''} shared a run number."
    )
    if steering.force_run:
        text += " These run numbers replaced those that the program sets."
    if steering.pin_streams:
        text += (
            " Automatic streams were numbered by the code and the node that draw from them, "
            "which ties the numbers to this build."
        )
    if all(sample.facts.is_watched for sample in samples):
        text += f" {NONE_SEEN}"
    return text


def _describe_reading(reading: ReadingPlan) -> str:
    start, end, every = reading.window
    span = "".join(
        f" {word} {time:g} s" for word, time in (("from", start), ("to", end)) if time is not None
    )
    text = f" Values that have a time were taken{span} of simulated time." if span else ""
    if every:
        text += f" Series were sampled every {every:g} s."
    if reading.repeated != "each":
        text += f" Repeated values were first reduced within each run ({reading.repeated})."
    if reading.flows:
        text += f" Totals are over these flows: {list_some(reading.flows)}."
    return text


def _describe_statistics(study: Study, findings: Sequence[Finding]) -> str:
    plan, intervals = study.plan, study.plan.intervals
    level = f"{intervals.confidence * 100:g}%"
    if plan.compares_generators:
        return (
            "The generators were compared in mean, rank and spread by Westfall and Young's "
            f"permutation test, at a level of {intervals.alpha * 100:g}% for all metrics together."
        )
    if all(len(sample.facts.succeeded) < 2 for sample in study.samples):
        return f"Each result is of one run, and has no interval.{_describe_reading(plan.reading)}"
    text = (
        f"Each result is the mean over runs, with a {level} interval: Student's, widened to hold "
        "Willink's (2005), which allows for skewness."
    )
    if any(
        end in study.bounds[name]
        for sample in study.samples
        for name, each in sample.intervals.items()
        for end in (each.low, each.high)
    ):
        text += " An interval is cut off where the metric's range ends."
    return text + _describe_reading(plan.reading) + _describe_stopping(intervals, findings)


def _describe_stopping(intervals: IntervalPlan, findings: Sequence[Finding]) -> str:
    """A reader must learn that the results chose the number of runs."""
    text = ""
    if intervals.precision:
        share = f"within {intervals.precision * 100:g}% of its mean"
        if any(each.kind == FindingKind.PRECISION_NOT_MET for each in findings):
            text = f" A stopping rule aimed to bring each interval {share}, but fell short."
        else:
            text = f" Runs were added until both ends of every interval were {share}."
    if intervals.had_other_rule:
        text += " The number of runs came from a stopping rule that judged other intervals."
    return text


def _describe_comparisons(plan: Plan, comparisons: Sequence[Comparison]) -> str:
    intervals = plan.intervals
    varying = sum(each.estimate.half_width is not None for each in comparisons)
    if not plan.baseline or not varying:
        return ""
    looks = f" and {count(len(intervals.looks), 'possible look')}" if intervals.looks[1:] else ""
    text = (
        f"Differences from {'='.join(plan.baseline)} are paired by run, and their intervals hold "
        f"together at {intervals.confidence * 100:g}% (Bonferroni's correction for "
        f"{count(varying, 'comparison')}{looks})."
    )
    if any(each.estimate.relative_low is not None for each in comparisons):
        text += " Relative differences have intervals by Fieller's method, widened likewise."
    if intervals.tolerance and intervals.looks[1:]:
        text += (
            f" Starting from {intervals.looks[0]} runs, a point and its baseline got half as many "
            "again until each of its differences was significant or within "
            f"{intervals.tolerance * 100:g}% of the baseline's mean, "
            f"up to {intervals.looks[-1]} runs."
        )
        if unsettled := sum(each.estimate.settled == "open" for each in comparisons):
            text += f" This left {count(unsettled, 'comparison')} open."
    return text


def describe_methods(
    study: Study, findings: Sequence[Finding], comparisons: Sequence[Comparison], history: str
) -> str:
    """Return nothing if a finding contradicts it."""
    if not study.metrics or any(finding.kind not in HARMLESS for finding in findings):
        return ""
    parts = (
        _describe_design(study),
        history,
        _describe_probe(study),
        _describe_numbers(study),
        _describe_statistics(study, findings),
        _describe_comparisons(study.plan, comparisons),
    )
    return " ".join(filter(None, parts))
