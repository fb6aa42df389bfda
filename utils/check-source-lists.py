# SPDX-License-Identifier: GPL-2.0-only
"""Fails unless the CMake and waf builds list the same C++ files, and leave no source out."""

import re
import sys
from pathlib import Path
from typing import List, Set

MODULE = Path(__file__).resolve().parent.parent


def list_files(path: Path) -> Set[str]:
    """The files that a build script names, and the programs that it names by their stem."""
    text = re.sub(r"#.*", "", path.read_text(encoding="utf-8"))
    names = {word for word in re.findall(r"[\w./-]+", text) if word not in (".cc", ".h")}
    stems = {name + ".cc" for name in names if (path.parent / (name + ".cc")).exists()}
    return {name for name in names if name.endswith((".cc", ".h"))} | stems


def compare(directory: Path, patterns: List[str]) -> List[str]:
    cmake = list_files(directory / "CMakeLists.txt")
    waf = list_files(directory / "wscript")
    present = {str(p.relative_to(directory)) for each in patterns for p in directory.glob(each)}
    return [
        f"{directory / script} lacks {name}"
        for script, listed in (("CMakeLists.txt", cmake), ("wscript", waf))
        for name in sorted((cmake | waf | present) - listed)
    ]


if __name__ == "__main__":
    problems = compare(MODULE, ["model/**/*.cc", "helper/**/*.cc", "test/*.cc"])
    problems += compare(MODULE / "examples", ["**/*.cc"])
    sys.exit("\n".join(problems) or 0)
