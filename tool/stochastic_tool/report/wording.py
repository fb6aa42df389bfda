# SPDX-License-Identifier: GPL-2.0-only
"""The words and units in which figures, LaTeX and the page show a study."""

import functools
import math
import re
from collections import defaultdict
from typing import Iterable, Mapping, NamedTuple, Optional

from ..analysis.result import StudyResult
from ..plan.presentation import find_entry
from ..reading import units
from ..reading.value import NUMBER
from ..support.text import printable
from .reductions import split_reduction
from .rounding import format_power

FLOW_WORDS = {
    "throughput": "Throughput",
    "throughput_sum": "Sum of throughputs",
    "delivery_ratio": "Delivery ratio",
    "loss_ratio": "Loss ratio",
    "mean_delay": "Mean delay",
    "mean_jitter": "Mean jitter",
    "fairness": "Jain's fairness index",
    "tx_packets": "Packets sent",
    "rx_packets": "Packets received",
    "lost_packets": "Packets lost",
    "unrouted_packets": "Packets without a route",
    "delay": "Delay",
    "delay_p50": "Median delay",
    "delay_p95": "Delay, 95th percentile",
    "delay_p99": "Delay, 99th percentile",
}
REDUCTION_WORDS = {
    "min": "minimum",
    "max": "maximum",
    "time-mean": "time average",
    "p50": "median",
}
# From large to small. A metric takes the first in which its numbers reach 1.
LADDERS = (
    ("Gbit/s", "Mbit/s", "kbit/s", "bit/s"),
    ("s", "ms", "\xb5s", "ns"),
    ("Gbit", "Mbit", "kbit", "bit"),
)
OTHER_LADDERS = (("Gbps", "Mbps", "kbps", "bps"), ("GB/s", "MB/s", "kB/s"), ("GB", "MB", "kB"))


class Scale(NamedTuple):
    unit: str
    factor: float = 1  # from the unit in which the metric was read

    @property
    def of_difference(self) -> "Scale":
        return self._replace(unit="% points") if self.unit == "%" else self


def add_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def find_factor(unit: str, target: str) -> Optional[float]:
    """A plain number can be shown in percent."""
    factor = 100 if (unit, target) == ("", "%") else units.find_factor(unit, target)
    return float(factor) if factor else None


def _shorten_numbers(unit: str, largest: float) -> Scale:
    if 1 <= largest < 1000 or not largest or not units.measure(unit):
        return Scale(unit)
    is_bytes = "B" in unit.replace("Bit", "") or "yte" in unit
    spelt_alike = [
        each
        for each in OTHER_LADDERS
        if ("B" in each[0]) == is_bytes and (is_bytes or unit.endswith("ps"))
    ]
    for step in (step for ladder in (*spelt_alike, *LADDERS) for step in ladder):
        factor = find_factor(unit, step)
        if factor and largest * factor >= 1:
            is_better = factor > 1 if largest < 1 else factor < 1
            return Scale(step, factor) if is_better else Scale(unit)
    return Scale(unit)


def _take_out_power(scale: Scale, largest: float) -> Scale:
    """Where no unit makes the numbers short, a power of 1000 does."""
    size = largest * scale.factor
    if 1e-3 <= size < 1e6 or not 1e-290 < size < 1e290:
        return scale
    power = 3 * math.floor(math.log10(size) / 3)
    return Scale(f"\xd7{format_power(power)} {scale.unit}".strip(), scale.factor / 10.0**power)


