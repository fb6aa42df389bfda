# SPDX-License-Identifier: GPL-2.0-only
"""Compiles the probe: its gate once, and each of its parts for each build of ns-3."""

import functools
from pathlib import Path

from .. import ToolError
from ..support.text import say
from . import build, compiler
from .headers import find_headers, list_standards

PROBE = build.NATIVE / "probe"
SUPPORT, STATISTICS = build.MODEL / "support", build.MODEL / "statistics"
COMMON = [PROBE / "record.cc", PROBE / "object-paths.cc"]
HISTOGRAM = STATISTICS / "adaptive-histogram.cc"
TRACE_SOURCES = [
    SUPPORT / f"{name}.cc"
    for name in (
        "trace-source",
        "trace-argument",
        "typed-sinks",
        "stochastic-words",
        "ns3-internals/trace-signature",
        "ns3-internals/untyped-sink",
    )
]
PARTS = {
    "settings": [*COMMON, PROBE / "settings.cc"],
    "traces": [*COMMON, HISTOGRAM, *TRACE_SOURCES, PROBE / "traces.cc"],
    "flows": [*COMMON, HISTOGRAM, PROBE / "flow-table.cc", PROBE / "flows.cc"],
}
# The user waits for the compiler, so only what must be fast is optimized in full.
LEVELS = {"settings": "-O0", "traces": "-O1", "flows": "-O2"}
PART_FLAGS = (
    "-w",
    # ns-3's inline functions keep statics, such as the resolution of time, which must be shared.
    "-fvisibility=default",
    "-fvisibility-inlines-hidden",
    "-fno-semantic-interposition",
    # The program may hold another release of the module's classes.
    "-Dstochastic=stochastic_probe",
)


@functools.lru_cache(maxsize=None)
def gate_library() -> Path:
    """Return the library to preload, which loads the parts."""
    sources = [PROBE / "gate.cc", PROBE / "part.h"]
    plain = ["-fno-exceptions", "-fno-rtti", "-fno-threadsafe-statics", "-Wl,--as-needed", "-ldl"]
    return build.cached(
        "libstochastic-probe-gate.so",
        build.digest(sources, [*compiler.describe(), *plain]),
        lambda target: build.compile_with([sources[0], "-shared", *plain, "-o", target]),
    )


@functools.lru_cache(maxsize=None)
def find_parts() -> Path:
    """Return the directory in which the gate looks for the parts."""
    headers = [*PROBE.glob("*.h"), *SUPPORT.rglob("*.h"), HISTOGRAM.with_suffix(".h")]
    files = sorted({*headers, *(path for sources in PARTS.values() for path in sources)})
    settings = [*compiler.describe(), *PART_FLAGS, *LEVELS.values()]
    return build.cache_directory() / "tool" / build.digest(files, settings)


def compile_part(part: str, target: Path, library: Path) -> None:
    """Make the file that the gate asked for, to go with this library of ns-3."""
    headers = find_headers(library)

    def make(output: Path) -> None:
        say(f"compiling the probe for {part}; this happens once for each build of ns-3")
        errors = []
        for standard in list_standards(library):
            flags = [*PART_FLAGS, LEVELS[part], f"-std={standard}", f"-I{headers}"]
            flags += [f"-I{SUPPORT}", f"-I{STATISTICS}"]
            try:
                objects = build.compile_each(PARTS[part], flags, output.parent)
                return build.compile_with([*objects, "-shared", "-ldl", "-o", output])
            except ToolError as error:
                errors.append(error)
        raise ToolError(f"the probe does not fit the headers in {headers}: {errors[0]}")

    build.cached(target.name, f"{find_parts().name}/{target.parent.name}", make)
