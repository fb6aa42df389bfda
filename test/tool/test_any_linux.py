# SPDX-License-Identifier: GPL-2.0-only
"""The tool's library builds with other systems' compilers, and says why where it cannot."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from stochastic_tool.native import build

UBUNTU = "-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=3 -fstack-protector-strong -Wl,-z,now"
UBUNTU += " -fstack-clash-protection" + " -fcf-protection" * (os.uname().machine == "x86_64")


def write_compiler(text):
    Path("compiler").write_text(f"#!/bin/sh\n{text}\n")
    Path("compiler").chmod(0o755)
    return {**os.environ, "CXX": str(Path("compiler").absolute())}


def test_ubuntus_flags(tool, report, studied):
    Path("mean.txt").write_text("50")
    study = ["replicate", "--runs=2", "--generator=philox", "--", studied]
    command = tool.command(study[0], "--output=hardened", "--json=hardened.json", *study[1:])
    subprocess.run(command, env={**os.environ, "CXX": f"c++ {UBUNTU}"}, check=True)
    report(*study)
    assert Path("hardened.json").read_text() == Path("report.json").read_text()


def test_library_brings_its_own_cpp_runtime():
    for library in (build.preload_library(), build.heap_library()):
        assert "libstdc++" not in subprocess.check_output(["readelf", "-d", library], text=True)


def test_program_with_its_own_heap_and_library_path(report):
    """dlopen() must still search the folders of the program that calls it."""
    Path("plugins").mkdir()
    for source, options in [
        ("int Plug() { return 1; }", ["-shared", "-o", "plugins/libplug.so"]),
        (
            """#include <cstdlib>
            #include <dlfcn.h>
            #include <fstream>
            void* operator new(size_t size) { return (char*)malloc(size + 16) + 16; }
            void operator delete(void* block) noexcept { if (block) free((char*)block - 16); }
            void operator delete(void* block, size_t) noexcept { operator delete(block); }
            int main() { std::ofstream("x.txt") << "x=" << !!dlopen("libplug.so", RTLD_NOW); }""",
            ["-ldl", "-Wl,--enable-new-dtags,-rpath,$ORIGIN/plugins", "-o", "model"],
        ),
    ]:
        subprocess.run(["c++", "-xc++", "-", *options], input=source, text=True, check=True)
    _, result = report("replicate", "--runs=2", "--results=x.txt", "--", "./model")
    assert result["metrics"]["x"]["values"] == [1, 1]


def test_cache_knows_the_compilers_version():
    code = "from stochastic_tool.native import build; print(build._generator_key())"
    keys = {
        subprocess.check_output(
            [sys.executable, "-c", code],
            env=write_compiler(f"echo c++ {version}"),
            cwd=build.PACKAGE.parent,
        )
        for version in (12, 13)
    }
    assert len(keys) == 2


@pytest.mark.parametrize(
    "compiler, cause",
    [
        ("echo 'error: no such flag' >&2; exit 1", "error: no such flag; CXX must name"),
        (
            'while [ $# != 0 ]; do [ "$1" = -o ] && echo junk > "$2"; shift; done',
            "library cannot be loaded",
        ),
    ],
)
def test_cause_comes_before_any_run(tool, script, started, compiler, cause):
    environment = {**write_compiler(compiler), "XDG_CACHE_HOME": str(Path("cache").absolute())}
    done = tool("replicate", "--output=out", "--", script("echo x=$run"), env=environment)
    assert done.returncode == 2 and cause in done.stderr.splitlines()[-1]
    assert not started() and not list(Path("out").glob("run-*"))


def test_program_that_cannot_load_the_library(refusal, script):
    loader = "version GLIBC_2.34 not found (required by /tmp/a/libstochastic-preload.so)"
    model = script(f"echo '{loader}' >&2; exit 1")
    assert loader in refusal("replicate", "--output=out", "--", model)
    assert not list(Path("out").glob("run-*"))


def test_installed_tool_stays_in_its_python():
    """Without site packages, this Python lacks SciPy as a bare virtual environment does."""
    command = [sys.executable, "-S", "-m", "stochastic_tool", "report", "absent"]
    done = subprocess.run(command, cwd=build.PACKAGE.parent, capture_output=True, text=True)
    assert done.returncode == 2 and "scipy is missing" in done.stderr
