# SPDX-License-Identifier: GPL-2.0-only
"""The intervals of one point, and how many runs they need."""

import math

from ..plan.plan import Plan
from ..support.text import Json, list_some
from .gathering import Study
from .methods import describe_methods
from .sample import Sample


def describe_runs(study: Study) -> Json:
    """Give the generators and seeds that were really used, which the program may have chosen."""
    samples = study.samples
    seeds = sorted({seed for sample in samples for seed in sample.list_seeds()})
    generators = sorted({spec for sample in samples for spec in sample.list_generators()})
    seed = seeds[0] if len(seeds) == 1 else samples[0].point.seed
    return {
        "command": study.plan.command,
        "seed": seed,
        "seeds": seeds,
        "generator": " + ".join(generators),
        "generators": generators,
        "first_run": study.plan.first_run,
        "runs": max(len(sample.runs) for sample in samples),
        "runs_drawn_from": sorted({run for sample in samples for _, run in sample.facts.users}),
    }


def add_aliases(study: Study, entries: Json) -> Json:
    """Keep the names of the first release working."""
    return {
        **entries,
        **{
            alias: {**entry, "same_as": name}
            for name, entry in entries.items()
            if (alias := study.metrics[name].alias)
        },
    }


def describe_metrics(study: Study, sample: Sample) -> Json:
    return add_aliases(
        study,
        {
            name: {
                **interval._asdict(),
                "unit": study.metrics[name].unit,
                "values": [None if math.isnan(x) else x for x in sample.values[name].tolist()],
            }
            for name, interval in sample.intervals.items()
        },
    )


def summarize(study: Study) -> Json:
    [sample] = study.samples
    check_precision(sample, study.plan)
    return {
        **describe_runs(study),
        "confidence": study.plan.confidence,
        "metrics": describe_metrics(study, sample),
        "findings": sample.findings,
        "notes": sample.notes + study.notes,
        "methods": describe_methods(study, sample.findings),
    }


def _shortfalls(sample: Sample, plan: Plan) -> dict[str, float]:
    """Return how many times too wide each interval is that misses --precision."""
    if plan.precision is None:
        return {}
    return {
        name: width / (plan.precision * abs(mean)) if mean else math.inf
        for name, (mean, width, _) in sample.intervals.items()
        if width is not None and width > plan.precision * abs(mean)
    }


def check_precision(sample: Sample, plan: Plan) -> None:
    if plan.precision is None:
        return
    if coarse := _shortfalls(sample, plan):
        sample.report(
            "precision_not_met",
            [],
            f"after {len(sample.runs)} runs, the half-width of {list_some(coarse)} is "
            f"still above {plan.precision:g} of the mean. Raise --max-runs, or choose "
            "with --metric; a mean near 0 never gets there.",
        )
    if unknown := [name for name, each in sample.intervals.items() if each.half_width is None]:
        message = (
            f"the precision of {list_some(unknown)} is unknown, for lack of an interval. If "
            "a rare event could change it, raise --runs."
        )
        # Programs print their settings too, and those are constant.
        if not coarse and (plan.reading.metrics or len(unknown) == len(sample.intervals)):
            sample.report("precision_not_met", [], message)
        else:
            sample.notes.append(message)


def choose_size(sample: Sample, plan: Plan) -> int:
    """Depends on the results alone, so that cores, cluster and interruptions change nothing."""
    size = len(sample.runs)
    if not (shortfalls := _shortfalls(sample, plan)):
        return size
    growth = min(2, min(2, max(shortfalls.values())) ** 2)
    return max(size, min(plan.max_runs, max(size + 1, math.ceil(size * growth))))
