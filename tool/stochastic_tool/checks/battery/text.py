# SPDX-License-Identifier: GPL-2.0-only
"""The result of a battery on one form of a generator, for the terminal."""

from ...support.text import Json, count, table


def format_result(heading: str, result: Json) -> str:
    rows = [
        (
            s["test"],
            s["name"],
            s["p_value"],
            s["repeat_p_value"],
            "FAILED" if s["confirmed"] else "cleared",
        )
        for s in result["suspects"]
    ]
    lines = [f"{heading}: {count(result['statistics'], 'statistic')}, {len(rows)} suspect"]
    rows += [(s["test"], s["name"], None, None, "no p-value") for s in result["without_p_value"]]
    if rows:
        lines.append(table(("test", "name", "p-value", "repeated", "result"), rows))
    return "\n".join(lines)
