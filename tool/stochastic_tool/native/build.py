# SPDX-License-Identifier: GPL-2.0-only
"""Compiles the tool's C++ parts on first use, and keeps them in the user's cache."""

import contextlib
import functools
import hashlib
import os
import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable, Iterable, Iterator, Sequence

from .. import PACKAGE, ToolError
from ..support import lease
from ..support.cores import count_cores
from ..support.process import describe_status
from ..support.text import say
from . import compiler

# A wheel carries the generators' sources inside the package.
MODEL = (PACKAGE if (PACKAGE / "model").is_dir() else PACKAGE.parents[1]) / "model"
GENERATOR = MODEL / "generator"
NATIVE = PACKAGE / "native"
PRELOAD = NATIVE / "preload"
GSL_LIBRARIES = ("-lgsl", "-lgslcblas")
TESTU01_FLAGS = ("-DHAVE_TESTU01", "-I/usr/include/testu01")
# Slow to compile, and of no use to the tool.
UNUSED = {"integer-lattice.cc", "stochastic-seed-check.cc", "stochastic-spectral-test.cc"}


@functools.lru_cache(maxsize=None)
def preload_library() -> Path:
    """Return the library that takes the place of ns-3's RngStream."""
    sources = [path for path in sorted(PRELOAD.rglob("*.cc")) if path.name != "locate.cc"]
    exports = ["-Xlinker", f"--version-script={PRELOAD / 'exports.map'}"]
    options = ["-shared", *exports, "-Wl,-z,defs", "-ldl"]
    if list_runtime_options():
        # See preload/own-heap.cc. Where the runtime defines what we hook, the first one wins.
        options += ["-Wl,--wrap=_ZdlPv,--wrap=_ZdlPvm", "-Wl,--allow-multiple-definition"]
    library = _link("libstochastic-preload.so", sources, options)
    _check_loading(library)
    return library


