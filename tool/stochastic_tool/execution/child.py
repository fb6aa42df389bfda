# SPDX-License-Identifier: GPL-2.0-only
"""Runs a command in a directory of its own, records what it prints, and leaves nothing running."""

import contextlib
import functools
import math
import os
import select
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import IO, Iterator, Mapping, NamedTuple, Optional, Sequence

from .. import ToolError
from ..plan.launcher import parse_command
from ..support.process import describe_status

_starting_watchdog = threading.Lock()


class Start(NamedTuple):
    command: Sequence[str]
    directory: str
    environment: Mapping[str, str]


class Stopped(Exception):
    """The tool is ending, so the run has no result."""


def build_once(command: Sequence[str]) -> None:
    """Let a launcher build now: builds in parallel runs would collide."""
    if build := parse_command(command).build(os.getcwd()):
        words, directory = build
        if subprocess.run(words, stdin=subprocess.DEVNULL, stdout=2, cwd=directory).returncode:
            raise ToolError(f"{command[0]} could not build the program")


@functools.lru_cache(maxsize=None)
def _start_watchdog() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-IS", Path(__file__).with_name("watchdog.py")],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        bufsize=0,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


@contextlib.contextmanager
def _started(start: Start, stdin: Optional[IO[bytes]]) -> Iterator["subprocess.Popen[bytes]"]:
    with _starting_watchdog:
        watchdog = _start_watchdog().stdin
    assert watchdog
    try:
        child = subprocess.Popen(
            start.command,
            cwd=start.directory,
            env=start.environment,
            stdin=stdin or subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
    except OSError as error:
        raise ToolError(f"cannot start {start.command[0]}: {error.strerror}") from None
    with child:
        try:
            watchdog.write(b"%d\n" % child.pid)
            yield child
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
            watchdog.write(b"-%d\n" % child.pid)


def record(
    start: Start,
    stdout: Path,
    stderr: Path,
    timeout: Optional[float],
    stop: threading.Event,
    stdin: Optional[IO[bytes]] = None,
) -> Optional[str]:
    """Run the command to its end. Return how it failed, or None.

    Its output goes through pipes, since few programs notice when a full disk cuts it short.
    """
    deadline = time.monotonic() + (timeout or math.inf)
    with open(stdout, "wb") as out, open(stderr, "wb") as err, _started(start, stdin) as child:
        assert child.stdout and child.stderr
        files = {child.stdout.fileno(): out, child.stderr.fileno(): err}
        pipes = select.poll()
        for pipe in files:
            pipes.register(pipe, select.POLLIN)
        pause = 0.0001  # between the closing of its pipes and its end, which is mostly at once
        while time.monotonic() < deadline:
            if stop.is_set():
                raise Stopped
            has_ended = child.poll() is not None
            ready = pipes.poll(0 if has_ended or not files else 100)
            for pipe, _ in ready:
                if not files[pipe].write(os.read(pipe, 1 << 16)):
                    pipes.unregister(pipe)
                    del files[pipe]
            if has_ended and not ready:
                return describe_status(child.returncode) if child.returncode else None
            if not files and not ready:
                time.sleep(pause := min(2 * pause, 0.05))
    return f"timed out after {timeout} s"
