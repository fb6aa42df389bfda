# SPDX-License-Identifier: GPL-2.0-only
"""The result of a study as JSON. Programs read it, so a released field keeps its meaning."""

import math
from dataclasses import asdict
from typing import Sequence

from ..analysis.inference import Interval
from ..analysis.result import Comparison, PointResult, StudyResult, Verification
from ..support.text import Json


def make_json(result: StudyResult) -> Json:
    plan, randomness = result.plan, result.randomness
    seeds = list(randomness.seeds)
    return {
        "command": plan.command,
        "seed": seeds[0] if len(seeds) == 1 else plan.points[0].seed,
        "seeds": seeds,
        "generator": " + ".join(randomness.generators),
        "generators": list(randomness.generators),
        "first_run": plan.first_run,
        "runs": len(result.runs),
        "run_numbers": list(result.runs),
        "runs_missing": sum(point.unmade for point in result.points),
        "runs_drawn_from": list(randomness.runs),
        **(
            _describe_verification(result, result.verification)
            if result.verification
            else _describe_points(result)
        ),
        "findings": [finding.to_json() for finding in result.findings],
        "notes": list(result.notes),
        "methods": result.methods,
    }


def _describe_points(result: StudyResult) -> Json:
    confidence = result.plan.intervals.confidence
    if not result.axes:
        return {"confidence": confidence, "metrics": _describe_metrics(result, result.points[0])}
    return {
        "confidence": confidence,
        "points": [
            {
                "parameters": dict(point.parameters),
                "runs": len(point.runs),
                "metrics": _describe_metrics(result, point),
            }
            for point in result.points
        ],
        "comparisons": [_describe_comparison(result, each) for each in result.comparisons],
    }


def _describe_metrics(result: StudyResult, point: PointResult) -> Json:
    entries = {
        name: _describe_metric(interval, result.metrics[name].unit, point.values[name].tolist())
        for name, interval in point.intervals.items()
    }
    entries = _add_aliases(result, entries)
    for name, (role, unit, values, interval) in point.asides.items():
        entries.setdefault(name, {**_describe_metric(interval, unit, values), "role": role})
    return entries


def _describe_metric(interval: Interval, unit: str, values: Sequence[float]) -> Json:
    return {
        **interval._asdict(),
        "unit": unit,
        "values": [None if math.isnan(x) else x for x in values],
    }


def _describe_comparison(result: StudyResult, comparison: Comparison) -> Json:
    return {
        "parameters": dict(comparison.parameters),
        "metric": comparison.metric,
        "baseline": dict(comparison.baseline),
        "unit": result.metrics[comparison.metric].unit,
        **comparison.estimate._asdict(),
    }


def _describe_verification(result: StudyResult, verification: Verification) -> Json:
    tests = {name: asdict(test) for name, test in verification.tests.items()}
    return {
        "stock_generator": verification.stock_generator,
        "generator": verification.generator,
        "alpha": verification.alpha,
        "metrics": _add_aliases(result, tests),
        "verdict": verification.verdict,
    }


def _add_aliases(result: StudyResult, entries: Json) -> Json:
    """Keep the names of the releases working."""
    aliases = {
        alias: {**entry, "same_as": name}
        for name, entry in entries.items()
        for alias in result.metrics[name].aliases
    }
    return {**entries, **aliases}
