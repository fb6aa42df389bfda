# SPDX-License-Identifier: GPL-2.0-only
"""Runs jobs on Dask distributed.

A task only starts this tool on the worker, which takes a job on stdin and answers with a zip
archive of the run's directory. So Dask needs none of our code, and no file system is shared.
"""

import contextlib
import functools
import importlib
import io
import json
import logging
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import uuid
import zipfile
from concurrent.futures import CancelledError
from dataclasses import asdict
from pathlib import Path
from typing import Any, Sequence

from .. import ENTRY, ToolError
from ..support.text import say
from .job import decode_job, execute
from .overlay import find_origin
from .provenance import Provenance
from .runners import Deliver, Task
from .store import FORMAT

WORKER_VERB = f"cluster-job-{FORMAT}"
STOP_VERB = "cluster-job-stop"
CONNECT_SECONDS = 10
RETRIES = 2  # if the tool fails on a worker, as when that shuts down; not if the program does


class ClusterRunner:
    def __init__(self, address: str) -> None:
        self._address = address
        self._token = uuid.uuid4().hex  # in the command line of each of our jobs

    def run(self, tasks: Sequence[Task], deliver: Deliver) -> None:
        distributed: Any = importlib.import_module("distributed")  # optional, and slow to load
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            client = distributed.Client(self._address, timeout=CONNECT_SECONDS)
        except (OSError, ValueError) as error:
            raise ToolError(f"--cluster={self._address}: no scheduler answers: {error}") from None
        with client:
            if not client.nthreads():
                say(f"waiting for a worker to join {self._address}")
            mismatch = _find_mismatch(client, distributed.__version__)
            if mismatch:
                say(f"warning: {mismatch}")
            pending = {}
            try:
                for index, task in enumerate(tasks):
                    start = self._call_tool(WORKER_VERB, json.dumps(asdict(task.job)))
                    pending[
                        client.submit(
                            start,
                            key=f"run-{task.job.run}-{uuid.uuid4().hex}",
                            retries=RETRIES,
                            priority=-index,
                        )
                    ] = task
                for future in distributed.as_completed(list(pending)):
                    _unpack(_await(future, distributed, mismatch), pending.pop(future), deliver)
            finally:
                if pending:
                    self._stop(client, list(pending))

    def _call_tool(self, verb: str, text: str = "") -> "functools.partial[Any]":
        return functools.partial(
            subprocess.run,
            ["python3", str(ENTRY), verb, self._token],
            check=True,
            input=text.encode(),
            capture_output=True,
        )

    def _stop(self, client: Any, futures: Sequence[object]) -> None:
        """Dask drops the tasks that wait, but never ends one that runs."""
        with contextlib.suppress(OSError):
            client.cancel(futures)
            time.sleep(0.5)  # for that to reach the workers, or they would start the next
            client.run(self._call_tool(STOP_VERB), on_error="ignore")


def _find_mismatch(client: Any, ours: str) -> str:
    """Dask's releases do not work together, and fail in ways that do not show why."""
    versions = client.get_versions()
    for role, found in [
        ("scheduler", versions["scheduler"]),
        *(("worker", each) for each in versions["workers"].values()),
    ]:
        theirs = found.get("packages", {}).get("distributed", ours)
        if theirs != ours:
            return f"Dask is {ours} here and {theirs} on the {role}; install one release on all"
    return ""


def _await(future: Any, distributed: Any, mismatch: str) -> bytes:
    try:
        archive: bytes = future.result().stdout
    except subprocess.CalledProcessError as error:
        lines = error.stderr.decode(errors="replace").splitlines() or ["it was killed"]
        raise ToolError(f"on a worker: {lines[-1].removeprefix('stochastic: ')}") from None
    except FileNotFoundError:
        raise ToolError("a worker has no python3 on its PATH") from None
    except (distributed.KilledWorker, CancelledError, OSError) as error:
        cure = mismatch or "the same command resumes"
        raise ToolError(f"the cluster lost a run ({type(error).__name__}); {cure}") from None
    future.release()
    return archive


def _unpack(archive: bytes, task: Task, deliver: Deliver) -> None:
    partial = task.store.make_partial()
    zipfile.ZipFile(io.BytesIO(archive)).extractall(partial)
    result = json.loads((partial / "result.json").read_bytes())
    theirs = Provenance(result["files"], result["inputs"])
    ours = theirs.reread(find_origin(task.job.command, task.job.here))
    for path, digest in {**ours.files, **ours.inputs}.items():
        if digest != theirs.files.get(path, theirs.inputs.get(path)):
            raise ToolError(f"{path} on a worker is not the same file as here")
    deliver(task, partial, result)


def _end_jobs(token: str) -> None:
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        with contextlib.suppress(OSError):
            if path.read_bytes().endswith(f"\0{WORKER_VERB}\0{token}\0".encode()):
                os.kill(int(path.parent.name), signal.SIGTERM)


def serve(verb: str, token: str = "") -> int:
    """On a worker, carry out the job on stdin, or end the jobs that have the token."""
    if verb == STOP_VERB:
        _end_jobs(token)
        return 0
    if verb != WORKER_VERB:
        raise ToolError(f"{ENTRY} is of another release")
    job = decode_job(json.load(sys.stdin))
    with tempfile.TemporaryDirectory(prefix="stochastic-") as scratch:
        directory = Path(scratch, "run").absolute()
        directory.mkdir()
        execute(job, directory, threading.Event())
        with open(shutil.make_archive(str(directory), "zip", directory), "rb") as archive:
            shutil.copyfileobj(archive, sys.stdout.buffer)
    return 0
