# SPDX-License-Identifier: GPL-2.0-only
"""The command line."""

import argparse
import math
import os
import re
from pathlib import Path
from typing import Callable, NoReturn, Sequence

from .. import ToolError
from ..support.version import describe_version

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


def _whole(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"{text!r} must be a whole number, {least} or more")
        return int(text)

    return convert


def _real(low: float, high: float, allowed: str) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            value = float(text[:-1]) / 100 if text.endswith("%") and high == 1 else float(text)
        except ValueError:
            value = math.nan
        if not low < value < high:
            raise argparse.ArgumentTypeError(f"{text!r} must be {allowed}")
        return value

    return convert


def _pattern(text: str) -> "re.Pattern[str]":
    try:
        pattern = re.compile(text, re.MULTILINE)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"{text!r} is no regular expression: {error}") from None
    if not pattern.groupindex and pattern.groups != 1:
        raise argparse.ArgumentTypeError(f"{text!r} needs a group, as in 'delay (?P<delay>\\S+)'")
    return pattern


_FRACTION = _real(0, 1, "between 0 and 1, or a percentage such as 5%")
_BASELINE = "compares each point with the one that has this value instead"


def _add_study_options(parser: argparse.ArgumentParser, runs: int) -> None:
    add = parser.add_argument
    add("--runs", type=_whole(2), default=runs, metavar="N", help=f"how many (default {runs})")
    add("--first-run", type=_whole(0), default=1, metavar="N", help="the first RngRun (default 1)")
    add("--seed", type=_whole(1), metavar="N", help="RngSeed (default 1)")
    add(
        "--output",
        type=Path,
        metavar="DIR",
        help="keeps the runs, and resumes them (default stochastic-runs/PROGRAM-HASH)",
    )
    add(
        "--timeout",
        type=_real(0, math.inf, "a positive number of seconds"),
        metavar="SECONDS",
        help="ends a run that takes longer",
    )
    add("--cluster", metavar="ADDRESS", help="runs on this Dask scheduler's workers")
    add("--run-option", metavar="NAME", help="also passes the run number as --NAME=N")
    add(
        "--force-run",
        action="store_true",
        help="replaces the run number that the program sets; with --seed, its seed too",
    )
    add(
        "--discard",
        action="append",
        default=[],
        metavar="GLOB",
        help="deletes these files of each run when it ends; may be repeated",
    )
    _add_reading_options(parser)


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--jobs",
        type=_whole(1),
        default=len(os.sched_getaffinity(0)),
        metavar="N",
        help="programs at a time (default: all cores)",
    )
    add(
        "--metric",
        action="append",
        default=[],
        metavar="NAME",
        help="uses only this metric; may hold * and be repeated",
    )
    add(
        "--results",
        action="append",
        default=[],
        metavar="GLOB",
        help="also reads these files of each run; may be repeated",
    )
    add(
        "--reader",
        action="append",
        default=[],
        metavar="COMMAND",
        help="runs among each run's files, without a shell; what it prints is read",
    )
    add(
        "--pattern",
        action="append",
        default=[],
        type=_pattern,
        metavar="REGEX",
        help="reads each named group as a metric; may be repeated",
    )
    add(
        "--repeated",
        metavar="WHICH",
        help="reduces the values of a name within a run: first, "
        "last, mean, sum, min, max, count or pNN (default: each, which keeps them apart)",
    )


def _add_interval_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--csv", type=Path, metavar="FILE", help="writes the table")
    add(
        "--confidence",
        type=_FRACTION,
        default=0.95,
        metavar="P",
        help="of the intervals (default 0.95)",
    )
    add(
        "--precision",
        type=_FRACTION,
        metavar="P",
        help="adds runs until each half-width is at most this share of its mean",
    )
    add(
        "--max-runs",
        type=_whole(2),
        default=1000,
        metavar="N",
        help="where --precision gives up (default 1000)",
    )


def _add_sweep_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--vary",
        action="append",
        default=[],
        metavar="NAME=VALUES",
        help="passes --NAME=VALUE for each of 1,4,16 or 10..50:10; several make a grid",
    )
    add(
        "--points",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="a CSV file with a column for each parameter and a row for each point",
    )
    add("--baseline", metavar="NAME=VALUE", help=_BASELINE)
    add("--dry-run", action="store_true", help="lists the points and the runs still to make")


