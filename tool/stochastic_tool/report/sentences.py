# SPDX-License-Identifier: GPL-2.0-only
"""Says in a sentence what each resolved comparison found."""

from typing import Optional

from ..analysis.result import Comparison
from .rounding import Rounded, round_difference, round_relative
from .wording import Wording


def _describe_size(wording: Wording, comparison: Comparison) -> str:
    """Leave the sign to the words "higher" and "lower"."""
    each = comparison.estimate
    scale = wording.choose_scale(wording.get_subject(comparison.metric)).of_difference
    size = round_difference(each, scale.factor)
    if each.difference < 0:
        size = Rounded(
            size.value.lstrip("-"), size.high.lstrip("-"), size.low.lstrip("-"), size.power
        )
    text = f"{size.format_value()} {scale.unit}".strip()
    text += f" ({size.format_interval()})" if size.low else " (in every run)"
    if relative := round_relative(each):
        text += f", or {relative.format_value().lstrip('-')}%"
    return text


def describe_comparison(wording: Wording, comparison: Comparison) -> Optional[str]:
    """Return nothing if the runs leave it open."""
    plan, each = wording.result.plan, comparison.estimate
    assert plan.baseline
    name, baseline = plan.baseline[0], wording.describe_baseline()
    others = wording.describe_point(
        (own for own in wording.list_varying() if own != name), comparison.parameters
    )
    words = wording.name_metric(wording.get_subject(comparison.metric))
    subject = f"{words} with {wording.describe_value(name, comparison.parameters[name])}"
    subject += f" at {others}" if others else ""
    if each.differs:
        direction = "higher" if each.difference > 0 else "lower"
        size = _describe_size(wording, comparison)
        return f"{subject} is {direction} than with {baseline}, by {size}."
    if each.settled == "within_tolerance" and plan.intervals.tolerance:
        return f"{subject} is within {100 * plan.intervals.tolerance:g}% of that with {baseline}."
    return None
