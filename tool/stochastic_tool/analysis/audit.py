# SPDX-License-Identifier: GPL-2.0-only
"""Which streams a program used, and whether it used them well."""

from typing import Optional

from ..native import elf, generators, outside
from ..native.generators import STOCK, has_textbook_seed
from ..native.trace import Trace, describe_escape
from ..support.process import Ending, describe_status
from ..support.text import Json, count, ranges
from . import stream_findings as findings
from .history import History

# Parts of mangled names. An optimizer may leave none of them.
COMPILED_IN = {
    "mersenne_twister_engine": "std::mt19937",
    "linear_congruential_engine": "std::default_random_engine or its like",
    "subtract_with_carry_engine": "std::ranlux",
}


def make_report(trace: Trace, history: History, generator: str, ending: Ending) -> Json:
    lives = history.lives
    gap = _explain_gap(history, ending)
    used = [life for life in lives if life.draws]
    sequences = findings.group(used, lambda life: life.sequence)
    starts = generators.locate(sequences)
    shared, reruns = findings.find_sharing(used)
    streams = [
        {
            **findings.identify(life),
            "draws": life.draws,
            "log10_period_share": findings.log10_share(
                life.offset + life.draws, starts[life.sequence].period
            ),
            "made_by": life.made_by,
            "drawn_by": life.drawn_by,
        }
        for life in used
    ]
    shares = [s["log10_period_share"] for s in streams if s["log10_period_share"] is not None]
    report = {
        "program_status": ending.status,
        "complete": not gap,
        "generators": sorted({life.generator for life in used}) or [generator],
        "seeds": sorted({life.seed for life in used or lives}),
        "runs": sorted({life.run for life in used or lives}),
        "streams_created": sum(life.is_new_object for life in lives),
        "streams_used": len({life.object for life in used}),
        "draws": sum(life.draws for life in used),
        "log10_period_share": max(shares, default=None),
        "streams": streams,
        "automatic": [
            {
                "made_by": made_by,
                "drawn_by": drawn_by,
                "user_lines": findings.list_user_lines(members),
                "assign_with": findings.list_remedies(members),
                "streams": sorted({life.number for life in members}),
                "draws": sum(life.draws for life in members),
            }
            for (made_by, drawn_by), members in findings.group(
                (life for life in used if life.is_automatic),
                lambda life: (life.made_by, life.drawn_by),
            ).items()
        ],
        "reruns": reruns,
        "findings": [
            *outside.find_outside_randomness(trace.group_events()),
            *shared,
            *findings.find_early_draws(used),
            *findings.find_late_settings(used),
            *findings.find_cycles(sequences, starts),
            *findings.find_overlaps(sequences, starts),
        ],
    }
    unplaced = sorted(
        {
            s.spec
            for s, start in starts.items()
            if start.position is None and (start.period or 0) < 2**100
        }
    )
    notes = [
        *gap,
        *_notes(report, generator, unplaced),
        *outside.list_doubts(trace.group_events()),
        *_list_compiled_in(history.programs),
    ]
    return {**report, "notes": notes, "methods": _methods(report, is_proven=not unplaced)}


def _explain_gap(history: History, ending: Ending) -> list[str]:
    """Return a note if the audit did not see the whole run. A launcher's status may not show it."""
    if ending.interrupt:
        cause = "the run was interrupted"
    elif ending.status:
        cause = f"the program {describe_status(ending.status)}"
    elif any(process.id in ending.survivors for process in history.processes):
        cause = "a simulation was still running when the command ended"
    elif any(
        not process.is_finished and process.id != ending.child for process in history.processes
    ):
        cause = "a simulation that the command started was killed or crashed"
    else:
        return []
    return [
        f"{cause}, so the audit is incomplete. The counts are exact up to then; what would "
        "have been drawn later is unknown."
    ]


def _list_compiled_in(programs: list[str]) -> list[str]:
    return [
        f"the program holds code of {name}, whose draws cannot be seen. If it is used, RngRun "
        "does not choose its numbers."
        for part, name in COMPILED_IN.items()
        if any(elf.mentions(program, part) for program in programs)
    ]


def _notes(report: Json, generator: str, unplaced: list[str]) -> list[str]:
    notes = []
    if report["reruns"]:
        notes.append(
            f"{count(len(report['reruns']), 'stream')} started again after the earlier "
            "user was gone. That is a rerun with common random numbers, not sharing; "
            "such reruns are not independent replications."
        )
    escaped = list(filter(has_textbook_seed, report["generators"]))
    if escaped and generator != STOCK:
        notes.append(describe_escape(escaped) + ".")
    if unplaced:
        notes.append(
            f"the places of the streams of {'; '.join(unplaced)} on their cycle are "
            "unknown, so only streams with the same start would be seen to overlap."
        )
    return notes


def format_share(log10: Optional[float]) -> str:
    if log10 is None:
        return "unknown"
    if log10 > -3:
        return f"{10**log10:.3g}"
    mantissa, exponent = f"{10**(log10 % 1):.1e}".split("e")
    return f"{mantissa}e{int(log10 // 1) + int(exponent)}"


def _methods(report: Json, is_proven: bool) -> str:
    """Claim only what was seen, and nothing if a finding or a gap puts it in doubt."""
    if report["findings"] or not report["complete"] or not report["draws"]:
        return ""
    names = " and ".join("MRG32k3a" if spec == STOCK else spec for spec in report["generators"])
    automatic = sum(stream["automatic"] for stream in report["streams"])
    numbering = "automatic" if automatic == len(report["streams"]) else "partly automatic"
    text = f"The random variables of ns-3 drew from {names}"
    if not all(map(has_textbook_seed, report["generators"])):
        text += f", with RngSeed {ranges(report['seeds'])} and RngRun {ranges(report['runs'])}"
    text += (
        f". They drew {count(report['draws'], 'number')} from "
        f"{count(report['streams_used'], 'stream')}, with "
        f"{numbering if automatic else 'fixed'} stream numbers."
    )
    if all(stream["log10_period_share"] is not None for stream in report["streams"]):
        share = format_share(report["log10_period_share"])
        text += f" The busiest stream used {share} of its period."
    text += (
        " No stream was shared between variables, cycled or ran into another."
        if is_proven
        else " No stream was shared between variables."
    )
    if report["reruns"]:
        text += " Streams were reused in successive simulations."
    return f"{text} {outside.NONE_SEEN}"
