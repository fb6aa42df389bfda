# SPDX-License-Identifier: GPL-2.0-only
"""report.html: one file that opens offline."""

import base64
import importlib
import shlex
from pathlib import Path
from typing import Any, Sequence

from ..analysis.gathering import Study
from ..support.text import Json, format_cell, printable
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


def _list_tables(study: Study, report: Json) -> list[tuple[str, str, tables.Table]]:
    plan, level = study.plan, f"{study.plan.confidence * 100:g}%"
    column = len(tables.list_axes(study)) + 1
    found = [
        (f"Means with {level} intervals", "summary.csv", _round(tables.make_summary(study), column))
    ]
    if plan.verb == "verify":
        found.insert(0, ("The two generators", "the JSON report", tables.make_verification(report)))
    if plan.baseline:
        found.append(
            (
                f"Differences from {'='.join(plan.baseline)}, together at {level}",
                "comparisons.csv",
                _round(tables.make_comparisons(study, report), column),
            )
        )
    return [each for each in found if each[2].rows]


def format_page(study: Study, report: Json, pictures: Sequence[tuple[str, str, bytes]]) -> str:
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
    plan = study.plan
    template = environment.from_string(Path(__file__).with_name("page.html").read_text("utf-8"))
    figures = [
        (caption, stem, base64.b64encode(png).decode(), _measure_width(png) // 2)
        for caption, stem, png in pictures
    ]
    return str(
        template.render(
            report=report,
            verb=plan.verb,
            program=Path(plan.command[0]).name,
            error=study.error,
            runs=text.describe_runs(report),
            command=shlex.join(["stochastic", *plan.typed] if plan.typed else plan.command),
            varied={
                name: ", ".join(dict.fromkeys(point.parameters[name] for point in plan.points))
                for name in plan.axes
            },
            verdict=text.describe_verdict(report)
            if plan.verb == "verify" and not study.error
            else "",
            figures=figures,
            tables=_list_tables(study, report),
            most_rows=MOST_ROWS,
        )
    )


def _measure_width(png: bytes) -> int:
    return int.from_bytes(png[16:20], "big")
