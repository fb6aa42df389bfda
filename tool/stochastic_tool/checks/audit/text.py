# SPDX-License-Identifier: GPL-2.0-only
"""An audit, for the terminal."""

from ...support.finding import format_remarks
from ...support.text import Json, count, paragraph, ranges, table
from .analysis import Audit, format_share

SHOWN = 10  # rows of a list on the terminal; the JSON has them all


def _shortened(lines: list[str], total: int) -> list[str]:
    return lines + ([f"... and {total - SHOWN} more; --json lists all"] if total > SHOWN else [])


def _describe_automatic(entry: Json) -> str:
    text = (
        f"- {ranges(entry['streams'][:SHOWN])}{', ...' * (len(entry['streams']) > SHOWN)}: "
        f"made by {entry['made_by']}, first drawn by {entry['drawn_by']}"
    )
    if lines := [line for line in entry["user_lines"] if line not in text]:
        text += f", for {' and '.join(lines[:2])}{' and others' * (len(lines) > 2)}"
    if entry["assign_with"]:
        text += f"; call {' and '.join(entry['assign_with'])}"
    return paragraph(text)


def format_audit(audit: Audit) -> str:
    settings = f", seed {ranges(audit.seeds)}, run {ranges(audit.runs)}" if audit.seeds else ""
    lines = [
        "",
        paragraph(
            f"{'Audit' if audit.complete else 'Incomplete audit'}: "
            f"{' and '.join(audit.generators)}{settings}: "
            f"{count(audit.streams_created, 'stream')} created, {audit.streams_used} used, "
            f"{count(audit.draws, 'draw')}"
        ),
    ]
    if busiest := sorted(audit.streams, key=lambda stream: -int(stream["draws"])):
        rows = [
            (
                f"{'auto ' * s['automatic']}{s['stream']}",
                s["run"],
                s["draws"],
                format_share(s["log10_period_share"]),
                s["drawn_by"],
            )
            for s in busiest[:SHOWN]
        ]
        header = ("stream", "run", "draws", "of period", "first drawn by")
        lines += ["", *_shortened([table(header, rows)], len(busiest))]
    if automatic := audit.automatic:
        lines += [
            "",
            "Automatic streams, which shift when the scenario changes (AssignStreams or "
            "SetStream pins them):",
        ]
        lines += _shortened(list(map(_describe_automatic, automatic[:SHOWN])), len(automatic))
    lines.append("")
    for kind in dict.fromkeys(finding.kind for finding in audit.findings):
        of_kind = [finding for finding in audit.findings if finding.kind == kind]
        lines += _shortened(format_remarks(of_kind[:SHOWN], []), len(of_kind))
    if audit.complete and not audit.findings:
        lines.append("No findings.")
    lines += format_remarks([], audit.notes)
    if audit.methods:
        lines += ["", paragraph(f"For a methods section: {audit.methods}")]
    return "\n".join(lines)
