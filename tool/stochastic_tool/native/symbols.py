# SPDX-License-Identifier: GPL-2.0-only
"""Names the code behind a call stack, with the help of binutils."""

import os
import re
import subprocess
from typing import Iterable, NamedTuple, Optional

from . import elf

# Frames that every variable passes through, and so say nothing about its owner.
PLUMBING = re.compile(
    r"^(\S+ )?(ns3::)?(RngStream|stochastic::|ObjectBase|Object::|ObjectFactory|TypeId|Pointer"
    r"|Attribute|AccessorHelper|internal::|Callback|Make\w*Event|EventImpl|DoMakeAccessor|Ptr<"
    r"|CompleteConstruct|\w*Simulator(Impl)?::|std::|__gnu_cxx|__libc|_start)"
    r"|RandomVariable(Stream)?(::|>|,)|RngStreamEngine")
PRELOAD = "libstochastic-preload"


class Frame(NamedTuple):
    file: str
    offset: int  # within the call instruction
    is_program: bool


def _binutil(*command: str, text: str = "") -> list[str]:
    try:
        return subprocess.run(command, input=text, capture_output=True, text=True,
                              errors="replace").stdout.splitlines()
    except FileNotFoundError:
        return []


def mangled_name(frame: Frame) -> Optional[str]:
    return None if PRELOAD in frame.file else elf.find_function(frame.file, frame.offset)


def _source_lines(frames: Iterable[Frame]) -> dict[Frame, str]:
    by_file: dict[str, list[Frame]] = {}
    for frame in frames:
        by_file.setdefault(frame.file, []).append(frame)
    lines = {}
    for file, members in by_file.items():
        offsets = "".join(f"{frame.offset:#x}\n" for frame in members)
        for line in _binutil("addr2line", "--addresses", "--inlines", "-e", file, text=offsets):
            if line.startswith("0x"):
                frame = Frame(file, int(line, 16), True)
            elif place := re.search(r"[^/?]+:[1-9]\d*", line):
                lines[frame] = f" ({place[0]})"  # the last one is the outermost function's
    return lines


def name_stacks(stacks: Iterable[tuple[Frame, ...]]) -> dict[tuple[Frame, ...], str]:
    """Describe each stack by its first function that is not part of ns-3's machinery."""
    stacks = set(stacks)
    mangled = {frame: mangled_name(frame) for frame in set().union(*stacks)}
    symbols = sorted({name for name in mangled.values() if name})
    readable = dict(zip(symbols, _binutil("c++filt", "--no-params", text="\n".join(symbols))))
    names = {frame: readable.get(name, name) for frame, name in mangled.items() if name}

    def tells(frame: Frame) -> bool:
        return not PLUMBING.search(names[frame]) if frame in names else frame.is_program

    chosen = {stack: next((frame for frame in stack if tells(frame)), None) for stack in stacks}
    lines = _source_lines({frame for frame in chosen.values() if frame and frame.is_program})

    def describe(frame: Optional[Frame]) -> str:
        if frame is None:
            return "an unknown function"
        return (names.get(frame, f"{os.path.basename(frame.file)}+{frame.offset:#x}")
                + lines.get(frame, ""))

    return {stack: describe(frame) for stack, frame in chosen.items()}
