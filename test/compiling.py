# SPDX-License-Identifier: GPL-2.0-only
"""Compiles each test program once, however many tests and pytest workers ask for it."""

import fcntl
import hashlib
import os
import re
import shutil
import subprocess
from pathlib import Path

SHARED = "STOCHASTIC_TEST_PROGRAMS"  # names the directory of this session's programs


def compile_once(source, target, flags=(), libraries=()):
    """Put a copy of the program at target, which the test is free to change.

    The flags go to the compiler and to the linker, and the libraries to the linker alone. Between
    sessions, ccache keeps the object file.
    """
    source = Path(source).resolve()
    key = repr([str(source), source.read_bytes(), *map(str, [*flags, *libraries])])
    program = Path(os.environ[SHARED], hashlib.sha256(key.encode()).hexdigest()[:16])
    with open(f"{program}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not program.exists():
            cache = ["ccache"] if shutil.which("ccache") else []
            for command in (
                [*cache, "c++", *flags, "-c", source, "-o", f"{program}.o"],
                ["c++", *flags, f"{program}.o", "-Wl,--no-as-needed", *libraries, "-o", program],
            ):
                subprocess.run(command, cwd=source.parent, check=True)
    shutil.copy(program, target)
    return target


def compile_in_tree(tree, source, target, modules, flags=()):
    """Likewise, for a program that uses these modules of a built ns-3 tree."""
    build = Path(tree).resolve() / "build"
    minor = re.match(r"3\.(\d+)", (build.parent / "VERSION").read_text())
    standard = "c++17" if minor and int(minor[1]) < 41 else "c++23"
    libraries = [find_library(tree, module) for module in modules]
    assert all(libraries), f"{tree} lacks one of the modules {modules}"
    return compile_once(
        source,
        target,
        [f"-std={standard}", f"-I{build}/include", f"-I{build}", *flags],
        [*libraries, f"-Wl,--disable-new-dtags,-rpath,{build}/lib"],
    )


def find_library(tree, module):
    """Return None if the tree was configured without the module."""
    name = re.compile(rf"libns3[^-]*(-dev)?-{module}(-(debug|default|release|optimized))?\.so")
    paths = sorted(Path(tree).resolve().glob("build/lib/*.so"))
    return next((path for path in paths if name.fullmatch(path.name)), None)
