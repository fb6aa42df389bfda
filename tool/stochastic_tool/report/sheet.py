# SPDX-License-Identifier: GPL-2.0-only
"""Shares out the room of a figure among its key, titles and panels. All lengths are in points."""

import math

from . import axes
from .figure import PLOT_WIDTH, WIDTH, Axis, Figure, Style
from .lettering import FIGURE_FONT, shorten
from .rounding import format_number

LINE = 11.5  # of text
EDGE = 2
KEY_SAMPLE = 32
SLANT = math.sqrt(0.5)
LONGEST_TITLE = 120  # characters
COLOUR_BAR = 8


def count_lines(text: str) -> int:
    return text.count("\n") + 1 if text else 0


def _fit(title: str, room: float) -> str:
    return FIGURE_FONT.wrap(shorten(title, LONGEST_TITLE), room)


def _measure_tics(axis: Axis, length: float) -> float:
    numbers = () if axis.tics else axes.list_round_numbers(axis, length, is_across=False)
    texts = axis.tics.values() or [
        format_number(each) if axis.is_logarithmic else f"{each:.10g}" for each in numbers
    ]
    return max(map(FIGURE_FONT.measure, texts), default=0)


class Sheet:
    def __init__(self, figure: Figure) -> None:
        self.panel_height = 128 if len(figure.panels) == 1 else 100
        self.y_title = _fit(figure.y.title, self.panel_height + 15)
        self.y_tics = _measure_tics(figure.y, self.panel_height)
        self.left = EDGE + LINE * count_lines(self.y_title) + self.y_tics + 10
        self.right = 12.0
        if figure.colours:
            self.colour_title = _fit(figure.colours.title, self.panel_height + 15)
            self.colour_tics = _measure_tics(figure.colours, self.panel_height)
            self.right = COLOUR_BAR + self.colour_tics + LINE * count_lines(self.colour_title) + 16
        self._fit_x_tics(figure)
        self.has_cell_texts = bool(figure.colours) and self._has_room_in_cells(figure)
        self.x_title = _fit(figure.x.title, self.panel_width)
        self.bottom = EDGE + LINE * count_lines(self.x_title) + self.x_tics + 8
        self.titles = [_fit(panel.title, self.panel_width) for panel in figure.panels]
        title_height = LINE * max(map(count_lines, self.titles))
        self.spacing = self.x_tics + title_height + 14
        self._fit_key(figure)
        self.top = LINE * self.key_rows + title_height + (11 if self.key_rows else 7)
        panels = len(figure.panels)
        self.height = (
            self.top + panels * (self.panel_height + self.spacing) - self.spacing + self.bottom
        )

    @property
    def panel_width(self) -> float:
        return WIDTH - self.left - self.right

    def _fit_x_tics(self, figure: Figure) -> None:
        """Words are wrapped, or else turned. Of numbers, those that have no room are left out."""
        x, self.angle = figure.x, 0
        if x.has_categories:
            room = self.panel_width / (x.high - x.low) - 3
            self.x_labels = {place: FIGURE_FONT.wrap(text, room) for place, text in x.tics.items()}
        else:
            numbers = [0 if place == x.zero else place for place in x.tics]
            self.x_labels = axes.keep_apart(x, numbers, self.panel_width)
        lines = max(map(count_lines, self.x_labels.values()), default=1)
        self.x_tics = LINE + 13.5 * (lines - 1)  # as SVG sets them
        if lines > 3 or any(
            text.split() != x.tics[place].split() for place, text in self.x_labels.items()
        ):
            self._turn_x_tics(x, can_move=not figure.colours)
        elif x.tics and not x.has_categories:
            last, text = list(self.x_labels.items())[-1]
            room = self.panel_width * (1 - axes.locate(x, last) / PLOT_WIDTH)
            self.right = max(self.right, FIGURE_FONT.measure(text) / 2 + EDGE - room)
        elif not x.tics:
            numbers = axes.list_round_numbers(x, self.panel_width, is_across=True)
            widest = max((FIGURE_FONT.measure(f"{each:.10g}") for each in numbers), default=0)
            self.right = max(self.right, min(widest, 60) / 2 + EDGE)

    def _turn_x_tics(self, x: Axis, can_move: bool) -> None:
        """They slant if that keeps them apart and on the sheet, and else stand upright."""
        step = self.panel_width / (x.high - x.low)
        kept = list(x.tics.items())[:: math.ceil(10 / step)]
        self.x_labels = {place: shorten(text, 48) for place, text in kept}
        widths = {place: FIGURE_FONT.measure(text) for place, text in self.x_labels.items()}
        left = max(
            SLANT * width + 8 - 0.8 * step * (place - x.low) for place, width in widths.items()
        )
        can_slant = step > 18 and left <= self.left + 45 * can_move
        self.angle, self.left = (45, max(left, self.left)) if can_slant else (90, self.left)
        self.x_tics = max(widths.values()) * (SLANT if can_slant else 1) + 6

    def _has_room_in_cells(self, figure: Figure) -> bool:
        widest = max(FIGURE_FONT.measure(mark.text) for mark in figure.list_marks())
        x, y = figure.x, figure.y
        return widest + 2 < self.panel_width / (x.high - x.low) and LINE < self.panel_height / (
            y.high - y.low
        )

    def _fit_key(self, figure: Figure) -> None:
        lines = figure.panels[0].lines
        self.key_titles = [shorten(line.title, 40) for line in lines]
        while max(map(FIGURE_FONT.measure, self.key_titles)) > WIDTH - KEY_SAMPLE - 2 * EDGE:
            most = max(map(len, self.key_titles)) - 2
            self.key_titles = [shorten(line.title, most) for line in lines]
        lacks = {mark.lack for mark in figure.list_marks()}
        entries = [each for each in (*self.key_titles, *lacks) if each]
        self.key_width = max(map(FIGURE_FONT.measure, entries), default=0) + 4
        self.key_letters = max(map(len, entries), default=0)
        has_lines = figure.style in (Style.LINES, Style.BANDS, Style.STEPS)
        self.key_sample = KEY_SAMPLE if has_lines else KEY_SAMPLE - 14
        columns = max(1, int((WIDTH - 2 * EDGE) // (self.key_width + self.key_sample)))
        self.key_rows = math.ceil(len(entries) / columns)
        self.key_columns = math.ceil(len(entries) / max(1, self.key_rows))
