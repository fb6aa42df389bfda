# SPDX-License-Identifier: GPL-2.0-only
"""Findings and notes about the values of metrics."""

import os
import re
from collections import Counter, defaultdict
from typing import Iterator, Mapping, NamedTuple, Optional, Sequence

from ..plan.plan import Plan
from ..reading import labels
from ..reading.flow_remarks import UNSEEN
from ..reading.quantity import is_list
from ..reading.value import MAX_REPEATS, Wants
from ..support.finding import FindingKind
from ..support.text import list_some
from .inference import usual_value
from .naming import Doubt, Metric, Refusal
from .run_findings import REMEDIES
from .sample import Sample, name_runs
from .tally import Facts

FLOW_SUMS = {
    f"{prefix}.{name}"
    for prefix in ("flow", "flows")
    for name in ("throughput", "tx_packets", "rx_packets", "lost_packets")
}
CONSTANT = "no interval for what never varied: "
PARTIAL = "a mean is over the runs that have a value: "
RARE = "an interval is not to be trusted where the value is the same in most runs: "
BELOW = (
    "an interval reaches below 0, though no run did. If the metric cannot be negative, read that "
    "end as 0, and make more runs: "
)
LISTS = (CONSTANT, PARTIAL, RARE, BELOW)  # notes that differ by point
NUMBERS = re.compile(r"\d+(?:,? \d+)+")
THOUSANDS = re.compile(r"\d{1,3}(?: \d{3})+")
MUCH_DISK = 10**8  # bytes
SIX_DIGITS = 5e-6  # the largest relative error of a number so rounded


class Gap(NamedTuple):
    metric: Metric
    runs: tuple[int, ...]  # that succeeded, and gave no value
    odd_text: Optional[str]


def _is_natural(gap: Gap, sample: Sample, given: Mapping[str, set[int]]) -> bool:
    """A flow that received one packet has no jitter. An absent flow is another matter."""
    metric = gap.metric
    if gap.odd_text and gap.odd_text.lower().lstrip("+-") not in ("nan", "inf"):
        return False
    if not metric.parts[0].tag.is_printed and metric.base.startswith(("flow.", "flows.")):
        others = sample.values.get("flows.tx_packets")
        return (
            metric.base.startswith("flow.")
            and others is not None
            or metric.base not in FLOW_SUMS
            and not sample.facts.problems
        )
    own = metric.name[len(metric.base) :]
    return bool(own) and (bool(gap.odd_text) or given.get(own, set()).issuperset(gap.runs))


def _is_list(gap: Gap, sample: Sample) -> bool:
    """A line that lists nodes, as "relays: 4 9", never had a mean on which to cast doubt."""
    text = gap.odd_text or ""
    is_spaced = NUMBERS.fullmatch(text) and not THOUSANDS.fullmatch(text)
    return bool(is_spaced or is_list(text)) and gap.metric.name not in sample.values


def _describe_gaps(first: Gap, others: Sequence[Gap]) -> str:
    message = f"{first.metric.name} is missing from {name_runs(first.runs)}"
    if first.odd_text:
        message += f"; {first.odd_text[:40]!r} is not one finite number, written like 1234.5"
    if others:
        message += f". Some runs also lack {list_some([gap.metric.name for gap in others], 2)}"
    return message


def report_gaps(
    sample: Sample, gaps: Sequence[Gap], metrics: Sequence[Metric], is_insistent: bool
) -> None:
    """Those of the same runs share one finding, and so do all that have labels."""
    if sample.values and not is_insistent:
        if lists := [gap.metric.name for gap in gaps if _is_list(gap, sample)]:
            sample.notes.append(f"left out as lists of numbers: {list_some(lists)}.")
            gaps = [gap for gap in gaps if gap.metric.name not in lists]
    given: dict[str, set[int]] = defaultdict(set)  # the runs that have each label
    for metric in metrics if gaps else ():
        if (values := sample.values.get(metric.name)) is not None:
            present = (run for run, value in zip(sample.runs, values.tolist()) if value == value)
            given[metric.name[len(metric.base) :]].update(present)
    natural, groups = [], defaultdict(list)
    for gap in gaps:
        if _is_natural(gap, sample, given):
            natural.append(gap)
        else:
            groups[(gap.runs, gap.odd_text) if gap.metric.name == gap.metric.base else None].append(
                gap
            )
    for first, *others in groups.values():
        runs = sorted({run for gap in (first, *others) for run in gap.runs})
        names = [gap.metric.name for gap in (first, *others)]
        message = f"{_describe_gaps(first, others)}."
        sample.report(FindingKind.MISSING_METRIC, runs, message, metric=names[0], metrics=names)
    if natural:
        sample.notes.append(f"{PARTIAL}{_describe_gaps(natural[0], natural[1:])}.")


