# SPDX-License-Identifier: GPL-2.0-only
"""The options for figures, tables and other files that show a result."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ... import ToolError
from ...plan.plan import Plan
from ...support import files
from . import presentation


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", type=Path, metavar="FILE", help="writes the full report")


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--csv", type=Path, metavar="FILE", help="writes the table")
    presentation.add_options(parser)


def add_report_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--axes", metavar="X,LINES", help="the parameters for x and for the lines, then panels"
    )
    add_json(parser)
    presentation.add_options(parser)


def check_outputs(options: Namespace, directory: Path) -> None:
    """A file in the study's directory is fine, though that may not exist yet."""
    files.check_writable(
        *(
            path
            for path in (options.json, getattr(options, "csv", None))
            if path and path.absolute().parent != directory.absolute()
        )
    )


def order_axes(plan: Plan, options: Namespace) -> list[str]:
    first = options.axes.split(",") if options.axes else []
    if not set(first) <= set(plan.axes) or len(set(first)) < len(first):
        raise ToolError(f"--axes={options.axes}: name each at most once, of {', '.join(plan.axes)}")
    return list(dict.fromkeys([*first, *plan.axes]))
