# SPDX-License-Identifier: GPL-2.0-only
"""Finds the headers from which one of ns-3's libraries was built."""

import re
from pathlib import Path
from typing import Iterator

from .. import ToolError

# The first release that needs each standard.
STANDARDS = {0: "c++17", 41: "c++2a", 45: "c++2b"}


class MissingHeaders(ToolError):
    pass


def _list_candidates(library: Path) -> Iterator[Path]:
    top = library.parent.parent
    if top.name in ("lib", "lib64"):  # as /usr/lib/x86_64-linux-gnu
        top = top.parent
    if release := re.match(r"libns(3[.-]\w+)-", library.name):
        yield top / "include" / f"ns{release[1]}"  # waf's prefix
    yield top / "include"  # CMake's build directory, its prefix, and Debian's package
    yield top  # waf's build directory


def find_headers(library: Path) -> Path:
    """Return the directory that holds ns3/."""
    for directory in _list_candidates(library):
        if (directory / "ns3" / "simulator.h").is_file():
            return directory
    if library.parts[:3] == ("/", "usr", "lib"):
        remedy = "install them with: sudo apt-get install libns3-dev"
    else:
        remedy = "keep ns-3's build/include and src beside build/lib, or run ./ns3 install"
    raise MissingHeaders(f"the headers of {library} are missing; {remedy}")


def list_standards(library: Path) -> list[str]:
    """Return the standards of C++ that may fit its headers, the likeliest first."""
    release = re.search(r"(?:^libns3\.|\.so\.)(\d+)", library.name)
    fitting = [name for first, name in STANDARDS.items() if not release or first <= int(release[1])]
    return fitting[::-1]
