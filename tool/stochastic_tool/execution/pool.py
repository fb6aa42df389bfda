# SPDX-License-Identifier: GPL-2.0-only
"""Makes the runs that the points of a plan lack, all from one pool of jobs."""

import contextlib
import fcntl
import os
from pathlib import Path
from typing import Iterator, Sequence

from .. import ToolError
from ..native import build
from ..plan.launcher import parse_command
from ..plan.plan import Plan, Point
from ..plan.probe_plan import add_defaults
from ..support.text import Json, say
from . import child, overlay, study_file
from .cluster import ClusterRunner
from .job import Job, finish
from .misspelling import SpellingWatch
from .progress import Progress
from .provenance import Provenance
from .runners import LocalRunner, Runner, Task, work_through
from .store import Store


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


def claim_stores(plan: Plan) -> list[Store]:
    """Return a store for each point, if its runs may be continued. Nothing is written."""
    here = os.getcwd()
    study_file.check_directory(plan)
    surroundings = (
        overlay.find_origin(plan.command, here),
        overlay.anchor_search_path(os.environ.get("LD_LIBRARY_PATH", ""), here),
        parse_command(plan.command).read_profile(here),
    )
    stores = [Store(point.directory) for point in plan.points]
    for store, point in zip(stores, plan.points):
        store.claim(point, *surroundings)
    return stores


def finish_stored(plan: Plan, runs: Sequence[tuple[Point, int]]) -> None:
    """Apply --reader and --discard to runs that were made without them."""
    if plan.reading.readers or plan.discard:
        work_through(
            runs,
            lambda each, stop: finish(
                make_job(plan, *each), Path(Store(each[0].directory).path(each[1])), stop
            ),
            plan.jobs,
        )


class Pool:
    def __init__(self, plan: Plan) -> None:
        self.stores = claim_stores(plan)
        self._plan = plan
        self._tried = [0] * len(self.stores)
        self._provenance = Provenance()
        for store in self.stores:
            self._provenance.add(store.provenance)
        self._spelling = SpellingWatch(
            [point.parameters for point in plan.points], has_succeeded=bool(self._provenance.files)
        )
        self._runner: Runner = LocalRunner(
            plan.jobs, is_cautious=bool(plan.axes) and not self._spelling.has_succeeded
        )
        if plan.cluster:
            self._runner = ClusterRunner(plan.cluster)

    def complete(self, sizes: Sequence[int]) -> None:
        """Bring each point to its number of runs. A run that fails is tried once in a call."""
        plan, tasks, stored = self._plan, [], []
        for point, store, size, tried in zip(plan.points, self.stores, sizes, self._tried):
            for run in plan.list_runs(size)[tried:]:
                if store.is_finished(run):
                    stored.append((point, run))
                else:
                    tasks.append(Task(make_job(plan, point, run), store, point.parameters))
        tasks.sort(key=lambda task: task.job.run)  # so all points advance, and the time left holds
        if not any(self._tried):
            say(f"{len(stored)} of {sum(sizes)} runs found in {plan.directory}")
        self._tried = list(sizes)
        study_file.save(plan, sizes)
        finish_stored(plan, stored)
        if tasks and not plan.cluster:
            build.preload_library()  # now, or it would count towards the time left
        progress = Progress(sum(sizes) - len(tasks), sum(sizes))

        def deliver(task: Task, partial: Path, result: Json) -> None:
            if result["failure"]:
                self._spelling.check_failure(task.parameters, partial)
            else:
                self._spelling.has_succeeded = True
            task.store.commit(partial, result, self._provenance)
            progress.advance()

        if tasks:
            self._runner.run(tasks, deliver)

    def tidy(self) -> None:
        for store in self.stores:
            store.drop_partial_runs()
            if store.directory != self._plan.directory:
                with contextlib.suppress(OSError):
                    store.directory.rmdir()  # if it is empty


@contextlib.contextmanager
def locked(directory: Path) -> Iterator[None]:
    directory.mkdir(parents=True, exist_ok=True)
    lock = os.open(directory, os.O_RDONLY)
    try:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ToolError(f"{directory} is in use by another call of the tool") from None
        yield
    finally:
        os.close(lock)


@contextlib.contextmanager
def open_pool(plan: Plan) -> Iterator[Pool]:
    """The plan's directory must be locked."""
    child.build_once(plan.command)
    pool = Pool(plan)
    pool.tidy()
    try:
        yield pool
    finally:
        pool.tidy()
