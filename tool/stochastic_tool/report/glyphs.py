# SPDX-License-Identifier: GPL-2.0-only
"""Keeps from gnuplot the characters that no font has. It would paint a blot over the figure."""

import functools
import subprocess
import unicodedata
from dataclasses import replace

from .figure import Axis, Figure, Panel


@functools.cache
def has_font(mark: str) -> bool:
    """Ask fontconfig, where gnuplot looks too. Without an answer, the character stays."""
    if mark.isascii() or unicodedata.category(mark)[0] in "CZ":
        return True
    try:
        found = subprocess.run(["fc-list", f":charset={ord(mark):x}", "file"], capture_output=True)
    except OSError:
        return True
    return bool(found.stdout or found.returncode)


class Speller:
    """Writes such characters by their numbers, as the tables for LaTeX do."""

    def __init__(self) -> None:
        self.lacking: dict[str, None] = {}

    def _spell(self, text: str) -> str:
        self.lacking.update((mark, None) for mark in text if not has_font(mark))
        return "".join(mark if has_font(mark) else f"<U+{ord(mark):04X}>" for mark in text)

    def _spell_axis(self, axis: Axis) -> Axis:
        tics = {place: self._spell(text) for place, text in axis.tics.items()}
        return replace(axis, title=self._spell(axis.title), tics=tics)

    def _spell_panel(self, panel: Panel) -> Panel:
        lines = [replace(line, title=self._spell(line.title)) for line in panel.lines]
        return replace(panel, title=self._spell(panel.title), lines=lines)

    def spell_figure(self, figure: Figure) -> Figure:
        return replace(
            figure,
            x=self._spell_axis(figure.x),
            y=self._spell_axis(figure.y),
            colours=figure.colours and self._spell_axis(figure.colours),
            panels=list(map(self._spell_panel, figure.panels)),
        )
