# SPDX-License-Identifier: GPL-2.0-only
"""Reads what the library saw of randomness from outside ns-3, and of seeds from the clock."""

from typing import Mapping, Optional, Sequence

from ..support.finding import Finding, FindingKind
from ..support.text import Json
from . import symbols
from .events import Event

Groups = Mapping[str, Sequence[Event]]

# By Clock, in preload/clock-watch.h.
READINGS = {1: "the clock", 2: "the clock", 3: "the process id"}
IF_USED = "If the simulation uses them, runs are unrepeatable. stochastic reproduce can tell."
# By Origin, in preload/random-watch.h: its name, and what it means. One source can make the runs
# unrepeatable, but none can make them repeat, so the harmless ones speak only of their own numbers.
ORIGINS = [
    (
        "no_seed",
        "It has no seed, so these numbers repeat, but they escape RngRun: every replication gets "
        "the same ones.",
    ),
    (
        "fixed_seed",
        "Its seed is not from the clock, so these numbers repeat, but they escape RngRun unless "
        "the program derives that seed from it.",
    ),
    (
        "unknown_seed",
        "These numbers escape RngRun. Whether they repeat depends on their seed, whose origin "
        "could not be seen; stochastic reproduce can tell.",
    ),
    ("clock", f"These numbers have a seed from the clock or the process id. {IF_USED}"),
    ("entropy", f"These numbers are new each time. {IF_USED}"),
]
UNREPEATABLE = {"clock", "entropy"}
NS3_SETTINGS = ("RngSeed", "RngRun")
# For a methods section, if there is no finding.
NONE_SEEN = (
    "No use of rand(), std::random_device or the system's entropy was seen; a generator "
    "compiled into the program, such as std::mt19937 with a fixed seed, cannot be seen by "
    "this check."
)


def _name_callers(events: Sequence[Event]) -> list[tuple[Event, str, symbols.Caller]]:
    """Return each event with what it is about, and the code that did it."""
    parsed = [(event, *symbols.parse_stack(event.text)) for event in events]
    callers = symbols.name_stacks(stack for _, _, stack in parsed)
    return [(event, subject, callers[stack]) for event, subject, stack in parsed]


def _first_for_each_setting(events: Sequence[Event]) -> list[Event]:
    firsts = {event.text.partition("\n")[0]: event for event in reversed(events)}
    return [firsts[name] for name in NS3_SETTINGS if name in firsts]


def _judge_runs(groups: Groups) -> Optional[bool]:
    """Return whether the runs repeat, by all sources together, or None if that is unknown."""
    origins = {ORIGINS[event.numbers[0]][0] for event in groups["outside"]}
    if origins & UNREPEATABLE or _first_for_each_setting(groups["clock-seed"]):
        return False
    if "unknown_seed" in origins or _first_for_each_setting(groups["clock-before-seed"]):
        return None
    return True


def list_findings(groups: Groups) -> list[Finding]:
    """Their messages hold no value, and so are the same in every run."""
    repeatable = _judge_runs(groups)
    findings: dict[str, Finding] = {}
    for event, source, caller in _name_callers(groups["outside"]):
        origin, meaning = ORIGINS[event.numbers[0]]
        message = (
            f"{caller} takes random numbers from {source}, outside ns-3. {meaning} Draw "
            "them from a RandomVariableStream."
        )
        details: Json = {
            "source": source,
            "origin": origin,
            "repeatable": repeatable,
            "made_by": [],
            "drawn_by": [caller.function],
            "user_lines": caller.list_user_lines(),
        }
        findings[message] = Finding(FindingKind.OUTSIDE_RANDOMNESS, message, details)
    for event, setting, caller in _name_callers(_first_for_each_setting(groups["clock-seed"])):
        message = (
            f"{setting} is taken from {READINGS[event.numbers[0]]}, which {caller} reads, "
            "so runs are unrepeatable. Leave RngSeed fixed, and give each replication its "
            "own --RngRun."
        )
        details = {
            "source": setting,
            "origin": "clock",
            "repeatable": repeatable,
            "made_by": [caller.function],
            "drawn_by": [],
            "user_lines": caller.list_user_lines(),
        }
        findings[message] = Finding(FindingKind.CLOCK_SEED, message, details)
    return [findings[message] for message in sorted(findings)]


def find_outside_randomness(groups: Groups) -> list[Json]:
    """Return the findings as a run's result.json keeps them."""
    return [finding.to_json() for finding in list_findings(groups)]


def list_doubts(groups: Groups) -> list[str]:
    """Return a note for each seed that was set right after a reading, but does not look like it."""
    if groups["clock-seed"]:
        return []
    return [
        f"{caller} reads the clock just before {setting} is set. If {setting} is computed "
        "from that, runs are unrepeatable; stochastic reproduce can tell."
        for _, setting, caller in _name_callers(
            _first_for_each_setting(groups["clock-before-seed"])
        )
    ]


def list_clock_readers(groups: Groups) -> list[str]:
    readings = [event for event in groups["clock"] if READINGS[event.numbers[0]] == "the clock"]
    return list(dict.fromkeys(str(caller) for _, _, caller in _name_callers(readings)))
