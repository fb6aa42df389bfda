# SPDX-License-Identifier: GPL-2.0-only
"""The options that measure and set from inside the program."""

from argparse import ArgumentParser, Namespace

from ...plan.probe_plan import ProbePlan, list_window, parse_fixed, parse_measure
from . import reading


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--measure",
        action="append",
        default=[],
        metavar="WHAT",
        help="measures inside the program: flows, or a trace source as NAME=PATH; may be repeated",
    )
    add(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="fixes an option, a default ns3::Type::Attribute or a Config path; may be repeated",
    )


def make_plan(options: Namespace) -> ProbePlan:
    window = reading.make_plan(options).window
    return ProbePlan(
        parse_measure(options.measure),
        list_window(window.start, window.end),
        parse_fixed(options.set),
    )
