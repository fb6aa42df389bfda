# SPDX-License-Identifier: GPL-2.0-only
"""Writes a figure as a gnuplot script with its data, and has gnuplot draw it."""

import itertools
import math
import subprocess
import tempfile
import textwrap
from pathlib import Path
from typing import Iterator, Optional

from ..support.text import printable
from .figures import Figure, Style

FORMATS = ("pdf", "svg", "png")
PANEL_SIZE = (3.5, 2.5)  # inches: one column of a paper
PNG_DPI, SVG_DPI = 300, 130
# Okabe and Ito's colours, in an order that keeps neighbours apart in grey. Dashes and marks do too.
LINE_COLOURS = ("#000000", "#D55E00", "#56B4E9", "#0072B2", "#E69F00", "#009E73", "#CC79A7")
MARKS = (7, 4, 9, 12, 11, 6, 5, 8)
# From dark to light, after the viridis scale.
BAR_COLOURS = ("#35608D", "#26828E", "#1FA187", "#4AC16D", "#A0DA39", "#FDE725")


def quote(text: str) -> str:
    """Within single quotes gnuplot expands nothing. A line break needs double ones."""
    lines = (printable(line).replace("'", "''") for line in text.split("\n"))
    return '."\\n".'.join(f"'{line}'" for line in lines)


def _wrap(text: str, width: int) -> str:
    lines = text.split("\n")
    return "\n".join(textwrap.fill(line, width, break_on_hyphens=False) for line in lines)


def format_data(figure: Figure) -> str:
    blocks = []
    for panel, lines in figure.panels.items():
        for line, marks in lines.items():
            title = printable("; ".join(filter(None, (figure.name, panel, line))))
            blocks.append(
                f"# {title}\n# x mean half_width\n"
                + "".join(
                    f"{x!r} {y!r} {'NaN' if half_width is None else repr(half_width)}\n"
                    for x, y, half_width in sorted(marks, key=lambda mark: mark.x)
                )
            )
    return "\n\n".join(blocks)


def _plot_line(figure: Figure, index: int, number: int, title: str) -> Iterator[str]:
    """The line is the number-th of the figure, and the index-th set in the data."""
    count = len(figure.list_lines())
    source, key = f"data index {index} using", f"title {quote(title)}" if title else "notitle"
    colour = f"linecolor rgb '{LINE_COLOURS[number % len(LINE_COLOURS)]}'"
    pen = f"{colour} linewidth 1.2 dashtype {number % 5 + 1}"
    mark = f"pointtype {MARKS[number % len(MARKS)]} pointsize 0.5"
    width, x = 0.8 / count, "1"
    if figure.style in (Style.BARS, Style.DOTS):  # side by side
        x = f"($1{(number - (count - 1) / 2) * width:+g})"
    if figure.style == Style.BANDS:
        yield (
            f"{source} 1:(k*($2-h(3))):(k*($2+h(3))) with filledcurves {colour} "
            "fillstyle transparent solid 0.2 noborder notitle"
        )
        yield f"{source} 1:(k*$2) with lines {pen} {key}"
        return
    interval = f"{source} {x}:(k*$2):(k*h(3)) notitle with yerrorbars pointtype -1"
    if figure.style == Style.BARS:
        share = number / (count - 1) if count > 1 else 0.5
        fill = BAR_COLOURS[round(share * (len(BAR_COLOURS) - 1))]
        yield (
            f"{source} {x}:(k*$2):({0.9 * width:g}) with boxes fillcolor rgb '{fill}' "
            f"fillstyle solid border linecolor black {key}"
        )
        yield f"{interval} linecolor black"
    else:
        style = "linespoints" if figure.style == Style.LINES else "points"
        yield f"{interval} {colour}"
        yield f"{source} {x}:(k*$2) with {style} {pen} {mark} {key}"


def _set_x_range(figure: Figure) -> str:
    places = [mark.x for mark in figure.list_marks()]
    left, right = min(places), max(places)
    if figure.is_logarithmic:
        factor = (right / left) ** 0.05
        return f"set logscale x; unset mxtics; set xrange [{left / factor!r}:{right * factor!r}]"
    margin = {Style.LINES: 0.05 * (right - left), Style.BANDS: 0}.get(figure.style, 0.6)
    if right == left:
        margin = max(1, abs(left) / 10)
    return f"set xrange [{left - margin!r}:{right + margin!r}]"


def _set_y_range(figure: Figure) -> str:
    """All panels share it, so that they can be compared."""
    ends = [
        figure.y_factor * (mark.y + sign * (mark.half_width or 0))
        for mark in figure.list_marks()
        for sign in (-1, 1)
    ]
    if figure.has_zero_line or figure.style == Style.BARS or 0 <= min(ends) < 0.3 * max(ends):
        ends.append(0)
    low, high = min(ends), max(ends)
    margin = 0.06 * (high - low) if high - low > 1e-9 * abs(high) else 0.1 * abs(high) or 1
    if low != 0 or figure.has_zero_line:
        low -= margin
    return f"set yrange [{low:.12g}:{high + margin:.12g}]"


