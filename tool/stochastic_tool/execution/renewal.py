# SPDX-License-Identifier: GPL-2.0-only
"""--rebuilt: what becomes of stored runs after the program or its input has changed."""

import filecmp
import itertools
import os
import threading
from dataclasses import replace
from pathlib import Path
from typing import Callable, Optional, Sequence

from ..plan.plan import CHECK, Plan, Point
from ..support.text import Json, count, say
from . import study_file
from .job import finish
from .kept import Kept
from .runners import Runner, Task, make_job
from .store import RESULT, Store

EARLIER = "earlier"

StoredRun = tuple[str, Json]  # its directory and its result
# Returns the names of the values that the study reads, if two runs have the same; or else none.
Compare = Callable[[Point, StoredRun, StoredRun], list[str]]


def _list_files(run: str) -> list[str]:
    paths = (Path(folder, name) for folder, _, names in os.walk(run) for name in names)
    names = (str(path.relative_to(run)) for path in paths)
    return sorted(name for name in names if name != RESULT)


def _have_same_files(old: str, new: str) -> bool:
    names = _list_files(old)
    return names == _list_files(new) and filecmp.cmpfiles(old, new, names, False)[0] == names


def _choose_witness(store: Store) -> Optional[int]:
    """Return a run that read every input that has changed. Another would show nothing."""
    assert store.change
    for run in store.list_stored():
        if (result := store.result(run)) and not result["failure"]:
            if result.get("inputs", {}).keys() >= set(store.change.inputs):
                return run
    return None


def _check(
    plan: Plan, stale: Sequence[tuple[Point, Store]], runner: Runner, compare: Compare
) -> None:
    """Repeat a run of each point, and let the stores that it bears out adopt the new build."""
    points = {store.directory: point for point, store in stale}
    tasks = [
        Task(make_job(plan, point, run), store, point.parameters)
        for point, store in stale
        if (run := _choose_witness(store)) is not None
    ]

    def judge(task: Task, partial: Path, new: Json) -> None:
        store, run = task.store, task.job.run
        path, old = store.path(run), store.result(run)
        if not old or new["failure"] or list(map(list, new["runs"])) != old["runs"]:
            return
        finish(replace(task.job, discard=()), Path(path), threading.Event())
        names = None
        if not _have_same_files(path, str(partial)):
            if not (names := compare(points[store.directory], (path, old), (str(partial), new))):
                return
        store.adopt(old, new, Kept.describe_check(names, plan.reading))

    if tasks:
        say(f"repeating {count(len(tasks), 'stored run')}, to compare the results")
        runner.run(tasks, judge)


def renew(plan: Plan, stores: Sequence[Store], runner: Runner, compare: Compare) -> None:
    """Leave no store with runs of an earlier build, except those that passed the check."""
    stale = [(point, store) for point, store in zip(plan.points, stores) if store.change]
    if plan.rebuilt == CHECK:
        _check(plan, stale, runner, compare)
        same = sum(not store.change for _, store in stale)
        say(f"{same} of {count(len(stale), 'point')} gave the same results, and can be kept")
    if outdated := [store for _, store in stale if store.change]:
        folders = (plan.directory / EARLIER / str(number) for number in itertools.count(1))
        folder = next(each for each in folders if not os.path.lexists(each))
        folder.mkdir(parents=True)
        study_file.copy_without_runs(plan.directory, folder)
        for store in outdated:
            store.set_aside(folder / store.directory.relative_to(plan.directory))
        say(f"the earlier runs of {count(len(outdated), 'point')} are set aside in {folder}")
