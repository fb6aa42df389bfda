# SPDX-License-Identifier: GPL-2.0-only
"""Decides which values of different runs are the same thing, and names each such metric."""

import enum
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from typing import Iterable, NamedTuple, Optional, Sequence

from ..reading.collector import Tag, spell_name
from ..reading.labels import is_entity, is_identifier, is_route
from ..reading.value import Kind, Position
from .tally import Column, Tally

FORMER_KINDS = {Kind.FORMER: Kind.LABELLED, Kind.FORMER_PART: Kind.PART}


class Doubt(enum.Enum):
    """Why the values of a name get no mean."""

    COUNT = "comes a different number of times in different runs, with no label to tell them apart"
    UNLABELLED = "comes several times in a run, with no label to tell them apart"
    TWINS = "is given for several flows between the same addresses, which may come in any order"
    LABELS = "has other labels in each run"
    TIMES = "comes at other times in each run"
    EVENTS = "is given for each packet"


class Part(NamedTuple):
    point: int
    tag: Tag
    unit: str
    column: Column


@dataclass
class Metric:
    name: str
    base: str  # without labels
    series: str  # with labels, but without its position
    position: Optional[Position]
    is_key: bool
    parts: list[Part] = field(default_factory=list)
    aliases: tuple[str, ...] = ()
    unit: str = ""


class Refusal(NamedTuple):
    point: int
    base: str
    doubt: Doubt
    is_expected: bool  # the user has reason to expect a mean: it is no mere line of a log
    has_positions: bool = False


Labels = frozenset[str]
Groups = dict[Labels, list[Part]]


def _is_regular(members: Iterable[Sequence[Part]], slack: int = 1) -> bool:
    """Tell whether the runs have the same members, apart from some that are missing."""
    runs = [{run for part in parts for run in part.column.runs} for parts in members]
    per_run = Counter(run for each in runs for run in each)
    common = sum(len(each) == len(per_run) for each in runs)
    if len(per_run) > 1 and max(map(len, runs)) == 1:
        return False
    return len(runs) <= slack * max(per_run.values()) or 2 * common >= len(runs)


def _split_positions(parts: Sequence[Part]) -> dict[Optional[Position], list[Part]]:
    places = defaultdict(list)
    for part in parts:
        places[part.tag.position].append(part)
    return places


def _doubt_group(labels: Labels, parts: Sequence[Part]) -> Optional[Doubt]:
    kinds = {part.tag.kind for part in parts}
    places = _split_positions(parts)
    if Kind.EVENT in kinds:
        return Doubt.EVENTS
    if len(places) > 1 and not _is_regular(places.values()):
        return Doubt.LABELS if Kind.GUESSED in kinds else Doubt.TIMES
    if Kind.UNLABELLED in kinds:
        return Doubt.TWINS if any(map(is_route, labels)) else Doubt.UNLABELLED
    if any(len({part.tag.extent for part in same}) > 1 for same in places.values()):
        return Doubt.COUNT
    owners = {
        frozenset(filter(is_entity, part.tag.context)) - labels
        for part in parts
        if part.tag.kind == Kind.LABELLED
    }
    return Doubt.LABELS if len(owners) > 1 else None


def _doubt_groups(groups: Groups) -> dict[Labels, Doubt]:
    """A flow may be missing from a run, and still be that flow. Other labels are less sure."""
    are_entities = all(any(map(is_identifier, labels)) for labels in groups if labels)
    is_guessed = any(parts[0].tag.kind == Kind.GUESSED for parts in groups.values())
    doubts = {
        labels: doubt for labels, parts in groups.items() if (doubt := _doubt_group(labels, parts))
    }
    slack = 3 if are_entities and not is_guessed else 1
    if len(groups) > 1 and not _is_regular(groups.values(), slack):
        return {labels: doubts.get(labels, Doubt.LABELS) for labels in groups}
    return doubts


def _group(parts: Sequence[Part]) -> tuple[dict[int, Groups], dict[Labels, tuple[str, ...]]]:
    """Group the parts of one name by point and labels. Also return the order of those labels.

    A label that tells values apart in any run counts in all, also where the value is alone.
    """
    telling = {label for part in parts for label in part.tag.labels}
    if parts[0].tag.kind == Kind.PART:
        telling -= set(parts[0].tag.labels).intersection(*(part.tag.labels for part in parts))
    points: dict[int, Groups] = defaultdict(lambda: defaultdict(list))
    orders: dict[Labels, tuple[str, ...]] = {}
    for part in parts:
        labels = tuple(label for label in (*part.tag.context, *part.tag.labels) if label in telling)
        if labels or part.tag.kind != Kind.PART:
            orders.setdefault(frozenset(labels), labels)
            points[part.point][frozenset(labels)].append(part)
    return points, orders


def _is_expected(doubt: Doubt, parts: Sequence[Part]) -> bool:
    """A file was asked for. FlowMonitor's was not, and has its totals."""
    return any(
        tag.kind != Kind.FLOW
        and (not tag.is_printed or doubt == Doubt.LABELS and column.was_spelt and not tag.position)
        for _, tag, _, column in parts
    )


