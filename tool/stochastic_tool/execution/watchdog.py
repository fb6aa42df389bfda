# SPDX-License-Identifier: GPL-2.0-only
"""Ends the programs that the tool started, even if the tool is killed.

The tool runs this file, and writes a line with the number of each process group that begins, and
its negative when it has ended. When the pipe closes, the tool is gone.
"""

import contextlib
import os
import signal
import sys

if __name__ == "__main__":
    groups = set()
    for number in map(int, sys.stdin):
        if number > 0:
            groups.add(number)
        else:
            groups.discard(-number)
    for group in groups:
        with contextlib.suppress(OSError):
            os.killpg(group, signal.SIGKILL)
