# SPDX-License-Identifier: GPL-2.0-only
"""Carries out many jobs at a time, and hands each to the store as it ends."""

import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Callable, Protocol, Sequence

from ..native import build
from .job import Job, execute
from .store import Store

Task = tuple[Job, Store]
Progress = Callable[[], None]


class Runner(Protocol):
    def run(self, tasks: Sequence[Task], advance: Progress) -> None:
        """Commit every job to its store, and call advance after each."""


class LocalRunner:
    def __init__(self, workers: int) -> None:
        self._workers = workers

    def run(self, tasks: Sequence[Task], advance: Progress) -> None:
        build.preload_library()
        stop = threading.Event()
        committing = threading.Lock()

        def carry_out(job: Job, store: Store) -> None:
            partial = store.make_partial()
            if execute(job, partial, stop):
                with committing:
                    store.commit(partial)
                    advance()

        pool = ThreadPoolExecutor(self._workers)
        try:
            for future in as_completed([pool.submit(carry_out, *task) for task in tasks]):
                future.result()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
