# SPDX-License-Identifier: GPL-2.0-only
"""Whether the results depend on the generator."""

import numpy as np

from ..support.text import Json, list_some
from . import inference
from .gathering import Study
from .methods import describe_methods
from .replication import add_aliases, describe_runs
from .sample import Sample


def compare(study: Study) -> Json:
    (stock, other), alpha = study.samples, study.plan.alpha
    specs = [" + ".join(sample.list_generators()) for sample in study.samples]
    findings = [
        {**finding, "generator": spec, "message": f"under {spec}, {finding['message']}"}
        for spec, sample in zip(specs, study.samples)
        for finding in sample.findings
    ]
    names = [
        name
        for name in study.metrics
        if all(name in each.values and each.intervals[name].n > 1 for each in (stock, other))
    ]
    if not names:
        study.error = study.error or "no metric was given by at least two runs under each generator"
    if left_out := [name for name in study.metrics if name not in names]:
        findings.append(
            {
                "kind": "not_compared",
                "metric": left_out[0],
                "message": f"one generator has fewer than two values of {list_some(left_out)}.",
            }
        )
    if names and all(
        np.array_equal(stock.values[name], other.values[name], equal_nan=True) for name in names
    ):
        findings.append(
            {
                "kind": "swap_had_no_effect",
                "message": "both generators gave the same values, so nothing was verified.",
            }
        )
    metrics = _test(stock, other, names, alpha) if names else {}
    differences = [
        {
            "kind": "generators_differ",
            "metric": name,
            "message": f"{name} differs in level or spread (adjusted p = {metric['p_value']:.2g}).",
        }
        for name, metric in metrics.items()
        if metric["differs"]
    ]
    is_doubtful = findings or not names
    return {
        **describe_runs(study),
        "stock_generator": specs[0],
        "generator": specs[1],
        "alpha": alpha,
        "metrics": add_aliases(study, metrics),
        "verdict": "differ" if differences else "inconclusive" if is_doubtful else "agree",
        "findings": differences + findings,
        "notes": list(dict.fromkeys(stock.notes + other.notes + study.notes)),
        "methods": describe_methods(study, findings),
    }


def _test(stock: Sample, other: Sample, names: list[str], alpha: float) -> Json:
    a, b = (np.column_stack([sample.values[name] for name in names]) for sample in (stock, other))
    varying = sum(len({*stock.list_present(name), *other.list_present(name)}) > 1 for name in names)
    return {
        name: {
            **_estimate(stock, other, name, alpha / max(1, varying)),
            "p_value": p_value,
            "differs": p_value <= alpha,
        }
        for name, p_value in zip(names, inference.adjusted_p_values(a, b, alpha))
    }


def _estimate(stock: Sample, other: Sample, name: str, alpha: float) -> Json:
    a, b = stock.list_present(name), other.list_present(name)
    stock_mean, other_mean = stock.intervals[name].mean, other.intervals[name].mean
    half_width = inference.welch_half_width(a, b, alpha)
    # Values that never varied give no bound: a rare event may not have happened yet.
    bound = abs(other_mean - stock_mean) + half_width if half_width else None
    return {
        "stock_mean": stock_mean,
        "other_mean": other_mean,
        "n": [len(a), len(b)],
        "difference": other_mean - stock_mean,
        "half_width": half_width,
        "could_hide": bound,
        "could_hide_relative": bound / abs(stock_mean) if bound and stock_mean else None,
    }
