# SPDX-License-Identifier: GPL-2.0-only
"""The verb replicate: confidence intervals from independent runs."""

from argparse import Namespace

from ..native import generators
from .options.running import make_program
from .study import carry_out, make_plan


def main(options: Namespace) -> int:
    generator = generators.parse_swap(options.generator)
    program = make_program(options)
    directory = options.output or program.default_directory(generator)
    point = program.make_point(generator, directory)
    return carry_out(make_plan(options, program, directory, [point]), options)
