# SPDX-License-Identifier: GPL-2.0-only
"""Carries out the steps in a file with os, shutil and pathlib; see sequences.py."""

import os
import shutil
import sys
import tempfile
from pathlib import Path


def write(name, mode, text):
    with open(name, mode) as file:
        file.write(text)


def copy_tree(source, target):
    # Which file fails first, or whether a copy meets itself, depends on the order of a listing.
    if not (os.path.realpath(target) + "/").startswith(os.path.realpath(source) + "/"):
        shutil.copytree(source, target, symlinks=True)


def make_temporary(folder, text):
    with tempfile.TemporaryDirectory(dir=folder) as made:
        file, name = tempfile.mkstemp(dir=made)
        os.write(file, text.encode())
        os.close(file)
        return Path(name).read_text()


def perform(operation, name, other, text):
    return {
        "read": lambda: open(name).read(),
        "write": lambda: write(name, "w", text),
        "append": lambda: write(name, "a+", text),
        "update": lambda: write(name, "r+", text),
        "truncate": lambda: os.truncate(name, 4),
        "touch": lambda: Path(name).touch(),
        "chmod": lambda: os.chmod(name, 0o750),
        "status": lambda: (os.lstat(name).st_mode, os.path.isfile(name) and os.path.getsize(name)),
        "list": lambda: sorted((entry.name, entry.is_dir()) for entry in os.scandir(name)),
        "walk": lambda: sorted((top, sorted(a + b)) for top, a, b, _ in os.fwalk(name)),
        "real": lambda: (os.path.realpath(name), os.path.abspath(name)),
        "mkdir": lambda: os.mkdir(name),
        "mkdirs": lambda: os.makedirs(name, exist_ok=True),
        "remove": lambda: os.remove(name),
        "rmdir": lambda: os.rmdir(name),
        "clear": lambda: shutil.rmtree(name),
        "enter": lambda: (os.chdir(name), os.getcwd()),
        "readlink": lambda: os.readlink(name),
        "temporary": lambda: make_temporary(name, text),
        "rename": lambda: os.rename(name, other),
        "copy": lambda: shutil.copy2(name, other),
        "copytree": lambda: copy_tree(name, other),
        "link": lambda: os.link(name, other),
        "symlink": lambda: os.symlink(name, other),
    }[operation]()


for number, step in enumerate(Path(sys.argv[1]).read_text().splitlines()):
    try:
        print(step, repr(perform(*step.split(), f"{number}\n")))
    except (OSError, RecursionError) as error:
        print(step, type(error).__name__, getattr(error, "errno", None))
