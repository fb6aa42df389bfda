# SPDX-License-Identifier: GPL-2.0-only
"""summary.tex and comparisons.tex, rounded to the digits that their intervals support."""

from typing import Optional, Sequence, Union

from ..analysis.result import Comparison, PointResult
from ..support.text import list_some
from .contents import choose_metrics, is_equal, list_comparisons, list_eligible, list_partial
from .latex_table import Block, Cell, Table, format_table, set_text
from .lettering import TABLE_FONT
from .rounding import Rounded, round_difference, round_estimate, round_relative
from .wording import Wording, add_unit, describe_sizes

Entry = Union[Rounded, str]  # or the words for why there is no number


def _set_number(code: str, shown: str, power: int = 0) -> Cell:
    """A minus is as wide as a plus, and no hyphen."""
    width = TABLE_FONT.measure(shown.replace("-", "+"))
    if power:
        code, width = rf"{code}{{\times}}10^{{{power}}}", width + 22 + 4 * len(str(abs(power)))
    return Cell(f"${code}$", width)


def _make_block(
    title: str, entries: Sequence[Entry], marks: Optional[Sequence[str]] = None
) -> Block:
    """The decimal points of the values stand one above another."""
    numbers = [each for each in entries if isinstance(each, Rounded)]
    tails = ["".join(each.value.partition(".")[1:]) for each in numbers if not each.power]
    longest = max(map(len, tails), default=0) if len(tails) == len(numbers) else 0
    has_intervals = any(each.low for each in numbers)
    rows = []
    for index, entry in enumerate(entries):
        value, interval = set_text(str(entry), 100), Cell()
        if isinstance(entry, Rounded):
            padding = ("." + "0" * longest)[len("".join(entry.value.partition(".")[1:])) : longest]
            phantom = rf"\phantom{{{padding}}}" if padding else ""
            mark = rf"\rlap{{$^{{{marks[index]}}}$}}" if marks and marks[index] else ""
            code = entry.value + (phantom if entry.power else mark + phantom)
            value = _set_number(code, entry.value + padding, entry.power)
            if entry.low:
                ends = f"[{entry.low},\\,{entry.high}]"
                interval = _set_number(ends, f"[{entry.low},.{entry.high}]", entry.power)
            if entry.power:
                value = value._replace(code=value.code + mark)
        rows.append([value, interval] if has_intervals else [value])
    return Block(title, "rl" if has_intervals else "r", rows)


def _round_mean(wording: Wording, point: PointResult, name: str) -> Entry:
    if not (each := point.intervals.get(name)):
        return "failed" if point.failures and not point.values else "\u2013"
    scale = wording.choose_scale(wording.get_subject(name))
    return round_estimate(each.mean, each.low, each.high, scale.factor)


def _describe_cut(wording: Wording) -> str:
    """Or a series would seem to end where the table does."""
    shown, every = len(choose_metrics(wording.result)), len(list_eligible(wording.result))
    return f" The table is limited to {shown} of the {every} metrics." if shown < every else ""


def format_summary(wording: Wording) -> str:
    result, names = wording.result, choose_metrics(wording.result)
    titles = list(map(wording.entitle, names))
    entries = [[_round_mean(wording, point, name) for point in result.points] for name in names]
    caption = f"Means of {wording.describe_runs(names)}{wording.describe_fixed()}"
    numbers = [each for own in entries for each in own if isinstance(each, Rounded)]
    caption += f", with {wording.method}." if any(each.low for each in numbers) else "."
    if len({bool(each.low) for each in numbers}) > 1:
        caption += " A value that never varied has no interval."
    caption += _describe_cut(wording)
    if not result.axes:
        block = _make_block("Mean", [own[0] for own in entries])
        return format_table(
            Table("summary", caption, ["Metric"], [[each] for each in titles], [block])
        )
    axes = wording.list_varying()
    keys = [
        [wording.name_value(name, point.parameters[name]) for name in axes]
        for point in result.points
    ]
    blocks = list(map(_make_block, titles, entries))
    return format_table(Table("summary", caption, wording.entitle_parameters(axes), keys, blocks))


