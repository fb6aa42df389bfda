# SPDX-License-Identifier: GPL-2.0-only
"""A lock that holds between machines on a shared disk, and ends when its holder does.

It is a folder with one file, which is named after the holder. It is taken by renaming a full folder
to its name, which succeeds for only one, on NFS and Lustre too. The holder touches its file as a
sign of life. Whoever finds it dead removes that very file, and so never the next holder's.
"""

import contextlib
import errno
import functools
import hashlib
import os
import random
import shutil
import tempfile
import threading
import time
import uuid
from pathlib import Path
from typing import Iterator, Optional

from .text import say

PREFIX = ".lock-"
BEAT = 5.0  # seconds between signs of life
SILENCE = 60.0  # seconds without one, after which a holder on another machine counts as dead
PATIENCE = 5.0  # seconds after which a wait is explained


class HeldError(Exception):
    """Its argument is the name of the holder's machine."""


@functools.lru_cache(maxsize=None)
def _identify_machine() -> str:
    """Return a word that two processes share only if a process id means the same to both."""
    try:
        boot = Path("/proc/sys/kernel/random/boot_id").read_text()
        words = [boot, os.readlink("/proc/self/ns/pid"), os.uname().nodename]
    except OSError:
        return uuid.uuid4().hex
    return hashlib.sha256(os.fsencode("".join(words))).hexdigest()[:16]


def _find_birth(process: str) -> Optional[str]:
    """Return when a process of this machine began, "" if it has ended, or None if unknown."""
    try:
        os.kill(int(process), 0)
        fields = Path(f"/proc/{process}/stat").read_bytes().rpartition(b")")[2].split()
    except ProcessLookupError:
        return ""
    except (OSError, ValueError, OverflowError):
        return None
    return "" if fields[0] == b"Z" else fields[19].decode()


def _name_holder() -> str:
    process = str(os.getpid())
    birth = _find_birth(process) or "unknown"
    return "+".join([_identify_machine(), process, birth, uuid.uuid4().hex, os.uname().nodename])


def _read_time(path: Path) -> float:
    """Opening makes NFS ask the server, where stat might answer from its cache."""
    with open(path, "rb") as file:
        return os.fstat(file.fileno()).st_mtime


def _read_clock(directory: Path) -> float:
    """Return the time by the disk's clock, which may not be this machine's."""
    with tempfile.TemporaryDirectory(prefix=PREFIX, dir=directory) as name:
        return os.stat(name).st_mtime


def _is_alive(holder: Path) -> Optional[bool]:
    """Return None for one on another machine whose last sign of life is recent."""
    machine, process, birth, *_ = [*holder.name.split("+"), "", ""]
    if machine == _identify_machine() and (found := _find_birth(process)) is not None:
        return found == birth
    age = _read_clock(holder.parents[1]) - _read_time(holder)
    return None if abs(age) < SILENCE else False


def _pause(started: float) -> None:
    time.sleep(random.uniform(0.5, 1) * min(1, 0.005 + (time.monotonic() - started) / 5))


def wait_until_free(path: Path, is_patient: bool) -> None:
    """Remove a dead holder. Unless patient, raise HeldError as soon as one shows that it lives."""
    if path.is_symlink():  # never ours, and what it leads to must not be removed
        path.unlink()
    started, is_explained = time.monotonic(), False
    signs: dict[Path, float] = {}
    while True:
        try:
            holder = next(path.iterdir())
        except (FileNotFoundError, StopIteration):
            break
        host = holder.name.split("+", 4)[-1]
        try:
            is_alive, sign = _is_alive(holder), _read_time(holder)
        except OSError as error:
            if error.errno not in (errno.ENOENT, errno.ESTALE) or holder.is_symlink():
                raise
            _pause(started)  # it has just let go
            continue
        if is_alive is False:
            holder.unlink(missing_ok=True)
        elif not is_patient and (is_alive or signs.setdefault(holder, sign) != sign):
            raise HeldError(host)
        else:
            if not is_explained and time.monotonic() - started > PATIENCE:
                is_explained = True
                say(f"waiting for a call of the tool on {host}, which holds {path}")
            _pause(started)
    with contextlib.suppress(OSError):
        path.rmdir()  # unless it has been taken again


def _take(path: Path, name: str) -> bool:
    offer = path.with_name(f"{path.name}.{uuid.uuid4().hex}")
    try:
        offer.mkdir()
        (offer / name).touch()
        try:
            offer.rename(path)
        except OSError as error:
            if error.errno not in (errno.ENOTEMPTY, errno.EEXIST, errno.ENOENT, errno.ENOTDIR):
                raise
            return (path / name).exists()  # NFS may report a rename that it repeated as failed
        return True
    finally:
        shutil.rmtree(offer, ignore_errors=True)


def _beat(holder: Path, released: threading.Event) -> None:
    while not released.wait(BEAT):
        with contextlib.suppress(OSError):
            os.utime(holder)


@contextlib.contextmanager
def holding(path: Path, is_patient: bool = True) -> Iterator[None]:
    """Hold the lock of this name, whose directory must exist."""
    holder, released = path / _name_holder(), threading.Event()
    try:
        while not _take(path, holder.name):
            wait_until_free(path, is_patient)
        threading.Thread(target=_beat, args=(holder, released), daemon=True).start()
        yield
    finally:
        released.set()
        with contextlib.suppress(OSError):
            holder.unlink()
            path.rmdir()
