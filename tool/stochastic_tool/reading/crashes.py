# SPDX-License-Identifier: GPL-2.0-only
"""Finds a program that crashed behind a script, which went on and ended with status 0."""

import mmap
import os
import re
from typing import Optional

# By a word that is quick to search for: the line of the C++ runtime, a shell, or ./ns3 run.
SIGNS = {
    b"terminate called": re.compile(rb"terminate called (without|after) .*"),
    b"Segmentation fault": re.compile(rb"(.*: +\d+ )?Segmentation fault( {2}.*| \(core .*)?"),
    b"Aborted": re.compile(rb".*: +\d+ Aborted( .*)?|Aborted \(core dumped\)"),
    b"died with <Signals": re.compile(rb"Command .* died with <Signals\..*"),
}
LONGEST = 400  # bytes of a line that are looked at, to either side of the word


def find_crash(path: str) -> Optional[str]:
    """Return a line of a run's stderr that tells of a crash."""
    if not os.path.getsize(path):
        return None
    with open(path, "rb") as file, mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ) as text:
        for word, form in SIGNS.items():
            at = text.rfind(word)
            if at >= 0:
                before = text[max(0, at - LONGEST) : at].rpartition(b"\n")[2]
                line = before + text[at : at + LONGEST].partition(b"\n")[0]
                if form.fullmatch(line):
                    return " ".join(line.decode(errors="replace").split())
    return None
