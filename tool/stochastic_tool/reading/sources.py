# SPDX-License-Identifier: GPL-2.0-only
"""Finds everything in which one run gave results, and hands each to its reader."""

import enum
import functools
import io
import itertools
import os
import re
from typing import IO, Iterable, Iterator, Mapping, NamedTuple, Optional

from ..execution import outputs, own_reader
from ..plan.probe_plan import FLOWS
from ..plan.reading_plan import ReadingPlan, Window
from ..support.files import ABSENT
from ..support.lines import UnreadableError, read_blocks, read_lines
from ..support.text import Json
from . import data_output, file_names, flow_remarks, gnuplot_file, skimming
from .curves import Curve
from .flow_monitor import read_connections
from .flows import Flows
from .identity import Identity
from .measured import Measurements
from .patterns import read_patterns
from .reduction import TIME_MEAN, list_suffixes
from .remarks import Remarks
from .table import Needs, Table
from .text import TextReader
from .value import Value

TRIAL_LINES = 2000


class Depth(enum.Enum):
    WHOLE = enum.auto()
    GLANCE = enum.auto()  # the start of a long output, to show what names it has
    TRIAL = enum.auto()  # the start of each text, to see whether options work
    SURVEY = enum.auto()  # every kind of line, whatever is wanted


class Source(NamedTuple):
    label: tuple[str, ...]
    is_printed: bool
    values: Iterable[Value]
    curves: Optional[list[Curve]] = None  # if the probe measured it, within the window


def is_read_unasked(name: str, path: str) -> bool:
    """Tell whether it is one of ns-3's own files of results."""
    return (
        outputs.is_flow_monitor(path)
        or data_output.is_scalar_file(name, path)
        or (data_output.is_database(path) and data_output.has_own_tables(path))
    )


