# SPDX-License-Identifier: GPL-2.0-only
"""Reads what the probe measured in a run, and divides it among the run's simulations."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Iterable

from ..native.records import STORED, load_records
from ..plan.probe_plan import FLOWS, list_window
from ..plan.reading_plan import ReadingPlan
from ..support.lines import UnreadableError
from ..support.text import Json, list_some
from .curves import Curve
from .measured_flows import read_flows
from .measured_traces import read_trace
from .probe_tallies import Yield
from .remarks import Remarks
from .value import Value, Wants

SIDE_BY_SIDE = (
    "several processes simulated at once. Their labels follow the order in which they began, "
    "which may differ between runs, and a packet that passes between them counts as lost"
)
UNFINISHED = "a simulation gave no measurements, since its process was killed or left by _exit()"
UNPARSED = "was set by the probe, since the program does not read it from its arguments."
FORKED = "a process that was forked during a simulation is not measured"


@dataclass
class _Simulation:
    begin: Json
    records: dict[str, list[Json]] = field(default_factory=lambda: defaultdict(list))  # by kind
    open_parts: int = 0


def _split(records: Iterable[Json], remarks: Remarks) -> list[_Simulation]:
    """Return the simulations that ended, in the order in which they began."""
    simulations: list[_Simulation] = []
    running: dict[int, _Simulation] = {}  # by process
    doubts: dict[str, None] = {}
    for record in records:
        kind, process = record["kind"], record["process"]
        if kind == "overridden":
            remarks.problems.append(("overridden_default", _describe_override(record)))
            continue
        if kind == "unparsed":
            remarks.notes.append(f"{record['name']} {UNPARSED}")
            continue
        if kind == "begin" and process not in running:
            simulations.append(running.setdefault(process, _Simulation(record)))
        if not (simulation := running.get(process)):
            doubts[FORKED] = None
            continue
        if kind == "end" and len(running) > 1:
            doubts[SIDE_BY_SIDE] = None
        simulation.records[kind].append(record)
        simulation.open_parts += (kind == "begin") - (kind == "end")
        if not simulation.open_parts:
            del running[process]
    if running:
        doubts[UNFINISHED] = None
    remarks.problems += [("partly_measured", doubt) for doubt in doubts]
    return simulations


def _describe_override(record: Json) -> str:
    name = record["name"]
    if record["paths"]:
        paths = list_some(record["paths"])
        return f"the program overrides the default {name}; use the path {paths} in its place"
    return (
        f"the program overrides the default {name} by Config::SetDefault, and no path reaches "
        "such an object when the simulation starts; put that call before CommandLine::Parse"
    )


def _describe_window(lines: list[str]) -> str:
    return " ".join(f"--{line}" for line in sorted(lines)) or "no --from or --to"


class Measurements:
    """sources has the label and the values of each simulation."""

    def __init__(self, run: str, plan: ReadingPlan, wants: Wants, remarks: Remarks) -> None:
        self.sources: list[tuple[tuple[str, ...], list[Value]]] = []
        self.curves: list[Curve] = []
        self._plan, self._wants, self._remarks = plan, wants, remarks
        try:
            self._read(run)
        except (KeyError, TypeError, ValueError, IndexError, ArithmeticError) as error:
            raise UnreadableError(f"{STORED} is damaged: {error!r}") from None
        remarks.problems[:] = dict.fromkeys(remarks.problems)

    def _read(self, run: str) -> None:
        records = load_records(run)
        request = next(records)
        simulations = _split(records, self._remarks)
        window = list_window(self._plan.window.start, self._plan.window.end)
        if request["measure"] and sorted(window) != sorted(request["window"]):
            raise UnreadableError(
                f"the run was measured with {_describe_window(request['window'])}; another window "
                "needs new runs"
            )
        for number, simulation in enumerate(simulations, 1):
            if not simulation.open_parts:
                labels = (f"simulation {number}",) if len(simulations) > 1 else ()
                found = self._read_simulation(simulation, labels, FLOWS in request["measure"])
                self.sources.append((labels or ("measured",), found.values))
                self.curves += found.curves

    def _read_simulation(
        self, simulation: _Simulation, labels: tuple[str, ...], has_flows: bool
    ) -> Yield:
        records = simulation.records
        found = Yield(simulation.begin["steps_per_second"], labels, self._remarks)
        for record in records["missed"]:
            cause = (
                f"--measure {record['name']} missed an object, which came under its path only "
                "after it was made, or whose making this build of ns-3 does not show"
            )
            self._remarks.problems.append(("partly_measured", cause))
        for record in records["trace"]:
            read_trace(record, found)
        if has_flows:
            read_flows(records, self._plan, self._wants, found)
        return found
