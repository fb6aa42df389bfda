# SPDX-License-Identifier: GPL-2.0-only
"""The verb audit: which streams a program used, and whether it used them well."""

import os
import sys
from argparse import Namespace

from .. import ToolError
from ..checks.audit.analysis import make_audit
from ..checks.audit.history import read_history
from ..checks.audit.text import format_audit
from ..native import generators
from ..native.trace import tracing
from ..support import files, process


def main(options: Namespace) -> int:
    process.find_program(options.command[0])
    files.check_writable(options.json)
    generator = generators.parse_swap(options.generator)
    with tracing(generator, os.environ, audit=True, pin_streams=options.pin_streams) as trace:
        ending = process.run_attached(options.command, trace.environment)
        if obstacle := trace.find_obstacle():
            raise ToolError(obstacle)
        history = read_history(trace, generator)
        audit = make_audit(trace, history, generator, ending)
        if not history.lives and not audit.findings:
            raise ToolError(
                "interrupted before the first random stream was made"
                if ending.interrupt
                else f"{trace.explain_no_stream()} "
                f"(it {process.describe_status(ending.status)})"
            )
    print(format_audit(audit), file=sys.stderr)
    files.write_json(options.json, {"command": options.command, **audit.to_json()})
    return int(bool(audit.findings)) if audit.complete else 2