def _check_loading(library: Path) -> None:
    """The loader only warns of some libraries that it cannot load, and runs without them."""
    done = subprocess.run(
        ["/bin/sh", "-c", ":"],
        cwd=library.parent,
        env={**os.environ, "LD_PRELOAD": f"./{library.name}", "LD_BIND_NOW": "1"},
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode or library.name in done.stderr:
        cause = done.stderr.strip().partition("\n")[0] or describe_status(done.returncode)
        if re.search("GLIBCXX|CXXABI", cause):
            cure = "install the compiler's libstdc++.a, or put its libstdc++.so on LD_LIBRARY_PATH"
        elif os.statvfs(library).f_flag & os.ST_NOEXEC:
            cure = "its disk is mounted with noexec, so set XDG_CACHE_HOME to a folder on another"
        else:
            cure = f"delete {library.parent}, or set CXX to a compiler that builds for this machine"
        raise ToolError(f"the tool's library cannot be loaded ({cause}); {cure}")


@functools.lru_cache(maxsize=None)
def list_runtime_options() -> list[str]:
    """Our C++ library is a private copy: the program's may be older or newer than the compiler."""
    return ["-static-libstdc++", "-Wl,--exclude-libs,ALL"] if compiler.has_static_runtime() else []


def heap_library() -> Path:
    """Return the library that takes the place of malloc."""
    source = NATIVE / "heap" / "heap.cc"
    return cached(
        "libstochastic-heap.so",
        digest([source], [_generator_key()]),
        lambda target: compile_with(
            [source, "-shared", "-ldl", *list_runtime_options(), "-o", target]
        ),
    )


def locator() -> Path:
    """Return the program that parses specs and finds where streams start."""
    return _link("locate", [PRELOAD / "locate.cc"], [])


def battery(with_testu01: bool) -> Path:
    """Return the program that feeds a generator to a test battery."""
    source = [NATIVE / "battery" / "battery.cc"]
    if not with_testu01:
        return _link("battery-raw", source, [])
    if not compiler.has_header("testu01/bbattery.h", *TESTU01_FLAGS):
        raise ToolError("TestU01 is missing; install libtestu01-0-dev, from Debian's non-free")
    return _link("battery-testu01", source, [*TESTU01_FLAGS, "-ltestu01"])


def cache_directory() -> Path:
    return Path(
        os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "ns3-stochastic"
    ).absolute()


def _list_model_files() -> list[Path]:
    return [*sorted(GENERATOR.rglob("*")), *sorted(MODEL.glob("support/stochastic-words.*"))]


def compile_with(arguments: Sequence[object]) -> None:
    with tempfile.TemporaryDirectory() as include:
        flat = Path(include, "ns3")  # as ns-3 lays out a module's headers
        flat.mkdir()
        for path in _list_model_files():
            if path.suffix == ".h":
                (flat / path.name).symlink_to(path)
        if boost := compiler.find_foreign_boost():  # alone: its neighbours suit another compiler
            Path(include, "boost").symlink_to(boost)
        compiler.run([f"-I{include}", f"-I{GENERATOR}", *arguments])


def _has_gsl() -> bool:
    return compiler.has_header("gsl/gsl_rng.h")


def digest(paths: Iterable[Path], settings: Iterable[str]) -> str:
    state = hashlib.sha256(repr(list(settings)).encode())
    for path in paths:
        if path.suffix in (".cc", ".h", ".map"):
            state.update(repr((path.name, path.read_bytes())).encode())
    return state.hexdigest()[:16]


_unfinished: list[Path] = []  # what some thread is making, or waiting for


@contextlib.contextmanager
def _making(target: Path) -> Iterator[None]:
    _unfinished.append(target)
    try:
        with lease.holding(target.parent / f"{lease.PREFIX}build"):  # machines may share a home
            yield
    finally:
        _unfinished.remove(target)


def is_compiling() -> bool:
    return bool(_unfinished)


def cached(name: str, key: str, make: Callable[[Path], None]) -> Path:
    target = cache_directory() / "tool" / key / name
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        with _making(target):
            if not target.exists():
                with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
                    make(Path(scratch, name))
                    os.replace(Path(scratch, name), target)
    return target


@functools.lru_cache(maxsize=None)
def _generator_key() -> str:
    return digest(_list_model_files(), [*compiler.describe(), str(_has_gsl())])


def compile_each(sources: Sequence[Path], flags: Sequence[str], directory: Path) -> list[Path]:
    objects = [directory / f"{source.name}.o" for source in sources]
    with ThreadPoolExecutor(min(8, count_cores())) as pool:
        list(
            pool.map(
                compile_with,
                ([*flags, "-c", source, "-o", output] for source, output in zip(sources, objects)),
            )
        )
    return objects


def _make_generators(target: Path) -> None:
    if not (compiler.has_header(compiler.BOOST_HEADER) or compiler.find_foreign_boost()):
        raise ToolError("Boost's headers are missing; install libboost-dev, or set BOOST_ROOT")
    say("compiling the generators; this happens once")
    sources = [
        path for path in _list_model_files() if path.suffix == ".cc" and path.name not in UNUSED
    ]
    objects = compile_each(sources, ["-DHAVE_GSL"] if _has_gsl() else [], target.parent)
    compile_with(["-r", "-nostdlib", *objects, "-o", target])


def _link(name: str, sources: Sequence[Path], options: Sequence[str]) -> Path:
    def make(target: Path) -> None:
        generators = cached("generators.o", _generator_key(), _make_generators)
        libraries = GSL_LIBRARIES if _has_gsl() else ()
        flags = [option for option in options if option.startswith(("-D", "-I"))]
        compile_with(
            [
                *compile_each(sources, flags, target.parent),
                generators,
                "-o",
                target,
                *options,
                *list_runtime_options(),
                *libraries,
            ]
        )

    portable = [option.replace(str(NATIVE), "") for option in options]
    key = digest(sorted(sources[0].parent.rglob("*")), [name, _generator_key(), *portable])
    return cached(name, key, make)
