# SPDX-License-Identifier: GPL-2.0-only
"""Writes the tables, figures and page of a study."""

import importlib.util
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Optional

from ..analysis.result import StudyResult
from ..support.files import format_csv
from . import figure_data, figures, gnuplot, latex, page, tables
from .folder import ReportFolder
from .wording import Wording


def _export_tables(wording: Wording, raw: StudyResult, folder: ReportFolder) -> None:
    result = wording.result
    summary = tables.make_summary(result)
    folder.write("summary.csv", format_csv([summary.header, *summary.rows]))
    folder.write("runs.csv", format_csv(tables.list_runs(raw)))
    folder.write("values.csv", format_csv(tables.list_values(raw)))
    folder.write("summary.tex", [latex.format_summary(wording).encode()])
    if result.plan.baseline:
        comparisons = tables.make_comparisons(result)
        folder.write("comparisons.csv", format_csv([comparisons.header, *comparisons.rows]))
        folder.write("comparisons.tex", [latex.format_comparisons(wording).encode()])


def _export_figures(wording: Wording, folder: ReportFolder) -> list[page.Picture]:
    chosen, notes = figures.choose_figures(wording)
    folder.notes += notes
    stems = [folder.name_figure(figure.name) for figure in chosen]
    scripts = list(map(gnuplot.format_script, chosen, stems))
    data = list(map(figure_data.format_data, chosen))
    with ThreadPoolExecutor(wording.result.plan.jobs) as pool:
        drawings = list(pool.map(gnuplot.draw, stems, scripts, data))
    for stem, script, rows, (pictures, _) in zip(stems, scripts, data, drawings):
        for suffix, content in {"gp": script.encode(), "dat": rows.encode(), **pictures}.items():
            folder.write(f"{stem}.{suffix}", [content])
    for error in {error for _, error in drawings if error}:
        folder.notes.append(f"figures have only their script and data: {error}.")
    return [
        page.Picture(figure.caption, stem, pictures["png"], figure.is_difference)
        for figure, stem, (pictures, _) in zip(chosen, stems, drawings)
        if pictures
    ]


def export(
    result: StudyResult, directory: Optional[Path] = None, others: Optional[StudyResult] = None
) -> list[str]:
    """Replace the report in the directory, or in the study's own. Return notes.

    The metrics of the other result join those files that list the runs.
    """
    wording, folder = Wording(result), ReportFolder(directory or result.plan.directory)
    try:
        _export_tables(wording, result.with_values_of(others) if others else result, folder)
        pictures = _export_figures(wording, folder)
        if importlib.util.find_spec("jinja2"):
            html = page.format_page(wording, pictures, folder.notes)
            folder.write("report.html", [html.encode()])
        else:
            folder.notes.append("report.html needs Jinja2; install python3-jinja2.")
        folder.remove_earlier()
    finally:
        folder.save_index()
    return folder.notes
