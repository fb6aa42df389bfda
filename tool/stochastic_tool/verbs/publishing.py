# SPDX-License-Identifier: GPL-2.0-only
"""Prints the result of a study, and writes its files."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Optional, Sequence

from .. import ToolError
from ..analysis.conclusion import conclude
from ..analysis.curves import add_curves
from ..analysis.gathering import Study, gather
from ..analysis.hints import list_names
from ..analysis.result import StudyResult
from ..analysis.tally import Tally
from ..execution.locks import REPORT, in_turn
from ..plan.plan import Plan
from ..report import exports, tables
from ..report.json_view import make_json
from ..report.mistakes import find_mistake
from ..report.text import format_study
from ..support import files
from ..support.text import count, say
from .options import presentation


def publish(
    result: StudyResult,
    options: Namespace,
    folder: Optional[Path],
    others: Optional[StudyResult] = None,
) -> int:
    """Return the exit status. Without a folder, the report is only printed."""
    try:
        if folder and not (result.error and options.verb == "report"):  # leaves the earlier one
            result = replace(result, plan=replace(result.plan, directory=folder))
            with in_turn(folder, REPORT):
                result = result.with_notes(exports.export(result, others=others))
        if path := getattr(options, "csv", None):
            summary = tables.make_summary(result)
            files.write_csv(path, [summary.header, *summary.rows])
        if options.json:
            files.write_json(options.json, make_json(result))
    finally:  # a full disk must not cost the numbers, nor a closed pipe the files
        print(format_study(result))
    if result.error:
        raise ToolError(result.error)
    if folder:
        say(f"see {folder / 'report.html'}")
    return int(bool(result.findings))


def draw_result(
    plan: Plan, tallies: Sequence[Tally], options: Namespace, study: Optional[Study] = None
) -> StudyResult:
    """Conclude on the points that --where chooses. The study is that of all, if it is at hand."""
    chosen = [tally for tally in tallies if plan.presentation.chooses(tally.point.parameters)]
    notes = []
    if len(chosen) < len(tallies):
        plan, study = replace(plan, points=[tally.point for tally in chosen]), None
        notes.append(f"--where chose {len(chosen)} of {count(len(tallies), 'point')}.")
    result = add_curves(conclude(study or gather(plan, chosen)), chosen).with_notes(notes)
    if not result.error:
        typed = presentation.list_typed(options)
        result = replace(
            result, error=find_mistake(result, typed, lambda: list_names(chosen, plan.reading))
        )
    return result
