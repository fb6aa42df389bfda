# SPDX-License-Identifier: GPL-2.0-only
"""Checking several sources as one neither hides a fault nor makes one up."""

import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / "utils" / "check-clang-tidy.py"
SOUND = '#include "space.h"\nusing space::Draw;\nint\nmain()\n{\n    return Draw();\n}\n'


@pytest.mark.parametrize(
    "second, fault",
    [
        ("int\nmain()\n{\n}\n", None),
        ("\nint* g_pointer = 0;\n", "b.cc:2:18: error: use nullptr"),
        ('#include "space.h"\nusing space::Draw;\n', "b.cc:2:14: error: using decl"),
        ("  struct Clash {};\n", None),
    ],
)
def test_group(tmp_path, second, fault):
    (tmp_path / "space.h").write_text("namespace space { int Draw(); }\n")
    sources = {"a.cc": "  struct Clash {};\n", "b.cc": second, "c.cc": SOUND}
    for name, text in sources.items():
        (tmp_path / name).write_text(text)
    command = [sys.executable, CHECK, *(tmp_path / name for name in sources), "--", "-std=c++17"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == bool(fault), done.stdout
    assert fault in done.stdout if fault else done.stdout == ""
