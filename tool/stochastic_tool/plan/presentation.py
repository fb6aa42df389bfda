# SPDX-License-Identifier: GPL-2.0-only
"""What a report shows, and in whose words."""

from dataclasses import asdict, dataclass, field
from typing import Mapping, NamedTuple, Optional, Sequence

from ..support.checked import require
from ..support.text import Json, matches

PLOT_KINDS = ("line", "bar", "box", "cdf", "heat", "series")
LOG_AXES = ("x", "y", "xy", "none")


def find_entry(entries: Mapping[str, str], *names: str) -> str:
    """Take the entry of the first name that has one, or else the last whose glob fits."""
    exact = (entries[name] for name in names if name in entries)
    alike = (text for glob, text in reversed(list(entries.items())) if matches(names[0], glob))
    return next(exact, "") or next(alike, "")


class Plot(NamedTuple):
    kind: str
    metric: str = ""  # as for --metric; the main ones, if empty

    def __str__(self) -> str:
        return f"--plot {self.kind}" + (f":{self.metric}" if self.metric else "")


@dataclass(frozen=True)
class Presentation:
    labels: Mapping[str, str] = field(default_factory=dict)  # of parameters and metrics
    names: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by parameter and value
    units: Mapping[str, str] = field(default_factory=dict)
    definitions: Mapping[str, str] = field(default_factory=dict)  # formulas, by name
    plots: Sequence[Plot] = ()
    log: Optional[str] = None  # automatic, if None
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)  # the values to keep
    # Each parameter's values as the study came to have them. A value's place gives it its colour.
    seen: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def chooses(self, parameters: Mapping[str, str]) -> bool:
        return all(parameters.get(name) in values for name, values in self.where.items())

    def to_json(self) -> Json:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: Json) -> "Presentation":
        def load(key: str, kind: type) -> Json:
            entries = require(stored[key], dict)
            return {name: require(each, kind, of=str) for name, each in entries.items()}

        plots = [Plot(*require(each, list, of=str)) for each in stored["plots"]]
        if any(each.kind not in PLOT_KINDS for each in plots):
            raise ValueError("it has an unknown kind of plot")
        if stored["log"] not in (None, *LOG_AXES):
            raise ValueError("it has an unknown logarithmic axis")
        return cls(
            labels=load("labels", str),
            names=load("names", dict),
            units=load("units", str),
            definitions=load("definitions", str),
            plots=plots,
            log=stored["log"],
            where=load("where", list),
            seen=load("seen", list),
        )