def report_refusals(
    sample: Sample, refusals: Sequence[Refusal], is_insistent: bool, has_time_mean: Wants
) -> None:
    """Lines of a log get only a note, unless the user asked for them or there is nothing else."""
    alike = defaultdict(list)
    for refusal in refusals:
        alike[refusal.doubt, refusal.is_expected or is_insistent].append(refusal)
    for (doubt, is_finding), own in alike.items():
        names = list(dict.fromkeys(each.base for each in own))
        subject = names[0] if len(names) == 1 else f"each of {list_some(names)}"
        advice = "--repeated mean, sum or last reduces it within each run"
        series = next((each.base for each in own if each.has_positions), None)
        if series and has_time_mean(series):
            advice = (
                "If each value holds until the next, as a queue's length does, use --repeated "
                "time-mean, or --every for its course. If each is of a packet, use mean or sum"
            )
        elif doubt != Doubt.EVENTS:
            advice += ", and --key names what tells its values apart"
        message = f"{subject} {doubt.value}, so it gets no mean over runs. {advice}."
        if doubt == Doubt.TWINS:
            message = (
                f"{subject} {doubt.value}, so those flows are left out. --repeated sum or mean "
                "joins them within each run."
            )
        if is_finding:
            runs = sample.facts.succeeded
            sample.report(
                FindingKind.AMBIGUOUS_METRIC, runs, message, metric=names[0], metrics=names
            )
        else:
            sample.notes.append(message)


def report_unused(sample: Sample, is_insistent: bool) -> None:
    """What gave no metric casts no doubt on the others."""
    for problem, kind in (
        ("crowded", FindingKind.TOO_MANY_VALUES),
        ("empty_file", FindingKind.UNREADABLE_RESULT),
    ):
        found = {
            cause: runs for (each, cause), runs in sample.facts.problems.items() if each == problem
        }
        if not found:
            continue
        runs = sorted(set().union(*found.values()))
        message = f"{name_runs(runs)}: {list_some(found)}."
        if problem == "crowded":
            message = (
                f"{list_some(found)} came over {MAX_REPEATS} times in a run, and is left out. "
                "Reduce it with --repeated, or use --metric."
            )
        if not sample.values or is_insistent and problem == "crowded":
            sample.report(kind, runs, message)
        else:
            sample.notes.append(message)


def _explain_sameness(facts: Facts) -> str:
    if len(facts.users) >= len(facts.succeeded):
        return "These results may not depend on chance."
    if not facts.users and not facts.unseen:
        return "The program drew no random number from ns-3."
    return f"The program may set its own run number. {REMEDIES}"


def report_sameness(sample: Sample, has_chance: bool) -> None:
    """Where chance shows at another point, this one may simply be without losses."""
    constant, rare = [], []
    for name, interval in sample.intervals.items():
        if interval.half_width is None and interval.n > 1:
            constant.append(name)
        elif (usual := usual_value(sample.list_present(name))) is not None:
            rare.append(f"{name} ({usual:g})")
    if constant:
        sample.notes.append(f"{CONSTANT}{list_some(constant, 5 if len(constant) < 10 else 2)}.")
    if rare:
        sample.notes.append(f"{RARE}{list_some(rare, 3)}.")
    facts = sample.facts
    is_same_output = len(facts.digests) == 1 and None not in facts.digests
    if facts.disk and facts.has_printed and not constant:
        return  # the digest is of the files alone, and the results may be in what was printed
    if len(facts.succeeded) < 2 or len(constant) < len(sample.values):
        return
    if (constant or is_same_output) and not (has_chance and constant):
        what = "gave the same results" if constant else "printed the same"
        if is_same_output and facts.disk:
            what = "wrote the same files"
        sample.report(
            FindingKind.IDENTICAL_RESULTS,
            facts.succeeded,
            f"all runs {what}, so they give no interval. {_explain_sameness(facts)}",
        )


def report_negative_ends(samples: Sequence[Sample]) -> None:
    """Nothing tells the range of these metrics, but their reader may know it."""
    signed = {name for each in samples for name in each.values if (each.values[name] < 0).any()}
    for sample in samples:
        below = [name for name, each in sample.intervals.items() if (each.low or 0) < 0]
        if below := [name for name in below if name not in signed]:
            sample.notes.append(f"{BELOW}{list_some(below, 3)}.")


def _is_within_rounding(name: str, samples: Sequence[Sample]) -> bool:
    """Only FlowMonitor's file is rounded; the probe keeps every digit."""
    rounded = (sample for sample in samples if UNSEEN in sample.facts.notes)
    intervals = (sample.intervals[name] for sample in rounded if name in sample.intervals)
    return any(0 < (each.half_width or 0) < SIX_DIGITS * abs(each.mean) for each in intervals)


def _may_use_flow_monitor(samples: Sequence[Sample]) -> bool:
    """It cannot, if it has loaded ns-3's modules one by one, and that one is not among them."""
    loaded = {os.path.basename(path) for each in samples for path in each.facts.libraries}
    modules = [name for name in loaded if name.startswith("libns3")]
    return any("-flow-monitor" in name for name in modules) or not any(
        "-core" in name for name in modules
    )


def list_notes(metrics: Sequence[Metric], samples: Sequence[Sample], plan: Plan) -> Iterator[str]:
    """Yield those that hold for the whole study."""
    names = [metric.name for metric in metrics]
    if any(metric.parts[0].tag.repeat for metric in metrics):
        yield "NAME#K is the K-th time that a run gave NAME; see --key and --repeated."
    numbered = (name for name in names if labels.FLOW_NUMBER.search(name))
    if _may_use_flow_monitor(samples) and not all(map(labels.is_route, numbered)):
        yield (
            "if the numbers of the flows are FlowMonitor's, flow 1 may be another flow in each "
            "run, since they follow the first packets. Then print both addresses, set off by "
            "spaces, or use --measure flows."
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
