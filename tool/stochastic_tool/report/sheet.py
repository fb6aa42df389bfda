# SPDX-License-Identifier: GPL-2.0-only
"""Shares out the room of a figure among its key, titles and panels. All lengths are in points."""

import math

from . import axes
from .figure import WIDTH, Axis, Figure, Style
from .lettering import FIGURE_FONT, shorten

LINE = 11.5  # of text
EDGE = 2
KEY_SAMPLE = 32
LONGEST_TITLE = 120  # characters
COLOUR_BAR = 8


def count_lines(text: str) -> int:
    return text.count("\n") + 1 if text else 0


def _fit(title: str, room: float) -> str:
    return FIGURE_FONT.wrap(shorten(title, LONGEST_TITLE), room)


def _measure_tics(axis: Axis, length: float) -> float:
    numbers = () if axis.tics else axes.list_round_numbers(axis, length, is_across=False)
    texts = axis.tics.values() or [
        axes.format_number(each) if axis.is_logarithmic else f"{each:.10g}" for each in numbers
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
        self.x_title = _fit(figure.x.title, self.panel_width)
        self.bottom = EDGE + LINE * count_lines(self.x_title) + self.x_tics + 7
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
        """Turned labels slant if that keeps them apart and on the sheet, and else stand upright."""
        x, self.angle = figure.x, 0
        self.x_tics = LINE * max(map(count_lines, x.tics.values()), default=1)
        if x.is_turned:
            step = self.panel_width / (x.high - x.low)
            widths = {place: FIGURE_FONT.measure(text) for place, text in x.tics.items()}
            can_slant = self.panel_width / len(widths) > 16 and all(
                0.71 * width < self.left + step * (place - x.low) - 4
                for place, width in widths.items()
            )
            self.angle = 45 if can_slant else 90
            self.x_tics = max(widths.values()) * math.sin(math.radians(self.angle)) + 6

    def _fit_key(self, figure: Figure) -> None:
        lines = figure.panels[0].lines
        self.key_titles = [shorten(line.title, 40) for line in lines]
        while max(map(FIGURE_FONT.measure, self.key_titles)) > WIDTH - KEY_SAMPLE - 2 * EDGE:
            most = max(map(len, self.key_titles)) - 2
            self.key_titles = [shorten(line.title, most) for line in lines]
        lacks = {mark.lack for mark in figure.list_marks()}
        entries = [each for each in (*self.key_titles, *lacks) if each]
        self.key_width = max(map(FIGURE_FONT.measure, entries), default=0)
        self.key_letters = max(map(len, entries), default=0)
        has_lines = figure.style in (Style.LINES, Style.BANDS, Style.STEPS)
        self.key_sample = KEY_SAMPLE if has_lines else KEY_SAMPLE - 14
        columns = max(1, int((WIDTH - 2 * EDGE) // (self.key_width + self.key_sample)))
        self.key_rows = math.ceil(len(entries) / columns)
        self.key_columns = math.ceil(len(entries) / max(1, self.key_rows))
