# SPDX-License-Identifier: GPL-2.0-only
"""Runs clang-tidy on the given sources: utils/check-clang-tidy.py SOURCE... -- FLAG...

Nearly all of clang-tidy's time goes into the headers of ns-3, Boost and the standard library, so
the sources of a folder are joined and checked as one. A group that fails, if only because two of
its files clash, is halved. Whatever is reported thus comes from one real file, checked alone.
"""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Sequence

SETTINGS = Path(__file__).resolve().parent.parent / ".clang-tidy"
LARGEST_GROUP = 12
# Every file may have these, so each gets its own by a macro.
RENAMED = ("g_log", "main", "SUITE")
# In ns-3's style, what a file defines begins in the first column.
DEFINED = re.compile(
    r"^(?:class|struct|enum class|enum|using|#define) (?!namespace )(\w+)\b(?!::)"
    r"|^(\w+)\("
    r"|^using (?:\w+::)+(\w+);"
    r"|^(?!using )\w[^=({;\n]* [&*]?(\w+)(?:\[\w*\])?(?: =|[{(;])",
    re.MULTILINE,
)


def list_names(source: Path) -> set[str]:
    names = {name for found in DEFINED.findall(source.read_text()) for name in found}
    return {name for name in names if not name.startswith("NS_")} - {"", *RENAMED}


def make_groups(sources: Sequence[Path]) -> list[list[Path]]:
    """Keep apart the files that seem to define the same name. A wrong guess only costs time."""
    groups: list[tuple[list[Path], set[str]]] = []
    for source in sources:
        names = list_names(source)
        for members, taken in groups:
            fits = members[0].parent == source.parent and len(members) < LARGEST_GROUP
            if fits and not names & taken:
                members.append(source)
                taken |= names
                break
        else:
            groups.append(([source], names))
    return sorted((members for members, _ in groups), key=len, reverse=True)


def join(group: Sequence[Path]) -> str:
    """Paste, since some checks pass over a file that is only included."""
    return "".join(
        "".join(f"#undef {name}\n#define {name} {name}{index}\n" for name in RENAMED)
        + source.read_text()
        for index, source in enumerate(group)
    )


def run_tidy(source: Path, flags: Sequence[str]) -> "subprocess.CompletedProcess[str]":
    command = ["clang-tidy", "--quiet", f"--config-file={SETTINGS}", str(source), "--", *flags]
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def check(group: Sequence[Path], flags: Sequence[str]) -> list[str]:
    """Return the report of each file that fails."""
    if len(group) == 1:
        done = run_tidy(group[0], flags)
        return [done.stdout or f"{group[0]}: clang-tidy failed"] if done.returncode else []
    with tempfile.TemporaryDirectory() as directory:
        joined = Path(directory, "joined.cc")
        joined.write_text(join(group))
        if run_tidy(joined, [*flags, f"-iquote{group[0].parent}"]).returncode == 0:
            return []
    return check(group[: len(group) // 2], flags) + check(group[len(group) // 2 :], flags)


def main() -> int:
    split = sys.argv.index("--")
    groups = make_groups([Path(name) for name in sys.argv[1:split]])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        checked = pool.map(lambda group: check(group, sys.argv[split + 1 :]), groups)
        reports = [report for each in checked for report in each]
    print(*reports, sep="", end="")
    return int(bool(reports))


if __name__ == "__main__":
    sys.exit(main())
