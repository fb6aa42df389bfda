# SPDX-License-Identifier: GPL-2.0-only
"""One replication, carried out the same way on this machine and on a cluster's worker."""

import contextlib
import functools
import hashlib
import os
import re
import selectors
import signal
import subprocess
import threading
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Iterable, Optional

from ..native.trace import Usage, tracing
from ..plan.launcher import command_in, waf_directory
from ..support import files, process


@dataclass(frozen=True)
class Job:
    command: list[str]  # with the program's absolute path
    generator: str
    seed: int
    run: int
    timeout: Optional[float]
    environment: dict[str, str]  # laid over the machine's own


@functools.lru_cache(maxsize=None)
def _hash(path: str, _version: tuple[int, ...]) -> str:
    digest = hashlib.sha256()
    with open(path, "rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


def fingerprint(paths: Iterable[str]) -> dict[str, str]:
    prints = {}
    for path in paths:
        try:
            status = os.stat(path)
            prints[path] = _hash(path, (status.st_ino, status.st_size, status.st_ctime_ns))
        except OSError:
            prints[path] = "unreadable"
    return prints


def _program_files(command: list[str]) -> list[str]:
    """Return the program, and the script if it is an interpreter."""
    return [command[0], *(word for word in command[1:2]
                          if word.endswith((".py", ".sh")) and os.path.isabs(word))]


def _model_files(usage: Usage) -> list[str]:
    """Leave out the system's libraries, whose updates must not block a resume."""
    foreign = re.compile(r"^(/usr)?/lib(64)?/(?!.*libns3)|libstochastic-preload")
    return [os.path.realpath(path) for path in usage.files
            if os.path.isabs(path) and not foreign.search(path)]


def _record(child: "subprocess.Popen[bytes]", directory: Path, deadline: float,
            stop: threading.Event) -> bool:
    """Copy the output until the program ends, and tell whether it did so in time.

    Through pipes, since few programs notice when a full disk cuts their output short.
    """
    assert child.stdout and child.stderr
    with open(directory / "stdout", "wb") as stdout, open(directory / "stderr", "wb") as stderr, \
            selectors.DefaultSelector() as selector:
        selector.register(child.stdout, selectors.EVENT_READ, stdout)
        selector.register(child.stderr, selectors.EVENT_READ, stderr)
        while time.monotonic() < deadline and not stop.is_set():
            has_ended = child.poll() is not None
            ready = selector.select(0 if has_ended else 0.1 if selector.get_map() else 0.002)
            for key, _ in ready:
                if not key.data.write(os.read(key.fd, 1 << 16)):
                    selector.unregister(key.fileobj)
            if has_ended and not ready:
                for file in (stdout, stderr):
                    file.flush()
                    os.fsync(file.fileno())
                return True
    return False


def execute(job: Job, directory: Path, stop: threading.Event) -> bool:
    """Fill an empty directory with stdout, stderr, result.json and the program's work/.

    Return False if the run was stopped, and so has no result.
    """
    program = fingerprint(_program_files(job.command))  # now, in case it is rebuilt meanwhile
    work = directory / "work"
    work.mkdir()
    base = {**os.environ, **job.environment, "PWD": str(work)}
    # ns-3 takes the first entry for a name.
    base["NS_GLOBAL_VALUE"] = (f"RngRun={job.run};RngSeed={job.seed};"
                               f"{base.get('NS_GLOBAL_VALUE', '')}").rstrip(";")
    with tracing(job.generator, base) as trace:
        with process.start(command_in(work, job.command), env=trace.environment,
                           cwd=waf_directory(job.command) or work,
                           stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                           stderr=subprocess.PIPE, start_new_session=True) as child:
            try:
                deadline = time.monotonic() + (job.timeout or float("inf"))
                in_time = _record(child, directory, deadline, stop)
            finally:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(child.pid, signal.SIGKILL)
        usage = trace.usage()
    if stop.is_set() and not in_time:
        return False
    failure = process.describe_status(child.returncode) if child.returncode else None
    files.write_json(directory / "result.json", {
        **asdict(usage),
        "run": job.run,
        "failure": failure if in_time else f"timed out after {job.timeout} s",
        "files": {**fingerprint(_model_files(usage)), **program},
    })
    return True
