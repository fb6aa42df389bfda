# SPDX-License-Identifier: GPL-2.0-only
"""The verb reproduce: whether a program does the same twice, and the same as when it was saved."""

import tempfile
from argparse import Namespace
from pathlib import Path

from .. import ToolError
from ..analysis import fingerprint, reproduction
from ..execution.laboratory import Laboratory
from ..native import generators
from ..report.reproduce_text import format_reproduction
from ..support import files, process
from ..support.text import say


def main(options: Namespace) -> int:
    command = [process.find_program(options.command[0]), *options.command[1:]]
    files.check_writable(options.json, options.save)
    saved = fingerprint.read_fingerprint(options.check) if options.check else None
    generator = generators.parse_swap(options.generator)
    with tempfile.TemporaryDirectory(prefix="stochastic-reproduce-") as scratch:
        laboratory = Laboratory(command, generator, options.pin_streams, Path(scratch).resolve())
        first = reproduction.run_first(laboratory)
        if not first.tapes and (saved or options.save):
            raise ToolError("the program has no fingerprint: it ran no event and drew no number")
        taken = fingerprint.take_fingerprint(first, command, generator)
        report = {
            "command": options.command,
            "fingerprint": taken.hash,
            "matches_saved": None,
            **reproduction.compare_with_second(laboratory, first),
        }
    if saved and report["verdict"] == "reproducible":
        report.update(reproduction.compare_with_saved(saved, taken, options.check))
    print(format_reproduction(report))
    files.write_json(options.json, report)
    if report["verdict"] == "reproducible":
        files.write_json(options.save, fingerprint.encode(taken))
        return 0
    if options.save:
        say(f"{options.save} was not written, since the program diverges")
    return 1
