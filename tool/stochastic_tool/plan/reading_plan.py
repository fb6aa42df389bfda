# SPDX-License-Identifier: GPL-2.0-only
"""How the runs of a study are read."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple, Optional, Sequence

from ..support.checked import require, require_within
from ..support.text import Json


class ReaderCommand(NamedTuple):
    """The user's own program for reading a run."""

    words: list[str]
    key: str  # names its stored output, and changes with its script


class Window(NamedTuple):
    """--from, --to and --every, in seconds of simulated time."""

    start: Optional[float] = None
    end: Optional[float] = None
    every: Optional[float] = None


def _load_window(stored: object) -> Window:
    window = Window(**require(stored, dict))
    for time, least in zip(window, (-math.inf, -math.inf, 0)):
        if time is not None:
            require_within(time, least, math.inf)
    return window


@dataclass(frozen=True)
class ReadingPlan:
    metrics: Sequence[str] = ()  # all, if empty
    patterns: Sequence["re.Pattern[str]"] = ()
    repeated: str = "each"  # or reductions, with commas between them
    results: Sequence[str] = ()  # globs
    readers: Sequence[ReaderCommand] = ()
    flows: Sequence[str] = ()  # globs; the applications' data, if empty
    keys: Sequence[str] = ()
    window: Window = Window()
    had_added_rates: bool = False  # the study was stored by a release whose flows.* differ

    def to_json(self) -> Json:
        """Return its fields of study.json."""
        return {
            "metrics": list(self.metrics),
            "patterns": [each.pattern for each in self.patterns],
            "repeated": self.repeated,
            "results": list(self.results),
            "flows": list(self.flows),
            "keys": list(self.keys),
            "window": self.window._asdict(),
            "readers": [reader._asdict() for reader in self.readers],
        }

    @classmethod
    def from_json(cls, study: Json) -> "ReadingPlan":
        """A reader keeps only its key, so that nothing stored is ever executed."""
        return cls(
            metrics=require(study["metrics"], list, of=str),
            patterns=[re.compile(text, re.MULTILINE) for text in study["patterns"]],
            repeated=require(study["repeated"], str),
            results=require(study["results"], list, of=str),
            readers=[
                ReaderCommand([], f"{int(each['key'], 16):012x}") for each in study["readers"]
            ],
            flows=require(study.get("flows", []), list, of=str),
            keys=require(study.get("keys", []), list, of=str),
            window=_load_window(study.get("window", {})),
            had_added_rates="flows" not in study and "typed" in study,
        )
