# SPDX-License-Identifier: GPL-2.0-only
"""The options for intervals, comparisons, and the rules that add runs."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields, replace

from ...plan.interval_plan import IntervalPlan
from .values import FRACTION, real, whole


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--confidence",
        type=FRACTION,
        default=0.95,
        metavar="P",
        help="of the intervals (default 0.95)",
    )
    add(
        "--precision",
        type=FRACTION,
        metavar="P",
        help="adds runs until each half-width is at most this share of its mean",
    )
    add(
        "--max-runs",
        type=whole(2),
        default=1000,
        metavar="N",
        help="where --precision gives up (default 1000)",
    )


def add_baseline(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--baseline",
        metavar="NAME=VALUE",
        help="compares each point with the one that has this value instead",
    )


def add_report_options(parser: ArgumentParser) -> None:
    add_baseline(parser)
    parser.add_argument("--confidence", type=FRACTION, metavar="P", help="of the intervals")


def add_alpha(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--alpha",
        type=real(9e-6, 1, "from 0.00001 to below 1"),
        default=0.05,
        metavar="P",
        help="false-alarm rate for all metrics together (default 0.05)",
    )


def make_plan(options: Namespace) -> IntervalPlan:
    names = [field.name for field in fields(IntervalPlan) if field.name in options]
    return IntervalPlan(**{name: getattr(options, name) for name in names})


def override(stored: IntervalPlan, options: Namespace, has_same_values: bool) -> IntervalPlan:
    """A rule for stopping says nothing of other intervals than those that it looked at."""
    if has_same_values and not options.confidence:
        return stored
    return replace(stored, confidence=options.confidence or stored.confidence, precision=None)
