# SPDX-License-Identifier: GPL-2.0-only
"""Writes the gnuplot script of a figure, and has gnuplot draw it."""

import subprocess
import tempfile
from pathlib import Path
from typing import Iterator, Optional

from ..support.text import printable
from . import axes
from .figure import LACKS, WIDTH, Axis, Figure, Line, Panel, Style
from .rounding import format_number
from .sheet import COLOUR_BAR, EDGE, KEY_SAMPLE, LINE, Sheet, count_lines

FORMATS = ("pdf", "svg", "png")
PNG_DPI, SVG_DPI = 300, 96
LETTER = 5.4  # points
# From dark to light, after the viridis scale.
HEAT_COLOURS = ("#440154", "#3B528B", "#21918C", "#5EC962", "#FDE725")
FRAME = ("left", "right", "bottom", "top", "least", "most", "gap", "lack1", "lack2", "lack3")


def quote(text: str) -> str:
    """Within single quotes gnuplot expands nothing. A line break needs double ones.

    So does an apostrophe: gnuplot misreads a doubled one at either end of a text.
    """
    pieces, plain = [], ""
    for mark in "\n".join(map(printable, text.split("\n"))):
        if mark in "'\n":
            pieces += [f"'{plain}'"] * bool(plain) + [f'"\\{ord(mark):03o}"']
            plain = ""
        else:
            plain += mark
    return ".".join(pieces + [f"'{plain}'"] * bool(plain or not pieces))


def _plot_line(style: Style, line: Line, title: str) -> Iterator[str]:
    source, key = f"data index '{line.key}' using", f"title {quote(title)}" if title else "notitle"
    colour = f"linecolor rgb '#{line.look.colour:06X}'"
    pen = f"{colour} linewidth 1.6 dashtype {line.look.dash}"
    mark = f"pointtype {line.look.mark} pointsize size"
    own, fill = "", "fillstyle transparent solid 0.3 border"
    if any(each.look for each in line.marks):
        own, colour = ":8", "linecolor rgb variable"
    dots = f"{source} 6:(k*$2) with points {colour} {mark} {key}"
    if own:
        dots = f"{source} 6:(k*$2):9:8 with points pointtype variable pointsize size {colour} {key}"
    ends = "6:(valid(4) ? k*$2 : NaN):(k*$4):(k*$5)"  # what never varied has no interval
    interval = f"{source} {ends}{own} notitle with yerrorbars pointtype -1 {colour}"
    sample = f"NaN with linespoints {pen} {mark} {key}"
    if style == Style.LINES:
        yield interval
        yield f"{source} 6:(k*$2) with linespoints {pen} {mark} {key}"
    elif style == Style.DOTS:
        yield from (interval, dots)
    elif style == Style.BARS:
        yield f"{source} 6:(k*$2):7{own} notitle with boxes {colour} {fill}"
        yield from (interval, dots)
    elif style == Style.BOXES:
        sticks = f"notitle with candlesticks {colour}"
        yield f"{source} 6:(k*$10):(k*$4):(k*$5):(k*$11):7{own} {sticks} whiskerbars 0.5 {fill}"
        yield f"{source} 6:(k*$3):(k*$3):(k*$3):(k*$3):7{own} {sticks} linewidth 2.5"
        yield f"{source} 6:(k*$12){own} notitle with points pointtype 6 pointsize size/2 {colour}"
        yield dots
    elif style == Style.BANDS:
        band = "fillstyle transparent solid 0.2 noborder"
        yield f"{source} (j*$6):(k*$4):(k*$5) notitle with filledcurves {colour} {band}"
        yield f"{source} (j*$6):(k*$2) notitle with lines {pen}"
        yield from (f"{source} (j*$6):(k*$7) notitle with points {colour} {mark}", sample)
    elif style == Style.STEPS:
        yield f"{source} (j*$1):2 notitle with steps {pen}"
        yield from (f"{source} (j*$1):3 notitle with points {colour} {mark}", sample)
    else:
        cells = "with boxxyerror linecolor palette fillstyle solid noborder"
        yield f"{source} 1:6:(0.5):(0.5):(c*$2) notitle {cells}"
        ink = "($2 > (least + most) / 2 ? 0 : 0xFFFFFF)"
        yield f"{source} 1:6:(strcol(7)):{ink} notitle with labels textcolor rgb variable"


