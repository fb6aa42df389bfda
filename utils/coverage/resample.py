# SPDX-License-Identifier: GPL-2.0-only
"""Measures how often the tool's 95% intervals hold the truth, on the runs of a large sweep.

The sweep's runs stand for all possible runs, so their mean is the truth. Each trial draws a study
from them, with replacement, and hands it to the tool's own rules.
"""

import argparse
import json
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Sequence

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tool"))

from stochastic_tool.analysis.baseline import compare_points  # noqa: E402
from stochastic_tool.analysis.bounds import Bounds, find_bounds  # noqa: E402
from stochastic_tool.analysis.gathering import Study  # noqa: E402
from stochastic_tool.analysis.inference import Interval, estimate_mean  # noqa: E402
from stochastic_tool.analysis.influence import find_dominant  # noqa: E402
from stochastic_tool.analysis.naming import Metric  # noqa: E402
from stochastic_tool.analysis.sample import Sample  # noqa: E402
from stochastic_tool.analysis.stopping import plan_round  # noqa: E402
from stochastic_tool.analysis.tally import Facts  # noqa: E402
from stochastic_tool.analysis.widening import measure_skewness  # noqa: E402
from stochastic_tool.plan.interval_plan import FIRST_LOOK, IntervalPlan, list_looks  # noqa: E402
from stochastic_tool.plan.plan import Plan, Point  # noqa: E402
from stochastic_tool.plan.reading_plan import ReadingPlan  # noqa: E402
from stochastic_tool.support.text import table  # noqa: E402

PRECISE = IntervalPlan(precision=0.05)
RESOLVING = IntervalPlan(tolerance=0.05, looks=list_looks(FIRST_LOOK, PRECISE.max_runs))
DICE = np.random.default_rng(1)


@dataclass(frozen=True)
class Pool:
    metric: str
    values: Any  # a row for each design, the baseline first; NaN is missing
    bounds: Bounds

    def draw(self, size: int = PRECISE.max_runs) -> Any:
        return self.values[:, DICE.integers(self.values.shape[1], size=size)]


def carry_out(pool: Pool, rows: Any, intervals: IntervalPlan) -> Study:
    """Follow the stopping rules, as if the runs gave these values in this order."""
    points = [Point([], "", 1, {}, Path(), parameters={"row": str(i)}) for i in range(len(rows))]
    plan = Plan(
        "",
        [],
        Path(),
        points,
        0,
        FIRST_LOOK,
        ReadingPlan(),
        intervals=intervals,
        baseline=("row", "0"),
    )
    metrics = {pool.metric: Metric(pool.metric, pool.metric, pool.metric, None, False)}
    sizes, wanted = [0] * len(points), [FIRST_LOOK] * len(points)
    while wanted != sizes:
        sizes = wanted
        samples = [
            Sample(point, range(size), Facts(), {pool.metric: row[:size]})
            for point, row, size in zip(points, rows, sizes)
        ]
        for sample in samples if intervals.precision else ():
            present = sample.list_present(pool.metric)
            sample.intervals[pool.metric] = estimate_mean(present, 0.95, pool.bounds)
        study = Study(plan, samples, metrics, bounds={pool.metric: pool.bounds})
        wanted = plan_round(study).sizes
    return study


def holds(low: Optional[float], high: Optional[float], truth: float) -> bool:
    """Where the tool gives no interval, it claims nothing."""
    return low is None or high is None or bool(low <= truth <= high)


def percent(events: Sequence[object]) -> str:
    return f"{100 * sum(map(bool, events)) / len(events):.1f}" if events else "-"


def cover(intervals: Sequence[Interval], truth: float) -> str:
    return percent([holds(each.low, each.high, truth) for each in intervals if each.half_width])


def measure_fixed(values: Any, bounds: Bounds, runs: int, trials: int) -> list[str]:
    """Return Student's coverage, the widened one, how much wider that is, and the notes."""
    studies, truth = DICE.choice(values, (trials, runs)), float(values.mean())
    intervals = [estimate_mean(study.tolist(), 0.95, bounds) for study in studies]
    student, widths = [], []
    for mean, half_width, _, low, high in intervals:
        if half_width and low is not None and high is not None:
            student.append(abs(mean - truth) <= half_width)
            widths.append((high - low) / (2 * half_width))
    width = f"{statistics.median(widths):.2f}" if widths else "-"
    return [
        percent(student),
        cover(intervals, truth),
        width,
        percent(list(map(find_dominant, studies))),
    ]