def _choose_mark(comparison: Comparison) -> str:
    if comparison.estimate.differs:
        return "*"
    return r"\circ" if comparison.estimate.settled == "within_tolerance" else ""


def _describe_comparisons(
    wording: Wording, chosen: Sequence[Comparison], subject: str, equal: Sequence[str]
) -> str:
    runs = describe_sizes(each.estimate.n for each in chosen)
    caption = (
        f"Differences {subject}from {wording.describe_baseline()}{wording.describe_fixed()}, "
        f"paired over {runs}. The intervals (Student's and Fieller's, widened for skewness) hold "
        f"together at {wording.level}. A star marks a difference that the runs resolve."
    )
    if any(each.estimate.low is None for each in chosen):
        caption += " One without an interval was the same in every run."
    if any(each.estimate.relative is None for each in chosen):
        caption += " A dash stands where the baseline's mean may be 0."
    if any(each.estimate.settled == "within_tolerance" for each in chosen):
        tolerance = f"{100 * (wording.result.plan.intervals.tolerance or 0):g}%"
        caption += f" A circle marks one that is surely within {tolerance} of the baseline's mean."
    if any(each.estimate.settled == "open" for each in chosen):
        caption += " One without a mark was still open when the study ended."
    words = [wording.name_metric(wording.get_subject(name)) for name in equal]
    return caption + (f" No run showed a difference in: {list_some(words)}." if words else "")


def _describe_pairs(wording: Wording, chosen: Sequence[Comparison], partial: set[str]) -> str:
    """Such a difference is not that of the two means, and may be far from it."""
    words = [
        f"{wording.name_metric(wording.get_subject(name))} "
        f"({describe_sizes(each.estimate.n for each in chosen if each.metric == name)})"
        for name in dict.fromkeys(each.metric for each in chosen)
        if name in partial
    ]
    cause = "Only the runs in which both points have a value count for"
    return f" {cause}: {list_some(words)}." if words else ""


def _describe_omissions(wording: Wording) -> str:
    """Name the points that have no row, or nobody would notice that they are absent."""
    result = wording.result
    assert result.plan.baseline
    name, value = result.plan.baseline
    compared = {frozenset(each.parameters.items()) for each in list_comparisons(result)}
    omitted = [
        f"({wording.describe_point(wording.list_varying(), point.parameters)}"
        + (", which failed)" if point.failures and not point.values else ")")
        for point in result.points
        if point.parameters[name] != value and frozenset(point.parameters.items()) not in compared
    ]
    cause = "for lack of results in common with the baseline"
    return f" Not compared, {cause}: {list_some(omitted)}." if omitted else ""


def format_comparisons(wording: Wording) -> str:
    """If a single value is compared with the baseline, it stands in the caption."""
    result, axes, subject = wording.result, wording.list_varying(), ""
    assert result.plan.baseline
    every = list_comparisons(result)
    partial = list_partial(result, every)
    shown = {each.metric for each in every if not is_equal(each)} | partial
    chosen = [each for each in every if each.metric in shown] or every
    equal = [
        name for name in dict.fromkeys(each.metric for each in every) if shown and name not in shown
    ]
    compared = result.plan.baseline[0]
    if len(values := {each.parameters[compared] for each in chosen}) == 1 and axes[1:]:
        axes.remove(compared)
        subject = f"of {wording.describe_value(compared, values.pop())} "
    differences, headings = [], []
    for each in chosen:
        metric = wording.get_subject(each.metric)
        scale = wording.choose_scale(metric).of_difference
        differences.append(round_difference(each.estimate, scale.factor))
        headings.append(add_unit(wording.name_metric(metric), scale.unit))
    blocks = [
        _make_block("Difference", differences, list(map(_choose_mark, chosen))),
        _make_block("Relative (%)", [round_relative(each.estimate) or "\u2013" for each in chosen]),
    ]
    caption = _describe_comparisons(wording, chosen, subject, equal)
    caption += _describe_pairs(wording, chosen, partial) + _describe_omissions(wording)
    caption += _describe_cut(wording)
    keys = [[wording.name_value(name, each.parameters[name]) for name in axes] for each in chosen]
    titles = wording.entitle_parameters(axes)
    return format_table(Table("comparisons", caption, titles, keys, blocks, headings))
