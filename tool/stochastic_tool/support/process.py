# SPDX-License-Identifier: GPL-2.0-only
"""Starts programs, never through a shell, and ends them when the tool ends."""

import ctypes
import os
import resource
import shutil
import signal
import subprocess
import sys
from typing import Any, Mapping, Sequence

from .. import ToolError

FORWARDED = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGUSR1,
             signal.SIGUSR2, signal.SIGALRM}
PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl


def find_program(name: str) -> str:
    """Return the absolute path of what a shell would start."""
    found = shutil.which(name)
    if found:
        return os.path.abspath(found)
    if "/" in name and os.path.exists(name):
        raise ToolError(f"{name}: not an executable file")
    hint = f"; write ./{name} for the file here" if os.path.isfile(name) else ""
    raise ToolError(f"{name}: no such program{hint}")


def start(command: Sequence[str], **options: Any) -> "subprocess.Popen[bytes]":
    def prepare() -> None:
        _prctl(PR_SET_PDEATHSIG, int(signal.SIGKILL))
        signal.pthread_sigmask(signal.SIG_UNBLOCK, FORWARDED | {signal.SIGCHLD})

    try:
        return subprocess.Popen(command, preexec_fn=prepare, **options)
    except OSError as error:
        raise ToolError(f"cannot start {command[0]}: {error.strerror}") from None


def run_attached(command: Sequence[str], environment: Mapping[str, str]) -> int:
    """Run a program on the tool's own files and signals. Return its status, or -signal."""
    awaited = FORWARDED | {signal.SIGCHLD}
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if ignored, the status would be lost
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, awaited)
    try:
        child = start(command, env=environment, close_fds=False)
        while child.poll() is None:
            received = signal.sigwaitinfo(awaited)
            # What the terminal sends (si_code > 0) has reached the program already.
            if received.si_signo != signal.SIGCHLD and received.si_code <= 0:
                child.send_signal(received.si_signo)
        return child.returncode
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def pass_on(status: int) -> int:
    """End as the program did: die of its signal, or return its status."""
    if status < 0:
        sys.stderr.flush()
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # keeps the program's core file
        if -status != signal.SIGKILL:
            signal.signal(-status, signal.SIG_DFL)
        os.kill(os.getpid(), -status)
        return 128 - status
    return status


def describe_status(status: int) -> str:
    if status < 0:
        return f"died of signal {-status} ({signal.strsignal(-status)})"
    return f"exited with status {status}"
