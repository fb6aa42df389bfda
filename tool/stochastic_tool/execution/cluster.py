# SPDX-License-Identifier: GPL-2.0-only
"""Runs jobs on Dask distributed.

A task only starts this tool on the worker, which takes a job on stdin and answers with a zip
archive of the run's directory. So Dask needs none of our code, and no file system is shared.
"""

import functools
import importlib
import io
import json
import logging
import shutil
import subprocess
import sys
import tempfile
import threading
import uuid
import zipfile
from concurrent.futures import CancelledError
from dataclasses import asdict
from pathlib import Path
from typing import Any, Callable, Sequence

from .. import ENTRY, ToolError
from ..support.text import say
from .job import Job, execute, fingerprint
from .runners import Progress, Task
from .store import FORMAT, Store

WORKER_VERB = f"cluster-job-{FORMAT}"
CONNECT_SECONDS = 10
RETRIES = 2  # if the tool fails on a worker, as when that shuts down; not if the program does


class ClusterRunner:
    def __init__(self, address: str) -> None:
        self._address = address

    def run(self, tasks: Sequence[Task], advance: Progress) -> None:
        distributed: Any = importlib.import_module("distributed")  # optional, and slow to load
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            client = distributed.Client(self._address, timeout=CONNECT_SECONDS)
        except (OSError, ValueError) as error:
            raise ToolError(f"--cluster={self._address}: no scheduler answers: {error}") from None
        with client:
            if not client.nthreads():
                say(f"waiting for a worker to join {self._address}")
            stores = {client.submit(_make_task(job), key=f"run-{job.run}-{uuid.uuid4().hex}",
                                    retries=RETRIES): store for job, store in tasks}
            for future in distributed.as_completed(list(stores)):
                try:
                    archive = future.result().stdout
                except subprocess.CalledProcessError as error:
                    lines = error.stderr.decode(errors="replace").splitlines() or ["it was killed"]
                    cause = lines[-1].removeprefix("stochastic: ")
                    raise ToolError(f"on a worker: {cause}") from None
                except FileNotFoundError:
                    raise ToolError("a worker has no python3 on its PATH") from None
                except (distributed.KilledWorker, CancelledError, OSError) as error:
                    raise ToolError(f"the cluster lost a run ({type(error).__name__}); the same "
                                    "command resumes") from None
                future.release()
                _commit(archive, stores.pop(future))
                advance()


def _make_task(job: Job) -> Callable[[], object]:
    return functools.partial(subprocess.run, ["python3", str(ENTRY), WORKER_VERB], check=True,
                             input=json.dumps(asdict(job)).encode(), capture_output=True)


def _commit(archive: bytes, store: Store) -> None:
    partial = store.make_partial()
    zipfile.ZipFile(io.BytesIO(archive)).extractall(partial)
    theirs = json.loads((partial / "result.json").read_bytes())["files"]
    for path, digest in fingerprint(theirs).items():
        if digest != theirs[path]:
            raise ToolError(f"{path} on a worker is not the same file as here")
    store.commit(partial)


def serve(verb: str) -> int:
    """Carry out the job on stdin."""
    if verb != WORKER_VERB:
        raise ToolError(f"{ENTRY} is of another release")
    job = Job(**json.load(sys.stdin))
    with tempfile.TemporaryDirectory(prefix="stochastic-") as scratch:
        directory = Path(scratch, "run").absolute()
        directory.mkdir()
        execute(job, directory, threading.Event())
        with open(shutil.make_archive(str(directory), "zip", directory), "rb") as archive:
            shutil.copyfileobj(archive, sys.stdout.buffer)
    return 0
