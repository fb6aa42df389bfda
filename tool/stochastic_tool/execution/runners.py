# SPDX-License-Identifier: GPL-2.0-only
"""Carries out many jobs at a time, and hands each on as it ends."""

import os
import threading
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Callable, NamedTuple, Protocol, Sequence, TypeVar

from ..plan.plan import Plan, Point
from ..plan.probe_plan import add_defaults
from ..support.text import Json
from .child import Stopped
from .job import Job, execute
from .overdue import OverdueWatch
from .store import Store

HEAD_START = 1.0  # seconds in which the first run can show that all would fail
# Python handles a signal only in the main thread, which sleeps on if another thread received it.
WAKE_INTERVAL = 0.1  # seconds

Item = TypeVar("Item")


class Task(NamedTuple):
    job: Job
    store: Store
    parameters: dict[str, str]

    def describe(self) -> str:
        point = ", ".join(f"{name}={value}" for name, value in self.parameters.items())
        return f"run {self.job.run}" + (f" at {point}" if point else "")


def make_job(plan: Plan, point: Point, run: int) -> Job:
    passed_on = {
        name: os.environ[name] for name in ("NS_LOG", "LD_LIBRARY_PATH") if name in os.environ
    }
    settings = add_defaults(point.settings, point.parameters)
    environment = {"NS_GLOBAL_VALUE": "", "NS_ATTRIBUTE_DEFAULT": "", **settings, **passed_on}
    return Job(
        point.command,
        point.generator,
        point.seed,
        run,
        point.steering,
        os.getcwd(),
        os.path.abspath(plan.directory),
        environment,
        plan.timeout,
        plan.reading.readers,
        plan.reading.results,
        plan.discard,
    )


Deliver = Callable[[Task, Path, Json], None]  # takes a run's directory and its result


class Runner(Protocol):
    def run(self, tasks: Sequence[Task], deliver: Deliver) -> None:
        """Carry out every task, and deliver them one at a time."""


def work_through(
    items: Sequence[Item],
    work: Callable[[Item, threading.Event], None],
    workers: int,
    head_start: float = 0,
    meanwhile: Callable[[], None] = lambda: None,
) -> None:
    """Call work on each item in threads. An error or a signal sets the event, and ends all."""
    stop, first_done, taking = threading.Event(), threading.Event(), threading.Lock()
    remaining = iter(items)

    def serve(delay: float) -> None:
        first_done.wait(delay)
        try:
            while not stop.is_set():
                with taking:
                    item = next(remaining, None)
                if item is None:
                    return
                work(item, stop)
                first_done.set()
        except Stopped:
            pass
        except BaseException:
            stop.set()
            raise
        finally:
            first_done.set()

    count = max(1, min(workers, len(items)))
    with ThreadPoolExecutor(count) as pool:
        try:
            busy = {pool.submit(serve, head_start if index else 0) for index in range(count)}
            while busy:
                ended, busy = wait(busy, WAKE_INTERVAL, FIRST_EXCEPTION)
                for future in ended:
                    future.result()
                meanwhile()
        finally:
            stop.set()


class LocalRunner:
    def __init__(self, workers: int, is_cautious: bool) -> None:
        self._workers = workers
        self._head_start = HEAD_START if is_cautious else 0
        self._overdue = OverdueWatch()

    def run(self, tasks: Sequence[Task], deliver: Deliver) -> None:
        delivering = threading.Lock()

        def carry_out(task: Task, stop: threading.Event) -> None:
            partial = task.store.make_partial()
            with self._overdue.timing(task.describe(), partial):
                result = execute(task.job, partial, stop)
            with delivering:
                deliver(task, partial, result)

        work_through(tasks, carry_out, self._workers, self._head_start, self._overdue.check)
        self._head_start = 0
