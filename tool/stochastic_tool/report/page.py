# SPDX-License-Identifier: GPL-2.0-only
"""report.html: one file that opens offline."""

import base64
import importlib
import shlex
from pathlib import Path
from typing import Any, Sequence

from ..analysis.result import StudyResult
from ..support.text import format_cell, printable
from . import tables, text

MOST_ROWS = 2000


def _round(table: tables.Table, column: int) -> tables.Table:
    """Join a mean and its half-width in one cell, with the digits that the interval supports."""

    def join(mean: Any, half_width: Any) -> str:
        value, error, power = tables.round_to_interval(mean, half_width)
        both = f"{value} \xb1 {error}" if error else value
        return f"({both})e{power}" if power else both

    return tables.Table(
        [*table.header[: column + 1], *table.header[column + 2 :]],
        [
            (*row[:column], join(*row[column : column + 2]), *row[column + 2 :])
            for row in table.rows
        ],
    )


def _list_tables(result: StudyResult) -> list[tuple[str, str, tables.Table]]:
    plan, level = result.plan, f"{result.plan.intervals.confidence * 100:g}%"
    column = len(result.axes) + 1
    found = [
        (
            f"Means with {level} intervals",
            "summary.csv",
            _round(tables.make_summary(result), column),
        )
    ]
    if result.verification:
        found.insert(
            0,
            (
                "The two generators",
                "the JSON report",
                tables.make_verification(result.verification),
            ),
        )
    if plan.baseline:
        found.append(
            (
                f"Differences from {'='.join(plan.baseline)}, together at {level}",
                "comparisons.csv",
                _round(tables.make_comparisons(result), column),
            )
        )
    return [each for each in found if each[2].rows]


def format_page(result: StudyResult, pictures: Sequence[tuple[str, str, bytes]]) -> str:
    """Each picture is a caption, the stem of its files, and a PNG."""
    jinja2: Any = importlib.import_module("jinja2")  # optional for replicate and verify
    environment = jinja2.Environment(
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: printable(value) if isinstance(value, str) else value,
    )
    environment.filters["cell"] = format_cell
    plan = result.plan
    template = environment.from_string(Path(__file__).with_name("page.html").read_text("utf-8"))
    figures = [
        (caption, stem, base64.b64encode(png).decode(), _measure_width(png) // 2)
        for caption, stem, png in pictures
    ]
    return str(
        template.render(
            result=result,
            verb=plan.verb,
            program=Path(plan.command[0]).name,
            runs=text.describe_runs(result),
            command=shlex.join(["stochastic", *plan.typed] if plan.typed else plan.command),
            varied={
                name: ", ".join(dict.fromkeys(point.parameters[name] for point in plan.points))
                for name in plan.axes
            },
            verdict=text.describe_verdict(result),
            figures=figures,
            tables=_list_tables(result),
            most_rows=MOST_ROWS,
        )
    )


def _measure_width(png: bytes) -> int:
    return int.from_bytes(png[16:20], "big")
