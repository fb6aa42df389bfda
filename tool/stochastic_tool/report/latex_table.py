# SPDX-License-Identifier: GPL-2.0-only
"""Sets a table so that it fits a column of a paper, or else the page, in parts if need be."""

import itertools
from typing import Iterator, NamedTuple, Sequence

from .latex_text import escape, make_settable
from .lettering import TABLE_FONT, shorten

# Points, in LaTeX's article with two columns. IEEE's and ACM's are wider.
COLUMN_WIDTH, PAGE_WIDTH = 228, 467
SEPARATION = 7
KEY_WIDTH = 90  # beyond it, the words that say whose row it is are wrapped
TITLE_WIDTH = 130
MOST_LINES = 48
LONGEST_TEXT = 150  # characters
FLOATS_IN_WAITING = 16  # LaTeX can hold only so many back

PREAMBLE = r"""% \input this file. It makes its own floats, unless it stands within one of yours.
% The rules are those of \usepackage{booktabs}, or plain lines without it.
\begingroup
\providecommand{\toprule}{\hline}\providecommand{\midrule}{\hline}
\providecommand{\bottomrule}{\hline}\providecommand{\addlinespace}{}
\def\resultfont{\fontsize{8}{9.5}\selectfont\setlength{\tabcolsep}{3.5pt}}
\ifinner
  \long\def\result#1#2#3#4{{\resultfont#4}\par\smallskip}\let\clearpage\relax
\else
  \long\def\result#1#2#3#4{\begin{#1}\centering\caption{#3}\label{#2}\smallskip
    \resultfont#4\end{#1}}
\fi"""


class Cell(NamedTuple):
    code: str = ""
    width: float = 0
    lines: int = 1


class Block(NamedTuple):
    """Columns that stay together under one title."""

    title: str
    alignment: str
    rows: Sequence[Sequence[Cell]]


class Table(NamedTuple):
    label: str
    caption: str
    key_titles: Sequence[str]
    keys: Sequence[Sequence[str]]  # what each row begins with
    blocks: Sequence[Block]
    headings: Sequence[str] = ()  # of each row; like ones stand once, above their rows


def set_text(
    text: str, width: float, alignment: str = "l", baseline: str = "t", longest: int = LONGEST_TEXT
) -> Cell:
    wrapped = TABLE_FONT.wrap(shorten(make_settable(text), longest), width)
    lines = list(map(escape, wrapped.split("\n")))
    code = r" \\ ".join(lines)
    if lines[1:]:
        code = rf"\begin{{tabular}}[{baseline}]{{@{{}}{alignment}@{{}}}}{code}\end{{tabular}}"
    return Cell(code, TABLE_FONT.measure(wrapped), len(lines))


class _Columns(NamedTuple):
    header: Cell
    alignment: str
    rows: Sequence[Sequence[Cell]]
    width: float


def _set_columns(
    title: str, alignment: str, rows: Sequence[Sequence[Cell]], place: str, room: float
) -> _Columns:
    """A title is wrapped to the width of its columns, but not into very short lines."""
    width = sum(max(cell.width for cell in column) + SEPARATION for column in zip(*rows))
    longest = max(map(TABLE_FONT.measure, make_settable(title).split()), default=0)
    least = min(KEY_WIDTH, max(longest, TABLE_FONT.measure(make_settable(title)) / 2.5, 42) + 0.1)
    header = set_text(title, max(width - SEPARATION, least, room), place, "b")
    if len(alignment) > 1:
        header = header._replace(code=rf"\multicolumn{{{len(alignment)}}}{{c}}{{{header.code}}}")
    return _Columns(header, alignment, rows, max(width, header.width + SEPARATION))


def _set_keys(table: Table, room: float) -> list[_Columns]:
    """Very many are joined in one column."""
    keys = [
        _set_columns(title, "l", [[set_text(text, KEY_WIDTH)] for text in column], "l", room)
        for title, column in zip(table.key_titles, zip(*table.keys))
    ]
    if sum(each.width for each in keys) <= PAGE_WIDTH / 2:
        return keys
    rows = [
        [
            set_text(
                ", ".join(map(" = ".join, zip(table.key_titles, row))), PAGE_WIDTH / 2, longest=2000
            )
        ]
        for row in table.keys
    ]
    return [_set_columns("Point", "l", rows, "l", room)]


def _measure(columns: Sequence[_Columns]) -> float:
    return sum(each.width for each in columns) - SEPARATION


