# SPDX-License-Identifier: GPL-2.0-only
"""Replays the events of an audit into the life of each stream. Time is the event's number."""

import array
import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Optional

from ...native import symbols
from ...native.events import Event
from ...native.generators import Sequence, has_textbook_seed
from ...native.symbols import Caller, Frame
from ...native.trace import Trace

FIRST_ASSIGNED = 1 << 63
Settings = tuple[int, int]  # RngSeed and RngRun


@dataclass(eq=False)
class Process:
    """A process that used ns-3."""

    id: int
    start: int
    end: int  # its last event
    is_forked: bool  # and runs no program of its own
    is_parent: bool = False  # of another one
    has_exited: bool = False  # by exit(), or by returning from main()
    has_simulated: bool = False  # to the end of a Simulator::Run
    simulation: Optional[int] = None  # the start of the Simulator::Run that it is in

    @property
    def is_finished(self) -> bool:
        """_exit() leaves no record; it is usual in a forked child, and after the simulation."""
        return self.has_exited or (
            self.simulation is None and (self.is_forked or self.has_simulated)
        )


@dataclass(eq=False)
class Life:
    """One RngStream in one process, from its start or last rewind."""

    process: Process
    generator: str
    seed: int
    stream: int
    run: int
    settings: Settings  # when it was made
    made_at: tuple[Frame, ...]
    offset: int  # draws that came before it, if it is a copy or was inherited
    draws: int
    is_new_object: bool
    original: Optional["Life"] = None  # the same object in the process that made it
    drawn_at: tuple[Frame, ...] = ()
    first_draw: float = math.inf
    end: float = math.inf  # its deletion, or the Simulator::Destroy after its last draw
    simulation: Optional[int] = None  # the Simulator::Run of its first draw
    successor: Optional["Life"] = None  # what SetStream put in its place
    counted: int = 0  # draws up to the present of the replay
    stale_draws: int = 0  # draws made under other settings
    outlived: float = math.inf  # when a stream of other settings began to draw beside it
    new_settings: Optional[Settings] = None  # those other settings
    maker: Caller = Caller()
    drawer: Caller = Caller()  # of the first draw

    @property
    def made_by(self) -> str:
        return self.maker.function

    @property
    def drawn_by(self) -> str:
        return self.drawer.function

    @property
    def assign_with(self) -> str:
        return self.maker.assign_with or self.drawer.assign_with

    @property
    def object(self) -> "Life":
        return self.original or self

    @property
    def sequence(self) -> Sequence:
        if has_textbook_seed(self.generator):
            return Sequence(self.generator, 1, 0, 0)
        return Sequence(self.generator, self.seed, self.stream, self.run)

    @property
    def is_automatic(self) -> bool:
        return self.stream < FIRST_ASSIGNED and not has_textbook_seed(self.generator)

    @property
    def number(self) -> int:
        """The Stream attribute, or the place among the automatic streams."""
        return self.stream % FIRST_ASSIGNED

    @property
    def label(self) -> str:
        if has_textbook_seed(self.generator):
            return self.generator
        return f"{'automatic ' if self.is_automatic else ''}stream {self.number}"


@dataclass
class _Process:
    """What the replay knows of a Process at present."""

    facts: Process
    counters: "array.array[int]"
    parent: Optional["_Process"] = None
    objects: list[tuple[list[int], str]] = field(default_factory=list)
    sites: dict[int, tuple[Frame, ...]] = field(default_factory=dict)
    lives: dict[int, Life] = field(default_factory=dict)
    active: set[Life] = field(default_factory=set)  # living, with draws since the last Destroy
    settings: Settings = (0, 0)
    drawing_settings: Settings = (0, 0)  # of the stream that last began to draw
    replaced: Optional[Life] = None  # what SetStream has just deleted

    def resolve(self, address: int) -> Frame:
        for (low, high, bias, is_program), path in reversed(self.objects):
            if low <= address < high:
                return Frame(path, address - bias - 1, bool(is_program))
        return Frame("", address, False)

    def count(self, life: Life, draws: int) -> None:
        if draws > life.counted:
            if life.settings != self.settings and not has_textbook_seed(life.generator):
                life.stale_draws += draws - life.counted
                life.new_settings = self.settings
            life.counted = draws
            self.active.add(life)