def measure_means(pool: Pool, design: int, trials: int) -> list[str]:
    values = pool.values[design][~np.isnan(pool.values[design])]
    studies = (carry_out(pool, pool.draw()[[design]], PRECISE) for _ in range(trials // 4))
    stopped = [study.samples[0].intervals[pool.metric] for study in studies]
    return [
        f"{measure_skewness(values):.1f}",
        *measure_fixed(values, pool.bounds, 10, trials),
        *measure_fixed(values, pool.bounds, 30, trials),
        cover(stopped, float(values.mean())),
    ]


def count_runs(study: Study) -> int:
    return sum(len(sample.runs) for sample in study.samples)


def measure_comparisons(pool: Pool, trials: int) -> list[str]:
    base, *others = pool.values
    differences = [float(np.nanmean(row - base)) for row in others]
    shares = [
        each / abs(np.nanmean(base[~np.isnan(row)])) for each, row in zip(differences, others)
    ]
    runs, left_open, held, held_relative, false_alarms = [], [], [], [], []
    for _ in range(trials):
        study = carry_out(pool, pool.draw(), RESOLVING)
        found = [each.estimate for each in compare_points(study)[0]]
        runs.append(count_runs(study))
        left_open += [each.settled == "open" for each in found]
        held.append(all(holds(x.low, x.high, truth) for x, truth in zip(found, differences)))
        held_relative.append(
            all(holds(x.relative_low, x.relative_high, truth) for x, truth in zip(found, shares))
        )
        equal = carry_out(pool, [pool.draw()[0] for _ in pool.values], RESOLVING)
        false_alarms.append(any(each.estimate.differs for each in compare_points(equal)[0]))
    precise = [count_runs(carry_out(pool, pool.draw(), PRECISE)) for _ in range(1 + trials // 20)]
    return [
        *(f"{statistics.mean(each):.0f}" for each in (precise, runs)),
        *map(percent, (left_open, held, held_relative, false_alarms)),
    ]


def read_sweep(path: Path) -> tuple[list[str], list[Pool]]:
    """Return the names of a baseline and of the designs compared with it, and their runs."""
    report = json.loads(path.read_text())
    baseline = report["comparisons"][0]["baseline"]
    compared = [
        each["parameters"] for each in report["comparisons"] if each["baseline"] == baseline
    ]
    points = [point for point in report["points"] if point["parameters"] in (baseline, *compared)]
    points.sort(key=lambda point: bool(point["parameters"] != baseline))
    pools = []
    for name, metric in points[0]["metrics"].items():
        values = np.array([point["metrics"][name]["values"] for point in points], dtype=float)
        pools.append(Pool(name, values, find_bounds(name, metric["unit"], list(values))))
    return [",".join(map("=".join, point["parameters"].items())) for point in points], pools


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "json", type=Path, help="of a sweep with --baseline, and as many runs at each point"
    )
    parser.add_argument("--trials", type=int, default=4000, help="of a fixed size; fewer of a rule")
    options = parser.parse_args()
    designs, pools = read_sweep(options.json)
    fixed = [
        f"{title}@{runs}" for runs in (10, 30) for title in ("Student", "widened", "width", "noted")
    ]
    rows = [
        [pool.metric, name, *measure_means(pool, design, options.trials)]
        for pool in pools
        for design, name in enumerate(designs)
    ]
    print(table(["metric", "design", "skewness", *fixed, "precision"], rows), end="\n\n")
    titles = [
        "runs, precision",
        "runs, resolved",
        "open",
        "held",
        "held, relative",
        "false differs",
    ]
    rows = [[pool.metric, *measure_comparisons(pool, options.trials // 10)] for pool in pools]
    print(table(["metric", *titles], rows))


if __name__ == "__main__":
    main()
