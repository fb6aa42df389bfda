# SPDX-License-Identifier: GPL-2.0-only
"""Why two runs differ: control runs hold all conditions fixed, and vary one at a time."""

import functools

from ...native.outside import UNREPEATABLE
from ...support.finding import Finding, FindingKind
from ...support.text import say
from .laboratory import Conditions, Laboratory, Observation
from .output_differences import ADDRESS, ADDRESS_OR_DATE, compare_outputs

SECOND = 10**9
# Read as any type, these bytes are far from zero: 1094795585, 12.08, 2.3e6, true.
OTHER_FILL = 0x41
FIRST = Conditions()
# Back, since a wait for a deadline in the future would last; and by some of every unit.
SECOND_RUN = Conditions("down", OTHER_FILL, clock_offset=-37_123_457_654_321_987)
# Whole seconds and binary fractions, so that a duration is rounded alike wherever it starts.
FIXED = Conditions(clock_offset=SECOND // 8, clock_step=SECOND, entropy=1)
# Numbers from the clock or from entropy may decide only a toss of a coin, and fall the same way.
ATTEMPTS = 6


def _list_some(names: list[str]) -> str:
    return ", ".join(names[:4]) + (" and others" if len(names) > 4 else "")


class Investigation:
    def __init__(self, laboratory: Laboratory, first: Observation, in_simulation: bool) -> None:
        """If the simulations differ, their output is of no further interest."""
        self._laboratory = laboratory
        self._first = first
        self._in_simulation = in_simulation
        self._readers = first.clock_readers
        unrepeatable = [f for f in first.outside if f.details["origin"] in UNREPEATABLE]
        self._entropy = [f for f in unrepeatable if f.details["origin"] == "entropy"]
        self._seeds = [f for f in unrepeatable if f.details["origin"] != "entropy"]

    @functools.cached_property
    def _reference(self) -> Observation:
        say("the runs differ; looking for the cause in further runs")
        return self._laboratory.run(FIXED)

    def is_only_printed_time(self) -> bool:
        """If the fixed clock only starts later, durations stay, and only dates may change."""
        if self._in_simulation or not self._readers or self._entropy or self._seeds:
            return False
        later = FIXED.clock_offset + 3 * SECOND // 2
        return self._reference.simulates_as(self._first) and not self._differs(
            FIXED._replace(heap="down", fill=OTHER_FILL, clock_offset=later), ignores_dates=True
        )

    def find_causes(self) -> list[Finding]:
        if self._differs(FIXED):
            return self._seeds + self._entropy + [self._unknown()] * (not self._seeds)
        findings = []
        if self._differs(FIXED._replace(heap="down")):
            findings.append(
                Finding(
                    FindingKind.POINTER_ORDER,
                    "the run depends on the addresses of objects. Look for a std::map "
                    "or std::set whose key is a pointer or a Ptr, an unordered one that is "
                    "iterated over, or a sort by address; order by an id instead.",
                )
            )
        if self._differs(FIXED._replace(fill=OTHER_FILL)):
            findings.append(
                Finding(
                    FindingKind.UNINITIALISED_MEMORY,
                    "the run depends on what fresh memory holds: a member or a "
                    "variable is read before it is set. valgrind --track-origins=yes names it.",
                )
            )
        for attempt in range(1, ATTEMPTS + 1):
            findings += self._try_entropy(attempt) + self._try_clock(attempt)
            if findings:
                break
        return findings or [*self._entropy, *self._seeds, self._unknown()]

    def _try_entropy(self, attempt: int) -> list[Finding]:
        is_cause = self._entropy and self._differs(FIXED._replace(entropy=1 + attempt))
        return self._entropy if is_cause else []

    def _try_clock(self, attempt: int) -> list[Finding]:
        other = FIXED._replace(
            clock_offset=attempt * 37_123_457_654_321_987 // ATTEMPTS + attempt,
            clock_step=SECOND + (-1) ** attempt * 900_000_007 // attempt,
        )
        if not self._readers or not self._differs(other):
            return []
        return [
            Finding(
                FindingKind.WALL_CLOCK,
                "the run depends on the computer's clock, which is read by "
                f"{_list_some(self._readers)}. Use Simulator::Now for the time in the "
                "model, and RngRun for its random numbers.",
            ),
            *self._seeds,
        ]

    @staticmethod
    def _unknown() -> Finding:
        return Finding(
            FindingKind.UNKNOWN_CAUSE,
            "no single condition explains the difference. Look for "
            "threads, the process id, the address of a local variable, a file that an "
            "earlier run changed, or a script or another program that reads the clock.",
        )

    def _differs(self, conditions: Conditions, ignores_dates: bool = False) -> bool:
        reference = self._reference
        run = self._laboratory.run(conditions, reference)
        differs = (
            not run.simulates_as(reference)
            or not self._in_simulation
            and bool(
                compare_outputs(
                    reference.list_outputs(),
                    run.list_outputs(),
                    ADDRESS_OR_DATE if ignores_dates else ADDRESS,
                    any_order=reference.has_several_writers,
                )
            )
        )
        run.discard()
        return differs
