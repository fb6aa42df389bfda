# SPDX-License-Identifier: GPL-2.0-only
"""Makes the runs that the points of a plan lack, all from one pool of jobs."""

import contextlib
import os
import subprocess
import sys
import time
from typing import Iterator, Sequence

from .. import ToolError
from ..plan import launcher
from ..plan.plan import Plan, Point
from ..support.text import say
from .cluster import ClusterRunner
from .job import Job
from .runners import LocalRunner, Runner
from .store import Store


class Pool:
    def __init__(self, plan: Plan, stores: list[Store]) -> None:
        self.stores = stores
        self._plan = plan
        self._tried = [0] * len(stores)
        self._runner: Runner = LocalRunner(plan.jobs)
        if plan.cluster:
            self._runner = ClusterRunner(plan.cluster)

    def complete(self, sizes: Sequence[int]) -> None:
        """Bring each point to its number of runs. A run that fails is tried once in a call."""
        tasks = [(self._make_job(point, run), store) for point, store, size, tried
                 in zip(self._plan.points, self.stores, sizes, self._tried)
                 for run in self._plan.list_runs(size)[tried:] if not store.is_finished(run)]
        found = sum(sizes) - len(tasks)
        if not any(self._tried):
            say(f"{found} of {sum(sizes)} runs found in {self._plan.directory}")
        self._tried = list(sizes)
        if tasks:
            self._runner.run(tasks, _Progress(found, sum(sizes)).advance)

    def _make_job(self, point: Point, run: int) -> Job:
        passed_on = {name: os.environ[name] for name in ("NS_LOG", "LD_LIBRARY_PATH")
                     if name in os.environ}
        return Job(point.command, point.generator, point.seed, run, self._plan.timeout,
                   {"NS_GLOBAL_VALUE": "", "NS_ATTRIBUTE_DEFAULT": "", **point.settings,
                    **passed_on})


@contextlib.contextmanager
def open_pool(plan: Plan) -> Iterator[Pool]:
    _build(plan.points[0].command)
    with contextlib.ExitStack() as stack:
        yield Pool(plan, [stack.enter_context(Store(point.directory, {
            "command": point.command, "generator": point.generator, "seed": point.seed,
            "environment": point.settings}).opened()) for point in plan.points])


def _build(command: list[str]) -> None:
    """Let a launcher build once, now: builds in parallel runs would collide."""
    if build := launcher.build_command(command):
        if subprocess.run(build, stdin=subprocess.DEVNULL, stdout=sys.stderr,
                          cwd=launcher.waf_directory(command)).returncode:
            raise ToolError(f"{command[0]} could not build the program")


class _Progress:
    def __init__(self, done: int, total: int) -> None:
        self._done, self._total = done, total
        self._found = done
        self._start = self._shown = time.monotonic()

    def advance(self) -> None:
        self._done += 1
        now = time.monotonic()
        if self._done == self._total or now - self._shown > (2 if sys.stderr.isatty() else 10):
            self._shown = now
            left = (now - self._start) / (self._done - self._found) * (self._total - self._done)
            say(f"{self._done} of {self._total} runs done"
                + (f", about {left:.0f} s left" if left else ""))