def _add_report_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("directory", type=Path, metavar="DIR", help="the --output of sweep, replicate or verify")
    add("--axes", metavar="X,LINES", help="the parameters for x and for the lines, then panels")
    add("--baseline", metavar="NAME=VALUE", help=_BASELINE)
    add("--confidence", type=_FRACTION, metavar="P", help="of the intervals")
    add("--json", type=Path, metavar="FILE", help="writes the full report")
    _add_reading_options(parser)


def _make_parser() -> argparse.ArgumentParser:
    examples = "".join(f"  stochastic {verb} {example}\n" for verb, example in EXAMPLES.items())
    parser = _Parser(
        prog="stochastic",
        allow_abbrev=False,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Works on the randomness of an unmodified ns-3 program.",
        epilog=f"examples:\n{examples}\n" "Exit status: 0 clean, 1 a finding, 2 could not do it.",
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    verbs = parser.add_subparsers(dest="verb", required=True, metavar="VERB")

    def add_verb(name: str, summary: str, generator: str) -> argparse.ArgumentParser:
        tail = "" if name == "battery" else " -- PROGRAM [ARGUMENTS]"
        verb = verbs.add_parser(
            name,
            help=summary,
            description=summary,
            allow_abbrev=False,
            prog=f"stochastic {name}",
            usage=f"%(prog)s [OPTIONS]{tail}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            epilog=f"example:\n  stochastic {name} {EXAMPLES[name]}",
        )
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
            verb.add_argument("--json", type=Path, metavar="FILE", help="writes the full report")
        return verb

    add_verb("run", "run a program on another generator", "")
    add_verb("audit", "report which streams a program uses, and its mistakes", "mrg32k3a")

    verb = add_verb("replicate", "give confidence intervals from many runs", "mrg32k3a")
    _add_study_options(verb, runs=10)
    _add_interval_options(verb)

    verb = add_verb("sweep", "replicate at each point of a grid, compare, and draw", "mrg32k3a")
    _add_sweep_options(verb)
    _add_study_options(verb, runs=10)
    _add_interval_options(verb)

    summary = "make the tables, figures and page again, and run nothing"
    _add_report_options(
        verbs.add_parser(
            "report",
            help=summary,
            description=summary,
            allow_abbrev=False,
            prog="stochastic report",
            usage="%(prog)s [OPTIONS] DIR",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            epilog=f"example:\n  stochastic report {EXAMPLES['report']}",
        )
    )

    verb = add_verb("verify", "compare the results under two generators", "philox")
    _add_study_options(verb, runs=30)
    verb.add_argument(
        "--alpha",
        type=_real(9e-6, 1, "from 0.00001 to below 1"),
        default=0.05,
        metavar="P",
        help="false-alarm rate for all metrics together (default 0.05)",
    )

    verb = add_verb("reproduce", "find whether and where two runs of a program differ", "mrg32k3a")
    verb.add_argument("--save", type=Path, metavar="FILE", help="keeps the run's fingerprint")
    verb.add_argument("--check", type=Path, metavar="FILE", help="compares with a kept fingerprint")

    verb = add_verb("battery", "put a generator through TestU01 or dieharder", "lcg128")
    verb.add_argument(
        "--suite",
        choices=("smallcrush", "crush", "bigcrush", "dieharder"),
        default="smallcrush",
        help="(default smallcrush)",
    )
    verb.add_argument(
        "--form",
        choices=("stream", "streams", "runs", "all"),
        default="stream",
        help="one stream (default), or 16 neighbouring streams or runs interleaved",
    )
    verb.add_argument(
        "--test",
        action="append",
        default=[],
        type=_whole(0),
        metavar="N",
        help="runs only this test of the suite; may be repeated",
    )
    verb.add_argument(
        "--jobs",
        type=_whole(1),
        default=len(os.sched_getaffinity(0)),
        metavar="N",
        help="tests at a time (default: all cores)",
    )
    verb.add_argument(
        "--output",
        type=Path,
        metavar="DIR",
        help="keeps each test's p-values (default: in the cache, until the end)",
    )
    return parser


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """Everything after the first -- is the program's, and never seen by argparse."""
    split = arguments.index("--") if "--" in arguments else len(arguments)
    parser = _make_parser()
    options, unknown = parser.parse_known_args(arguments[:split])
    options.typed = list(arguments)
    options.command = list(arguments[split + 1 :])
    if options.verb in ("battery", "report"):
        unknown += options.command
    elif not options.command:
        raise ToolError(
            f"name the program after --, as in: stochastic {options.verb} [OPTIONS] "
            "-- ./program ARGUMENTS"
        )
    if unknown:
        raise ToolError(f"{unknown[0]}: no such option (see stochastic {options.verb} --help)")
    return options
