# SPDX-License-Identifier: GPL-2.0-only
"""The verb audit: which streams a program used, and whether it used them well."""

import os
import sys
from argparse import Namespace

from .. import ToolError
from ..analysis.audit import make_report
from ..analysis.history import read_history
from ..native import generators
from ..native.trace import tracing
from ..report.audit_text import format_audit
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
        report = {"command": options.command, **make_report(trace, history, generator, ending)}
        if not history.lives and not report["findings"]:
            raise ToolError(
                "interrupted before the first random stream was made"
                if ending.interrupt
                else f"{trace.explain_no_stream()} "
                f"(it {process.describe_status(ending.status)})"
            )
    print(format_audit(report), file=sys.stderr)
    files.write_json(options.json, report)
    return int(bool(report["findings"])) if report["complete"] else 2
