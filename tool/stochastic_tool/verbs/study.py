# SPDX-License-Identifier: GPL-2.0-only
"""What the verbs that replicate share: their plan, and its way through the stages."""

from argparse import Namespace
from pathlib import Path

from ..analysis.replication import choose_size
from ..analysis.sample import Sample, gather
from ..execution.pool import open_pool
from ..plan.plan import Plan, Point, ReadingPlan
from ..reading.metrics import Reader


def make_plan(options: Namespace, directory: Path, points: list[Point]) -> Plan:
    stopping = {name: getattr(options, name) for name in ("confidence", "precision", "max_runs")
                if name in options}
    return Plan(directory, points, options.first_run, options.runs,
                ReadingPlan(options.metric, options.pattern, options.repeated), options.jobs,
                options.timeout, options.cluster, **stopping)


def carry_out(plan: Plan) -> list[Sample]:
    """Return a sample for each point, with as many runs as its precision takes."""
    reader = Reader(plan.reading.patterns, plan.reading.repeated)
    sizes = [plan.runs] * len(plan.points)
    with open_pool(plan) as pool:
        while True:
            pool.complete(sizes)
            samples = [gather(store, plan.list_runs(size), reader, plan.reading.metrics)
                       for store, size in zip(pool.stores, sizes)]
            wanted = [max(size, choose_size(sample, plan)) for size, sample in zip(sizes, samples)]
            if wanted == sizes:
                return samples
            sizes = wanted