def _choose_columns(table: Table) -> tuple[list[_Columns], list[_Columns]]:
    """Titles keep to one line, unless wrapping them makes the table fit a column or the page."""
    roomy, tight = (
        (_set_keys(table, room), [_set_columns(*block, "c", room) for block in table.blocks])
        for room in (TITLE_WIDTH, 0)
    )
    limit = COLUMN_WIDTH if _measure([*tight[0], *tight[1]]) <= COLUMN_WIDTH else PAGE_WIDTH
    return roomy if _measure([*roomy[0], *roomy[1]]) <= limit else tight


def _split_columns(keys: list[_Columns], blocks: Sequence[_Columns]) -> list[list[_Columns]]:
    """Make as few parts as the page allows, and those of like size."""

    def fill(most: int) -> list[list[_Columns]]:
        parts: list[list[_Columns]] = [[]]
        for block in blocks:
            if parts[-1] and (
                len(parts[-1]) == most or _measure([*keys, *parts[-1], block]) > PAGE_WIDTH
            ):
                parts.append([])
            parts[-1].append(block)
        return parts

    fewest = fill(len(blocks))
    even = fill(-(-len(blocks) // len(fewest)))
    return even if len(even) == len(fewest) else fewest


def _split_rows(table: Table, columns: Sequence[_Columns]) -> Iterator[range]:
    """Rows under one heading stay together if they can."""
    groups = itertools.groupby(range(len(table.keys)), lambda row: table.headings[row : row + 1])
    start, lines = 0, 0.0
    for _, group in groups:
        heights = {
            row: max(cell.lines for each in columns for cell in each.rows[row])
            + 0.5 * _opens_group(table, row)
            for row in group
        }
        for index, (row, height) in enumerate(heights.items()):
            if lines and lines + (height if index else sum(heights.values())) > MOST_LINES:
                yield range(start, row)
                start, lines = row, 0
            lines += height + (2 if table.headings and not index else 0)
    yield range(start, len(table.keys))


def _opens_group(table: Table, row: int) -> bool:
    """With several keys, rows of one first key form a group, in which that is written once."""
    return bool(row and table.key_titles[1:]) and table.keys[row][0] != table.keys[row - 1][0]


def _tabulate(
    table: Table, keys: Sequence[_Columns], part: Sequence[_Columns], rows: range
) -> Iterator[str]:
    columns = [*keys, *part]
    alignment = "".join(each.alignment for each in columns)
    is_grouped = len(keys) > 1 and len({row[0] for row in table.keys}) < len(
        {tuple(row) for row in table.keys}
    )
    yield rf"\begin{{tabular}}{{@{{}}{alignment}@{{}}}}"
    yield r"\toprule"
    yield " & ".join(each.header.code for each in columns) + r" \\"
    for row in rows:
        cells = [cell.code for each in columns for cell in each.rows[row]]
        if row == rows[0] or table.headings[row : row + 1] != table.headings[row - 1 : row]:
            yield r"\midrule"
            if table.headings:
                heading = set_text(table.headings[row], 0.9 * _measure(columns)).code
                yield rf"\multicolumn{{{len(alignment)}}}{{@{{}}l@{{}}}}{{\itshape {heading}}} \\"
        elif is_grouped and not _opens_group(table, row):
            cells[0] = ""
        elif is_grouped and not table.headings:
            yield r"\addlinespace"
        yield " & ".join(cells) + r" \\"
    yield r"\bottomrule"
    yield r"\end{tabular}"


def _set_caption(caption: str) -> str:
    """LaTeX may break a word that is too long for a line."""
    pieces = (
        TABLE_FONT.wrap(word, KEY_WIDTH).split("\n") for word in make_settable(caption).split()
    )
    return " ".join(r"\allowbreak{}".join(map(escape, each)) for each in pieces)


def format_table(table: Table) -> str:
    lines = [f"% {escape(table.caption)}"]
    if not table.keys or not table.blocks:
        return f"{lines[0]}\n% There is nothing to show.\n"
    keys, blocks = _choose_columns(table)
    parts = [
        (part, rows)
        for part in _split_columns(keys, blocks)
        for rows in _split_rows(table, [*keys, *part])
    ]
    lines.append(PREAMBLE)
    for number, (part, rows) in enumerate(parts, 1):
        is_wide = _measure([*keys, *part]) > COLUMN_WIDTH
        label = f"tab:{table.label}" + f"-{number}" * (number > 1)
        caption = table.caption + f" Part {number} of {len(parts)}." * (len(parts) > 1)
        lines += [
            "% This table needs the page's width." if is_wide else "% This table fits a column.",
            rf"\result{{table{'*' * is_wide}}}{{{label}}}{{{_set_caption(caption)}}}{{%",
            *_tabulate(table, keys, part, rows),
        ]
        lines[-1] += "}" + r"\clearpage" * (number % FLOATS_IN_WAITING == 0)
    return "\n".join([*lines, r"\endgroup", ""])