def _is_part(metric: Metric) -> bool:
    return all(part.tag.kind == Kind.PART for part in metric.parts)


def _name_list(base: str) -> str:
    """All entries of a JSON list share one fate."""
    return re.sub(r"(?<![^.])\d+(?![^.])", "*", base)


class Catalogue:
    """The metrics of a whole study, so that a name means the same at every point."""

    def __init__(self, tallies: Sequence[Tally]) -> None:
        self.refusals: list[Refusal] = []
        self._metrics: dict[object, Metric] = {}
        parts = [
            Part(point, tag, unit, column)
            for point, tally in enumerate(tallies)
            for (tag, unit), column in tally.columns.items()
            if tag.kind != Kind.GUESSED_KEY
        ]
        former = self._name_parts(
            part._replace(tag=part.tag._replace(kind=FORMER_KINDS[part.tag.kind]))
            for part in parts
            if part.tag.kind in FORMER_KINDS
        )
        self.metrics = self._name_parts(each for each in parts if each.tag.kind not in FORMER_KINDS)
        self._keep_aliases({alias for tally in tallies for alias in tally.unsteady_aliases})
        results = (each for each in self.metrics.values() if not each.is_key)
        taken = {name for each in results for name in (each.name, *each.aliases)}
        # What only the second release gave. Like a key, it is given by its exact name alone.
        self.former = [replace(former[name], is_key=True) for name in former if name not in taken]
        for metric in self.former:
            self.metrics.setdefault(metric.name, metric)

    def _name_parts(self, parts: Iterable[Part]) -> dict[str, Metric]:
        """Begin anew, and leave the refusals of these parts."""
        self.refusals, self._metrics = [], {}
        families: dict[tuple[str, bool], list[Part]] = defaultdict(list)
        for part in parts:
            families[part.tag.name, part.tag.kind == Kind.PART].append(part)
        for (base, _), family in families.items():
            self._add_family(base, family)
        self.refusals = list(dict.fromkeys(self.refusals))
        return self._index_by_name()

    def _add_family(self, base: str, family: list[Part]) -> None:
        points, orders = _group(family)
        if all(part.tag.is_stray for part in family) and any(
            len(groups) > 1 for groups in points.values()
        ):
            return  # the lines only follow whichever flow or node was printed last
        for point, groups in points.items():
            doubts = _doubt_groups(groups)
            for labels, parts in groups.items():
                if labels not in doubts:
                    is_series = any(part.tag.position for part in parts)
                    for part in parts:
                        if part.tag.position or not is_series:
                            self._add_part(base, orders[labels], part)
                elif not any(part.tag.kind in (Kind.KEY, Kind.PART) for part in parts):
                    doubt, has_positions = doubts[labels], any(part.tag.position for part in parts)
                    name = _name_list(base) if len(parts[0].tag.extent) > 1 else base
                    self.refusals.append(
                        Refusal(point, name, doubt, _is_expected(doubt, parts), has_positions)
                    )

    def _add_part(self, base: str, labels: tuple[str, ...], part: Part) -> None:
        position, repeat = part.tag.position, part.tag.repeat
        key = base, labels, position, repeat
        if key not in self._metrics:
            once = part.tag.labels if labels == 2 * part.tag.labels else labels
            name, series = (spell_name(base, once, each, repeat) for each in (position, None))
            metric = Metric(name, base, series, position, part.tag.kind == Kind.KEY)
            if once != labels:  # the second release named the file of a reduced value twice
                metric.aliases = (spell_name(base, labels, position, repeat),)
            self._metrics[key] = metric
        self._metrics[key].parts.append(part)

    def _index_by_name(self) -> dict[str, Metric]:
        refused = {(refusal.point, refusal.base) for refusal in self.refusals}
        metrics: dict[str, Metric] = {}
        wholes = {each.name for each in self._metrics.values() if not _is_part(each)}
        for metric in self._metrics.values():
            if _is_part(metric) and metric.name in wholes:
                continue  # the only part of a file is that file's whole
            metric.parts = [
                part
                for part in metric.parts
                if len(part.tag.extent) == 1 or (part.point, _name_list(metric.base)) not in refused
            ]
            while metric.name in metrics:  # the program printed what looks like one of our names
                metric.name += "'"
            if metric.parts:
                metrics[metric.name] = metric
        return metrics

    def _keep_aliases(self, unsteady: set[str]) -> None:
        """A name of a release stays where it meant one metric in every run."""
        claims = Counter(
            alias
            for metric in self.metrics.values()
            for alias in {alias for part in metric.parts for alias in part.column.aliases}
        )
        for metric in self.metrics.values():
            metric.aliases += tuple(
                alias
                for alias in metric.parts[0].column.aliases
                if claims[alias] == 1
                and alias not in self.metrics
                and alias not in unsteady
                and all(alias in part.column.aliases for part in metric.parts)
            )
