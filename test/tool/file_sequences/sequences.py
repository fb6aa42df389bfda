# SPDX-License-Identifier: GPL-2.0-only
"""Random sequences of file operations, and a user's folder to try them on.

A step is an operation and two names. perform.py, perform.sh and perform.cc each carry steps out.
"""

import os
import random
import stat

PARTS = ["a", "b", "c", "d", "e"]
ONE_NAME = (
    "read write append update truncate touch chmod status list walk real mkdir mkdirs "
    "remove rmdir clear enter readlink temporary"
).split()
TWO_NAMES = "rename rename copy copytree link symlink".split()


def make_folder(base, seed):
    """Return the user's folder. It lies deep, so that no `..` leaves the base."""
    choose, top = random.Random(seed), base.joinpath(*"12345678", "top")

    def fill(folder, depth):
        folder.mkdir(parents=True)
        for part in PARTS:
            path, kind = folder / part, choose.choice("ffddl-" if depth < 2 else "ff-l")
            if kind == "f":
                path.write_text(f"user's {path.relative_to(top.parent)}\n")
            elif kind == "d":
                fill(path, depth + 1)
            elif kind == "l":
                path.symlink_to(_make_target(choose, top))

    fill(top, 0)
    fill(top.parent / "a", 1)
    (base / "home").symlink_to(top)
    return top


def _make_relative(choose):
    parts = choose.choices(PARTS, k=choose.choice([1, 1, 1, 2, 2, 3]))
    if len(parts) == 3 and choose.random() < 0.5:
        parts[1] = choose.choice([".", ".."])
    return "/".join(parts)


def _make_target(choose, top):
    return choose.choice(["", "", "", "../", f"{top}/"]) + _make_relative(choose)


def make_steps(base, top, seed, count):
    choose = random.Random(seed)

    def make_name():
        start = choose.choice([""] * 8 + ["./", "../", f"{top}/", f"{top}/", f"{base}/home/"])
        return start + _make_relative(choose) + choose.choice([""] * 15 + ["/"])

    for _ in range(count):
        operation = choose.choice(ONE_NAME + TWO_NAMES)
        first = _make_target(choose, top) if operation == "symlink" else make_name()
        if operation == "enter" and choose.random() < 0.3:
            first = top
        yield f"{operation} {first} {make_name()}\n"


def describe(folder):
    """Return all that is in a folder, by name."""
    found = {}
    for name in sorted(os.listdir(folder)):
        path = f"{folder}/{name}"
        mode = os.lstat(path).st_mode
        if stat.S_ISREG(mode):
            with open(path, "rb") as file:
                found[path] = (mode, file.read())
        elif stat.S_ISLNK(mode):
            found[path] = (mode, os.readlink(path))
        else:
            found.update({path: (mode, ""), **describe(path)})
    return found


if __name__ == "__main__":
    import sys

    print(*describe(sys.argv[1]).items(), sep="\n")
