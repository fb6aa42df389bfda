# SPDX-License-Identifier: GPL-2.0-only
"""The verb replicate: confidence intervals from independent runs."""

from argparse import Namespace

from ..analysis.replication import summarize
from ..native import generators
from ..plan.program import Program
from ..report.text import format_replication, list_intervals
from ..support import files
from .study import carry_out, make_plan


def main(options: Namespace) -> int:
    files.check_writable(options.json, options.csv)
    generator = generators.parse_swap(options.generator)
    program = Program(options.command, options.seed)
    directory = options.output or program.default_directory(generator)
    plan = make_plan(options, directory, [program.make_point(generator, directory)])
    report = summarize(plan, *carry_out(plan))
    print(format_replication(report))
    files.write_csv(options.csv,
                    [("metric", "mean", "half_width", "n", "unit"), *list_intervals(report)])
    files.write_json(options.json, report)
    return int(bool(report["findings"]))
