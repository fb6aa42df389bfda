# SPDX-License-Identifier: GPL-2.0-only
"""The verb run: one program on another generator."""

import os
from argparse import Namespace

from .. import ToolError
from ..native import generators
from ..native.trace import NOT_INTERCEPTED, describe_escape, tracing
from ..support import process
from ..support.text import say


def main(options: Namespace) -> int:
    process.find_program(options.command[0])
    generator = generators.parse_swap(options.generator)
    with tracing(generator, os.environ, pin_streams=options.pin_streams) as trace:
        status = process.run_attached(options.command, trace.environment)
        usage = trace.usage()
    if not usage.intercepted and status >= 0:
        raise ToolError(f"{NOT_INTERCEPTED} (it {process.describe_status(status)})")
    if not usage.runs and status >= 0:
        say("the program drew no random number from ns-3, so the swap changed nothing")
    if usage.escaped:
        say(describe_escape(usage.escaped))
    return process.pass_on(status)
