# SPDX-License-Identifier: GPL-2.0-only
"""Prints the result of a study, and writes its files."""

from argparse import Namespace

from .. import ToolError
from ..analysis.result import StudyResult
from ..report import exports, tables
from ..report.json_view import make_json
from ..report.text import format_study
from ..support import files
from ..support.text import say


def publish(result: StudyResult, options: Namespace) -> int:
    """Return the exit status."""
    try:
        result = result.with_notes(exports.export(result))
        if path := getattr(options, "csv", None):
            summary = tables.make_summary(result)
            files.write_csv(path, [summary.header, *summary.rows])
        if options.json:
            files.write_json(options.json, make_json(result))
    finally:  # a full disk must not cost the numbers, nor a closed pipe the files
        print(format_study(result))
    if result.error:
        raise ToolError(result.error)
    say(f"see {result.plan.directory / 'report.html'}")
    return int(bool(result.findings))
