# SPDX-License-Identifier: GPL-2.0-only
"""Reads the values of one run, and keeps or reduces those that are wanted."""

import zlib
from dataclasses import dataclass, field
from typing import Iterable, Iterator, Mapping, Optional, Union

from ..plan.reading_plan import ReadingPlan, Window
from ..support.lines import UnreadableError
from ..support.text import Json, list_some
from . import labels, timing, units
from .collector import EachCollector, Reading
from .crashes import find_crash
from .curves import Curve
from .former_names import FormerCollector
from .identity import Identity
from .interleaving import report_mixing
from .reduction import EACH, ReducingCollector
from .remarks import Remarks
from .sources import Depth, Source, Sources
from .value import MAX_LABELS, Kind, Value


@dataclass
class RunReadings(Remarks):
    readings: list[Reading] = field(default_factory=list)
    curves: list[Curve] = field(default_factory=list)  # of what was measured inside the program


class RunReader:
    def __init__(
        self,
        plan: ReadingPlan,
        parameters: Optional[Mapping[str, str]] = None,
        identity: Identity = Identity(),
        depth: Depth = Depth.WHOLE,
    ) -> None:
        self._plan, self._identity = plan, identity
        self._sources = Sources(plan, parameters or {}, identity, depth)

    def read(self, directory: str, result: Json) -> RunReadings:
        run, plan = RunReadings(), self._plan
        collector: Union[EachCollector, ReducingCollector] = EachCollector()
        if plan.repeated != EACH:
            collector = ReducingCollector(plan.repeated, plan.window, self._identity.summaries, run)
        former = FormerCollector(plan, self._identity)
        try:
            run.problems += _check_for_crash(directory)
            for label, is_printed, values, curves in self.list_sources(directory, result, run):
                run.curves += curves or ()
                for value in values:
                    # A mean over time also needs the value that holds when the window opens.
                    if plan.repeated != EACH or timing.is_within(value, plan.window):
                        collector.add(value, label, is_printed)
                    if former.is_needed:
                        former.add(value, label, is_printed)
        except UnreadableError as error:
            return RunReadings(problems=[("unreadable_result", str(error))])
        except (OSError, EOFError, zlib.error) as error:
            return RunReadings(problems=[("unreadable_result", f"a file is damaged: {error}")])
        run.readings = [*collector.list_readings(), *former.list_readings()]
        run.problems += [("crowded", name) for name in sorted(collector.crowded)]
        report_mixing(self._identity, plan, self._sources.wants, run)
        return run

    def list_sources(self, directory: str, result: Json, remarks: Remarks) -> Iterator[Source]:
        """Yield all wanted values, on the grid of --every, also those outside the window."""
        window, untimed = self._plan.window, dict[str, None]()
        for source in self._sources.list_sources(directory, result, remarks):
            values = self._choose(source.values, result["run"])
            if source.curves is not None:
                remarks.has_time = True
            elif window != Window():
                values = _note_times(values, untimed, remarks)
            yield source._replace(
                values=timing.resample(values, window) if window.every else values
            )
        if untimed:
            remarks.notes.append(
                f"--from, --to and --every do not apply to what has no time: {list_some(untimed)}."
            )

    def _choose(self, values: Iterable[Value], run: int) -> Iterator[Value]:
        wants = self._sources.wants
        for value in values:
            if (
                wants(value.name)
                or wants(value.spelling)
                or value.former
                and wants(value.former.name)
            ):
                if len(value.labels) > MAX_LABELS:
                    raise UnreadableError(
                        f"{value.name!r} stands among {len(value.labels)} labels, and the "
                        f"limit is {MAX_LABELS}; choose other values with --metric"
                    )
                if not value.unit and (unit := units.infer(value.name)):
                    value = value._replace(unit=unit)
                yield _drop_run_number(value, run, self._identity.counters)


def _check_for_crash(directory: str) -> Iterator[tuple[str, str]]:
    if line := find_crash(f"{directory}/stderr"):
        yield "hidden_crash", (
            f"a program crashed, though the command ended well; stderr says {line!r}. Its results "
            "may be missing or cut short. With set -e, a script fails such a run"
        )


def _note_times(
    values: Iterable[Value], untimed: dict[str, None], remarks: Remarks
) -> Iterator[Value]:
    for value in values:
        if value.time is not None:
            remarks.has_time = True
        elif value.kind != Kind.KEY and len(untimed) < 1000:
            untimed[value.name] = None
        if value.time is None or value.kind != Kind.KEY:  # alone in a window, it would be a result
            yield value


def _drop_run_number(value: Value, run: int, counters: frozenset[str]) -> Value:
    if not any(map(labels.RUN_WORDS.search, value.labels)):
        return value

    def mask(own: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(labels.mask_run(label, run, counters) for label in own)

    former = value.former and value.former._replace(labels=mask(value.former.labels))
    return value._replace(labels=mask(value.labels), owner=mask(value.owner), former=former)
