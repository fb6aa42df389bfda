# SPDX-License-Identifier: GPL-2.0-only
"""Writes the tables, figures and page of a study into its directory."""

import importlib.util
import os
import re
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Sequence

from ..analysis.result import StudyResult
from ..support.files import format_csv, replace_file
from ..support.text import list_some
from . import figures, gnuplot, latex, page, tables
from .headline import choose_headline

MOST_FIGURES = 12  # subjects, unless --metric chose them
MOST_CHOSEN_FIGURES = 100
SEAL = "# Written by stochastic; checksum "


def _seal(script: str) -> str:
    return f"{SEAL}{zlib.crc32(script.encode()):08x}\n{script}"


def _is_untouched(script: Path) -> bool:
    content = script.read_text("utf-8", "replace") if script.is_file() else ""
    return content == _seal(content.partition("\n")[2])


def _remove_figure(script: Path) -> None:
    for suffix in (*gnuplot.FORMATS, "dat", "gp"):
        script.with_suffix(f".{suffix}").unlink(missing_ok=True)


def _keep_edits(script: Path, notes: list[str]) -> None:
    if script.is_file() and not script.is_symlink() and not _is_untouched(script):
        number = 1
        while os.path.lexists(kept := script.with_suffix(f".edited-{number}.gp")):
            number += 1
        script.rename(kept)
        notes.append(f"{script.name} had been edited, and is now {kept.name}.")


def _name_files(drawn: Sequence[figures.Figure]) -> list[str]:
    stems: list[str] = []
    for figure in drawn:
        stem = re.sub(r"[^A-Za-z0-9_]+", "-", figure.name).strip("-")[:100] or "figure"
        taken = {each.lower() for each in stems}
        stems.append(
            next(
                name
                for index in range(1, len(drawn) + 1)
                if (name := stem + f"-{index}" * (index > 1)).lower() not in taken
            )
        )
    return stems


def _choose_figures(result: StudyResult, notes: list[str]) -> list[figures.Figure]:
    subjects = figures.list_subjects(result)
    most = MOST_CHOSEN_FIGURES if result.plan.reading.metrics else MOST_FIGURES
    if len(subjects) > most:
        first = set(choose_headline(result, most))
        chosen = sorted(subjects, key=lambda title: title not in first)[:most]
        notes.append(
            f"{most} of {len(subjects)} metrics have a figure; `stochastic "
            "report DIR --metric NAME` draws any other."
        )
        subjects = {title: subjects[title] for title in chosen}
    made = list(figures.make_figures(result, subjects))
    if crowded := [figure.name for figure in made if not figure.is_legible]:
        notes.append(
            f"no figure of {list_some(crowded)}: it would have over "
            f"{figures.MAX_LINES} lines or {figures.MAX_PANELS} panels; "
            "see --axes of `stochastic report`."
        )
    return [figure for figure in made if figure.is_legible]


def _export_figures(result: StudyResult, notes: list[str]) -> list[tuple[str, str, bytes]]:
    directory, chosen = result.plan.directory, _choose_figures(result, notes)
    stems = _name_files(chosen)
    scripts = [_seal(gnuplot.format_script(figure, stem)) for figure, stem in zip(chosen, stems)]
    data = list(map(gnuplot.format_data, chosen))
    with ThreadPoolExecutor(result.plan.jobs) as pool:
        drawings = list(pool.map(gnuplot.draw, stems, scripts, data))
    for stem, script, rows, (pictures, _) in zip(stems, scripts, data, drawings):
        _keep_edits(directory / f"{stem}.gp", notes)
        _remove_figure(directory / f"{stem}.gp")
        for suffix, content in {"gp": script.encode(), "dat": rows.encode(), **pictures}.items():
            replace_file(directory / f"{stem}.{suffix}", [content])
    for error in {error for _, error in drawings if error}:
        notes.append(f"figures have only their script and data: {error}.")
    return [
        (figure.caption, stem, pictures["png"])
        for figure, stem, (pictures, _) in zip(chosen, stems, drawings)
        if pictures
    ]


def remove_figures(directory: Path) -> None:
    """They would show the runs of an earlier call. Those that the user has edited stay."""
    for script in directory.glob("*.gp"):
        if _is_untouched(script):
            _remove_figure(script)


def export(result: StudyResult) -> list[str]:
    """Return notes on what could not be made."""
    notes: list[str] = []
    directory = result.plan.directory
    summary, comparisons = tables.make_summary(result), tables.make_comparisons(result)
    replace_file(directory / "summary.csv", format_csv([summary.header, *summary.rows]))
    replace_file(directory / "runs.csv", format_csv(tables.list_runs(result)))
    if result.plan.baseline:
        rows = [comparisons.header, *comparisons.rows]
        replace_file(directory / "comparisons.csv", format_csv(rows))
    elif result.plan.axes:
        (directory / "comparisons.csv").unlink(missing_ok=True)
    names = choose_headline(result, MOST_CHOSEN_FIGURES)
    replace_file(directory / "summary.tex", [latex.format_latex(result, names).encode()])
    pictures = _export_figures(result, notes)
    if importlib.util.find_spec("jinja2"):
        html = page.format_page(result.with_notes(notes), pictures)
        replace_file(directory / "report.html", [html.encode()])
    else:
        notes.append("report.html needs Jinja2; install python3-jinja2.")
    return notes