class _Replay:
    def __init__(self, trace: Trace, generator: str) -> None:
        self.generator = generator
        self.processes: dict[str, _Process] = {}
        self.lives: list[Life] = []
        self.parents: set[int] = set()
        self.time = 0
        loaded: dict[int, int] = {}  # when the latest program of each process id started
        for self.time, event in enumerate(trace.events()):
            if event.kind == "core":
                loaded[event.process_id] = self.time
            elif handler := getattr(self, f"on_{event.kind}", None):
                if event.process not in self.processes:
                    start = loaded.get(event.process_id) if event.kind != "fork" else None
                    facts = Process(
                        event.process_id,
                        self.time if start is None else start,
                        0,
                        is_forked=start is None,
                    )
                    self.processes[event.process] = _Process(facts, trace.counters(event.process))
                self.processes[event.process].facts.end = self.time
                handler(self.processes[event.process], event)
        for process in self.processes.values():
            process.facts.is_parent = process.facts.id in self.parents
            for life in process.lives.values():
                process.count(life, life.draws)

    def add(self, process: _Process, number: int, life: Life) -> None:
        # A process that outlives the audited one may add counters after they were read.
        life.draws = process.counters[number] if number < len(process.counters) else 0
        process.lives[number] = life
        self.lives.append(life)

    def on_intercepted(self, process: _Process, event: Event) -> None:
        self.parents.add(event.numbers[0])

    def on_object(self, process: _Process, event: Event) -> None:
        process.objects.append((event.numbers, event.text))

    def on_site(self, process: _Process, event: Event) -> None:
        process.sites[event.numbers[0]] = tuple(map(process.resolve, map(int, event.text.split())))

    def on_make(self, process: _Process, event: Event) -> None:
        number, seed, stream, run, offset, site = event.numbers
        life = Life(
            process.facts,
            self.generator,
            seed,
            stream,
            run,
            process.settings,
            process.sites[site],
            offset,
            0,
            is_new_object=event.kind == "make",
        )
        if process.replaced:
            process.replaced.successor, process.replaced = life, None
        self.add(process, number, life)

    on_rewind = on_make

    def on_fork(self, process: _Process, event: Event) -> None:
        process.parent = self.processes.get(event.text)
        if process.parent:
            self.parents.add(process.parent.facts.id)
            process.objects = list(process.parent.objects)

    def on_inherit(self, process: _Process, event: Event) -> None:
        number, offset = event.numbers
        assert process.parent
        old = process.parent.lives[number]
        self.add(
            process,
            number,
            replace(
                old,
                process=process.facts,
                generator=event.text or self.generator,
                offset=offset,
                is_new_object=False,
                original=old.object,
                first_draw=self.time,
                end=math.inf,
                successor=None,
                counted=0,
                stale_draws=0,
                outlived=math.inf,
                simulation=None,
            ),
        )

    def on_draw(self, process: _Process, event: Event) -> None:
        life = process.lives[event.numbers[0]]
        life.drawn_at, life.stream = process.sites[event.numbers[1]], event.numbers[2]
        life.first_draw, life.simulation = self.time, process.facts.simulation
        if life.settings != process.drawing_settings:
            process.drawing_settings = life.settings
            for other in process.active:
                if other.settings != life.settings and other.outlived == math.inf:
                    other.outlived = self.time
                    other.new_settings = other.new_settings or life.settings
        process.active.add(life)

    def on_adopt(self, process: _Process, event: Event) -> None:
        process.lives[event.numbers[0]].generator = event.text

    def on_count(self, process: _Process, event: Event) -> None:
        process.count(process.lives[event.numbers[0]], event.numbers[1])

    def on_end(self, process: _Process, event: Event) -> None:
        life = process.lives[event.numbers[0]]
        process.count(life, life.draws)
        process.active.discard(life)
        life.end = min(life.end, self.time)
        caller = symbols.mangled_name(process.sites[event.numbers[1]][0]) or ""
        process.replaced = life if "RandomVariableStream9SetStream" in caller else None

    def on_settings(self, process: _Process, event: Event) -> None:
        process.settings = (event.numbers[0], event.numbers[1])

    def on_running(self, process: _Process, event: Event) -> None:
        process.facts.simulation = self.time

    def on_stopped(self, process: _Process, event: Event) -> None:
        process.facts.simulation, process.facts.has_simulated = None, True

    def on_exited(self, process: _Process, event: Event) -> None:
        process.facts.has_exited = True

    def on_destroyed(self, process: _Process, event: Event) -> None:
        # Reference cycles keep many variables alive after their simulation is over.
        for life in process.active:
            if life.counted == life.draws:
                life.end = self.time
        process.active.clear()


class History(NamedTuple):
    lives: list[Life]  # in order of birth, with names for those that matter
    processes: list[Process]
    programs: list[str]  # their paths


def read_history(trace: Trace, generator: str) -> History:
    replay = _Replay(trace, generator)
    named = [life for life in replay.lives if life.draws]
    named += [life.successor for life in named if life.successor]
    names = symbols.name_stacks(stack for life in named for stack in (life.made_at, life.drawn_at))
    for life in named:
        life.maker, life.drawer = names[life.made_at], names[life.drawn_at]
    processes = replay.processes.values()
    return History(
        replay.lives,
        [process.facts for process in processes],
        sorted(
            {
                path
                for process in processes
                for (*_, is_program), path in process.objects
                if is_program
            }
        ),
    )
