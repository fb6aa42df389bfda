# SPDX-License-Identifier: GPL-2.0-only
"""Advice on what else to read, and how. Each piece is tried on stored runs before it is given."""

import math
import os
import re
import shlex
import zlib
from collections import defaultdict
from dataclasses import replace
from glob import escape
from itertools import islice
from typing import Container, Iterable, Iterator, NamedTuple, Optional, Sequence

from ..execution import outputs
from ..plan.reading_plan import ReadingPlan
from ..reading.collector import Tag
from ..reading.file_names import DIGITS, STAMP, outline
from ..reading.labels import is_time
from ..reading.reduction import EACH, TIME_MEAN
from ..reading.run_reader import RunReader
from ..reading.sources import Depth, is_read_unasked
from ..support.text import list_some
from .naming import Catalogue, Doubt, Metric
from .tally import Tally, extend_all
from .wishes import find_wished

NOT_RESULTS = (".pcap", ".pcapng", ".png", ".pdf", ".eps", ".svg", ".pyc", ".core")
MOST_TRIALS = 16  # kinds of file
LONG = 10_000  # lines, of which a trial reads too few to see that they must be reduced
TRACE = 200  # lines, from which a mean over time says more than a mean at each time
# What ns-3 writes for NetAnim and ConfigStore holds no result. Its traces of packets and of
# movements are lists of events, whose mean says nothing.
NO_RESULT = re.compile(rb'<anim ver="netanim|(default|global|value) \S+ "')
EVENT_TRACE = re.compile(rb"[-+drt] \d[\d.e+-]* [^\n]*ns3::|now=\S+ node=\d+ pos=")


class Unread(NamedTuple):
    names: list[str]  # of the files that could hold results
    options: list[str]  # each reads some of them
    is_narrowed: bool = False  # by --metric, so that the trials asked for those alone
    globs: Sequence[str] = ()  # with which --results takes the files
    records: Sequence[str] = ()  # those of the names that are no trace of packets or movements
    rewritten: Sequence[str] = ()  # those of the names that a run wrote more than once

    def describe(self) -> str:
        whole = [name for name in self.names if name not in self.rewritten]
        parts = [f"not read: {list_some(whole, 20)}. {self._advise()}"] if whole else []
        if self.rewritten:
            parts.append(
                f"{'Nor' if whole else 'not read:'} {list_some(self.rewritten, 20)}, which the "
                "program wrote more than once, so that --results would read only the last. If it "
                "simulates several settings, give each its own file, or sweep over them"
            )
        return ". ".join(parts)

    def _advise(self) -> str:
        if self.is_narrowed and not self.options:
            return "Without --metric, this note says how"
        how = "; or ".join(self.options) or "a --reader of your own"
        if self.globs and not self.options:
            taken = " ".join(f"--results {shlex.quote(glob)}" for glob in self.globs)
            how = f"{taken} with a --pattern, or {how}"
        return f"Add {how}"


def _choose_examples(tallies: Sequence[Tally]) -> list[Tally]:
    sound = [tally for tally in tallies if tally.facts.succeeded]
    return [sound[0], sound[-1]][: len(sound)]


def _list_doubts(catalogue: Catalogue) -> set[tuple[str, Doubt]]:
    return {(each.base, each.doubt) for each in catalogue.refusals if each.is_expected}


def _list_chosen(catalogue: Catalogue, plan: ReadingPlan) -> list[Metric]:
    """A reader also keeps names that only resemble those of --metric."""
    if not plan.metrics:
        return list(catalogue.metrics.values())
    return [
        catalogue.metrics[name]
        for wish in plan.metrics
        for name in find_wished(catalogue.metrics, wish, plan.repeated)
    ]


