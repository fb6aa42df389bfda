# SPDX-License-Identifier: GPL-2.0-only
"""Which streams a program used, and whether it used them well."""

from dataclasses import dataclass, replace
from typing import Optional

from ...native import elf, generators, outside
from ...native.generators import STOCK, has_textbook_seed
from ...native.trace import Trace, describe_escape
from ...support.finding import Finding
from ...support.process import Ending, describe_status
from ...support.text import Json, count, ranges
from . import stream_findings
from .history import History, Life

# Parts of mangled names. An optimizer may leave none of them.
COMPILED_IN = {
    "mersenne_twister_engine": "std::mt19937",
    "linear_congruential_engine": "std::default_random_engine or its like",
    "subtract_with_carry_engine": "std::ranlux",
}


@dataclass(frozen=True)
class Audit:
    """Its fields are those of the JSON, which doc/checking.md explains."""

    program_status: int
    complete: bool
    generators: list[str]
    seeds: list[int]
    runs: list[int]
    streams_created: int
    streams_used: int
    draws: int
    log10_period_share: Optional[float]
    streams: list[Json]
    automatic: list[Json]
    reruns: list[Json]
    findings: list[Finding]
    notes: list[str]
    methods: str = ""

    def to_json(self) -> Json:
        return {**vars(self), "findings": [finding.to_json() for finding in self.findings]}


def make_audit(trace: Trace, history: History, generator: str, ending: Ending) -> Audit:
    lives = history.lives
    gap = _explain_gap(history, ending)
    used = [life for life in lives if life.draws]
    sequences = stream_findings.group(used, lambda life: life.sequence)
    starts = generators.locate(sequences)
    shared, reruns = stream_findings.find_sharing(used)
    streams = [_describe_stream(life, starts[life.sequence].period) for life in used]
    shares = [s["log10_period_share"] for s in streams if s["log10_period_share"] is not None]
    specs = sorted({life.generator for life in used}) or [generator]
    unplaced = sorted(
        {
            s.spec
            for s, start in starts.items()
            if start.position is None and (start.period or 0) < 2**100
        }
    )
    audit = Audit(
        program_status=ending.status,
        complete=not gap,
        generators=specs,
        seeds=sorted({life.seed for life in used or lives}),
        runs=sorted({life.run for life in used or lives}),
        streams_created=sum(life.is_new_object for life in lives),
        streams_used=len({life.object for life in used}),
        draws=sum(life.draws for life in used),
        log10_period_share=max(shares, default=None),
        streams=streams,
        automatic=_list_automatic(used),
        reruns=reruns,
        findings=[
            *outside.list_findings(trace.group_events()),
            *shared,
            *stream_findings.find_early_draws(used),
            *stream_findings.find_late_settings(used),
            *stream_findings.find_cycles(sequences, starts),
            *stream_findings.find_overlaps(sequences, starts),
        ],
        notes=[
            *gap,
            *_notes(len(reruns), specs, generator, unplaced),
            *outside.list_doubts(trace.group_events()),
            *_list_compiled_in(history.programs),
        ],
    )
    return replace(audit, methods=_methods(audit, is_proven=not unplaced))


def _describe_stream(life: Life, period: Optional[int]) -> Json:
    return {
        **stream_findings.identify(life),
        "draws": life.draws,
        "log10_period_share": stream_findings.log10_share(life.offset + life.draws, period),
        "made_by": life.made_by,
        "drawn_by": life.drawn_by,
    }


def _list_automatic(used: list[Life]) -> list[Json]:
    by_owner = stream_findings.group(
        (life for life in used if life.is_automatic), lambda life: (life.made_by, life.drawn_by)
    )
    return [
        {
            "made_by": made_by,
            "drawn_by": drawn_by,
            "user_lines": stream_findings.list_user_lines(members),
            "assign_with": stream_findings.list_remedies(members),
            "streams": sorted({life.number for life in members}),
            "draws": sum(life.draws for life in members),
        }
        for (made_by, drawn_by), members in by_owner.items()
    ]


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


def _notes(reruns: int, specs: list[str], generator: str, unplaced: list[str]) -> list[str]:
    notes = []
    if reruns:
        notes.append(
            f"{count(reruns, 'stream')} started again after the earlier "
            "user was gone. That is a rerun with common random numbers, not sharing; "
            "such reruns are not independent replications."
        )
    escaped = list(filter(has_textbook_seed, specs))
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


def _methods(audit: Audit, is_proven: bool) -> str:
    """Claim only what was seen, and nothing if a finding or a gap puts it in doubt."""
    if audit.findings or not audit.complete or not audit.draws:
        return ""
    names = " and ".join("MRG32k3a" if spec == STOCK else spec for spec in audit.generators)
    automatic = sum(stream["automatic"] for stream in audit.streams)
    numbering = "automatic" if automatic == len(audit.streams) else "partly automatic"
    text = f"The random variables of ns-3 drew from {names}"
    if not all(map(has_textbook_seed, audit.generators)):
        text += f", with RngSeed {ranges(audit.seeds)} and RngRun {ranges(audit.runs)}"
    text += (
        f". They drew {count(audit.draws, 'number')} from "
        f"{count(audit.streams_used, 'stream')}, with "
        f"{numbering if automatic else 'fixed'} stream numbers."
    )
    if all(stream["log10_period_share"] is not None for stream in audit.streams):
        share = format_share(audit.log10_period_share)
        text += f" The busiest stream used {share} of its period."
    text += (
        " No stream was shared between variables, cycled or ran into another."
        if is_proven
        else " No stream was shared between variables."
    )
    if audit.reruns:
        text += " Streams were reused in successive simulations."
    return f"{text} {outside.NONE_SEEN}"
