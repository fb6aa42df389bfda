# SPDX-License-Identifier: GPL-2.0-only
"""The range that a metric is known to keep to, and that its intervals therefore never leave."""

import math
import re
from typing import Any, Iterator, NamedTuple, Sequence

import numpy as np

from ..reading import units
from . import decibels

SHARES = set(
    "ratio pdr fraction probability fairness jain jains jfi utilization utilisation".split()
)
AMOUNTS = set(
    "throughput goodput bandwidth delay latency rtt jitter cwnd packets pkts bytes count".split()
    + "rate loss lost drops dropped".split()
)
CHANGES = set("diff difference delta change gain minus extra excess offset error log".split())
TALLIES = {("packets", "packets/s"), ("bytes", "bytes/s")}  # name's end and unit, under --measure
WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
# A time may be an offset, and a percentage a change. Were its mean beyond a limit, it would hardly
# give so many values, all within.
CONVINCING_VALUES = 10


class Bounds(NamedTuple):
    least: float = -math.inf
    most: float = math.inf

    def clip(self, number: float) -> float:
        return float(min(max(number, self.least), self.most))

    @property
    def of_difference(self) -> "Bounds":
        return Bounds(self.least - self.most, self.most - self.least)


def _list_claims(base: str, unit: str, size: int) -> Iterator[Bounds]:
    """Yield what name and unit say, the narrowest first."""
    words = {word.lower() for word in WORD.findall(base)}
    if words & CHANGES or decibels.is_level(unit):  # of a share or an amount, and so of either sign
        words = set()
    is_share = bool(words & SHARES)
    is_convincing = size >= CONVINCING_VALUES
    if is_share and not unit:
        yield Bounds(0, 1)
    if unit == "%" and (is_share or is_convincing):
        yield Bounds(0, 100)
    is_tally = base.startswith(("flow.", "flows.")) or (base.rpartition("_")[2], unit) in TALLIES
    if is_tally or words & AMOUNTS or is_convincing and units.measure(unit):
        yield Bounds(0)


def find_bounds(
    base: str, unit: str, columns: Sequence[Any], is_count: bool = False, label: str = ""
) -> Bounds:
    """Take the metric's values at every point. One that lies outside a range disproves it.

    The user's label may say what the program's own name and unit do not.
    """
    values = np.concatenate(columns)
    values = values[~np.isnan(values)]
    words, labelled_unit = units.split_unit(label)
    claims = [
        *_list_claims(base, unit, len(values)),
        *_list_claims(words, unit or labelled_unit, len(values)),
    ]
    for claim in [Bounds(0)] if is_count else claims:
        if claim.least <= values.min() and values.max() <= claim.most:
            return claim
    return Bounds()
