# SPDX-License-Identifier: GPL-2.0-only
"""The metrics of a set of runs, and every reason not to trust them."""

import fnmatch
from dataclasses import dataclass, field
from typing import Sequence

from .. import ToolError
from ..execution.store import Store
from ..native.generators import STOCK
from ..native.trace import NOT_INTERCEPTED, describe_escape
from ..reading.metrics import Reader, Reading
from ..support.text import Json, ranges
from .inference import is_constant, usual_value


@dataclass
class Sample:
    runs: range
    values: dict[str, dict[int, float]] = field(default_factory=dict)  # by metric and run
    units: dict[str, str] = field(default_factory=dict)
    findings: list[Json] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def report(self, kind: str, runs: Sequence[int], message: str, **details: object) -> None:
        self.findings.append({"kind": kind, "runs": list(runs), "message": message, **details})


def _name_runs(runs: Sequence[int]) -> str:
    return f"run{'s' * (len(runs) > 1)} {ranges(runs)}"


def gather(store: Store, runs: range, reader: Reader, wanted: Sequence[str]) -> Sample:
    sample = Sample(runs)
    results = _sort_out_failures(sample, store)
    _check_streams(sample, results, store.identity["generator"], store.identity["seed"])

    readings: dict[str, dict[int, Reading]] = {}
    for run in results:
        for name, reading in reader.read_run(store.path(run)).items():
            readings.setdefault(name, {})[run] = reading
    example = store.path(next(iter(results))) / "stdout"
    if not readings:
        raise ToolError(f"no metric in the output (see {example}); print name=value lines or "
                        "JSON, or give a --pattern that matches")
    for name in _select(list(readings), wanted):
        _add_metric(sample, name, readings[name], list(results))
    if not sample.values:
        raise ToolError(f"no metric could be used: {sample.findings[-1]['message']}")

    if len(results) > 1 and all(len(values) > 1 and len(set(values.values())) == 1
                                for values in sample.values.values()):
        sample.report("identical_results", list(results),
                      "all runs gave the same results, so the intervals mean nothing. The program "
                      "probably sets its own run number (RngSeedManager::SetRun), or these metrics "
                      "do not depend on chance.")
    if any(name.endswith("#2") for name in sample.values):
        sample.notes.append("NAME#K is the K-th time that a run printed NAME; see --repeated.")
    return sample


def _sort_out_failures(sample: Sample, store: Store) -> dict[int, Json]:
    """Report the runs that failed, and return the results of the others."""
    results = {}
    failures: dict[str, list[int]] = {}
    for run in sample.runs:
        result = store.result(run) or {"failure": "left no readable result"}
        if result["failure"]:
            failures.setdefault(result["failure"], []).append(run)
        else:
            results[run] = result
    for failure, runs in failures.items():
        message = f"{_name_runs(runs)} {failure} (see {store.path(runs[0]) / 'stderr'})"
        if not results:
            raise ToolError(f"no run succeeded: {message}")
        sample.report("timed_out" if failure.startswith("timed") else "failed_run", runs,
                      f"{message}. Leaving runs out biases a mean if the cause depends on chance.")
    return results


def _check_streams(sample: Sample, results: dict[int, Json], generator: str,
                   asked_seed: int) -> None:
    if unseen := [run for run, result in results.items() if not result["intercepted"]]:
        if generator != STOCK:
            raise ToolError(f"{_name_runs(unseen)}: {NOT_INTERCEPTED}")
        sample.notes.append(f"{NOT_INTERCEPTED}. Its use of RngRun could not be checked.")
    if escaped := sorted({spec for result in results.values() for spec in result["escaped"]}):
        sample.notes.append(describe_escape(escaped) + ".")

    users: dict[tuple[int, int], list[int]] = {}
    for run, result in results.items():
        for seed, used in result["runs"]:
            users.setdefault((seed, used), []).append(run)
    if common := {key: runs for key, runs in users.items() if len(runs) > 1}:
        runs = sorted(set().union(*common.values()))
        sample.report("shared_run", runs,
                      f"{_name_runs(runs)} are not independent: several drew from RngRun "
                      f"{ranges(used for _, used in common)}. The program sets its own run number, "
                      "or makes several replications itself.")
    if (seeds := {seed for seed, _ in users}) - {asked_seed}:
        sample.notes.append(f"the program chose its own seed: RngSeed {ranges(seeds)}.")


def _select(names: list[str], wanted: Sequence[str]) -> list[str]:
    def matches(name: str, wish: str) -> bool:
        return name == wish or fnmatch.fnmatchcase(name, wish)

    for wish in wanted:
        if not any(matches(name, wish) for name in names):
            raise ToolError(f"--metric={wish}: no run printed it; the names are "
                            f"{', '.join(names[:20])}{', ...' * (len(names) > 20)}")
    return [name for name in names if not wanted or any(matches(name, wish) for wish in wanted)]


def _add_metric(sample: Sample, name: str, readings: dict[int, Reading], runs: list[int]) -> None:
    values = {run: value for run, reading in readings.items()
              if (value := reading.value) is not None}
    units = sorted({readings[run].unit for run in values})
    if len(units) > 1:
        sample.report("mixed_units", list(values),
                      f"{name} was printed in several units ({', '.join(map(repr, units))}) and "
                      "is left out; print it in one.", metric=name)
        return
    if values:
        sample.values[name], sample.units[name] = values, units[0]
        if is_constant(list(values.values())):
            sample.notes.append(f"{name} never varied, so it has no interval.")
        if (usual := usual_value(list(values.values()))) is not None:
            sample.notes.append(f"{name} is {usual:g} in most runs, so its interval is not to be "
                                "trusted.")
    if lacking := [run for run in runs if run not in values]:
        odd = next((readings[run].text for run in lacking if run in readings), None)
        cause = f"; {odd!r} is not one finite number, written like 1234.5" if odd else ""
        sample.report("missing_metric", lacking,
                      f"{name} is missing from {_name_runs(lacking)}{cause}.", metric=name)
