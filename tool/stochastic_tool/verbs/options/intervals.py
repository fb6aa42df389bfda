# SPDX-License-Identifier: GPL-2.0-only
"""The options for intervals, comparisons, and the rules that add runs."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields, replace

from ... import ToolError
from ...plan.interval_plan import FIRST_LOOK, IntervalPlan, list_looks
from ...support.text import say
from .values import FRACTION, real, whole


def add_options(parser: ArgumentParser) -> None:
    parser.set_defaults(runs=None, usual_runs=parser.get_default("runs"))  # see choose_runs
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
        help="adds runs until each interval lies within this share of its mean; "
        f"--runs is then {FIRST_LOOK} by default",
    )
    add(
        "--max-runs",
        type=whole(2),
        default=1000,
        metavar="N",
        help="where the adding of runs ends (default 1000)",
    )


def _add_baseline(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--baseline",
        metavar="NAME=VALUE",
        help="compares each point with the one that has this value instead",
    )


def add_comparison_options(parser: ArgumentParser) -> None:
    _add_baseline(parser)
    parser.add_argument(
        "--until-resolved",
        dest="tolerance",
        type=FRACTION,
        metavar="TOLERANCE",
        help="adds runs until each difference is sure, or surely within this share of the "
        f"baseline's mean, such as 5%%; --runs is then {FIRST_LOOK} by default",
    )


def add_report_options(parser: ArgumentParser) -> None:
    _add_baseline(parser)
    parser.add_argument("--confidence", type=FRACTION, metavar="P", help="of the intervals")


def add_alpha(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--alpha",
        type=real(9e-6, 1, "from 0.00001 to below 1"),
        default=0.05,
        metavar="P",
        help="false-alarm rate for all metrics together (default 0.05)",
    )


def choose_runs(options: Namespace) -> None:
    """Fill in --runs, whose default depends on whether a rule adds to them."""
    if getattr(options, "runs", 0) is None:
        has_rule = options.precision or getattr(options, "tolerance", None)
        options.runs = min(FIRST_LOOK, options.max_runs) if has_rule else options.usual_runs


def check_rules(options: Namespace) -> None:
    """A rule that adds runs needs intervals, and so all runs of a point."""
    for rule, name in (("--precision", "precision"), ("--until-resolved", "tolerance")):
        if getattr(options, name, None) and options.runs < 2:
            raise ToolError(f"{rule} needs an interval to start from, and one run gives none")
        if getattr(options, name, None) and options.runs > options.max_runs:
            say(f"--runs {options.runs} is above --max-runs {options.max_runs}; {rule} adds none")
        if getattr(options, name, None) and options.shard:
            raise ToolError(
                f"{rule} needs all runs, and a shard sees only its own. Give the shards --runs N "
                f"without {rule}; then run the command with {rule} and without --shard, which "
                "uses their runs and makes only those that are still needed"
            )


def make_plan(options: Namespace) -> IntervalPlan:
    names = [field.name for field in fields(IntervalPlan) if field.name in options]
    plan = IntervalPlan(**{name: getattr(options, name) for name in names})
    if plan.tolerance is None:
        return plan
    if not options.baseline:
        raise ToolError("--until-resolved needs --baseline NAME=VALUE, to compare the points with")
    return replace(plan, looks=list_looks(options.runs, plan.max_runs))


def override(
    stored: IntervalPlan, options: Namespace, has_same_values: bool, has_same_baseline: bool
) -> IntervalPlan:
    """A rule says nothing of other intervals than those that it saw. Its looks still count."""
    confidence = options.confidence or stored.confidence
    if has_same_values and confidence == stored.confidence:
        plan = stored if has_same_baseline else replace(stored, tolerance=None)
    else:
        plan = replace(stored, precision=None, tolerance=None)
    return replace(plan, confidence=confidence, had_other_rule=plan != stored)
