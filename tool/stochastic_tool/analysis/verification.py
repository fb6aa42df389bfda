# SPDX-License-Identifier: GPL-2.0-only
"""Whether the results depend on the generator."""

from types import MappingProxyType
from typing import Iterator, Sequence

import numpy as np

from ..support.finding import Finding, FindingKind
from ..support.text import list_some
from . import inference
from .gathering import Study
from .remarks import Remarks
from .result import GeneratorTest, Verification


def compare_generators(study: Study, own: Sequence[Remarks]) -> tuple[Verification, Remarks]:
    """Take the remarks on each of the two points, and return those on both."""
    (stock, other), alpha = study.samples, study.plan.intervals.alpha
    specs = [" + ".join(sample.list_generators()) for sample in study.samples]
    names = [
        name
        for name in study.metrics
        if all(name in each.values and each.intervals[name].n > 1 for each in (stock, other))
    ]
    doubts = [
        Finding(each.kind, f"under {spec}, {each.message}", {**each.details, "generator": spec})
        for spec, remarks in zip(specs, own)
        for each in remarks.findings
    ]
    doubts += _check_reach(study, names)
    tests = _test(study, names, alpha) if names else {}
    differences = [
        Finding(
            FindingKind.GENERATORS_DIFFER,
            f"{name} differs in level or spread (adjusted p = {test.p_value:.2g}).",
            {"metric": name},
        )
        for name, test in tests.items()
        if test.differs
    ]
    verification = Verification(
        specs[0],
        specs[1],
        alpha,
        MappingProxyType(tests),
        "differ" if differences else "inconclusive" if doubts or not names else "agree",
    )
    return verification, Remarks(differences + doubts, [*own[0].notes, *own[1].notes])


def _check_reach(study: Study, names: Sequence[str]) -> Iterator[Finding]:
    """Say what a test of these metrics leaves unverified."""
    stock, other = (sample.values for sample in study.samples)
    if left_out := [name for name in study.metrics if name not in names]:
        message = f"one generator has fewer than two values of {list_some(left_out)}."
        yield Finding(FindingKind.NOT_COMPARED, message, {"metric": left_out[0]})
    fewest = inference.fewest_runs(study.plan.intervals.alpha)
    runs = min(len(sample.facts.succeeded) for sample in study.samples)
    if names and runs < fewest:
        message = f"one generator has {runs} runs, and no difference can show with under {fewest}."
        yield Finding(FindingKind.NOT_COMPARED, message, {"metric": names[0]})
    if names and all(np.array_equal(stock[name], other[name], equal_nan=True) for name in names):
        message = "both generators gave the same values, so nothing was verified."
        yield Finding(FindingKind.SWAP_HAD_NO_EFFECT, message)


def _test(study: Study, names: list[str], alpha: float) -> dict[str, GeneratorTest]:
    stock, other = study.samples
    a, b = (np.column_stack([sample.values[name] for name in names]) for sample in (stock, other))
    varying = sum(len({*stock.list_present(name), *other.list_present(name)}) > 1 for name in names)
    tests = {}
    for name, p_value in zip(names, inference.adjusted_p_values(a, b, alpha)):
        x, y = stock.list_present(name), other.list_present(name)
        stock_mean, other_mean = stock.intervals[name].mean, other.intervals[name].mean
        half_width, down, up = inference.measure_unpaired(x, y, alpha / max(1, varying))
        # Values that never varied give no bound: a rare event may not have happened yet.
        bound = abs(other_mean - stock_mean) + half_width if half_width else None
        difference, bounds = other_mean - stock_mean, study.bounds[name].of_difference
        tests[name] = GeneratorTest(
            stock_mean=stock_mean,
            other_mean=other_mean,
            n=(len(x), len(y)),
            difference=difference,
            half_width=half_width,
            low=bounds.clip(difference - down) if half_width else None,
            high=bounds.clip(difference + up) if half_width else None,
            could_hide=bound,
            could_hide_relative=bound / abs(stock_mean) if bound and stock_mean else None,
            p_value=p_value,
            differs=p_value <= alpha,
        )
    return tests
