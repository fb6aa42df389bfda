# SPDX-License-Identifier: GPL-2.0-only
"""Names the code behind a call stack, with the help of binutils."""

import functools
import itertools
import os
import re
import subprocess
from typing import Iterable, Mapping, NamedTuple, Optional

from . import elf

# Frames that every variable passes through, and so say nothing about its owner.
PLUMBING = re.compile(
    r"^(\S+ )?(ns3::)?(RngStream|stochastic::|ObjectBase|Object::|ObjectFactory|TypeId|Pointer"
    r"|Attribute|AccessorHelper|internal::|Callback|Make\w*Event|EventImpl|DoMakeAccessor|Ptr<"
    r"|CompleteConstruct|\w*Simulator(Impl)?::|std::|boost::|__gnu_cxx|__libc|_start)"
    r"|RandomVariable(Stream)?(::|>|,)|RngStreamEngine"
)
# Templates of ns-3 that the compiler puts into the user's program.
TEMPLATE = re.compile(r"^(\S+ )?ns3::(\w+Helper::)?\w+<")
# Above these, the stack shows only where the simulator was started.
SIMULATOR = re.compile(r"^ns3::(EventImpl::Invoke|\w*Simulator(Impl)?::(Run|ProcessOneEvent))$")
SOURCE_LINE = re.compile(r"\.(cc|cpp|cxx|c):\d")
PRELOAD = "libstochastic-preload"


class Frame(NamedTuple):
    file: str
    offset: int  # within the call instruction
    is_program: bool


Stack = tuple[Frame, ...]


class Caller(NamedTuple):
    """Who is behind a call stack."""

    function: str = ""  # the first that is not part of ns-3's machinery
    user_line: str = ""  # the first in the user's program, if any
    assign_with: str = ""  # the AssignStreams of the helper, or else the class, that is at work

    def __str__(self) -> str:
        if self.user_line and not self.user_line.startswith(self.function):
            return f"{self.function} for {self.user_line}"
        return self.user_line or self.function

    def list_user_lines(self) -> list[str]:
        return [self.user_line] if self.user_line else []


def parse_stack(text: str) -> tuple[str, Stack]:
    """Split a heading from the return addresses that preload/callers.cc put after it."""
    heading, *lines = text.split("\n")
    places = filter(None, (re.fullmatch(r"(\d+) ([01]) (.*)", line) for line in lines))
    return heading, tuple(Frame(place[3], int(place[1]) - 1, place[2] == "1") for place in places)


@functools.lru_cache(maxsize=256)  # the runs of a study ask the same again
def _binutil(*command: str, text: str = "") -> list[str]:
    try:
        return subprocess.run(
            command, input=text, capture_output=True, text=True, errors="replace"
        ).stdout.splitlines()
    except FileNotFoundError:
        return []


def demangle_type(name: str) -> str:
    return "".join(_binutil("c++filt", "--types", text=name)) or name


def mangled_name(frame: Frame) -> Optional[str]:
    return None if PRELOAD in frame.file else elf.find_function(frame.file, frame.offset)


def _source_lines(frames: Iterable[Frame]) -> dict[Frame, str]:
    """Of the functions inlined at a frame, take the innermost in a .cc file, or else the last."""
    by_file: dict[str, list[Frame]] = {}
    for frame in sorted(frames):
        by_file.setdefault(frame.file, []).append(frame)
    lines: dict[Frame, str] = {}
    for file, members in by_file.items():
        offsets = "".join(f"{frame.offset:#x}\n" for frame in members)
        for line in _binutil("addr2line", "--addresses", "--inlines", "-e", file, text=offsets):
            if line.startswith("0x"):
                frame = Frame(file, int(line, 16), True)
            elif place := re.search(r"[^/?]+:[1-9]\d*", line):
                if not SOURCE_LINE.search(lines.get(frame, "")):
                    lines[frame] = f" ({place[0]})"
    return lines


def _name_frames(frames: Iterable[Frame]) -> dict[Frame, str]:
    mangled = {frame: mangled_name(frame) for frame in frames}
    symbols = sorted({name for name in mangled.values() if name})
    if not symbols:
        return {}
    readable = dict(zip(symbols, _binutil("c++filt", "--no-params", text="\n".join(symbols))))
    return {frame: readable.get(name, name) for frame, name in mangled.items() if name}


def _shorten(name: str) -> str:
    """Leave out the arguments of templates."""
    return re.sub(r"(?<!operator)(?<!<)<.*>", "", name).replace("(anonymous namespace)::", "")


def name_function(frame: Frame) -> Optional[str]:
    """Name the frame's own function, with its line if it is the user's."""
    name = _name_frames([frame]).get(frame)
    lines = _source_lines([frame]) if frame.is_program else {}
    return name and _shorten(name) + lines.get(frame, "")


def _find_assign_streams(frame: Frame, name: str) -> str:
    """Return the AssignStreams of the class of this member function, if it has one."""
    scopes = _shorten(name).split(" ")[-1].split("::")[:-1]
    mangled = "_ZN" + "".join(f"{len(scope)}{scope}" for scope in scopes) + "13AssignStreamsE"
    exists = scopes and elf.mentions(frame.file, mangled)
    return "::".join([*scopes, "AssignStreams"]) if exists else ""


def _choose_assign_streams(frames: list[Frame], names: Mapping[Frame, str]) -> str:
    """WifiHelper reaches what WifiMacHelper makes, but no helper another module's."""
    helpers = [frame for frame in frames if re.search(r"Helper::\w+(<|$)", names.get(frame, ""))]
    candidates = [frame for frame in helpers if frame.file == helpers[0].file] + frames[:1]
    found = (_find_assign_streams(frame, names.get(frame, "")) for frame in candidates)
    return next(filter(None, found), "")


def name_stacks(stacks: Iterable[Stack]) -> dict[Stack, Caller]:
    stacks = set(stacks)
    frames = set().union(*stacks)
    names = _name_frames(frames)
    lines = _source_lines(frame for frame in frames if frame.is_program)
    in_simulator = {frame for frame, name in names.items() if SIMULATOR.search(name)}
    for frame, text in list(names.items()):
        if PLUMBING.search(text) or TEMPLATE.search(text):
            # An optimizer moves the user's lambda into the template that calls it.
            if SOURCE_LINE.search(lines.get(frame, "")):
                names[frame] = "a lambda" if "{lambda" in text else "an inlined function"
            else:
                lines.pop(frame, None)
    telling = {
        frame
        for frame in frames
        if (not PLUMBING.search(names[frame]) if frame in names else frame.is_program)
    }
    users = {
        frame for frame in telling if frame.is_program and not TEMPLATE.search(names.get(frame, ""))
    }

    def describe(frame: Frame, with_address: bool = False) -> str:
        address = f"{os.path.basename(frame.file)}+{frame.offset:#x}"
        place = f" ({address})" if with_address and frame in names else ""
        return _shorten(names.get(frame, address)) + lines.get(frame, place)

    def name(stack: Stack) -> Caller:
        first = next((frame for frame in stack if frame in telling), None)
        own = [
            frame
            for frame in itertools.takewhile(lambda f: f not in in_simulator, stack)
            if frame in telling
        ]
        below = list(itertools.takewhile(lambda frame: frame not in users, own))
        # Without debug information, only the address tells two calls in one function apart.
        return Caller(
            describe(first) if first else "an unknown function",
            describe(own[len(below)], with_address=True) if below != own else "",
            _choose_assign_streams(below, names),
        )

    return {stack: name(stack) for stack in stacks}
