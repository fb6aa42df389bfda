# SPDX-License-Identifier: GPL-2.0-only
"""The user's C++ compiler: calling it, and finding out what it has."""

import functools
import os
import platform
import re
import shlex
import subprocess
from pathlib import Path
from typing import Optional, Sequence

from .. import ToolError

FLAGS = ("-std=c++17", "-O2", "-fPIC", "-fvisibility=hidden", "-ffp-contract=off", "-pthread")
BOOST_HEADER = "boost/multiprecision/cpp_int.hpp"
CAUSE = re.compile(r"\berror\b|cannot|undefined ref|multiple def|No space|quota")


def get_words() -> list[str]:
    try:
        return shlex.split(os.environ.get("CXX", "")) or ["c++"]
    except ValueError:
        raise ToolError(f"CXX={os.environ['CXX']}: a quote is not closed") from None


def _call(arguments: Sequence[object], text: str = "") -> "subprocess.CompletedProcess[str]":
    try:
        return subprocess.run(
            [*get_words(), *FLAGS, *map(str, arguments)],
            input=text,
            capture_output=True,
            text=True,
            errors="replace",
        )
    except FileNotFoundError:
        raise ToolError(f"{get_words()[0]}: no such compiler; install g++ or set CXX") from None


def run(arguments: Sequence[object]) -> None:
    done = _call(arguments)
    if done.returncode:
        lines = done.stderr.splitlines() or ["it gave no reason"]
        cause = next(filter(CAUSE.search, lines), lines[0])
        raise ToolError(
            f"{shlex.join(get_words())} could not compile the tool's library: {cause}; CXX must "
            "name a working C++17 compiler"
        )


@functools.lru_cache(maxsize=None)
def describe() -> tuple[str, ...]:
    """Return what decides the code that it makes. Machines of several kinds may share a home."""
    machine = (platform.machine(), os.confstr("CS_GNU_LIBC_VERSION") or "")
    version = _call(["--version"]).stdout.partition("\n")[0]
    return (*machine, *get_words(), *FLAGS, version)


@functools.lru_cache(maxsize=None)
def has_header(name: str, *flags: str) -> bool:
    text = f"#if __has_include(<{name}>)\nheader_is_there\n#endif\n"
    return "header_is_there" in _call([*flags, "-E", "-xc++", "-"], text).stdout


def has_static_runtime() -> bool:
    """Tell whether it can link its C++ library statically. Red Hat packages that apart."""
    return os.path.isabs(_call(["-print-file-name=libstdc++.a"]).stdout.strip())


@functools.lru_cache(maxsize=None)
def find_foreign_boost() -> Optional[Path]:
    """Return Boost's folder where the compiler does not look by itself, as conda's does not."""
    if has_header(BOOST_HEADER):
        return None
    run(["-fsyntax-only", "-xc++", os.devnull])  # or a broken compiler would get Boost the blame
    prefixes = [os.environ.get(name) for name in ("BOOST_ROOT", "CONDA_PREFIX")]
    for prefix in filter(None, [*prefixes, "/usr/local", "/usr"]):
        for folder in (Path(prefix, "include"), Path(prefix)):
            if (folder / BOOST_HEADER).is_file():
                return folder.absolute() / "boost"
    return None
