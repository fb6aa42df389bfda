# SPDX-License-Identifier: GPL-2.0-only
"""The data file of a figure. It has all that changes as a study grows, in blocks with names."""

import itertools
import math
from typing import Iterable, Iterator, Optional, Sequence, Union

from . import axes
from .figure import LACKS, PLOT_WIDTH, Axis, Figure, Line, Mark, Panel, Style
from .sheet import Sheet

MARKS_ON_A_CURVE = 5
SIDEWAYS = 5  # points between marks that stand side by side
COLUMNS = {
    Style.BOXES: "x mean median low high place width colour mark quartile_1 quartile_3 outlier",
    Style.STEPS: "x share marked",
    Style.BANDS: "x mean half_width low high place marked",
    Style.HEAT: "column mean half_width low high row text",
}
USUAL_COLUMNS = "x mean half_width low high place width colour mark"

Cell = Union[None, float, str]
Row = Sequence[Cell]


def _format_cell(cell: Cell) -> str:
    if isinstance(cell, str):  # gnuplot reads these escapes, and nothing else in a text
        return '"%s"' % cell.replace("\\", r"\134").replace('"', r"\0042").replace("\n", r"\n")
    return "NaN" if cell is None else repr(cell)


def _format_block(key: str, columns: str, rows: Iterable[Row]) -> str:
    lines = [" ".join(map(_format_cell, row)) for row in rows]
    nothing = " ".join(["NaN"] * len(columns.split()))
    return "\n".join([f"# {key}", f"# {columns}", *(lines or [nothing]), ""])


class _Placer:
    """Moves the marks of each line aside, so that no interval hides another."""

    def __init__(self, figure: Figure) -> None:
        self._figure, self._count = figure, len(figure.panels[0].lines)
        places = sorted({axes.locate(figure.x, mark.x) for mark in self._list_placed()})
        room = min((high - low for low, high in zip(places, places[1:])), default=PLOT_WIDTH / 1.1)
        if figure.style in (Style.BARS, Style.BOXES, Style.DOTS):
            room = min(room, PLOT_WIDTH / (figure.x.high - figure.x.low))
            self._step = min(0.8 * room / self._count, 10 if figure.style == Style.DOTS else 45)
        else:
            self._step = min(SIDEWAYS, 0.6 * room / self._count, 24 / self._count)
        self.width = 0.85 * self._step * (figure.x.high - figure.x.low) / PLOT_WIDTH

    def _list_placed(self) -> list[Mark]:
        is_curve = self._figure.style in (Style.BANDS, Style.STEPS)
        return [each for each in self._figure.list_marks() if not is_curve and self._has_x(each)]

    def _has_x(self, mark: Mark) -> bool:
        x = self._figure.x
        return x.low <= (mark.x or x.zero) <= x.high

    def place(self, mark: Mark, number: int) -> float:
        """What lacks a whole curve has no x, and stands at the left."""
        x = self._figure.x
        is_curve = self._figure.style in (Style.BANDS, Style.STEPS)
        if not self._has_x(mark) or is_curve and mark.lack in LACKS[:2]:
            return axes.shift(x, x.low, 8 * (number + 1))
        return axes.shift(
            x, mark.x, 0 if is_curve else (number - (self._count - 1) / 2) * self._step
        )


def _choose_marked(figure: Figure, line: Line, number: int) -> set[int]:
    """A curve has a few marks, at other places than the other curves."""
    shares = [
        (each + (number + 0.5) / len(figure.panels[0].lines)) / MARKS_ON_A_CURVE
        for each in range(MARKS_ON_A_CURVE)
    ]
    if figure.style == Style.BANDS:
        return {math.floor(share * len(line.marks)) for share in shares}
    return {
        next((index for index, mark in enumerate(line.marks) if (mark.y or 0) >= share), 0)
        for share in shares
    }


def _list_rows(
    figure: Figure, line: Line, number: int, placer: _Placer, sheet: Sheet
) -> Iterator[Row]:
    marked = _choose_marked(figure, line, number)
    for index, mark in enumerate(line.marks):
        look, place = mark.look or line.look, placer.place(mark, number)
        low, high = mark.low, mark.high
        if low is not None and figure.y.is_logarithmic:
            low = max(low, figure.y.low)
        drawing = place, placer.width, look.colour, look.mark
        shown: Optional[float] = mark.y if index in marked else None
        if figure.style == Style.STEPS:
            yield mark.x, mark.y, shown
        elif figure.style == Style.HEAT:
            text = mark.text if sheet.has_cell_texts else ""
            yield mark.x, mark.y, mark.half_width, low, high, mark.row, text
        elif figure.style == Style.BANDS:
            ends = (mark.y, mark.y) if low is None else (low, high)
            yield (mark.x, mark.y, mark.half_width, *ends, place, shown)
        elif figure.style != Style.BOXES:
            yield (mark.x, mark.y, mark.half_width, low, high, *drawing)
        elif box := mark.box:
            least = figure.y.low
            first, median, third = (max(each, least) for each in box[:3])
            yield (mark.x, mark.y, median, low, high, *drawing, first, third, None)
            for outlier in box.outliers:
                yield (mark.x, *[None] * 4, *drawing, None, None, max(outlier, least))
        if figure.x.zero and not mark.x and index + 1 < len(line.marks):
            yield ()  # no line crosses the break in the axis


def _list_lacks(figure: Figure, panel: Panel, placer: _Placer) -> Iterator[Row]:
    is_heat = figure.style == Style.HEAT
    for number, line in enumerate(panel.lines):
        for mark in line.marks:
            if mark.lack:
                x, colour = (
                    mark.x if is_heat else placer.place(mark, number),
                    (mark.look or line.look).colour,
                )
                yield x, mark.row, LACKS.index(mark.lack) + 1, 0 if is_heat else colour


def _describe_frame(figure: Figure) -> str:
    colours = figure.colours or Axis()
    ends = [(axis.low, axis.high) for axis in (figure.x, figure.y, colours)]
    lacks = {mark.lack for mark in figure.list_marks()}
    row = (*itertools.chain(*ends), figure.x.gap, *(int(each in lacks) for each in LACKS))
    columns = "left right bottom top least most gap has_no_value has_failed has_no_place"
    return _format_block("frame;", columns, [row])


def format_data(figure: Figure) -> str:
    sheet, columns = Sheet(figure), COLUMNS.get(figure.style, USUAL_COLUMNS)
    placer = _Placer(figure)
    blocks = [
        _format_block(line.key, columns, _list_rows(figure, line, number, placer, sheet))
        for panel in figure.panels
        for number, line in enumerate(panel.lines)
    ]
    blocks += [
        _format_block(panel.key, "place row cause colour", _list_lacks(figure, panel, placer))
        for panel in figure.panels
    ]
    blocks += [
        _format_block(f"{name} tics;", "place text", tics.items())
        for name, tics in (("x", sheet.x_labels), ("y", figure.y.tics))
        if tics
    ]
    return "\n\n".join([*blocks, _describe_frame(figure)])
