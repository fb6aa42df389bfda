# SPDX-License-Identifier: GPL-2.0-only
"""The command line. Each subject has its options in a module of its own.

These are loaded before anything checks for SciPy, so they must not import it.
"""

import argparse
from pathlib import Path
from typing import Mapping, NoReturn, Sequence

from ... import ToolError
from ...support.version import describe_version
from . import checks, exports, intervals, reading, running
from .arguments import Arguments, collect

EXAMPLES = {
    "run": "--generator philox -- ./ns3 run my-program",
    "audit": "-- ./ns3 run my-program",
    "replicate": "--runs 30 --metric Throughput -- ./ns3 run my-program",
    "sweep": "--vary nodes=10..50:10 --vary routing=aodv,olsr -- ./ns3 run my-program",
    "report": "--metric Throughput --axes routing,nodes study",
    "verify": "--metric Throughput -- ./ns3 run my-program",
    "reproduce": "-- ./ns3 run my-program",
    "battery": "--generator lcg128 --suite smallcrush",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ToolError(f"{message} (see {self.prog} --help)")


class _ShowVersion(argparse.Action):
    """Unlike argparse's own, it asks git only when it is used."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print(describe_version())
        parser.exit()


def _make_parser() -> tuple[argparse.ArgumentParser, Mapping[str, argparse.ArgumentParser]]:
    """Return the parser, and that of each verb."""
    examples = "".join(f"  stochastic {verb} {example}\n" for verb, example in EXAMPLES.items())
    parser = _Parser(
        prog="stochastic",
        allow_abbrev=False,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Works on the randomness of an unmodified ns-3 program.",
        epilog=f"examples:\n{examples}\nExit status: 0 clean, 1 a finding, 2 could not do it.",
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    verbs = parser.add_subparsers(dest="verb", required=True, metavar="VERB")

    def add_parser(name: str, summary: str, tail: str) -> argparse.ArgumentParser:
        return verbs.add_parser(
            name,
            help=summary,
            description=summary,
            allow_abbrev=False,
            prog=f"stochastic {name}",
            usage=f"%(prog)s [@FILE] [OPTIONS]{tail}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            epilog=f"example:\n  stochastic {name} {EXAMPLES[name]}\n\n"
            "@FILE gives options and the command from a file; those that are typed override it.",
        )

    def add_verb(name: str, summary: str, generator: str) -> argparse.ArgumentParser:
        verb = add_parser(name, summary, "" if name == "battery" else " -- PROGRAM [ARGUMENTS]")
        verb.add_argument(
            "--generator",
            metavar="SPEC",
            default=generator,
            required=not generator,
            help="such as lcg128, philox, mt19937 or lcg:m=256,a=5,c=1"
            + (f" (default {generator})" if generator else ""),
        )
        if name != "battery":
            verb.add_argument(
                "--pin-streams",
                action="store_true",
                help="numbers automatic streams by their role, not by their order",
            )
        if name != "run":
            exports.add_json(verb)
        return verb

    add_verb("run", "run a program on another generator", "")
    add_verb("audit", "report which streams a program uses, and its mistakes", "mrg32k3a")

    verb = add_verb("replicate", "give confidence intervals from many runs", "mrg32k3a")
    running.add_options(verb, runs=10)
    reading.add_options(verb)
    intervals.add_options(verb)
    exports.add_options(verb)

    verb = add_verb("sweep", "replicate at each point of a grid, compare, and draw", "mrg32k3a")
    running.add_grid(verb)
    intervals.add_comparison_options(verb)
    running.add_options(verb, runs=10)
    reading.add_options(verb)
    intervals.add_options(verb)
    exports.add_options(verb)

    verb = add_parser("report", "make the tables, figures and page again, and run nothing", " DIR")
    verb.add_argument(
        "directory", type=Path, metavar="DIR", help="the --output of sweep, replicate or verify"
    )
    verb.add_argument(
        "--output", type=Path, metavar="OTHER", help="writes the report there, and nothing in DIR"
    )
    exports.add_report_options(verb)
    intervals.add_report_options(verb)
    running.add_jobs(verb)
    reading.add_options(verb)

    verb = add_verb("verify", "compare the results under two generators", "philox")
    running.add_options(verb, runs=30)
    reading.add_options(verb)
    intervals.add_alpha(verb)

    verb = add_verb("reproduce", "find whether and where two runs of a program differ", "mrg32k3a")
    checks.add_reproduce_options(verb)

    verb = add_verb("battery", "put a generator through TestU01 or dieharder", "lcg128")
    checks.add_battery_options(verb)
    return parser, verbs.choices


def parse(typed: Sequence[str]) -> argparse.Namespace:
    """Everything after the first -- is the program's, and never seen by argparse."""
    parser, verbs = _make_parser()
    if not typed or typed[0] not in verbs:
        parser.parse_args(typed[:1])  # shows the help or the version, or refuses
    actions = verbs[typed[0]]._actions  # argparse has no public list of them
    valued = {name for action in actions if action.nargs != 0 for name in action.option_strings}
    arguments = collect(typed[0], typed[1:], valued)
    with arguments.locating():
        options = _parse(parser, typed[0], arguments)
    single = (each for each in actions if not isinstance(getattr(options, each.dest, None), list))
    options.arguments = arguments.without_overridden(
        {name for action in single for name in action.option_strings}
    )
    return options


def _parse(parser: argparse.ArgumentParser, verb: str, arguments: Arguments) -> argparse.Namespace:
    options, unknown = parser.parse_known_args([verb, *arguments.list_words()])
    options.command = arguments.command
    options.typed = [verb, *arguments.without("--shard").list_words(), "--", *arguments.command]
    if options.verb in ("battery", "report"):
        unknown += options.command
    elif not options.command and not any(word.startswith("-") for word in unknown[:1]):
        raise ToolError(
            f"name the program after --, as in: stochastic {options.verb} [OPTIONS] "
            "-- ./program ARGUMENTS"
        )
    if unknown:
        raise ToolError(f"{unknown[0]}: no such option (see stochastic {options.verb} --help)")
    intervals.choose_runs(options)
    intervals.check_rules(options)
    return options
