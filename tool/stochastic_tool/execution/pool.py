# SPDX-License-Identifier: GPL-2.0-only
"""Makes the runs that the points of a plan lack, all from one pool of jobs."""

import bisect
import contextlib
import os
from collections import defaultdict
from pathlib import Path
from typing import Callable, Iterator, Sequence

from ..native import build
from ..plan.launcher import parse_command
from ..plan.plan import Plan, Point
from ..support.text import Json, count, say
from . import child, holdings, locks, overlay, renewal, study_file
from .cluster import ClusterRunner
from .job import finish
from .misspelling import SpellingWatch
from .probing import Probe
from .progress import Progress
from .provenance import Provenance
from .runners import LocalRunner, Runner, Task, make_job, work_through
from .store import Store, Surroundings, refuse_change

Watch = Callable[[Point, int], None]  # is shown each run that succeeds, once it is stored


def list_own(plan: Plan, sizes: Sequence[int]) -> list[Sequence[int]]:
    """Return the runs of each point that are this call's to make."""
    return [
        plan.shard.choose(place, runs) if plan.shard else runs
        for place, runs in enumerate(map(plan.list_runs, sizes))
    ]


def _claim(plan: Plan, points: Sequence[Point], surroundings: Surroundings) -> list[Store]:
    stores = [Store(point.directory, plan.shard) for point in points]
    for store, point in zip(stores, points):
        store.claim(point, surroundings)
    for store in stores:
        if store.change and not plan.rebuilt:
            raise refuse_change(store.directory, store.change.describe())
    return stores


def claim_stores(plan: Plan) -> list[Store]:
    """Return a store for each point, if its runs may be continued. Nothing is written."""
    here = os.getcwd()
    study_file.check_directory(plan)
    surroundings = Surroundings(
        overlay.find_origin(plan.command, here),
        overlay.anchor_search_path(os.environ.get("LD_LIBRARY_PATH", ""), here),
        parse_command(plan.command).read_profile(here),
    )
    stores = _claim(plan, plan.points, surroundings)
    if not any(store.provenance.files for store in stores):
        _claim(plan, holdings.expect_others(plan), surroundings)  # a report will show them together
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


def _choose_runner(plan: Plan, is_cautious: bool) -> Runner:
    if plan.cluster:
        return ClusterRunner(plan.cluster)
    return LocalRunner(plan.jobs, is_cautious)


class Pool:
    def __init__(self, plan: Plan, stores: Sequence[Store], watch: Watch) -> None:
        # The runs that failed in this call, by point and cause.
        self.failures: list[dict[str, list[int]]] = [defaultdict(list) for _ in stores]
        self._plan, self._stores, self._watch = plan, stores, watch
        self._places = {store.directory: place for place, store in enumerate(stores)}
        self._tried = [0] * len(stores)
        self._provenance = Provenance()
        for store in stores:
            self._provenance.add(store.provenance)
        self._spelling = SpellingWatch(
            [point.parameters for point in plan.points], has_succeeded=bool(self._provenance.files)
        )
        self._runner = _choose_runner(plan, bool(plan.axes) and not self._spelling.has_succeeded)

    def complete(self, sizes: Sequence[int]) -> None:
        """Bring each point to its number of runs. A run that fails is tried once in a call."""
        plan, tasks, stored = self._plan, [], []
        own = list_own(plan, sizes)
        total = sum(map(len, own))
        for point, store, runs, tried in zip(plan.points, self._stores, own, self._tried):
            for run in runs[tried:]:
                if store.is_finished(run):
                    stored.append((point, run))
                else:
                    tasks.append(Task(make_job(plan, point, run), store, point.parameters))
        tasks.sort(key=lambda task: task.job.run)  # so all points advance, and the time left holds
        if not any(self._tried):
            part = f" for shard {plan.shard}" if plan.shard else ""
            say(f"{len(stored)} of {total} runs found in {plan.directory}{part}")
        else:
            study_file.save(plan, sizes)
        self._tried = list(map(len, own))
        finish_stored(plan, stored)
        if tasks and not plan.cluster:
            build.preload_library()  # now, or it would count towards the time left
        may_compile = bool(tasks) and Probe(tasks[0].job.environment).is_needed
        progress = Progress(total - len(tasks), total, untimed=plan.jobs if may_compile else 0)

        def deliver(task: Task, partial: Path, result: Json) -> None:
            self._keep(task, partial, result)
            progress.advance()

        if tasks:
            self._runner.run(tasks, deliver)

    def _keep(self, task: Task, partial: Path, result: Json) -> None:
        place = self._places[task.store.directory]
        if result["failure"]:
            self._spelling.check_failure(task.parameters, partial)
            bisect.insort(self.failures[place][result["failure"]], task.job.run)
        else:
            self._spelling.has_succeeded = True
        task.store.commit(partial, result, self._provenance)
        if not result["failure"]:
            self._watch(self._plan.points[place], task.job.run)


def _tidy(plan: Plan, stores: Sequence[Store]) -> None:
    for store in stores:
        store.drop_partial_runs()
        if store.directory != plan.directory and not plan.shard:  # another may be about to use it
            with contextlib.suppress(OSError):
                store.directory.rmdir()  # if it is empty


def _mention_outdated(plan: Plan) -> None:
    if others := study_file.load_others(plan):
        say(
            f"--rebuilt leaves alone the {count(len(others), 'other point')} in {plan.directory}; "
            "a sweep that names them brings them up to date"
        )


@contextlib.contextmanager
def open_pool(plan: Plan, compare: renewal.Compare, watch: Watch) -> Iterator[Pool]:
    """Calls start one at a time, so that each finds what the one before has built and stored."""
    with contextlib.ExitStack() as stack:
        with locks.in_turn(plan.directory, locks.START):
            stack.enter_context(locks.locked(plan.directory, plan.shard))
            with locks.in_turn(plan.directory, locks.BUILD):
                child.build_once(plan.command)
                stores = claim_stores(plan)
            _tidy(plan, stores)
            stack.callback(_tidy, plan, stores)
            if any(store.change for store in stores):
                locks.exclude_others(plan.directory, plan.shard)  # they began with the old build
                renewal.renew(plan, stores, _choose_runner(plan, is_cautious=False), compare)
                _mention_outdated(plan)
            study_file.save(plan, [plan.runs] * len(stores))
        yield Pool(plan, stores, watch)
