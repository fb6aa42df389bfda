# SPDX-License-Identifier: GPL-2.0-only
"""The verb audit: which streams a program used, and whether it used them well."""

import os
import sys
from argparse import Namespace
from typing import Optional

from . import ToolError, findings, generators, output, process
from .generators import STOCK, has_textbook_seed
from .history import Life, read_lives
from .output import Json, count, ranges
from .trace import NOT_INTERCEPTED, describe_escape, tracing

SHOWN = 10  # rows of a list on the terminal; the JSON has them all


def main(options: Namespace) -> int:
    process.find_program(options.command[0])
    output.check_writable(options.json)
    generator = generators.parse_swap(options.generator)
    with tracing(generator, os.environ, audit=True) as trace:
        status = process.run_attached(options.command, trace.environment)
        lives = read_lives(trace, generator)
    if not lives:
        raise ToolError(f"{NOT_INTERCEPTED} (it {process.describe_status(status)})")
    report = {"command": options.command, **make_report(lives, generator, status)}
    print(format_report(report), file=sys.stderr)
    output.write_json(options.json, report)
    return 2 if status else int(bool(report["findings"]))


def make_report(lives: list[Life], generator: str, status: int) -> Json:
    used = [life for life in lives if life.draws]
    sequences = findings.group(used, lambda life: life.sequence)
    starts = generators.locate(sequences)
    shared, reruns = findings.find_sharing(used)
    streams = [{**findings.identify(life), "draws": life.draws,
                "log10_period_share": findings.log10_share(life.offset + life.draws,
                                                           starts[life.sequence].period),
                "made_by": life.made_by, "drawn_by": life.drawn_by} for life in used]
    shares = [s["log10_period_share"] for s in streams if s["log10_period_share"] is not None]
    report = {
        "program_status": status,
        "generators": sorted({life.generator for life in used}) or [generator],
        "seeds": sorted({life.seed for life in used or lives}),
        "runs": sorted({life.run for life in used or lives}),
        "streams_created": sum(life.is_new_object for life in lives),
        "streams_used": len({life.object for life in used}),
        "draws": sum(life.draws for life in used),
        "log10_period_share": max(shares, default=None),
        "streams": streams,
        "automatic": [
            {"made_by": made_by, "drawn_by": drawn_by,
             "streams": sorted({life.number for life in members}),
             "draws": sum(life.draws for life in members)}
            for (made_by, drawn_by), members in findings.group(
                (life for life in used if life.is_automatic),
                lambda life: (life.made_by, life.drawn_by)).items()],
        "reruns": reruns,
        "findings": [*shared, *findings.find_early_draws(used), *findings.find_late_settings(used),
                     *findings.find_cycles(sequences, starts),
                     *findings.find_overlaps(sequences, starts)],
    }
    unplaced = sorted({s.spec for s, start in starts.items() if start.position is None
                       and (start.period or 0) < 2**100})
    return {**report, "notes": _notes(report, generator, unplaced),
            "methods": _methods(report, is_proven=not unplaced)}


def _notes(report: Json, generator: str, unplaced: list[str]) -> list[str]:
    notes = []
    if report["program_status"]:
        notes.append(f"the program {process.describe_status(report['program_status'])}. The counts "
                     "are exact up to then; what it would have drawn later is unknown.")
    if report["reruns"]:
        notes.append(f"{count(len(report['reruns']), 'stream')} started again after the earlier "
                     "user was gone. That is a rerun with common random numbers, not sharing; "
                     "such reruns are not independent replications.")
    escaped = list(filter(has_textbook_seed, report["generators"]))
    if escaped and generator != STOCK:
        notes.append(describe_escape(escaped) + ".")
    if unplaced:
        notes.append(f"the places of the streams of {'; '.join(unplaced)} on their cycle are "
                     "unknown, so only streams with the same start would be seen to overlap.")
    return notes


def _share(log10: Optional[float]) -> str:
    if log10 is None:
        return "unknown"
    if log10 > -3:
        return f"{10**log10:.3g}"
    mantissa, exponent = f"{10**(log10 % 1):.1e}".split("e")
    return f"{mantissa}e{int(log10 // 1) + int(exponent)}"


def _methods(report: Json, is_proven: bool) -> str:
    if report["program_status"] or not report["draws"]:
        return ""
    names = " and ".join("ns-3's MRG32k3a" if spec == STOCK else spec
                         for spec in report["generators"])
    automatic = sum(stream["automatic"] for stream in report["streams"])
    numbering = "automatic" if automatic == len(report["streams"]) else "partly automatic"
    text = f"Random numbers came from {names}"
    if not all(map(has_textbook_seed, report["generators"])):
        text += f", with RngSeed {ranges(report['seeds'])} and RngRun {ranges(report['runs'])}"
    text += (f". The program drew {count(report['draws'], 'number')} from "
             f"{count(report['streams_used'], 'stream')}, with "
             f"{numbering if automatic else 'fixed'} stream numbers.")
    if all(stream["log10_period_share"] is not None for stream in report["streams"]):
        text += f" The busiest stream used {_share(report['log10_period_share'])} of its period."
    if report["findings"]:
        kinds = ", ".join(sorted({finding["kind"] for finding in report["findings"]}))
        return f"{text} [Resolve before publishing: {kinds}.]"
    text += (" No stream was shared between variables, cycled or ran into another." if is_proven
             else " No stream was shared between variables.")
    return text + (" Streams were reused in successive simulations." if report["reruns"] else "")


def _shortened(lines: list[str], total: int) -> list[str]:
    return lines + ([f"... and {total - SHOWN} more; --json lists all"] if total > SHOWN else [])


def format_report(report: Json) -> str:
    lines = ["", output.paragraph(
        f"Audit: {' and '.join(report['generators'])}, seed {ranges(report['seeds'])}, "
        f"run {ranges(report['runs'])}: {count(report['streams_created'], 'stream')} created, "
        f"{report['streams_used']} used, {count(report['draws'], 'draw')}")]
    if busiest := sorted(report["streams"], key=lambda stream: -int(stream["draws"])):
        rows = [(f"{'auto ' * s['automatic']}{s['stream']}", s["run"], s["draws"],
                 _share(s["log10_period_share"]), s["drawn_by"]) for s in busiest[:SHOWN]]
        header = ("stream", "run", "draws", "of period", "first drawn by")
        lines += ["", *_shortened([output.table(header, rows)], len(busiest))]
    if automatic := report["automatic"]:
        lines += ["", "Automatic streams, which shift when the scenario changes (AssignStreams or "
                  "SetStream pins them):"]
        lines += _shortened([output.paragraph(
            f"- {ranges(entry['streams'][:SHOWN])}{', ...' * (len(entry['streams']) > SHOWN)}: "
            f"made by {entry['made_by']}, first drawn by {entry['drawn_by']}")
            for entry in automatic[:SHOWN]], len(automatic))
    lines.append("")
    for kind in dict.fromkeys(finding["kind"] for finding in report["findings"]):
        of_kind = [finding for finding in report["findings"] if finding["kind"] == kind]
        lines += _shortened(output.remarks(of_kind[:SHOWN], []), len(of_kind))
    lines += [] if report["findings"] else ["No findings."]
    lines += output.remarks([], report["notes"])
    if report["methods"]:
        lines += ["", output.paragraph(f"For a methods section: {report['methods']}")]
    return "\n".join(lines)