def _describe_reduction(how: str) -> str:
    if how in REDUCTION_WORDS or not how[1:].replace(".", "").isdigit():
        return REDUCTION_WORDS.get(how, how)
    ending = "th" if how[-2:-1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(how[-1], "th")
    return f"{how[1:]}{ending} percentile"


class Subject(NamedTuple):
    """A metric, a series of them, or a curve."""

    name: str
    base: str  # without labels
    unit: str
    is_reduced: bool = True  # by --repeated


class Wording:
    def __init__(self, result: StudyResult) -> None:
        self.result = result
        self._chosen = result.plan.presentation
        self._values = {item for point in result.points for item in point.parameters.items()}
        self.level = f"{result.plan.intervals.confidence * 100:g}%"
        self.method = f"{self.level} Student intervals, widened for skewness"
        self._largest: dict[str, float] = defaultdict(float)  # so that a family shares its unit
        for point in result.points:
            for name, interval in point.intervals.items():
                base = result.metrics[name].base
                self._largest[base] = max(self._largest[base], abs(interval.mean))

    def split_parameter(self, name: str) -> tuple[str, str]:
        """Return its words, and the unit that they name."""
        return units.split_unit(printable(self._chosen.labels.get(name, name)))

    def name_value(self, parameter: str, value: str) -> str:
        plain = value.removeprefix("ns3::")
        if (parameter, plain) in self._values:
            plain = value
        return printable(self._chosen.names.get(parameter, {}).get(value, plain))

    def describe_value(self, parameter: str, value: str) -> str:
        """A word speaks for itself. A number needs its parameter."""
        text = self.name_value(parameter, value)
        is_named = value in self._chosen.names.get(parameter, {})
        if is_named or text[:1].isalpha() and text.lower() not in ("true", "false", "on", "off"):
            return text
        words, unit = self.split_parameter(parameter)
        return f"{words} = {text}" + (f" {unit}" if unit and NUMBER.fullmatch(text) else "")

    def describe_point(self, names: Iterable[str], parameters: Mapping[str, str]) -> str:
        return ", ".join(self.describe_value(name, parameters[name]) for name in names)

    def describe_baseline(self) -> str:
        assert self.result.plan.baseline
        return self.describe_value(*self.result.plan.baseline)

    def list_varying(self) -> list[str]:
        """Return the parameters that have several values, as after --where not all have."""
        axes, points = self.result.axes, self.result.points
        varying = [name for name in axes if len({each.parameters[name] for each in points}) > 1]
        return varying or list(axes[:1])

    def describe_fixed(self) -> str:
        """Return the other parameters, for a caption."""
        varying = self.list_varying()
        fixed = [name for name in self.result.axes if name not in varying]
        text = self.describe_point(fixed, self.result.points[0].parameters)
        return f" ({text})" if text else ""

    def get_subject(self, name: str) -> Subject:
        metric = self.result.metrics[name]
        return Subject(name, metric.base, metric.unit)

    def look_up(self, entries: Mapping[str, str], subject: Subject) -> str:
        metric = self.result.metrics.get(subject.name)
        others = (*metric.aliases, metric.series) if metric else ()
        stem = self._split_reduction(subject)[0]
        return find_entry(entries, subject.name, *others, subject.base, stem)

    def _split_reduction(self, subject: Subject) -> tuple[str, str]:
        """Return the name that the program gave, and how its values were reduced."""
        if subject.is_reduced and subject.name in self.result.metrics:
            return split_reduction(self.result, subject.name)
        return subject.base, ""

    @functools.cached_property
    def _sharers(self) -> dict[tuple[str, str], set[tuple[str, str]]]:
        """The names and reductions that one --label covers, for each label in brackets."""
        sharers = defaultdict(set)
        for subject in map(self.get_subject, self.result.metrics if self._chosen.labels else ()):
            if label := self.look_up(self._chosen.labels, subject):
                rest = subject.name.removeprefix(subject.base)
                sharers[label, rest].add(self._split_reduction(subject))
        return dict(sharers)

    def name_metric(self, subject: Subject) -> str:
        """Return its words, without a unit."""
        labels, (stem, how) = self._chosen.labels, self._split_reduction(subject)
        label = self.look_up(labels, subject)
        own = re.fullmatch(r"flows?\.(\w+)", stem)
        plain = stem.removeprefix("- ")  # the dash of a list, which would look like a minus
        words, unit = units.split_unit(label or own and FLOW_WORDS.get(own[1]) or plain)
        if unit and subject.unit and not find_factor(subject.unit, unit):
            words = label or plain  # those brackets hold something else
        elif not label:
            words = units.drop_unit(words, subject.unit)  # the numbers may be shown in another
        rest = subject.name.removeprefix(subject.base)
        is_own = subject.name in labels or subject.base in labels
        sharers = set() if is_own else self._sharers.get((label, rest), set())
        if stem not in labels and any(other != stem for other, _ in sharers):
            words += f", {plain}"
        is_shared = any(other != how for _, other in sharers)
        if how and (not label or is_shared or stem != subject.base and label == labels.get(stem)):
            words += f", {_describe_reduction(how)}"
        if rest and subject.name not in labels:
            words += " " * rest.startswith("[") + rest
        return printable(words)

    def find_asked_scale(self, subject: Subject) -> Optional[Scale]:
        """Return that of --unit, if the metric can be converted to it."""
        unit = self.look_up(self._chosen.units, subject)
        factor = find_factor(subject.unit, unit) or find_factor(self.find_unit(subject), unit)
        return Scale(unit, factor) if unit and factor else None

    def find_unit(self, subject: Subject) -> str:
        """Where the program gives none, a label may say which it is."""
        return subject.unit or units.split_unit(self.look_up(self._chosen.labels, subject))[1]

    def choose_scale(self, subject: Subject, largest: Optional[float] = None) -> Scale:
        largest = self._largest[subject.base] if largest is None else largest
        return self.find_asked_scale(subject) or _take_out_power(
            self._choose_unit(subject, largest), largest
        )

    def _choose_unit(self, subject: Subject, largest: float) -> Scale:
        """A unit in a label counts as --unit does, since the label would otherwise be false."""
        metric = self.result.metrics.get(subject.name)
        is_share = bool(metric and not subject.unit and metric.bounds.most == 1)
        label = self.look_up(self._chosen.labels, subject)
        unit = units.split_unit(label or subject.base)[1]
        if unit and not subject.unit:
            return Scale(unit, 100 if unit == "%" and is_share and label else 1)
        if unit and label and (factor := find_factor(subject.unit, unit)):
            return Scale(unit, factor)
        if is_share and re.fullmatch(r"flows?\.\w+_ratio", subject.base):
            return Scale("%", 100)
        return _shorten_numbers(subject.unit, largest)

    def entitle(self, name: str) -> str:
        """Return a metric's words with its unit."""
        subject = self.get_subject(name)
        return add_unit(self.name_metric(subject), self.choose_scale(subject).unit)

    def entitle_parameters(self, names: Iterable[str]) -> list[str]:
        """A value that has a unit of its own needs none above it."""
        titles = []
        for name in names:
            words, unit = self.split_parameter(name)
            texts = (self.name_value(name, each.parameters[name]) for each in self.result.points)
            titles.append(add_unit(words, unit if all(map(NUMBER.fullmatch, texts)) else ""))
        return titles

    def describe_runs(self, names: Iterable[str]) -> str:
        """Say of how many runs the means of these metrics are."""
        sizes = {
            point.intervals[name].n
            for name in names
            for point in self.result.points
            if name in point.intervals
        }
        return describe_sizes(sizes)


def describe_sizes(sizes: Iterable[int]) -> str:
    least, *others = sorted(set(sizes)) or [0]
    return f"{least} to {others[-1]} runs" if others else f"{least} run{'s' * (least != 1)}"
