# SPDX-License-Identifier: GPL-2.0-only
"""Writes the tables, figures and page of a study into its directory."""

import importlib.util
import os
import re
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Sequence

from ..analysis.gathering import Study
from ..support.files import format_csv, replace_file
from ..support.text import Json, list_some
from . import figures, gnuplot, latex, page, tables, text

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


def _choose_figures(study: Study, report: Json) -> list[figures.Figure]:
    subjects = figures.list_subjects(study)
    most = MOST_CHOSEN_FIGURES if study.plan.reading.metrics else MOST_FIGURES
    if len(subjects) > most:
        first = set(text.choose_headline(study, most))
        chosen = sorted(subjects, key=lambda title: title not in first)[:most]
        report["notes"].append(
            f"{most} of {len(subjects)} metrics have a figure; `stochastic "
            "report DIR --metric NAME` draws any other."
        )
        subjects = {title: subjects[title] for title in chosen}
    made = list(figures.make_figures(study, report, subjects))
    if crowded := [figure.name for figure in made if not figure.is_legible]:
        report["notes"].append(
            f"no figure of {list_some(crowded)}: it would have over "
            f"{figures.MAX_LINES} lines or {figures.MAX_PANELS} panels; "
            "see --axes of `stochastic report`."
        )
    return [figure for figure in made if figure.is_legible]


def _export_figures(study: Study, report: Json) -> list[tuple[str, str, bytes]]:
    directory, chosen = study.plan.directory, _choose_figures(study, report)
    stems = _name_files(chosen)
    scripts = [_seal(gnuplot.format_script(figure, stem)) for figure, stem in zip(chosen, stems)]
    data = list(map(gnuplot.format_data, chosen))
    with ThreadPoolExecutor(study.plan.jobs) as pool:
        results = list(pool.map(gnuplot.draw, stems, scripts, data))
    for stem, script, rows, (pictures, _) in zip(stems, scripts, data, results):
        _keep_edits(directory / f"{stem}.gp", report["notes"])
        _remove_figure(directory / f"{stem}.gp")
        for suffix, content in {"gp": script.encode(), "dat": rows.encode(), **pictures}.items():
            replace_file(directory / f"{stem}.{suffix}", [content])
    for error in {error for _, error in results if error}:
        report["notes"].append(f"figures have only their script and data: {error}.")
    return [
        (figure.caption, stem, pictures["png"])
        for figure, stem, (pictures, _) in zip(chosen, stems, results)
        if pictures
    ]


def remove_figures(directory: Path) -> None:
    """They would show the runs of an earlier call. Those that the user has edited stay."""
    for script in directory.glob("*.gp"):
        if _is_untouched(script):
            _remove_figure(script)


def export(study: Study, report: Json) -> None:
    """Adds to the report's notes what could not be made."""
    directory = study.plan.directory
    summary, comparisons = tables.make_summary(study), tables.make_comparisons(study, report)
    replace_file(directory / "summary.csv", format_csv([summary.header, *summary.rows]))
    replace_file(directory / "runs.csv", format_csv(tables.list_runs(study)))
    if study.plan.baseline:
        rows = [comparisons.header, *comparisons.rows]
        replace_file(directory / "comparisons.csv", format_csv(rows))
    elif study.plan.axes:
        (directory / "comparisons.csv").unlink(missing_ok=True)
    names = text.choose_headline(study, MOST_CHOSEN_FIGURES)
    replace_file(directory / "summary.tex", [latex.format_latex(study, names).encode()])
    pictures = _export_figures(study, report)
    if importlib.util.find_spec("jinja2"):
        html = page.format_page(study, report, pictures)
        replace_file(directory / "report.html", [html.encode()])
    else:
        report["notes"].append("report.html needs Jinja2; install python3-jinja2.")