def _set_tics(figure: Figure) -> Iterator[str]:
    # gnuplot takes a tic's label for a format.
    tics = ", ".join(f"{quote(label.replace('%', '%%'))} {x!r}" for x, label in figure.tics.items())
    is_crowded = len(figure.tics) * (max(map(len, figure.tics.values()), default=0) + 1) > 42
    turn = " rotate by 35 right" if is_crowded else ""
    yield f"set xtics nomirror out{turn}" + (f" ({tics})" if tics else "")
    yield "set ytics nomirror out; set tics scale 0.5; set format y '%g'"


def _plot_panels(figure: Figure) -> Iterator[str]:
    lines, indexes = figure.list_lines(), itertools.count()
    for panel, titles in figure.panels.items():
        if panel:
            yield f"set title {quote(_wrap(panel, 50))}"
        plots = [
            plot
            for title in titles
            for plot in _plot_line(figure, next(indexes), lines.index(title), title)
        ]
        yield "plot " + ", \\\n         ".join(plots)


def _set_terminals(width: float, height: float) -> Iterator[str]:
    """The size is in inches. Each terminal has its own idea of how large a font or a line is."""
    terminals = {
        "pdf": f"pdfcairo font 'sans,9' fontscale 0.6 dashlength 0.8 size {width:g}in,{height:g}in",
        "svg": f"svg font 'sans-serif,12' background 'white' size {width * SVG_DPI:.0f},"
        f"{height * SVG_DPI:.0f} dashlength 0.6",
        "png": "pngcairo font 'sans,9' fontscale 2.5 linewidth 3 pointscale 3.5 dashlength 0.6 "
        f"size {width * PNG_DPI:.0f},{height * PNG_DPI:.0f}",
    }
    for suffix, terminal in terminals.items():
        yield f"if (suffix eq '{suffix}') {{ set terminal {terminal} noenhanced }}"


def format_script(figure: Figure, stem: str) -> str:
    """The stem has only letters, digits and dashes."""
    lines = figure.list_lines()
    columns = 2 if len(figure.panels) == 4 else min(len(figure.panels), 3)
    rows = math.ceil(len(figure.panels) / columns)
    key_columns = max(1, min(len(lines), 52 // (max(map(len, lines)) + 7)))
    key_height = 0.14 * math.ceil(len(lines) / key_columns) if any(lines) else 0
    y_title = _wrap(figure.y_title, 38)
    drawing = [
        *_set_terminals(columns * PANEL_SIZE[0], rows * (PANEL_SIZE[1] + key_height)),
        f"set output '{stem}.'.suffix",
        f"set multiplot layout {rows},{columns}",
        *_plot_panels(figure),
        "unset multiplot",
        "unset output",
    ]
    return "\n".join(
        [
            f"# Run `gnuplot {stem}.gp` in this folder to draw it again.",
            "set encoding utf8",
            f"data = '{stem}.dat'",
            f"k = {figure.y_factor!r}  # from the unit of the data to that of the axis",
            "h(n) = valid(n) ? column(n) : 0  # a value that never varied has no interval",
            f"set xlabel {quote(_wrap(figure.x_title, 55))}",
            f"set ylabel {quote(y_title)} offset {1 - len(y_title.splitlines())}",
            _set_x_range(figure),
            _set_y_range(figure),
            *_set_tics(figure),
            "set border 3; set grid ytics linecolor rgb '#DDDDDD' linetype 1 linewidth 0.5",
            f"set key above Left reverse samplen 3 maxcols {key_columns}",
            "set pointintervalbox 0.01  # error bars blank out this much; gnuplot 5 takes 0 for 1",
            "set xzeroaxis linetype 1 linecolor black"
            if figure.has_zero_line
            else "unset xzeroaxis",
            f"do for [suffix in '{' '.join(FORMATS)}'] {{",
            *(f"    {line}" for line in drawing),
            "}",
            "",
        ]
    )


def draw(stem: str, script: str, data: str) -> tuple[dict[str, bytes], Optional[str]]:
    """Return the picture in each format, or else why there is none.

    gnuplot works in an empty folder and without start-up files, so it runs only our script.
    """
    with tempfile.TemporaryDirectory(prefix="stochastic-") as folder:
        Path(folder, f"{stem}.gp").write_text(script, "utf-8")
        Path(folder, f"{stem}.dat").write_text(data, "utf-8")
        try:
            done = subprocess.run(
                ["gnuplot", "-d", f"{stem}.gp"],
                cwd=folder,
                capture_output=True,
                stdin=subprocess.DEVNULL,
                text=True,
                errors="replace",
            )
        except FileNotFoundError:
            return {}, "gnuplot is missing; install gnuplot-nox"
        if done.returncode:
            return {}, "gnuplot failed: " + done.stderr.strip().rpartition("\n")[2]
        return {suffix: Path(folder, f"{stem}.{suffix}").read_bytes() for suffix in FORMATS}, None
