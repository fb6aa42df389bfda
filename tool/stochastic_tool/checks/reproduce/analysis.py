# SPDX-License-Identifier: GPL-2.0-only
"""Whether a program does the same under conditions that must not matter."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Optional

from ... import ToolError
from ...support.finding import Finding, FindingKind
from ...support.text import Json, count
from .causes import FIRST, SECOND_RUN, Investigation
from .fingerprint import Fingerprint, compare_settings, locate_change
from .laboratory import Laboratory, Observation
from .output_differences import ADDRESS, NOTHING, compare_outputs


@dataclass(frozen=True)
class Reproduction:
    """Its fields are those of the JSON, which doc/checking.md explains."""

    fingerprint: str
    events: int
    draws: int
    processes: int
    runs: int
    same_simulation: bool
    first_difference: Optional[Json]
    outputs: list[Json]
    findings: list[Finding]
    notes: list[str]
    matches_saved: Optional[bool] = None

    @property
    def is_reproducible(self) -> bool:
        return not self.findings

    def to_json(self) -> Json:
        return {
            "verdict": "reproducible" if self.is_reproducible else "diverges",
            **vars(self),
            "findings": [finding.to_json() for finding in self.findings],
        }


def _quote_complaint(run: Observation) -> str:
    """ns-3 follows its complaint with a list of options, or with the runtime's last words."""
    with open(run.directory / "stderr", "rb") as file:
        file.seek(max(0, file.seek(0, os.SEEK_END) - (1 << 16)))
        lines = file.read().decode(errors="replace").strip().splitlines()
    complaints = [line for line in lines if re.search(r"^Invalid |\bmsg=|assert failed", line)]
    return "".join(f": {line.strip()[:300]}" for line in (complaints or lines)[-1:])


def run_first(laboratory: Laboratory) -> Observation:
    first = laboratory.run(FIRST)
    if first.failure:
        raise ToolError(f"the program {first.failure}{_quote_complaint(first)}")
    if not first.cores:
        raise ToolError(
            "no event could be intercepted: the program is not an ns-3 program, or has "
            "ns-3 linked in statically"
        )
    return first


def _list_limits(first: Observation) -> list[str]:
    notes = []
    if not any(tape.events for tape in first.tapes):
        notes.append("the program ran no event, so only its draws and output were compared.")
    if not all(tape.is_heap_ours for tape in first.tapes):
        notes.append(
            "the program has an allocator of its own, or a sanitizer, so the order and "
            "contents of its memory were not varied."
        )
    if first.written_elsewhere:
        notes.append(
            "files outside the working directory were not compared, and every run wrote "
            f"them: {', '.join(first.written_elsewhere[:4])}."
        )
    return notes


def _have_changed_places(first: Observation, second: Observation) -> bool:
    """Processes with one command are known only by the order in which they start."""
    before = {tape.name: tape.fingerprint for tape in first.tapes}
    return any(
        tape.fingerprint in before.values() and tape.fingerprint != before.get(tape.name)
        for tape in second.tapes
    )


def _locate(
    laboratory: Laboratory, first: Observation, second: Observation, notes: list[str]
) -> Optional[Json]:
    if _have_changed_places(first, second):
        notes.append(
            "the first difference is unknown, since the processes of the two runs cannot "
            "be matched; try one simulation at a time."
        )
        return None
    difference = second.difference or laboratory.find_missing_event(FIRST, first, second)
    if second.failure and not second.difference:
        notes.append(f"the first run succeeded, and the second {second.failure}.")
    elif not difference:
        notes.append("the events agree, but the draws outside them do not.")
    elif (
        len(first.tapes) == len(second.tapes) == 1
        and second.tapes[0].events
        and first.tapes[0].setup != second.tapes[0].setup
    ):
        notes.append("the draws differ before the first event, so its handler is not to blame.")
    return difference._asdict() if difference else None


def _list_other_outputs(first: Observation, second: Observation, notes: list[str]) -> list[Json]:
    """Return the differences, or explain them in a note if they are harmless."""
    ones, others = first.list_outputs(), second.list_outputs()
    if not compare_outputs(ones, others, NOTHING):
        return []
    differences = compare_outputs(ones, others, ADDRESS)
    if not differences:
        notes.append("the output differs only by printed addresses.")
    elif first.has_several_writers:
        differences = compare_outputs(ones, others, ADDRESS, any_order=True)
        if not differences:
            notes.append(
                "the output has the same lines in another order, as is usual when "
                "processes run side by side. If these do not, test one at a time."
            )
    return differences


def _describe_harmless(finding: Finding) -> str:
    """The finding's own message may call the runs unrepeatable, which the experiment denies."""
    details = finding.details
    code = " and ".join(details["user_lines"] or details["drawn_by"] or details["made_by"])
    what = (
        f"takes {details['source']} from the clock or the process id"
        if finding.kind == FindingKind.CLOCK_SEED
        else f"takes random numbers from {details['source']}, which escape RngRun"
    )
    return f"the two runs agree, but {code} {what}; see stochastic audit."


def compare_with_second(
    laboratory: Laboratory, first: Observation, taken: Fingerprint
) -> Reproduction:
    second = laboratory.run(SECOND_RUN, first)
    in_simulation = not second.simulates_as(first)
    notes = _list_limits(first)
    difference = _locate(laboratory, first, second, notes) if in_simulation else None
    outputs = [] if in_simulation else _list_other_outputs(first, second, notes)
    second.discard()

    findings = []
    investigation = Investigation(laboratory, first, in_simulation)
    if outputs and investigation.is_only_printed_time():
        notes.append(
            "the output differs only by a printed wall-clock time; the simulation is the same."
        )
    elif outputs or in_simulation:
        findings = investigation.find_causes()
    if not findings:
        notes += dict.fromkeys(map(_describe_harmless, first.outside))
    return Reproduction(
        fingerprint=taken.hash,
        events=sum(tape.events for tape in first.tapes),
        draws=sum(tape.draws for tape in first.tapes),
        processes=len(first.tapes),
        runs=laboratory.runs,
        same_simulation=not in_simulation,
        first_difference=difference,
        outputs=outputs,
        findings=findings,
        notes=notes,
    )


def compare_with_saved(
    result: Reproduction, saved: Fingerprint, now: Fingerprint, path: Path
) -> Reproduction:
    """Hold a program that agrees with itself against the fingerprint in the file."""
    if saved.hash == now.hash:
        return replace(result, matches_saved=True)
    change = locate_change(saved, now)
    if not change:
        when = (
            "it has other draws outside its events"
            if len(saved.processes) == len(now.processes)
            else f"it has {count(len(now.processes), 'simulation')}, not {len(saved.processes)}"
        )
    elif change["after_event"]:
        when = (
            f"it agrees up to event {change['after_event']} at {change['after_time']:g} s, and "
            f"differs by event {change['event']} at {change['time']:g} s"
        )
    else:
        when = "it differs from the first event on"
    others = compare_settings(saved, now)
    message = f"the simulation is not the one in {path}: {when}." + (
        f" Note that {'; '.join(others)}." if others else ""
    )
    finding = Finding(FindingKind.FINGERPRINT_CHANGED, message)
    return replace(result, matches_saved=False, first_difference=change, findings=[finding])
