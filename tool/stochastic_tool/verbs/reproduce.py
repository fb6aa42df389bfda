# SPDX-License-Identifier: GPL-2.0-only
"""The verb reproduce: whether a program does the same twice, and the same as when it was saved."""

import tempfile
from argparse import Namespace
from pathlib import Path

from .. import ToolError
from ..checks.reproduce import analysis, fingerprint
from ..checks.reproduce.laboratory import Laboratory
from ..checks.reproduce.text import format_reproduction
from ..native import generators
from ..support import files, process
from ..support.text import say


def main(options: Namespace) -> int:
    command = [process.find_program(options.command[0]), *options.command[1:]]
    files.check_writable(options.json, options.save)
    saved = fingerprint.read_fingerprint(options.check) if options.check else None
    generator = generators.parse_swap(options.generator)
    with tempfile.TemporaryDirectory(prefix="stochastic-reproduce-") as scratch:
        laboratory = Laboratory(command, generator, options.pin_streams, Path(scratch).resolve())
        first = analysis.run_first(laboratory)
        if not first.tapes and (saved or options.save):
            raise ToolError("the program has no fingerprint: it ran no event and drew no number")
        taken = fingerprint.take_fingerprint(first, command, generator)
        result = analysis.compare_with_second(laboratory, first, taken)
    if saved and result.is_reproducible:
        result = analysis.compare_with_saved(result, saved, taken, options.check)
    print(format_reproduction(result))
    files.write_json(options.json, {"command": options.command, **result.to_json()})
    if result.is_reproducible:
        files.write_json(options.save, fingerprint.encode(taken))
        return 0
    if options.save:
        say(f"{options.save} was not written, since the program diverges")
    return 1