class Sources:
    def __init__(
        self, plan: ReadingPlan, parameters: Mapping[str, str], identity: Identity, depth: Depth
    ) -> None:
        self._plan, self._parameters, self._depth = plan, parameters, depth
        wishes = list(plan.metrics)
        for suffix in list_suffixes(plan.repeated):
            wishes = [re.sub(rf"{re.escape(suffix)}(?=\[|$)", "", wish) for wish in wishes]
        self._needles = [] if depth == Depth.GLANCE else skimming.choose_needles(wishes)
        if self._needles:
            self._needles += [shape[0].split()[-1] for shape in identity.settings]
            self._needles += [*identity.closings, *identity.named]
        self._wishes = [] if depth == Depth.SURVEY else wishes
        self._prefixes = tuple(re.split(r"[*?\[#]| \(", wish)[0] for wish in self._wishes)
        self.wants = functools.lru_cache(maxsize=4096)(self._wants)
        needs_time = plan.window != Window() or TIME_MEAN in plan.repeated
        self._needs = Needs(self.wants, identity, needs_time)

    def _wants(self, name: str) -> bool:
        """Tell whether a metric of this name, with any label, may have been asked for."""
        if not self._wishes or not name:
            return not self._wishes
        return name.startswith(self._prefixes) or any(
            wish.startswith((f"{name}[", f"{name}#")) for wish in self._wishes
        )

    def list_sources(self, directory: str, result: Json, remarks: Remarks) -> Iterator[Source]:
        """Each source's values must be taken before the next source."""
        yield from self._list_printed(directory, remarks)
        if "measured" in result and self._depth in (Depth.WHOLE, Depth.GLANCE):
            measured = Measurements(directory, self._plan, self.wants, remarks)
            yield Source((), False, (), measured.curves)
            yield from (Source(label, False, values, []) for label, values in measured.sources)
        files = outputs.list_outputs(directory)
        self._check_presence(files, result, remarks)
        identity = self._needs.identity
        steady = file_names.mask_stamps(files, self._parameters, identity.has_stamps)
        for name, path in files.items():
            if (values := self._open(name, path, result, remarks)) is not None:
                label = file_names.generalise(
                    steady[name],
                    result["run"],
                    identity.run_places,
                    self._parameters,
                    steady.values(),
                    identity.counters,
                )
                yield Source((label,), False, values)
                if name in result.get("rewritten", ()):
                    cause = (
                        f"the program wrote {name} more than once, and only the last is read. If "
                        "it simulates several settings, give each its own file, or sweep over them"
                    )
                    remarks.problems.append(("rewritten_file", cause))
        for index, reader in enumerate(self._plan.readers, 1):
            path = f"{directory}/{own_reader.name_output(reader.key)}"
            if os.path.exists(path):
                values = self._read_file(path, "the reader's output", None, remarks)
                yield Source((f"reader {index}",), False, values)
            else:
                cause = _describe_reader_failure(directory, reader.key)
                remarks.problems.append(("reader_failed", cause))

    def _list_printed(self, directory: str, remarks: Remarks) -> Iterator[Source]:
        has_stdout = False
        for name in ("stdout", "stderr"):
            with open(f"{directory}/{name}", "rb") as file:
                blocks = read_blocks(file, name)
                if self._plan.patterns:
                    found = read_patterns(blocks, self._plan.patterns, self._needs.identity)
                    yield Source((), True, found)
                    continue
                values = self._read_text(blocks, name, False, remarks)
                if name == "stdout":
                    first = next(values, None)
                    has_stdout = first is not None
                    yield Source((), True, itertools.chain([first] if first else [], values))
                else:  # the first release read it only in place of stdout
                    yield Source((name,), True, _forget_spellings(values) if has_stdout else values)

    def _open(
        self, name: str, path: str, result: Json, remarks: Remarks
    ) -> Optional[Iterable[Value]]:
        """Return the values of a file, or None if it is not to be read."""
        is_asked = outputs.matches(name, self._plan.results)
        inherited = result.get("appended", {}).get(name)
        if outputs.is_flow_monitor(path):
            is_wanted = self.wants("flows.") or any(
                each.startswith("flow") for each in self._prefixes
            )
            is_wanted &= FLOWS not in result.get("measured", ())  # the probe saw the same packets
            if is_wanted and self._depth in (Depth.WHOLE, Depth.GLANCE):
                return self._read_monitor(path, name, remarks)
            return None
        if data_output.is_scalar_file(name, path):
            return _read_scalar_file(path, name)
        if data_output.is_database(path) and (is_asked or data_output.has_own_tables(path)):
            is_old = bool(inherited) or result.get("inputs", {}).get(name, ABSENT) != ABSENT
            make_table = functools.partial(Table, source=name, is_file=True, needs=self._needs)
            return data_output.read_database(path, name, is_old, make_table if is_asked else None)
        if is_asked and name in result.get("updated", ()):
            raise UnreadableError(
                f"the program wrote into an old {name}, whose content cannot be told from the "
                "new; move that file away"
            )
        return self._read_file(path, name, inherited, remarks) if is_asked else None

    def _read_text(
        self, blocks: Iterator[str], name: str, is_file: bool, remarks: Remarks
    ) -> Iterator[Value]:
        start = re.sub(r'^"?sep=.+', "", next(blocks, "\n"))  # as Excel may begin a CSV
        blocks = itertools.chain([start], blocks)
        if gnuplot_file.is_script(start):
            yield from gnuplot_file.read_gnuplot(blocks, name)
            return
        if is_file and start.lstrip().startswith("<"):
            raise UnreadableError(f"{name}, line 1: XML of another kind needs a --reader")
        reader = TextReader(name, is_file, *self._needs)
        choose = skimming.sample if self._depth == Depth.SURVEY else skimming.skim
        lines = choose(blocks, None if is_file else self._needles, lambda: reader.is_busy)
        if self._depth == Depth.TRIAL and not start.lstrip().startswith(("[", "{\n")):
            lines = itertools.islice(lines, TRIAL_LINES)
        yield from reader.read(lines)
        remarks.notes += reader.notes
        if is_file and not reader.has_numbers:
            state = "has no number below its header" if start.strip() else "is empty"
            remarks.problems.append(("empty_file", f"{name} {state}"))

    def _read_file(
        self, path: str, name: str, inherited: Optional[int], remarks: Remarks
    ) -> Iterator[Value]:
        if self._plan.patterns:
            with outputs.open_output(path) as file:
                blocks = _read_new_blocks(file, name, inherited)
                found = read_patterns(blocks, self._plan.patterns, self._needs.identity)
                if first := next(found, None):
                    yield from itertools.chain([first], found)
                    return
        with outputs.open_output(path) as file:
            blocks = _read_new_blocks(file, name, inherited)
            yield from _forget_spellings(self._read_text(blocks, name, True, remarks))

    def _check_presence(self, files: Mapping[str, str], result: Json, remarks: Remarks) -> None:
        for name, size in result.get("written", {}).items():
            is_needed = outputs.matches(name, self._plan.results) and name in files
            if (
                is_needed
                and not files[name].endswith(".gz")
                and os.path.getsize(files[name]) < size
            ):
                raise UnreadableError(
                    f"{name} is shorter than when the run ended; delete the "
                    "run's folder to make it again"
                )
        for glob in self._plan.results:
            if not any(outputs.matches(name, [glob]) for name in files):
                remarks.problems.append(("missing_file", f"no file matches --results {glob}"))

    def _read_monitor(self, path: str, name: str, remarks: Remarks) -> Iterator[Value]:
        with outputs.open_output(path) as file:
            monitored = read_connections(file, name)
        flows = Flows(monitored.connections, self._plan.flows)
        if self._plan.had_added_rates:
            remarks.notes.append(flow_remarks.CHANGED)
        values = self._read_flows(flows, remarks)
        flow_remarks.check_monitor(flows, self.wants, self._plan.metrics, remarks)
        if not monitored.has_shared_ids:
            return values
        remarks.problems.append(("merged_flows", f"in {name}, {flow_remarks.SHARED_IDS}"))
        return (each for each in values if each.name != "flows.fairness" and not each.labels)

    def _read_flows(self, flows: Flows, remarks: Remarks) -> Iterator[Value]:
        flow_remarks.check_choice(flows, self.wants, remarks)
        return flows.list_values(self._wishes)


def _forget_spellings(values: Iterable[Value]) -> Iterator[Value]:
    """The first release did not read these."""
    return (value._replace(spelling="") if value.spelling else value for value in values)


def _read_scalar_file(path: str, name: str) -> Iterator[Value]:
    with outputs.open_output(path) as file:
        yield from data_output.read_scalars(read_lines(file, name, is_strict=True), name)


def _read_new_blocks(file: IO[bytes], name: str, inherited: Optional[int]) -> Iterator[str]:
    """Of a file of the user's to which the run added, read the header and what is new."""
    if inherited:
        header = file.readline(min(inherited, 1 << 16))
        file.seek(inherited)
        text = "".join(read_blocks(io.BytesIO(header), name))
        if text and not re.search(r"(?<![\w.])[-+]?\d", text):
            yield text
    yield from read_blocks(file, name, is_strict=True)


def _describe_reader_failure(directory: str, key: str) -> str:
    try:
        with open(f"{directory}/{own_reader.name_errors(key)}", errors="replace") as file:
            *said, status = filter(None, file.read(1 << 20).splitlines())
    except (FileNotFoundError, ValueError):
        return "the reader has not been run; give --reader again"
    return status + (f" and said: {said[-1][:200]}" if said else "")
