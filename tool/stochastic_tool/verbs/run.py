# SPDX-License-Identifier: GPL-2.0-only
"""The verb run: one program on another generator."""

import os
from argparse import Namespace

from .. import ToolError
from ..execution.probing import Probe
from ..native import generators
from ..native.trace import describe_escape, tracing
from ..support import process
from ..support.text import count, say


def main(options: Namespace) -> int:
    process.find_program(options.command[0])
    generator = generators.parse_swap(options.generator)
    probe = Probe(os.environ)  # idle, unless the command repeats a failed run of a study
    environment = {**os.environ, **probe.make_environment()}
    with tracing(
        generator, environment, pin_streams=options.pin_streams, libraries=probe.list_libraries()
    ) as trace:
        ending = process.run_attached(options.command, trace.environment)
        if probe.supply(trace.directory):
            raise ToolError("the probe had to be compiled first; give the command again")
        usage = trace.usage()
        if usage.obstacle:
            raise ToolError(usage.obstacle)
        if ending.status >= 0 and not ending.interrupt:
            if not usage.intercepted:
                raise ToolError(
                    f"{trace.explain_no_stream()} " f"(it {process.describe_status(ending.status)})"
                )
            if not usage.runs:
                say("the program drew no random number from ns-3, so the swap changed nothing")
    if usage.escaped:
        say(describe_escape(usage.escaped))
    if sources := [finding for finding in usage.findings if finding["kind"] != "clock_seed"]:
        say(
            f"the swap did not reach {count(len(sources), 'use')} of randomness from outside "
            "ns-3; see stochastic audit"
        )
    return process.pass_on(ending.status)
