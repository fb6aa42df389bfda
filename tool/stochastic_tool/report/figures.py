# SPDX-License-Identifier: GPL-2.0-only
"""Chooses the figures of a report."""

from collections import defaultdict
from dataclasses import replace
from typing import Iterator, Mapping, Optional, Sequence, Union

from ..analysis.focus import find_plotted, list_main
from ..analysis.result import Courses, Distributions, StudyResult
from ..plan.presentation import Plot
from ..support.text import list_some
from . import curve_plots, parameter_plots
from .figure import Figure, Style
from .glyphs import Speller
from .headline import choose_headline
from .layout import Layout
from .reductions import drop_copies
from .wording import Wording

MOST_SUBJECTS = 12  # unless --metric or --plot chose them
MOST_CHOSEN_SUBJECTS = 100
MOST_LINES = 16
MOST_PANELS = 24
STACKED_PANELS = 4  # in one file
STYLES = {"line": Style.LINES, "bar": Style.BARS, "box": Style.BOXES}

Subjects = Mapping[str, Sequence[str]]  # a metric with itself, or a series with its metrics


def _list_subjects(result: StudyResult, plot: Plot) -> Subjects:
    """Return those that this kind of plot can show. An empty kind stands for the automatic one."""
    names = drop_copies(result, list_main(result.plan, result.metrics))
    if plot.metric:
        names = find_plotted(result.metrics, plot.metric)
    drawn = {curve.name for curve in _list_curves(result, plot)}
    subjects = defaultdict(list)
    for name in names:
        metric = result.metrics[name]
        if metric.position and plot.kind in ("", "series", "line") and name != plot.metric:
            subjects[metric.series].append(name)
        elif metric.position and name != plot.metric or plot.kind == "series":
            continue
        elif (plot.kind or result.plan.axes) and not drawn & {name, metric.base, metric.series}:
            subjects[name].append(name)
    return subjects


def _list_curves(result: StudyResult, plot: Plot) -> Sequence[Union[Courses, Distributions]]:
    return result.curves.get(plot, ())


def explain_refusal(result: StudyResult, plot: Plot) -> Optional[str]:
    """Say why a --plot gives no figure, if it gives none."""
    varying = len(Layout(Wording(result)).names)
    if plot.kind == "heat" and varying < 2 or plot.kind == "line" and not varying:
        return f"{plot}: too few parameters vary"
    if _list_subjects(result, plot) or _list_curves(result, plot):
        return None
    if plot.metric and not find_plotted(result.metrics, plot.metric) and plot.kind != "series":
        names = dict.fromkeys(metric.base for metric in result.metrics.values())
        return f"{plot}: the report has no such metric; it has {list_some(names, 20)}"
    if plot.kind == "series":
        return (
            f"{plot}: no such values are known over time; if their times differ from run to run, "
            "give --every, and no --repeated"
        )
    return f"{plot}: that is a series; draw it with --plot series, or reduce it with --repeated"


def _limit(result: StudyResult, plot: Plot, subjects: Subjects, notes: list[str]) -> Subjects:
    most = MOST_CHOSEN_SUBJECTS if result.plan.reading.metrics or plot.metric else MOST_SUBJECTS
    if len(subjects) <= most:
        return subjects
    first = set(choose_headline(result, most))
    notes.append(
        f"{most} of {len(subjects)} metrics have a figure; `stochastic "
        "report DIR --metric NAME` draws any other."
    )
    chosen = sorted(subjects, key=lambda title: title not in first)[:most]
    return {title: subjects[title] for title in chosen}


def _plot_metric(layout: Layout, kind: str, name: str) -> Iterator[Figure]:
    if kind == "cdf":
        yield curve_plots.plot_over_runs(layout, name)
    elif kind == "heat":
        yield from parameter_plots.plot_heat(layout, name)
    else:
        yield from parameter_plots.plot_means(layout, name, STYLES.get(kind))


def _make_figures(layout: Layout, plots: Sequence[Plot], notes: list[str]) -> Iterator[Figure]:
    """A metric's first lines or bars have its plain name."""
    result = layout.result
    done: dict[tuple[str, str], None] = {}
    plain: set[str] = set()
    for plot in plots:
        for curve in _list_curves(result, plot):
            if isinstance(curve, Courses):
                yield curve_plots.plot_courses(layout, curve)
            else:
                yield curve_plots.plot_within_runs(layout, curve)
        for title, names in _limit(result, plot, _list_subjects(result, plot), notes).items():
            series = [name for name in names if name != title]
            if series and ("series", title) not in done:
                done["series", title] = None
                yield curve_plots.plot_series(layout, title, series)
                yield from curve_plots.plot_series_differences(layout, title, series)
            if title in names and (plot.kind, title) not in done:
                done[plot.kind, title] = None
                is_plain = plot.kind in ("", "line", "bar") and title not in plain
                plain.update([title] * is_plain)
                for figure in _plot_metric(layout, plot.kind, title):
                    yield replace(figure, name=title if is_plain else f"{title} {plot.kind}")
    for name in dict.fromkeys(title for kind, title in done if kind != "series"):
        yield from parameter_plots.plot_differences(layout, name)


def choose_figures(wording: Wording) -> tuple[list[Figure], list[str]]:
    """Return the figures, and notes on those that were not made."""
    result, notes = wording.result, list[str]()
    asked = result.plan.presentation.plots
    refusals = {plot: explain_refusal(result, plot) for plot in asked}
    notes += [f"{refusal}." for refusal in refusals.values() if refusal]
    plots = [plot for plot in asked if not refusals[plot]] or [Plot("")]
    chosen, crowded = [], dict[str, None]()
    for figure in _make_figures(Layout(wording), plots, notes):
        panels = figure.panels
        if len(panels) > MOST_PANELS or len(panels[0].lines) > MOST_LINES:
            crowded[figure.name] = None
            continue
        size = -(-len(panels) // -(-len(panels) // STACKED_PANELS))
        chosen += [
            replace(figure, panels=panels[start : start + size])
            for start in range(0, len(panels), size)
        ]
    if crowded:
        notes.append(
            f"no figure of {list_some(crowded)}: it would have over {MOST_LINES} lines or "
            f"{MOST_PANELS} panels; see --where, --plot heat, and --axes of `stochastic report`."
        )
    if "x" in (result.plan.presentation.log or "") and not any(
        figure.x.is_logarithmic for figure in chosen
    ):
        notes.append("--log x does not apply to categories, bars, boxes or negative numbers.")
    speller = Speller()
    chosen = list(map(speller.spell_figure, chosen))
    if speller.lacking:
        notes.append(
            f"no installed font has {list_some(speller.lacking)}, so the figures give such "
            "characters by their numbers; install one that has, such as Noto."
        )
    return chosen, notes
