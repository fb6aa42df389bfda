# SPDX-License-Identifier: GPL-2.0-only
"""Finds the metrics that --metric asks for, and explains an empty result."""

import fnmatch
import os
import shlex
from dataclasses import replace
from typing import Mapping, Sequence

from ..execution import outputs
from ..plan.plan import ReadingPlan
from ..reading.run_reader import RunReader
from ..reading.units import split_unit
from ..support.text import list_some
from .naming import Metric
from .tally import Tally

NOT_RESULTS = (".pcap", ".pcapng", ".tr", ".png", ".pdf", ".eps", ".db")


def matches(name: str, wish: str) -> bool:
    """Brackets stand for themselves, or else for a choice of characters."""
    return name == wish or fnmatch.fnmatchcase(name, wish.replace("[", "[[]")) or (
        "[" in wish and fnmatch.fnmatchcase(name, wish))


def find_metrics(metrics: Mapping[str, Metric], wish: str) -> list[str]:
    """A name without labels stands for all that have them, unless a metric has just that name."""
    named = [name for name, metric in metrics.items()
             if wish in (name, metric.alias) or not metric.is_key
             and (matches(name, wish) or metric.alias and matches(metric.alias, wish))]
    return named or [name for name, metric in metrics.items() if not metric.is_key
                     and (wish == metric.series or matches(metric.base, split_unit(wish)[0]))]


def describe_names(tally: Tally, plan: ReadingPlan) -> str:
    """Say what a run did give, for someone who asked for something else."""
    run = tally.facts.succeeded[0]
    found = RunReader(replace(plan, metrics=()), is_glance=True).read(
        tally.store.path(run), tally.store.result(run) or {"run": run})
    names = list(dict.fromkeys(reading.tag.name for reading in found.readings))
    return f"the names are {list_some(names, 20)}" if names else describe_files(tally, plan)


def describe_files(tally: Tally, plan: ReadingPlan) -> str:
    run = tally.store.path(tally.facts.succeeded[0])
    files = outputs.list_outputs(run)
    unread: Sequence[str] = [name for name, path in files.items() if os.path.getsize(path)
                             and not name.endswith(NOT_RESULTS)
                             and not outputs.matches(name, plan.results)]
    wrote = f"the run wrote {list_some(list(files), 12)}" if files else "the run wrote no file"
    if unread:
        return f"{wrote}; read one with --results {shlex.quote(unread[0])}, or with --reader"
    return (f"{wrote}; print name=value lines, a table or JSON (see {run}/stdout), or give a "
            "--pattern that matches, or a --reader")
