# SPDX-License-Identifier: GPL-2.0-only
"""--repeated as the second release applied it, for the names that only it gave."""

from collections import defaultdict
from typing import Iterator

from ..plan.reading_plan import ReadingPlan, Window
from . import labels
from .collector import Reading
from .identity import Identity
from .reduction import ReducingCollector
from .remarks import Remarks
from .value import Kind, Value

RELEASED = ("first", "last", "mean", "sum", "min", "max", "count")
MANY = 1000  # values of a key


class FormerCollector:
    """Reduces each flow or node across all blocks, and each key as if it were a result."""

    def __init__(self, plan: ReadingPlan, identity: Identity) -> None:
        how = plan.repeated
        self.is_needed = (how in RELEASED or how[0] == "p" and "," not in how) and (
            plan.window == Window()
        )
        self._is_choice = how in ("first", "last", "min", "max")
        self._has_blocks = bool(identity.settings)
        self._collector = ReducingCollector(how, Window(), identity.summaries, Remarks())
        self._keys: dict[str, set[str]] = defaultdict(set)

    def add(self, value: Value, source: tuple[str, ...], is_printed: bool) -> None:
        if not value.former and not self._has_blocks:
            return
        name, own, _ = value.former or (value.name, value.labels, None)
        owner = tuple(filter(labels.is_entity, own))
        if value.kind == Kind.KEY:
            is_time = value.position and labels.is_time(value.name)
            if not value.former or is_time or labels.is_key_word(value.name):
                return
            if len(self._keys[name]) < MANY:
                self._keys[name].add(value.text)
            own = owner
        elif not own:
            return
        kind = Kind.LABELLED if value.kind == Kind.KEY or name != value.name else value.kind
        old = value._replace(name=name, labels=own, kind=kind, owner=owner, former=None)
        self._collector.add(old, source, is_printed)

    def list_readings(self) -> Iterator[Reading]:
        """The whole of any other name is still given, or else it mixed several things."""
        for reading in self._collector.list_readings():
            tag = reading.tag
            texts = self._keys.get(tag.name)
            if tag.kind == Kind.PART or texts and (self._is_choice or not _is_numbering(texts)):
                kind = Kind.FORMER_PART if tag.kind == Kind.PART else Kind.FORMER
                yield reading._replace(tag=tag._replace(kind=kind), aliases=())


def _is_numbering(texts: set[str]) -> bool:
    """The mean of the numbers of some cars never meant anything."""
    numberings = ({str(first + step) for step in range(len(texts))} for first in (0, 1))
    return len(texts) > 1 and texts in numberings
