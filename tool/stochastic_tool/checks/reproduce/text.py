# SPDX-License-Identifier: GPL-2.0-only
"""The report of reproduce, for the terminal."""

from ...support.finding import format_remarks
from ...support.text import Json, count, paragraph, printable
from .analysis import Reproduction

SHOWN = 5  # outputs that differ; the JSON has them all


def _describe_output(output: Json) -> list[str]:
    if output["only_in"]:
        return [paragraph(f"Only the {output['only_in']} run wrote {output['name']}.")]
    if output["line"] is None:
        return [paragraph(f"The binary file {output['name']} differs.")]
    first, second = (
        "(it has ended)" if line is None else printable(line)
        for line in (output["first"], output["second"])
    )
    return [
        paragraph(f"Line {output['line']} of {output['name']} differs:"),
        f"  first:  {first}",
        f"  second: {second}",
    ]


def _summarize(result: Reproduction) -> str:
    work = f"{count(result.events, 'event')} and {count(result.draws, 'draw')}"
    if not result.same_simulation:
        return f"Diverges: a second run did not repeat the {work} of the first."
    agreement = f"two runs had the same {work}"
    if result.is_reproducible:
        return f"Reproducible: {agreement}. Fingerprint {result.fingerprint}" + (
            ", as saved." if result.matches_saved else "."
        )
    if result.matches_saved is False:
        return f"Diverges: {agreement}, but not those that were saved."
    return f"Diverges: {agreement}, but other output."


def format_reproduction(result: Reproduction) -> str:
    lines = [paragraph(_summarize(result))]
    if (difference := result.first_difference) and difference["handler"]:
        node = "on no node" if difference["node"] is None else f"on node {difference['node']}"
        lines.append(
            paragraph(
                f"First difference: event {difference['event']}, at "
                f"{difference['time']:.12g} s {node}, in {difference['handler']}"
            )
        )
    for output in result.outputs[:SHOWN]:
        lines += _describe_output(output)
    if len(result.outputs) > SHOWN:
        lines.append(f"... and {len(result.outputs) - SHOWN} more; --json lists all")
    return "\n".join(lines + format_remarks(result.findings, result.notes))
