# SPDX-License-Identifier: GPL-2.0-only
"""Random file operations give the same in a run as by hand, and leave the user's files alone.

STOCHASTIC_SEQUENCES sets how many sequences each performer gets.
"""

import difflib
import os
import shutil
import stat
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from file_sequences import sequences

from stochastic_tool.execution import job, outputs
from stochastic_tool.plan.plan import Steering

HERE = Path(sequences.__file__).parent
SEQUENCES = int(os.environ.get("STOCHASTIC_SEQUENCES", 4))
STEPS = 120
# As Ubuntu's GCC compiles unless it is told otherwise.
HARDENED = "-O1 -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=3 -fstack-protector-strong -Wl,-z,now".split()


def get_performer(language, folder):
    if language != "c++":
        return {"shell": f"bash {HERE}/perform.sh", "python": f"$0 {HERE}/perform.py"}[language]
    compiler = ["c++", "-std=c++17", *HARDENED]
    subprocess.run([*compiler, HERE / "perform.cc", "-o", folder / "perform"], check=True)
    return folder / "perform"


def take_stock(folder):
    """The time of the last change to a file's inode shows any write, chmod or link."""
    return {
        path: (*found, os.lstat(path).st_ctime_ns)
        for path, found in sequences.describe(folder).items()
    }


def compare(performer, scratch, seed):
    base, run, steps = scratch / "base", scratch / "run", scratch / "steps"
    top = sequences.make_folder(base, seed)
    steps.write_text("".join(sequences.make_steps(base, top, seed, STEPS)))
    line = f"{performer} {steps}; echo $?; $0 -IS {HERE}/sequences.py {base}"
    command = ["/bin/sh", "-c", line, sys.executable]

    before, around = take_stock(top), sequences.describe(base)
    run.mkdir()
    order = job.Job(command, "mrg32k3a", 1, 1, Steering(), str(top), "", {}, 60, (), (), ())
    result = job.execute(order, run, threading.Event())
    assert (result["failure"], take_stock(top)) == (None, before)
    after = sequences.describe(base)
    for path, (mode, _) in {**around, **after}.items():
        if stat.S_ISREG(mode) and around.get(path) != after.get(path):
            assert path in result["outside"]

    shutil.rmtree(base)
    sequences.make_folder(base, seed)
    bare = subprocess.run(command, cwd=top, capture_output=True, text=True, check=True)
    lines = [output.splitlines() for output in (bare.stdout, (run / "stdout").read_text())]
    difference = "\n".join(difflib.unified_diff(*lines, "by hand", "in a run", n=6))
    assert not difference, difference
    for name, path in outputs.list_outputs(str(run)).items():
        assert Path(path).read_text() == (top / name.removeprefix(".outside")).read_text()
    shutil.rmtree(base)
    shutil.rmtree(run)


@pytest.mark.parametrize("language", ["shell", "python", "c++"])
def test_random_sequences(tmp_path, language):
    performer = get_performer(language, tmp_path)
    for seed in range(SEQUENCES):
        print("seed", seed)
        compare(performer, tmp_path, seed)