def _works(
    tallies: Sequence[Tally], plan: ReadingPlan, glob: str = "", must_reduce: bool = False
) -> bool:
    """Tell whether this plan gives a number, and if there is a glob, one from its files."""
    examples = _choose_examples(tallies)
    trials = [Tally(each.point, plan, Depth.TRIAL) for each in examples]
    firsts = [each.facts.succeeded[:3] for each in examples]
    extend_all(trials, firsts)
    known = {kind for tally in tallies for kind, _ in tally.facts.problems}
    if any(
        kind not in {*known, "empty_file", "mixed_series"}
        for trial in trials
        for kind, _ in trial.facts.problems
    ):
        return False
    catalogue = Catalogue(trials)
    # One file or column may give numbers as it is, while the others need a reduction.
    doubts = _list_doubts(catalogue) if glob and plan.repeated == EACH else set()
    if doubts and not doubts <= _list_doubts(Catalogue(examples)):
        return False
    had = {tag.name for tally in tallies for tag, _ in tally.columns if not tag.is_printed}

    def is_new(tag: Tag) -> bool:
        """Where another file has the same name for a value, each is labelled by its file."""
        is_labelled = any(outputs.matches(label, [glob]) for label in tag.labels)
        return not tag.is_printed and (tag.name not in had or is_labelled)

    found = [
        (metric.base, not all(map(math.isnan, part.column.numbers)))
        for metric in (_list_chosen(catalogue, plan) if glob else catalogue.metrics.values())
        if not metric.is_key
        for part in metric.parts
        if part.column.is_reduced or not must_reduce
        if not glob or is_new(part.tag)
        if not (glob and part.column.is_reduced and is_time(metric.base))  # of a log's lines
    ]
    # Where no other column gives a number, the first one is most likely their time.
    results = [has_number for name, has_number in found if name != "column 1"]
    return any(results or (has_number for _, has_number in found))


def has_time_mean(tallies: Sequence[Tally], plan: ReadingPlan, name: str) -> bool:
    return _works(tallies, replace(plan, metrics=[name], repeated=TIME_MEAN))


def _star_numbers(name: str, others: Iterable[str]) -> str:
    """Put a star for each number in which the name differs from others of its outline."""
    akin = [DIGITS.split(each) for each in others if outline(each) == outline(name)]
    return "".join(
        "*" if place % 2 and any(other[place] != piece for other in akin) else piece
        for place, piece in enumerate(DIGITS.split(name))
    )


def _make_pattern(name: str) -> str:
    """Later runs have another date and time, also in the digits that the first ones share."""
    return STAMP.sub("*", escape(name))


def _is_alone(name: str, unread: Container[str], everywhere: Sequence[dict[str, str]]) -> bool:
    """Tell whether no run has another such file in another folder."""
    own = os.path.basename(name)
    return all(
        sum(os.path.basename(each) == own for each in files if each in unread) <= 1
        for files in everywhere
    )


def _list_globs(name: str, everywhere: Sequence[dict[str, str]]) -> Iterator[str]:
    """Yield ever wider patterns, that match a file in each of the runs."""
    literal = _make_pattern(name)
    names = [
        each if "/" in name else os.path.basename(each) for files in everywhere for each in files
    ]
    numbered = _star_numbers(literal, map(_make_pattern, names))
    suffix = os.path.splitext(literal)[1]
    for glob in dict.fromkeys(
        [numbered, f"{re.split('[-_.]', literal)[0]}*{suffix}", f"*{suffix}"]
    ):
        if all(any(outputs.matches(each, [glob]) for each in files) for files in everywhere):
            yield glob


def _read_start(path: str, size: int = 1000) -> bytes:
    try:
        with outputs.open_output(path) as file:
            return file.read(size)
    except (OSError, EOFError, zlib.error):
        return b""


def _find_family(name: str, names: Iterable[str]) -> Iterator[str]:
    """Yield a pattern for three or more files that differ in a word, as one for each protocol."""
    suffix = os.path.splitext(name)[1]
    stems = [os.path.basename(each).removesuffix(suffix) for each in names if each.endswith(suffix)]
    start = os.path.commonprefix(stems)
    if suffix and start and len(set(map(outline, stems))) > 2:
        yield f"{escape(DIGITS.split(start)[0])}*{escape(suffix)}"


def _find_reduction(
    tallies: Sequence[Tally], plan: ReadingPlan, glob: str, lines: int
) -> Optional[str]:
    """Return the first --repeated under which the files give a metric."""
    hows = [plan.repeated, TIME_MEAN, "mean"]
    # Runs that share their random numbers share their times too, and will not once that is mended.
    is_shared = any(len(runs) > 1 for tally in tallies for runs in tally.facts.users.values())
    if plan.repeated == EACH and (lines > TRACE or is_shared):
        hows = [TIME_MEAN, *[EACH] * (lines <= LONG), "mean"]
    wider = replace(plan, results=[*plan.results, glob])
    for how in hows:
        # A long file need not be a trace, and then has nothing to average over time.
        must_reduce = how == TIME_MEAN != plan.repeated
        if _works(tallies, replace(wider, repeated=how), glob, must_reduce):
            return how
    return None


