# SPDX-License-Identifier: GPL-2.0-only
"""The verb verify: whether the results depend on the generator."""

import math
import re
import statistics
from argparse import Namespace

from . import ToolError, generators, inference, output
from .generators import STOCK
from .output import Json, count, ranges
from .sample import Sample
from .study import Study


def main(options: Namespace) -> int:
    output.check_writable(options.json)
    generator = generators.parse_swap(options.generator)
    if generator == STOCK:
        raise ToolError(f"--generator={options.generator}: that is ns-3's own; choose another")
    if options.runs < (fewest := inference.fewest_runs(options.alpha)):
        raise ToolError(f"--runs={options.runs}: no difference could show at "
                        f"--alpha={options.alpha:g} with fewer than {fewest}")
    study = Study(options)
    samples = {}
    for spec in (STOCK, generator):
        with study.store(study.directory() / re.sub(r"\W", "-", spec), spec).opened() as store:
            samples[spec] = study.sample(store, options.runs)
    report = {**study.describe(samples[STOCK]), **compare(samples, options.alpha)}
    print(format_report(report))
    output.write_json(options.json, report)
    return int(bool(report["findings"]))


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


def format_report(report: Json) -> str:
    def bound(metric: Json) -> str:
        if metric["could_hide"] is None:
            return "unknown: it never varied"
        relative = metric["could_hide_relative"]
        return f"{metric['could_hide']:.3g}" + (f" ({relative:.1%})" if relative else "")

    runs = ranges(range(report["first_run"], report["first_run"] + report["runs"]))
    rows = [(name, metric["stock_mean"], metric["other_mean"], f"{metric['p_value']:.2g}",
             "DIFFERS" if metric["differs"] else bound(metric))
            for name, metric in report["metrics"].items()]
    verdict = {
        "differ": "The results depend on the generator. A third one will show which is at fault.",
        "inconclusive": "No difference was found, but the findings above leave that in doubt.",
        "agree": f"No difference was found in {count(len(rows), 'metric')}. With "
                 f"{(1 - report['alpha']) * 100:g}% confidence for all at once, the means differ "
                 "by no more than the last column; four times the runs would about halve it.",
    }[report["verdict"]]
    return "\n".join([
        f"Seed {report['seed']}, runs {runs}; false alarms in at most {report['alpha'] * 100:g}% "
        "of such comparisons",
        output.table(("metric", STOCK, report["generator"], "adjusted p", "could hide"), rows),
        *output.remarks(report["findings"], report["notes"]), output.paragraph(verdict)])
