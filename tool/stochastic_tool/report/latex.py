# SPDX-License-Identifier: GPL-2.0-only
"""A LaTeX table of the means, rounded to the digits that their intervals support."""

from typing import Iterator, Optional, Sequence

from ..analysis.inference import Interval
from ..analysis.result import StudyResult
from ..support.text import printable
from . import tables

COLUMNS = 4  # metrics side by side
ESCAPES = {
    **{mark: f"\\{mark}" for mark in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "\xb5": r"$\mu$",
    "\u03bc": r"$\mu$",
}


def escape(text: str) -> str:
    return "".join(ESCAPES.get(mark, mark) for mark in printable(text)).replace("--", "-{}-")


def _format_interval(interval: Optional[Interval]) -> str:
    if not interval:
        return "--"
    mean, half_width, power = tables.round_to_interval(interval.mean, interval.half_width)
    text = rf"{mean} \pm {half_width}" if half_width else mean
    return rf"$({text}) \times 10^{{{power}}}$" if power else f"${text}$"


def _tabulate(header: Sequence[str], rows: Sequence[Sequence[str]], labels: int) -> Iterator[str]:
    yield rf"\begin{{tabular}}{{{'l' * labels}{'r' * (len(header) - labels)}}}"
    yield r"\hline"
    yield " & ".join(map(escape, header)) + r" \\ \hline"
    yield from (" & ".join(row) + r" \\" for row in rows)
    yield r"\hline"
    yield "\\end{tabular}\n"


def format_latex(result: StudyResult, names: Sequence[str]) -> str:
    titles = {
        name: f"{name} ({unit})" if (unit := result.metrics[name].unit) else name for name in names
    }
    lines = [f"% Means with {result.plan.intervals.confidence * 100:g}% confidence intervals."]
    axes = result.axes
    if not axes:
        lines += _tabulate(
            ["metric", "mean"],
            [
                [escape(titles[name]), _format_interval(result.points[0].intervals[name])]
                for name in names
            ],
            1,
        )
    for start in range(0, len(names) if axes else 0, COLUMNS):
        some = names[start : start + COLUMNS]
        lines += _tabulate(
            [*axes, *(titles[name] for name in some)],
            [
                [
                    *map(escape, tables.locate(result, point.parameters)),
                    *(_format_interval(point.intervals.get(name)) for name in some),
                ]
                for point in result.points
            ],
            len(axes),
        )
    return "\n".join(lines)
