# SPDX-License-Identifier: GPL-2.0-only
"""Starts programs, never through a shell, and ends them when the tool ends."""

import contextlib
import ctypes
import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Iterable, Mapping, NamedTuple, Sequence

from .. import ToolError

INTERRUPTS = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM}
FORWARDED = INTERRUPTS | {signal.SIGUSR1, signal.SIGUSR2, signal.SIGALRM}
GRACE = 5  # seconds for which an interrupted simulation may outlive its launcher
PR_SET_PDEATHSIG, PR_SET_CHILD_SUBREAPER = 1, 36
_prctl = ctypes.CDLL(None).prctl


class Ending(NamedTuple):
    status: int  # or minus a signal
    interrupt: int  # the signal that asked the tool to end, or 0
    child: int  # the id of the command's own process
    survivors: set[int]  # processes that it started and left running


def find_program(name: str) -> str:
    """Return the absolute path of what a shell would start."""
    found = shutil.which(name)
    if found:
        return os.path.abspath(found)
    if "/" in name and os.path.exists(name):
        raise ToolError(f"{name}: not an executable file")
    hint = f"; write ./{name} for the file here" if os.path.isfile(name) else ""
    raise ToolError(f"{name}: no such program{hint}")


def end_with_parent() -> None:
    _prctl(PR_SET_PDEATHSIG, int(signal.SIGKILL))


def start(command: Sequence[str], **options: Any) -> "subprocess.Popen[bytes]":
    def prepare() -> None:
        end_with_parent()
        signal.pthread_sigmask(signal.SIG_UNBLOCK, FORWARDED | {signal.SIGCHLD})

    try:
        return subprocess.Popen(command, preexec_fn=prepare, **options)
    except OSError as error:
        raise ToolError(f"cannot start {command[0]}: {error.strerror}") from None


def _list_descendants(strangers: Iterable[int] = ()) -> set[int]:
    """Return the living processes below this one, other than the strangers and theirs."""
    parents = {}
    for name in filter(str.isdecimal, os.listdir("/proc")):
        with contextlib.suppress(OSError, ValueError):  # it has just ended
            state, parent = Path("/proc", name, "stat").read_bytes().rpartition(b")")[2].split()[:2]
            if state != b"Z" and int(name) not in strangers:
                parents[int(name)] = int(parent)
    found, generation = set(), {os.getpid()}
    while generation := {child for child, parent in parents.items() if parent in generation}:
        found |= generation
    return found


def _signal_each(processes: Iterable[int], number: int) -> None:
    for process in processes:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.kill(process, number)


def _reap_orphans(own: set[int]) -> None:
    """A script may be waiting for one of them to disappear."""
    with contextlib.suppress(ChildProcessError):
        while ended := os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT):
            if ended.si_pid in own:
                break
            os.waitpid(ended.si_pid, 0)


def run_attached(command: Sequence[str], environment: Mapping[str, str]) -> Ending:
    """Run a program on the tool's own files and signals.

    A launcher such as ./ns3 neither passes a signal on nor shows it in its status. So an interrupt
    goes to every process of the command, and this one adopts those whose parent has ended.
    """
    awaited = FORWARDED | {signal.SIGCHLD}
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if ignored, the status would be lost
    ignored = {number for number in INTERRUPTS if signal.getsignal(number) == signal.SIG_IGN}
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, awaited)
    _prctl(PR_SET_CHILD_SUBREAPER, 1)
    try:
        strangers, interrupt = _list_descendants(), 0
        child = start(command, env=environment, close_fds=False)
        while received := (
            signal.sigwaitinfo(awaited) if child.poll() is None else signal.sigtimedwait(awaited, 0)
        ):
            number = received.si_signo
            if number in INTERRUPTS - ignored:  # nohup ignores SIGHUP, and the run goes on
                interrupt = number
            if number == signal.SIGCHLD:
                _reap_orphans({child.pid, *strangers})
            elif received.si_code > 0:
                continue  # what the terminal sends has reached them all already
            elif number in INTERRUPTS:
                _signal_each(_list_descendants(strangers), number)
            else:
                child.send_signal(number)
        deadline = time.monotonic() + GRACE
        while (survivors := _list_descendants(strangers)) and interrupt:
            if signal.sigtimedwait(INTERRUPTS, 0.02) or time.monotonic() > deadline:
                _signal_each(survivors, signal.SIGKILL)
                break
        return Ending(child.returncode, interrupt, child.pid, survivors)
    finally:
        _prctl(PR_SET_CHILD_SUBREAPER, 0)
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
