# SPDX-License-Identifier: GPL-2.0-only
"""The verb verify: whether the results depend on the generator."""

import re
from argparse import Namespace

from .. import ToolError
from ..analysis import inference
from ..analysis.replication import describe_study
from ..analysis.verification import compare
from ..native import generators
from ..native.generators import STOCK
from ..plan.program import Program
from ..report.text import format_verification
from ..support import files
from .study import carry_out, make_plan


def main(options: Namespace) -> int:
    files.check_writable(options.json)
    generator = generators.parse_swap(options.generator)
    if generator == STOCK:
        raise ToolError(f"--generator={options.generator}: that is ns-3's own; choose another")
    if options.runs < (fewest := inference.fewest_runs(options.alpha)):
        raise ToolError(f"--runs={options.runs}: no difference could show at "
                        f"--alpha={options.alpha:g} with fewer than {fewest}")
    program = Program(options.command, options.seed)
    directory = options.output or program.default_directory()
    plan = make_plan(options, directory, [
        program.make_point(spec, directory / re.sub(r"\W", "-", spec))
        for spec in (STOCK, generator)])
    stock, other = carry_out(plan)
    report = {**describe_study(plan, stock),
              **compare({STOCK: stock, generator: other}, options.alpha)}
    print(format_verification(report))
    files.write_json(options.json, report)
    return int(bool(report["findings"]))
