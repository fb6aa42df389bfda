# SPDX-License-Identifier: GPL-2.0-only
"""The verb replicate: confidence intervals from independent runs."""

import math
from argparse import Namespace

from . import generators, output
from .inference import Interval, student_interval
from .output import ranges
from .sample import Sample
from .study import Study


def main(options: Namespace) -> int:
    output.check_writable(options.json, options.csv)
    generator = generators.parse_swap(options.generator)
    study = Study(options)
    with study.store(study.directory(generator), generator).opened() as store:
        sample = study.sample(store, options.runs)
        while (size := _next_size(sample, options)) > len(sample.runs):
            sample = study.sample(store, size, tried=len(sample.runs))
    if coarse := _shortfalls(sample, options):
        sample.report("precision_not_met", [],
                      f"after {len(sample.runs)} runs, the half-width of {', '.join(coarse)} is "
                      f"still above {options.precision:g} of the mean. Raise --max-runs, or choose "
                      "with --metric; a mean near 0 never gets there.")

    intervals = _intervals(sample, options.confidence)
    rows = [(name, *interval, sample.units[name]) for name, interval in intervals.items()]
    print(f"{generator}, seed {study.seed}, runs {ranges(sample.runs)}; "
          f"{options.confidence * 100:g}% Student intervals")
    print(output.table(("metric", "mean", "+-", "n", "unit"), rows),
          *output.remarks(sample.findings, sample.notes), sep="\n")
    output.write_csv(options.csv, [("metric", "mean", "half_width", "n", "unit"), *rows])
    output.write_json(options.json, {
        **study.describe(sample), "generator": generator, "confidence": options.confidence,
        "metrics": {name: {**interval._asdict(), "unit": sample.units[name],
                           "values": [sample.values[name].get(run) for run in sample.runs]}
                    for name, interval in intervals.items()},
        "findings": sample.findings, "notes": sample.notes})
    return int(bool(sample.findings))


def _intervals(sample: Sample, confidence: float) -> dict[str, Interval]:
    return {name: student_interval(list(values.values()), confidence)
            for name, values in sample.values.items()}


def _shortfalls(sample: Sample, options: Namespace) -> dict[str, float]:
    """Return how many times too wide each interval is that misses --precision."""
    if options.precision is None:
        return {}
    return {name: width / (options.precision * abs(mean)) if width and mean else math.inf
            for name, (mean, width, _) in _intervals(sample, options.confidence).items()
            if width is None or width > options.precision * abs(mean)}


def _next_size(sample: Sample, options: Namespace) -> int:
    """Depends on the results alone, so that cores, cluster and interruptions change nothing."""
    size = len(sample.runs)
    if not (shortfalls := _shortfalls(sample, options)):
        return size
    growth = min(2, min(2, max(shortfalls.values()))**2)
    return int(min(options.max_runs, max(size + 1, math.ceil(size * growth))))
