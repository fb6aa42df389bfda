# SPDX-License-Identifier: GPL-2.0-only
"""Whether the results depend on the generator."""

import math
import statistics

from .. import ToolError
from ..support.text import Json
from . import inference
from .sample import Sample


def compare(samples: dict[str, Sample], alpha: float) -> Json:
    (_, stock), (generator, other) = samples.items()
    findings = [{**finding, "generator": spec, "message": f"under {spec}, {finding['message']}"}
                for spec, sample in samples.items() for finding in sample.findings]
    names = [name for name in stock.values
             if min(len(sample.values.get(name, ())) for sample in (stock, other)) > 1]
    if not names:
        raise ToolError("no metric was printed by at least two runs under each generator")
    findings += [{"kind": "not_compared", "metric": name,
                  "message": f"{name} has fewer than two values under one of the generators."}
                 for name in {**stock.values, **other.values} if name not in names]
    if all(stock.values[name] == other.values[name] for name in names):
        findings.append({"kind": "swap_had_no_effect", "message":
                         "both generators gave the same values, so nothing was verified."})

    a, b = ([[sample.values[name].get(run, math.nan) for name in names] for run in sample.runs]
            for sample in (stock, other))
    varying = sum(len({*stock.values[name].values(), *other.values[name].values()}) > 1
                  for name in names)
    metrics = {name: {**_estimate(stock, other, name, alpha / max(1, varying)), "p_value": p_value,
                      "differs": p_value <= alpha}
               for name, p_value in zip(names, inference.adjusted_p_values(a, b, alpha))}
    differences = [{"kind": "generators_differ", "metric": name, "message":
                    f"{name} differs in level or spread (adjusted p = {metric['p_value']:.2g})."}
                   for name, metric in metrics.items() if metric["differs"]]
    return {"generator": generator, "alpha": alpha, "metrics": metrics,
            "verdict": "differ" if differences else "inconclusive" if findings else "agree",
            "findings": differences + findings,
            "notes": list(dict.fromkeys(stock.notes + other.notes))}


def _estimate(stock: Sample, other: Sample, name: str, alpha: float) -> Json:
    if stock.units[name] != other.units[name]:
        raise ToolError(f"{name} is in {stock.units[name]!r} under one generator and in "
                        f"{other.units[name]!r} under the other; print it in one unit")
    a, b = (list(sample.values[name].values()) for sample in (stock, other))
    stock_mean, other_mean = statistics.mean(a), statistics.mean(b)
    half_width = inference.welch_half_width(a, b, alpha)
    # Values that never varied give no bound: a rare event may not have happened yet.
    bound = abs(other_mean - stock_mean) + half_width if half_width else None
    return {"stock_mean": stock_mean, "other_mean": other_mean, "n": [len(a), len(b)],
            "difference": other_mean - stock_mean, "half_width": half_width, "could_hide": bound,
            "could_hide_relative": bound / abs(stock_mean) if bound and stock_mean else None}