def _write_options(how: str, globs: Sequence[str], plan: ReadingPlan) -> str:
    words = [f"--results {shlex.quote(glob)}" for glob in globs]
    if how != plan.repeated:
        words.append(f"--repeated {how}")
        words += ["(or mean, unless each value holds until the next)"] * (how == TIME_MEAN)
    return " ".join(words)


def _fold(names: Sequence[str]) -> list[str]:
    """Write many files that differ only in their numbers as one pattern."""
    families = defaultdict(list)
    for name in names:
        families[outline(name)].append(name)
    folded = (own if len(own) <= 3 else [_star_numbers(own[0], own)] for own in families.values())
    return [name for own in folded for name in own]


def find_unread(tallies: Sequence[Tally], plan: ReadingPlan) -> Unread:
    """Look at the first runs of the first and the last point."""
    runs = [
        (tally.store, run)
        for tally in _choose_examples(tallies)
        for run in tally.facts.succeeded[:3]
    ]
    everywhere = [outputs.list_outputs(store.path(run)) for store, run in runs]
    replaced = {
        name for store, run in runs for name in (store.result(run) or {}).get("rewritten", ())
    }
    unread = {
        name: path
        for files in everywhere
        for name, path in files.items()
        if os.path.getsize(path)
        and not name.endswith(NOT_RESULTS)
        and not outputs.matches(name, plan.results)
        and not is_read_unasked(name, path)
        and not NO_RESULT.match(_read_start(path))
    }
    hows: dict[str, Optional[str]] = {}  # by glob
    globs: list[str] = []
    records = []
    # A file of results tends to be smaller than a trace.
    for name in sorted(unread, key=lambda name: os.path.getsize(unread[name])):
        if plan.readers:
            continue
        short = os.path.basename(name) if _is_alone(name, unread, everywhere) else name
        own = list(islice(_list_globs(short, everywhere), 1))
        if name not in replaced and len(globs) < MOST_TRIALS and not outputs.matches(name, globs):
            globs += own
        if EVENT_TRACE.match(_read_start(unread[name])):
            continue
        records.append(name)
        if name in replaced:
            continue
        for glob in (*_find_family(name, unread), *own):
            is_offered = outputs.matches(name, [each for each in hows if hows[each]])
            if not is_offered and glob not in hows and len(hows) < MOST_TRIALS:
                lines = _read_start(unread[name], 1 << 22).count(b"\n")
                hows[glob] = _find_reduction(tallies, plan, glob, lines)
    options = [
        _write_options(how, [glob for glob in hows if hows[glob] == how], plan)
        for how in dict.fromkeys(filter(None, hows.values()))
    ]
    rewritten = _fold([name for name in unread if name in replaced])
    names = _fold([name for name in unread if name not in replaced]) + rewritten
    return Unread(names, options, bool(plan.metrics), globs, _fold(records), rewritten)


def list_names(tallies: Sequence[Tally], plan: ReadingPlan) -> list[str]:
    """Say what a run did give, for someone who asked for something else."""
    tally = _choose_examples(tallies)[0]
    run = tally.facts.succeeded[0]
    found = RunReader(replace(plan, metrics=()), depth=Depth.GLANCE).read(
        tally.store.path(run), tally.store.result(run) or {"run": run}
    )
    return list(dict.fromkeys(reading.tag.name for reading in found.readings))


def describe_nothing(tallies: Sequence[Tally], unread: Unread) -> str:
    """Say how to get a metric from a program that gave none."""
    measure = "try --measure flows if the program sends UDP or TCP"
    if unread.options or unread.rewritten:
        return f"{measure}, or the files that were {unread.describe()}"
    tally = _choose_examples(tallies)[0]
    run = tally.store.path(tally.facts.succeeded[0])
    files = list(outputs.list_outputs(run))
    wrote = f"the run wrote {list_some(files, 12)}" if files else "the run wrote no file"
    return (
        f"{wrote}; {measure}, or print name=value lines, a table or JSON (see "
        f"{run}/stdout), or give a --pattern that matches, or a --reader"
    )
