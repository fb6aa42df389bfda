# SPDX-License-Identifier: GPL-2.0-only
"""Finds a misspelt --metric after the first run, and not after the last."""

import difflib
import re
from dataclasses import replace
from typing import Optional, Sequence

from .. import ToolError
from ..plan.plan import Plan, Point
from ..reading import units
from ..support.text import list_some, matches, say
from . import hints
from .naming import Catalogue
from .selection import select
from .tally import Tally

LIKENESS = 0.75  # of "dealy" and "delay", it is 0.8


def _find_meant(wish: str, names: Sequence[str]) -> Optional[str]:
    """Names that differ in a number or a label are mostly different metrics, not slips."""
    stem = re.split(r"[\[#]", wish)[0]
    if "*" in wish or "?" in wish or stem in names:
        return None
    others = {
        name.lower(): name for name in names if re.sub(r"\d", "", name) != re.sub(r"\d", "", stem)
    }
    close = difflib.get_close_matches(stem.lower(), others, 1, LIKENESS)
    return others[close[0]] if close else None


class MetricWatch:
    """A metric may come in only some runs, so only a likely slip stops the study."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._defined = [units.split_unit(title)[0] for title in plan.presentation.definitions]
        self._wishes = [
            wish
            for wish in plan.reading.metrics
            if not any(matches(name, wish.partition("[")[0]) for name in self._defined)
        ]

    def check(self, point: Point, run: int) -> None:
        wishes, self._wishes = self._wishes, []
        if not wishes:
            return
        tally = self._read(point, [run])
        for wish in filter(lambda wish: self._lacks(tally, wish), wishes):
            names = [*hints.list_names([tally], self._plan.reading)]
            names += self._defined
            listed = f"the names are {list_some(names, 20)}" if names else "it gave no value"
            if (meant := _find_meant(wish, names)) and not self._was_given(wish):
                raise ToolError(
                    f"--metric={wish}: no run gave it so far; {listed}. Did you mean {meant}? "
                    f"If only some runs give it, write --metric '{wish}*'"
                )
            say(f"warning: --metric={wish}: run {run} did not give it; {listed}")

    def _read(self, point: Point, runs: Optional[Sequence[int]] = None) -> Tally:
        tally = Tally(point, self._plan.reading)
        tally.extend(runs or tally.store.list_stored())
        return tally

    def _lacks(self, tally: Tally, wish: str) -> bool:
        reading = replace(self._plan.reading, metrics=[wish])
        error = select(Catalogue([tally]), [tally], reading).error
        return bool(error and error.startswith("--metric"))

    def _was_given(self, wish: str) -> bool:
        tallies = map(self._read, self._plan.points)
        return any(tally.facts.succeeded and not self._lacks(tally, wish) for tally in tallies)
