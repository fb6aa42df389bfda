# SPDX-License-Identifier: GPL-2.0-only
"""The report of reproduce, for the terminal."""

from ..support.text import Json, count, paragraph, printable, remarks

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


def _summarize(report: Json) -> str:
    work = f"{count(report['events'], 'event')} and {count(report['draws'], 'draw')}"
    if not report["same_simulation"]:
        return f"Diverges: a second run did not repeat the {work} of the first."
    agreement = f"two runs had the same {work}"
    if report["verdict"] == "reproducible":
        return f"Reproducible: {agreement}. Fingerprint {report['fingerprint']}" + (
            ", as saved." if report["matches_saved"] else "."
        )
    if report["matches_saved"] is False:
        return f"Diverges: {agreement}, but not those that were saved."
    return f"Diverges: {agreement}, but other output."


def format_reproduction(report: Json) -> str:
    lines = [paragraph(_summarize(report))]
    if (difference := report["first_difference"]) and difference["handler"]:
        node = "on no node" if difference["node"] is None else f"on node {difference['node']}"
        lines.append(
            paragraph(
                f"First difference: event {difference['event']}, at "
                f"{difference['time']:.12g} s {node}, in {difference['handler']}"
            )
        )
    for output in report["outputs"][:SHOWN]:
        lines += _describe_output(output)
    if len(report["outputs"]) > SHOWN:
        lines.append(f"... and {len(report['outputs']) - SHOWN} more; --json lists all")
    return "\n".join(lines + remarks(report["findings"], report["notes"]))
