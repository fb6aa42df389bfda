# SPDX-License-Identifier: GPL-2.0-only
"""Writes a figure as a gnuplot script with its data, and has gnuplot draw it."""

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
PNG_DPI = 300
# Okabe and Ito's colours, in an order that keeps neighbours apart in grey. Dashes and marks do too.
LINE_COLOURS = ("#000000", "#D55E00", "#56B4E9", "#0072B2", "#E69F00", "#009E73", "#CC79A7")
MARKS = (7, 4, 9, 12, 11, 6, 5, 8)
# From dark to light, after the viridis scale.
BAR_COLOURS = ("#3B2A6B", "#35608D", "#26828E", "#1FA187", "#4AC16D", "#A0DA39", "#FDE725")


def quote(text: str) -> str:
    """Within single quotes gnuplot expands nothing. A line break needs double ones."""
    return '."\\n".'.join("'" + printable(line).replace("'", "''") + "'" for line in text.split("\n"))


def _wrap(text: str, width: int) -> str:
    return "\n".join(textwrap.fill(line, width, break_on_hyphens=False) for line in text.split("\n"))


def format_data(figure: Figure) -> str:
    blocks = []
    for panel, lines in figure.panels.items():
        for line, marks in lines.items():
            title = printable("; ".join(filter(None, (figure.name, panel, line))))
            blocks.append(f"# {title}\n# x mean half_width\n" + "".join(
                f"{x!r} {y!r} {'NaN' if half_width is None else repr(half_width)}\n"
                for x, y, half_width in sorted(marks, key=lambda mark: mark.x)))
    return "\n\n".join(blocks)


def _plot_line(figure: Figure, index: int, number: int, title: str) -> Iterator[str]:
    """The line is the number-th of the figure, and the index-th set in the data."""
    count = len(figure.list_lines())
    source, key = f"data index {index} using", f"title {quote(title)}" if title else "notitle"
    colour = f"linecolor rgb '{LINE_COLOURS[number % len(LINE_COLOURS)]}'"
    pen = f"{colour} linewidth 1.2 dashtype {number % 5 + 1}"
    mark = f"pointtype {MARKS[number % len(MARKS)]} pointsize 0.5"
    width = 0.8 / count
    x = "1" if figure.style in (Style.LINES, Style.BANDS) else f"($1{(number - (count - 1) / 2) * width:+g})"
    if figure.style == Style.BANDS:
        yield (f"{source} 1:(k*($2-h(3))):(k*($2+h(3))) with filledcurves {colour} "
               "fillstyle transparent solid 0.2 noborder notitle")
        yield f"{source} 1:(k*$2) with lines {pen} {key}"
        return
    if figure.style == Style.BARS:
        fill = BAR_COLOURS[3 if count == 1 else 1 + round(number * (len(BAR_COLOURS) - 2) / (count - 1))]
        yield (f"{source} {x}:(k*$2):({0.9 * width:g}) with boxes fillcolor rgb '{fill}' "
               f"fillstyle solid border linecolor black {key}")
        colour = "linecolor black"
    else:
        yield f"{source} {x}:(k*$2) with {'linespoints' if figure.style == Style.LINES else 'points'} {pen} {mark} {key}"
    yield f"{source} {x}:(k*$2):(k*h(3)) with yerrorbars {colour} pointtype -1 notitle"


def _set_ranges(figure: Figure) -> Iterator[str]:
    """All panels share their ranges, so that they can be compared."""
    marks = figure.list_marks()
    left, right = min(mark.x for mark in marks), max(mark.x for mark in marks)
    if figure.is_logarithmic:
        factor = (right / left)**0.05
        yield f"set logscale x; unset mxtics; set xrange [{left / factor!r}:{right * factor!r}]"
    else:
        margin = {Style.LINES: 0.05 * (right - left), Style.BANDS: 0}.get(figure.style, 0.6)
        margin = margin if right > left else max(1, abs(left) / 10)
        yield f"set xrange [{left - margin!r}:{right + margin!r}]"
    ends = [figure.y_factor * (mark.y + sign * (mark.half_width or 0)) for mark in marks for sign in (-1, 1)]
    has_zero = figure.has_zero_line or figure.style == Style.BARS or 0 <= min(ends) < 0.3 * max(ends)
    low, high = min(ends + [0] * has_zero), max(ends + [0] * has_zero)
    margin = 0.06 * (high - low) if high - low > 1e-9 * abs(high) else 0.1 * abs(high) or 1
    is_grounded = low == 0 and not figure.has_zero_line
    yield f"set yrange [{low - margin * (not is_grounded):.12g}:{high + margin:.12g}]"