def _plot_panel(figure: Figure, panel: Panel, sheet: Sheet) -> str:
    plots = [
        plot
        for line, title in zip(panel.lines, sheet.key_titles)
        for plot in _plot_line(figure.style, line, title)
    ]
    y = "2" if figure.style == Style.HEAT else "(k*bottom)"
    plots.append(
        f"data index '{panel.key}' using (j*$1):{y}:3:4 notitle with points "
        "pointtype variable pointsize 1.5*size linewidth 2 linecolor rgb variable"
    )
    plots.append(
        "for [i=1:3] NaN with points pointtype i pointsize 1.5*size linewidth 2 "
        "linecolor black title (value('lack'.i) > 0 ? word(lack_words, i) : '')"
    )
    for name, axis, place in (("x", figure.x, "1:(k*top)"), ("y", figure.y, "(right):1")):
        if axis.tics:
            tics = f"data index '{name} tics;' using {place}:{name}tic(2)"
            plots.append(f"{tics} notitle with points pointtype -1")
    return "plot " + ", \\\n         ".join(plots)


def _set_scale(name: str, axis: Axis, ends: tuple[str, str], length: float) -> Iterator[str]:
    """Round tics stay round if the range grows."""
    low, high = ends
    yield f"set {name}range [{low}:{high}]; set format {name} '%.10g'"
    if axis.is_logarithmic:
        yield f"set logscale {name}; unset m{name}tics; if ({low} <= 0) {{ unset logscale {name} }}"
    if axis.tics:
        return
    if axis.is_logarithmic:
        numbers = axes.list_round_numbers(axis, length, name == "x")
        tics = ", ".join(f"'{format_number(each)}' {each:.10g}" for each in numbers)
        yield f"set {name}tics ({tics})"
        return
    span = (axis.high - axis.low) * axis.factor
    step = axes.choose_step(axis.low * axis.factor, axis.high * axis.factor, length, name == "x")
    yield f"set {name}tics {step:.10g} * ceil(({high} - {low}) / {1.2 * span:.4g})"


def _set_axes(figure: Figure, sheet: Sheet) -> Iterator[str]:
    turn = f" rotate by {sheet.angle} right" if sheet.angle else " offset 0,0.1"
    yield f"set xtics nomirror out scale 0.4{turn}; set ytics nomirror out scale 0.4 offset 0.4,0"
    yield from _set_scale("x", figure.x, ("j*left", "j*right"), sheet.panel_width)
    yield from _set_scale("y", figure.y, ("k*bottom", "k*top"), sheet.panel_height)
    if figure.x.is_logarithmic:
        yield "if (gap > 0) { set label '//' at first gap, graph 0 center front }"
    if figure.is_difference:
        yield "set xzeroaxis linetype 1 linecolor black"
    if not figure.colours:
        yield "set border 3; set grid ytics linecolor rgb '#DDDDDD' linetype 1 linewidth 0.7"
        return
    yield from _set_scale("cb", figure.colours, ("c*least", "c*most"), sheet.panel_height)
    palette = ", ".join(f"{place} '{colour}'" for place, colour in enumerate(HEAT_COLOURS))
    yield f"set palette defined ({palette}); set cbtics scale 0 offset -0.6,0"
    start, width = 1 + 4 / sheet.panel_width, COLOUR_BAR / sheet.panel_width
    yield f"set colorbox user origin graph {start:.3f}, graph 0 size graph {width:.3f}, graph 1"


def _set_titles(figure: Figure, sheet: Sheet) -> Iterator[str]:
    """Lines at set places are the same in each format, unlike the titles that gnuplot places."""
    upright = [(sheet.y_title, float(EDGE))]
    if figure.colours:
        upright.append((sheet.colour_title, WIDTH - EDGE - LINE * count_lines(sheet.colour_title)))
    for title, start in upright:
        for number, line in enumerate(title.split("\n")):
            place = f"screen {(start + LINE * (number + 0.5)) / WIDTH:.3f}, graph 0.5"
            yield f"set label {quote(line)} at {place} center rotate by 90"


def _set_x_title(sheet: Sheet) -> Iterator[str]:
    """Its lines are the labels from 100 on, which only the first panel draws."""
    middle = (sheet.left + sheet.panel_width / 2) / WIDTH
    for number, line in enumerate(reversed(sheet.x_title.split("\n"))):
        place = f"screen {middle:.3f}, screen {(EDGE + LINE * (number + 0.5)) / sheet.height:.4f}"
        yield f"set label {100 + number} {quote(line)} at {place} center"


