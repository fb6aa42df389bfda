# SPDX-License-Identifier: GPL-2.0-only
"""Reads everything in which one run gave results."""

import functools
import io
import itertools
import os
import re
import zlib
from dataclasses import dataclass, field
from typing import IO, Iterable, Iterator, Mapping, Optional, Union

from ..execution import outputs, own_reader
from ..plan.probe_plan import FLOWS
from ..plan.reading_plan import ReadingPlan
from ..support.lines import UnreadableError, read_blocks
from ..support.text import Json
from . import flow_remarks, gnuplot_file, labels, skimming
from .collector import EachCollector, Reading
from .curves import Curve
from .flow_monitor import read_connections
from .flows import Flows
from .measured import Measurements
from .patterns import read_patterns
from .reduction import ReducingCollector
from .remarks import Remarks
from .text import TextReader
from .value import MAX_LABELS, Value

RUN_WORDS = re.compile(rf"(?<![a-z]){labels.RUN_NAME.pattern}[ #:=_-]{{0,3}}(?P<number>\d+)", re.I)


@dataclass
class RunReadings(Remarks):
    readings: list[Reading] = field(default_factory=list)
    curves: list[Curve] = field(default_factory=list)  # of what was measured inside the program


class RunReader:
    def __init__(
        self,
        plan: ReadingPlan,
        parameters: Optional[Mapping[str, str]] = None,
        is_glance: bool = False,
    ) -> None:
        """A glance reads only the start of a long output, to show what names it has."""
        self._plan = plan
        self._parameters = parameters or {}
        self._prefixes = tuple(re.split(r"[*?\[#]| \(", wish)[0] for wish in plan.metrics)
        self._needles = [] if is_glance else skimming.choose_needles(plan.metrics)
        self.wants = functools.lru_cache(maxsize=4096)(self._wants)

    def _wants(self, name: str) -> bool:
        """Tell whether a metric of this name, with any label, may have been asked for."""
        return (
            not self._prefixes
            or bool(name)
            and (
                name.startswith(self._prefixes)
                or any(wish.startswith((f"{name}[", f"{name}#")) for wish in self._plan.metrics)
            )
        )

    def read(self, directory: str, result: Json) -> RunReadings:
        run = RunReadings()
        how = self._plan.repeated
        collector: Union[EachCollector, ReducingCollector] = (
            EachCollector() if how == "each" else ReducingCollector(how)
        )
        try:
            for source, is_printed, values in self._list_sources(directory, result, run):
                for value in values:
                    if self.wants(value.name) or self.wants(value.spelling):
                        _check_labels(value)
                        collector.add(_drop_run_number(value, result["run"]), source, is_printed)
        except UnreadableError as error:
            return RunReadings(problems=[("unreadable_result", str(error))])
        except (OSError, EOFError, zlib.error) as error:
            return RunReadings(problems=[("unreadable_result", f"a file is damaged: {error}")])
        run.readings = list(collector.list_readings())
        run.problems += [("crowded", name) for name in sorted(collector.crowded)]
        return run

    def _list_sources(
        self, directory: str, result: Json, run: RunReadings
    ) -> Iterator[tuple[tuple[str, ...], bool, Iterable[Value]]]:
        """Yield the label of each source, whether it was printed, and its values."""
        has_stdout = False
        for name in ("stdout", "stderr"):
            with open(f"{directory}/{name}", "rb") as file:
                if self._plan.patterns:
                    yield (), True, read_patterns(read_blocks(file, name), self._plan.patterns)
                    continue
                values = self._read_text(read_blocks(file, name), name, is_file=False)
                if name == "stdout":
                    first = next(values, None)
                    has_stdout = first is not None
                    yield (), True, itertools.chain([first] if first else [], values)
                else:  # the first release read it only in place of stdout
                    yield (name,), True, (
                        value._replace(spelling="") if has_stdout else value for value in values
                    )
        if "measured" in result:
            measured = Measurements(directory, self._plan, self.wants, run)
            run.curves = measured.curves
            yield from ((source, False, values) for source, values in measured.sources)
        files = outputs.list_outputs(directory)
        self._check_presence(files, result, run)
        for name, path in files.items():
            label = (self._generalise(name, result["run"], files),)
            if outputs.is_flow_monitor(path):
                if FLOWS in result.get("measured", ()):
                    continue  # the probe saw the same packets
                if self.wants("flows.") or any(each.startswith("flow") for each in self._prefixes):
                    yield label, False, self._read_monitor(path, name, run)
            elif outputs.matches(name, self._plan.results):
                yield label, False, self._read_file(
                    path, name, result.get("appended", {}).get(name)
                )
        for index, reader in enumerate(self._plan.readers, 1):
            path = f"{directory}/{own_reader.name_output(reader.key)}"
            if os.path.exists(path):
                yield (f"reader {index}",), False, self._read_file(path, "the reader's output")
            else:
                run.problems.append(
                    ("reader_failed", _describe_reader_failure(directory, reader.key))
                )

    def _read_text(self, blocks: Iterator[str], name: str, is_file: bool) -> Iterator[Value]:
        start = re.sub(r'^"?sep=.+', "", next(blocks, "\n"))  # as Excel may begin a CSV
        blocks = itertools.chain([start], blocks)
        if gnuplot_file.is_script(start):
            return gnuplot_file.read_gnuplot(blocks, name)
        if is_file and start.lstrip().startswith("<"):
            raise UnreadableError(f"{name}, line 1: XML of another kind needs a --reader")
        reader = TextReader(name, is_file, self.wants)
        needles = None if is_file else self._needles
        return reader.read(skimming.skim(blocks, needles, lambda: reader.is_busy))

    def _read_file(self, path: str, name: str, inherited: Optional[int] = None) -> Iterator[Value]:
        if self._plan.patterns:
            with outputs.open_output(path) as file:
                found = read_patterns(_read_new_blocks(file, name, inherited), self._plan.patterns)
                if first := next(found, None):
                    yield from itertools.chain([first], found)
                    return
        with outputs.open_output(path) as file:
            for value in self._read_text(_read_new_blocks(file, name, inherited), name, True):
                yield value._replace(spelling="") if value.spelling else value

    def _generalise(self, name: str, run: int, files: Iterable[str]) -> str:
        """Take the run's number and the point's words out of a file's name."""
        name = RUN_WORDS.sub(lambda found: _mask_number(found, run), name)
        for parameter, value in self._parameters.items():
            word = value.rpartition("::")[2]
            if word[:1].isalpha() and len(word) > 1:
                whole_word = rf"(?<![^\W_]){re.escape(word)}(?![^\W_])"
                masked = re.sub(whole_word, f"{{{parameter}}}", name)
                name = masked if masked not in files else name
        return name

    def _check_presence(self, files: Mapping[str, str], result: Json, run: RunReadings) -> None:
        written = result.get("written", {})
        for name, size in written.items():
            is_needed = outputs.matches(name, self._plan.results)
            if is_needed and name in files and os.path.getsize(files[name]) < size:
                if not files[name].endswith(".gz"):
                    raise UnreadableError(
                        f"{name} is shorter than when the run ended; delete the "
                        "run's folder to make it again"
                    )
        for name in result.get("rewritten", ()):
            if name in files and (
                outputs.matches(name, self._plan.results) or outputs.is_flow_monitor(files[name])
            ):
                cause = (
                    f"the program wrote {name} more than once, and only the last is read. If it "
                    "simulates several settings, give each its own file, or sweep over them"
                )
                run.problems.append(("rewritten_file", cause))
        for glob in self._plan.results:
            if not any(outputs.matches(name, [glob]) for name in files):
                run.problems.append(("missing_file", f"no file matches --results {glob}"))

    def _read_monitor(self, path: str, name: str, run: Remarks) -> Iterator[Value]:
        with outputs.open_output(path) as file:
            monitored = read_connections(file, name)
        flows = Flows(monitored.connections, self._plan.flows)
        values = self._read_flows(flows, run)
        flow_remarks.check_monitor(flows, self.wants, run)
        if self._plan.had_added_rates:
            run.notes.insert(0, flow_remarks.CHANGED)
        if not monitored.has_shared_ids:
            return values
        run.problems.append(("merged_flows", f"in {name}, {flow_remarks.SHARED_IDS}"))
        return (each for each in values if each.name != "flows.fairness" and not each.labels)

    def _read_flows(self, flows: Flows, run: Remarks) -> Iterator[Value]:
        flow_remarks.check_choice(flows, self.wants, run)
        return flows.list_values(self._plan.metrics)


def _check_labels(value: Value) -> None:
    if len(value.labels) > MAX_LABELS:
        raise UnreadableError(
            f"{value.name!r} stands among {len(value.labels)} labels, and the "
            f"limit is {MAX_LABELS}; choose other values with --metric"
        )


def _mask_number(found: "re.Match[str]", run: int) -> str:
    is_ours = len(found["number"]) < 20 and int(found["number"]) == run
    return found[0][: found.start("number") - found.start()] + "N" if is_ours else found[0]


def _drop_run_number(value: Value, run: int) -> Value:
    """Make "Results of run 7" the same heading in every run."""
    if not any(map(RUN_WORDS.search, value.labels)):
        return value
    return value._replace(
        labels=tuple(
            RUN_WORDS.sub(lambda found: _mask_number(found, run), label) for label in value.labels
        )
    )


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
