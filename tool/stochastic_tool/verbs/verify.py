# SPDX-License-Identifier: GPL-2.0-only
"""The verb verify: whether the results depend on the generator."""

import re
from argparse import Namespace

from .. import ToolError
from ..analysis import inference
from ..native import generators
from ..native.generators import STOCK
from .options.running import make_program
from .study import carry_out, make_plan


def main(options: Namespace) -> int:
    generator = generators.parse_swap(options.generator)
    if generator == STOCK:
        raise ToolError(f"--generator={options.generator}: that is ns-3's own; choose another")
    if options.runs < (fewest := inference.fewest_runs(options.alpha)):
        raise ToolError(
            f"--runs={options.runs}: no difference could show at "
            f"--alpha={options.alpha:g} with fewer than {fewest}"
        )
    program = make_program(options)
    directory = options.output or program.default_directory()
    points = [
        program.make_point(spec, directory / re.sub(r"\W", "-", spec))
        for spec in (STOCK, generator)
    ]
    return carry_out(
        make_plan(options, program, directory, points, compares_generators=True), options
    )
