# SPDX-License-Identifier: GPL-2.0-only
"""Replays the events of an audit into the life of each stream. Time is the event's number."""

import array
import math
from dataclasses import dataclass, field, replace
from typing import Optional

from ..native import symbols
from ..native.generators import Sequence, has_textbook_seed
from ..native.symbols import Frame
from ..native.trace import Event, Trace

FIRST_ASSIGNED = 1 << 63
Settings = tuple[int, int]  # RngSeed and RngRun


@dataclass(eq=False)
class Life:
    """One RngStream in one process, from its start or last rewind."""

    process: str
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
    made_by: str = ""
    drawn_by: str = ""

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
    counters: "array.array[int]"
    parent: Optional["_Process"] = None
    objects: list[tuple[list[int], str]] = field(default_factory=list)
    sites: dict[int, tuple[Frame, ...]] = field(default_factory=dict)
    lives: dict[int, Life] = field(default_factory=dict)
    active: set[Life] = field(default_factory=set)  # living, with draws since the last Destroy
    settings: Settings = (0, 0)
    drawing_settings: Settings = (0, 0)  # of the stream that last began to draw
    simulation: Optional[int] = None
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
        self.time = 0
        for self.time, event in enumerate(trace.events()):
            if event.process not in self.processes:
                self.processes[event.process] = _Process(trace.counters(event.process))
            if handler := getattr(self, f"on_{event.kind}", None):
                handler(self.processes[event.process], event)
        for process in self.processes.values():
            for life in process.lives.values():
                process.count(life, life.draws)

    def add(self, process: _Process, number: int, life: Life) -> None:
        # A process that outlives the audited one may add counters after they were read.
        life.draws = process.counters[number] if number < len(process.counters) else 0
        process.lives[number] = life
        self.lives.append(life)

    def on_object(self, process: _Process, event: Event) -> None:
        process.objects.append((event.numbers, event.text))

    def on_site(self, process: _Process, event: Event) -> None:
        process.sites[event.numbers[0]] = tuple(map(process.resolve, map(int, event.text.split())))

    def on_make(self, process: _Process, event: Event) -> None:
        number, seed, stream, run, offset, site = event.numbers
        life = Life(event.process, self.generator, seed, stream, run, process.settings,
                    process.sites[site], offset, 0, is_new_object=event.kind == "make")
        if process.replaced:
            process.replaced.successor, process.replaced = life, None
        self.add(process, number, life)

    on_rewind = on_make

    def on_fork(self, process: _Process, event: Event) -> None:
        process.parent = self.processes.get(event.text)
        if process.parent:
            process.objects = list(process.parent.objects)

    def on_inherit(self, process: _Process, event: Event) -> None:
        number, offset = event.numbers
        assert process.parent
        old = process.parent.lives[number]
        self.add(process, number, replace(
            old, process=event.process, generator=event.text or self.generator, offset=offset,
            is_new_object=False, original=old.object, first_draw=self.time, end=math.inf,
            successor=None, counted=0, stale_draws=0, outlived=math.inf, simulation=None))

    def on_draw(self, process: _Process, event: Event) -> None:
        life = process.lives[event.numbers[0]]
        life.drawn_at, life.stream = process.sites[event.numbers[1]], event.numbers[2]
        life.first_draw, life.simulation = self.time, process.simulation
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
        process.simulation = self.time

    def on_stopped(self, process: _Process, event: Event) -> None:
        process.simulation = None

    def on_destroyed(self, process: _Process, event: Event) -> None:
        # Reference cycles keep many variables alive after their simulation is over.
        for life in process.active:
            if life.counted == life.draws:
                life.end = self.time
        process.active.clear()


def read_lives(trace: Trace, generator: str) -> list[Life]:
    """Return every stream's life in order of birth, with names for those that matter."""
    lives = _Replay(trace, generator).lives
    named = [life for life in lives if life.draws]
    named += [life.successor for life in named if life.successor]
    names = symbols.name_stacks(stack for life in named for stack in (life.made_at, life.drawn_at))
    for life in named:
        life.made_by, life.drawn_by = names[life.made_at], names[life.drawn_at]
    return lives
