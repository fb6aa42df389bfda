# SPDX-License-Identifier: GPL-2.0-only
"""How wide a text will be, and where to break it. The estimates err on the wide side."""

import re
import unicodedata
from typing import Iterator, Mapping, NamedTuple

# In units of the font's size.
COMPUTER_MODERN = {
    **dict.fromkeys('0123456789agoszce/*"{}$', 0.532),
    **dict.fromkeys("bdhknpquvxy", 0.591),
    **dict.fromkeys("il.,:;!'`[]|", 0.296),
    **dict.fromkeys(" -jf", 0.355),
    **dict.fromkeys("rt()I", 0.416),
    **dict.fromkeys("ABCDEFGHJKLNOPQRSTUVXYZw+=<>\u2212", 0.835),
    **dict.fromkeys("m%#", 0.886),
    "_": 0.45,
}
DEJAVU_SANS = {  # the widest font that is likely to stand in for Helvetica
    **dict.fromkeys("0123456789abdeghnopquEFLPSTY{}$", 0.637),
    **dict.fromkeys('ckszvxy*_"', 0.58),
    **dict.fromkeys(" iljIJ.,:;'|/\\", 0.33),
    **dict.fromkeys("frt()[]-!", 0.40),
    **dict.fromkeys("ABCKRVXZ", 0.70),
    **dict.fromkeys("DGHMNOQUw+=<>#&\u2212\xd7", 0.85),
    **dict.fromkeys("\u207b\u2070\xb9\xb2\xb3\u2074\u2075\u2076\u2077\u2078\u2079", 0.5),
}
WIDEST = 1.1
# Where a long name may be broken: after punctuation, or else before a capital, or else anywhere.
JOINTS = r"(?<=[:/_.-])(?![:/_.-])", r"(?<=[a-z])(?=[A-Z])", ""


class Font(NamedTuple):
    size: float  # in points, as every length here
    widths: Mapping[str, float]

    def measure(self, text: str) -> float:
        """Return the width of its longest line."""
        lines = unicodedata.normalize("NFD", text).split("\n")
        widths = (
            sum(self.widths.get(mark, WIDEST) for mark in line if not unicodedata.combining(mark))
            for line in lines
        )
        return self.size * max(widths)

    def wrap(self, text: str, width: float) -> str:
        """Break at spaces into even lines. A word is broken only if it is too long by itself."""
        lines = self._fill(text, width)
        longest = max(map(self.measure, text.split()), default=0)
        while (width := width - self.size) >= longest and len(lines) > 1:
            if len(narrower := self._fill(text, width)) > len(lines):
                break
            lines = narrower
        return "\n".join(lines)

    def _fill(self, text: str, width: float) -> list[str]:
        lines = []
        for paragraph in text.split("\n"):
            line = ""
            for word in paragraph.split(" "):
                if line and self.measure(f"{line} {word}") > width:
                    lines.append(line)
                    line = ""
                line += " " * bool(line)
                for piece in self._split(word, width):
                    if line and self.measure(line + piece) > width:
                        lines.append(line)
                        line = ""
                    line += piece
            lines.append(line)
        return lines

    def _split(self, word: str, width: float, depth: int = 0) -> Iterator[str]:
        """Yield pieces that each fit a line, cut at the best joints that will do."""
        if self.measure(word) <= width or depth == len(JOINTS):
            yield word
        else:
            for piece in filter(None, re.split(JOINTS[depth], word)):
                yield from self._split(piece, width, depth + 1)


def shorten(text: str, most: int) -> str:
    """Keep both ends, since names tend to differ at one of them."""
    return text if len(text) <= most else f"{text[: most // 2]}\u2026{text[1 - most // 2 :]}"


TABLE_FONT = Font(8, COMPUTER_MODERN)
FIGURE_FONT = Font(9, DEJAVU_SANS)
