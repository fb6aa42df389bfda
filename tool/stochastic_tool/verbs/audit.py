# SPDX-License-Identifier: GPL-2.0-only
"""The verb audit: which streams a program used, and whether it used them well."""

import os
import sys
from argparse import Namespace

from .. import ToolError
from ..analysis.audit import make_report
from ..analysis.history import read_lives
from ..native import generators
from ..native.trace import NOT_INTERCEPTED, tracing
from ..report.audit_text import format_audit
from ..support import files, process


def main(options: Namespace) -> int:
    process.find_program(options.command[0])
    files.check_writable(options.json)
    generator = generators.parse_swap(options.generator)
    with tracing(generator, os.environ, audit=True, pin_streams=options.pin_streams) as trace:
        status = process.run_attached(options.command, trace.environment)
        lives = read_lives(trace, generator)
    if not lives:
        raise ToolError(f"{NOT_INTERCEPTED} (it {process.describe_status(status)})")
    report = {"command": options.command, **make_report(lives, generator, status)}
    print(format_audit(report), file=sys.stderr)
    files.write_json(options.json, report)
    return 2 if status else int(bool(report["findings"]))