def _set_key(sheet: Sheet) -> str:
    """gnuplot takes all letters to be equally wide, and is told how many more to allow for."""
    sample = 3 if sheet.key_sample == KEY_SAMPLE else 0.5
    more = sheet.key_width / LETTER - sheet.key_letters - 1
    in_svg = more - 0.12 * (sheet.key_letters + more + sample + 2)  # whose letters are wider
    whole = sheet.key_columns * (sheet.key_width + sheet.key_sample)
    middle = min(sheet.left + sheet.panel_width / 2, WIDTH - EDGE - whole / 2) / WIDTH
    return (
        f"set key at screen {middle:.3f}, screen {1 - EDGE / sheet.height:.4f} center top vertical "
        f"maxrows {max(1, sheet.key_rows)} Left reverse samplen {sample} "
        f"width (suffix eq 'svg' ? {in_svg:.1f} : {more:.1f}) spacing (suffix eq 'svg' ? 0.85 : 1)"
    )


def _set_terminals(height: float) -> Iterator[str]:
    """Each has its own idea of how large a letter, a line or a mark is. Text is 9 pt in all."""
    sizes = {
        dpi: f"size {WIDTH * dpi / 72:.0f},{height * dpi / 72:.0f}" for dpi in (SVG_DPI, PNG_DPI)
    }
    inches = f"size {WIDTH / 72:g}in,{height / 72:.3f}in"
    terminals = {
        "pdf": f"pdfcairo font 'Helvetica,9' fontscale 0.75 {inches}",
        "svg": f"svg font 'Helvetica,12' background 'white' linewidth 0.67 {sizes[SVG_DPI]}",
        "png": "pngcairo font 'Helvetica,9' fontscale 3.125 linewidth 2.1 pointscale 4.17 "
        + sizes[PNG_DPI],
    }
    for suffix, terminal in terminals.items():
        yield f"if (suffix eq '{suffix}') {{ set terminal {terminal} noenhanced }}"


def _draw_panels(figure: Figure, sheet: Sheet) -> Iterator[str]:
    across = f"{sheet.left / WIDTH:.4f},{1 - sheet.right / WIDTH:.4f}"
    upwards = f"{sheet.bottom / sheet.height:.4f},{1 - sheet.top / sheet.height:.4f}"
    yield (
        f"set multiplot layout {len(figure.panels)},1 margins {across},{upwards} "
        f"spacing 0,{sheet.spacing / sheet.height:.4f}"
    )
    yield _set_key(sheet)
    yield from _set_x_title(sheet)
    for number, (panel, title) in enumerate(zip(figure.panels, sheet.titles)):
        if number == 1:
            yield f"unset key; unset for [i=100:{99 + count_lines(sheet.x_title)}] label i"
        if title:
            height = 1 + (3 + LINE * (count_lines(title) - 0.5)) / sheet.panel_height
            yield f"set label 99 {quote(title)} at graph 0.5, graph {height:.3f} center"
        yield _plot_panel(figure, panel, sheet)
    yield "unset multiplot"


def format_script(figure: Figure, stem: str) -> str:
    """The stem has only letters, digits and dashes."""
    sheet = Sheet(figure)
    drawing = [
        *_set_terminals(sheet.height),
        f"set output '{stem}.'.suffix",
        *_draw_panels(figure, sheet),
        "unset output",
    ]
    frame = ", ".join(f"{name}=${column}" for column, name in enumerate(FRAME, 1))
    factors = f"j = {figure.x.factor!r}; k = {figure.y.factor!r}"
    factors += f"; c = {figure.colours.factor!r}" if figure.colours else ""
    words = " ".join(f'"{each}"' for each in LACKS)
    return "\n".join(
        [
            f"# {printable(figure.caption)}",
            f"# Run `gnuplot {stem}.gp` in this folder to draw it again.",
            "set encoding utf8",
            f"data = '{stem}.dat'",
            f"stats data index 'frame;' using ({frame}) nooutput",
            f"{factors}  # from the units of the data to those of the axes",
            "size = 0.6  # of the marks",
            f"lack_words = '{words}'",
            *_set_titles(figure, sheet),
            *_set_axes(figure, sheet),
            "set pointintervalbox 0.01  # error bars blank out this much; gnuplot 5 takes 0 for 1",
            "set errorbars 0.6",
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