def _set_tics(figure: Figure) -> Iterator[str]:
    # gnuplot takes a tic's label for a format.
    tics = ", ".join(f"{quote(label.replace('%', '%%'))} {x!r}" for x, label in figure.tics.items())
    is_crowded = len(figure.tics) * (max(map(len, figure.tics.values()), default=0) + 1) > 42
    yield f"set xtics nomirror out{' rotate by 35 right' * is_crowded}" + f" ({tics})" * bool(tics)
    yield "set ytics nomirror out; set tics scale 0.5; set format y '%g'"


def format_script(figure: Figure, stem: str) -> str:
    """The stem has only letters, digits and dashes."""
    lines = figure.list_lines()
    columns = min(len(figure.panels), 3 if len(figure.panels) not in (2, 4) else 2)
    rows = math.ceil(len(figure.panels) / columns)
    key_columns = max(1, min(len(lines), 52 // (max(map(len, lines)) + 7)))
    key_height = 0.14 * math.ceil(len(lines) / key_columns) * any(lines)
    width, height = columns * PANEL_SIZE[0], rows * (PANEL_SIZE[1] + key_height)
    y_title, body, index = _wrap(figure.y_title, 38), [], 0
    for panel, own in figure.panels.items():
        plots: list[str] = []
        for title in own:
            plots += _plot_line(figure, index, lines.index(title), title)
            index += 1
        body += [f"set title {quote(_wrap(panel, 50))}"] * bool(panel)
        body += ["plot " + ", \\\n         ".join(plots)]
    return "\n".join([
        f"# Run `gnuplot {stem}.gp` in this folder to draw it again.",
        "set encoding utf8",
        f"data = '{stem}.dat'",
        f"k = {figure.y_factor!r}  # from the unit of the data to that of the axis",
        "h(n) = valid(n) ? column(n) : 0  # a value that never varied has no interval",
        f"set xlabel {quote(_wrap(figure.x_title, 55))}",
        f"set ylabel {quote(y_title)} offset {0.5 - y_title.count(chr(10))}",
        "set pointintervalbox 0",
        *_set_ranges(figure), *_set_tics(figure),
        "set border 3; set grid ytics linecolor rgb '#DDDDDD' linetype 1 linewidth 0.5",
        f"set key above Left reverse samplen 2.5 maxcols {key_columns}" if any(lines) else "unset key",
        *["set xzeroaxis linecolor rgb '#666666' linetype 1"] * figure.has_zero_line,
        'do for [suffix in "pdf svg png"] {',
        f"    if (suffix eq 'pdf') {{ set terminal pdfcairo noenhanced font 'sans,9' "
        f"fontscale 0.6 dashlength 1.5 size {width:g}in,{height:g}in }}",
        f"    if (suffix eq 'svg') {{ set terminal svg noenhanced font 'sans-serif,12' "
        f"background 'white' size {width * 130:.0f},{height * 130:.0f} }}",
        f"    if (suffix eq 'png') {{ set terminal pngcairo noenhanced font 'sans,9' fontscale 2.5 "
        f"linewidth 3 pointscale 3.5 dashlength 1.5 size {width * PNG_DPI:.0f},{height * PNG_DPI:.0f} }}",
        f"    set output '{stem}.'.suffix",
        f"    set multiplot layout {rows},{columns}",
        *(f"    {line}" for line in body),
        "    unset multiplot",
        "    unset output",
        "}", ""])


def draw(stem: str, script: str, data: str) -> tuple[dict[str, bytes], Optional[str]]:
    """Return the picture in each format, or else why there is none.

    gnuplot works in an empty folder and without start-up files, so it runs only our script.
    """
    with tempfile.TemporaryDirectory(prefix="stochastic-") as folder:
        Path(folder, f"{stem}.gp").write_text(script, "utf-8")
        Path(folder, f"{stem}.dat").write_text(data, "utf-8")
        try:
            done = subprocess.run(["gnuplot", "-d", f"{stem}.gp"], cwd=folder, capture_output=True,
                                  stdin=subprocess.DEVNULL, text=True, errors="replace")
        except FileNotFoundError:
            return {}, "gnuplot is missing; install gnuplot-nox"
        if done.returncode:
            return {}, "gnuplot failed: " + done.stderr.strip().rpartition("\n")[2]
        return {suffix: Path(folder, f"{stem}.{suffix}").read_bytes() for suffix in FORMATS}, None
