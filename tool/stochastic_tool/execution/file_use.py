# SPDX-License-Identifier: GPL-2.0-only
"""What the preload library saw of a run's files: its build, its inputs, and what got out."""

import functools
import os
import re
import stat
from collections import defaultdict
from enum import IntEnum
from typing import Iterator, Mapping, NamedTuple, Sequence

from ..support.files import ABSENT, fingerprint
from ..support.text import Json
from . import inputs, listings
from .overlay import Events, Layers, is_within

# Their updates must not block a resume.
SYSTEM_LIBRARY = re.compile(r"^(/usr)?/lib(64)?/(?!.*libns3)|libstochastic-(preload|probe)")
SYSTEM_FILE = re.compile(r"^/(etc|run|usr|lib|lib64|bin|sbin|var/(lib|cache))(/|$)|/\.cache(/|$)")
HOUSEKEEPING = re.compile(
    r"/(__pycache__|site-packages|dist-packages|lib/python[\d.]*(zip)?|cmake-cache)(/|$)"
    r"|/\.lock-|/\.ninja_"
)
CXX_FILES = (".c", ".cc", ".cpp", ".h", ".hpp")
# Python and make decide by the time of these files whether to read them.
SOURCES = (".py", *CXX_FILES)


class Use(IntEnum):
    """As in native/preload/overlay/place.h."""

    LOOK, READ, LIST, FOLLOW, CREATE, APPEND, WRITE, DELETE = range(8)


class Access(NamedTuple):
    use: int
    kind: int  # S_IFREG and so on, or 0 if there was no file
    is_own: int  # the run had made, changed or deleted the file before
    is_kept: int  # a change lands in the run's layer


def list_program_files(command: Sequence[str]) -> list[str]:
    """Return the program, and the script if it is an interpreter."""
    return [
        command[0],
        *(word for word in command[1:2] if word.endswith((".py", ".sh")) and os.path.isabs(word)),
    ]


def _size_of_plain_file(path: str) -> int:
    """Return -1 for anything else."""
    try:
        status = os.stat(path)
    except OSError:
        return -1
    return status.st_size if stat.S_ISREG(status.st_mode) else -1


def _lies_in(name: str, folders: set[str]) -> bool:
    folder = os.path.dirname(name)
    return folder != name and (folder in folders or _lies_in(folder, folders))


def _is_open_to_others(path: str) -> bool:
    try:
        return bool(os.lstat(path).st_mode & (stat.S_IRWXG | stat.S_IRWXO))
    except OSError:
        return False


def _find_scratch(accesses: Mapping[str, Sequence[Access]]) -> set[str]:
    """Return what a run made elsewhere as mktemp does: under a free name, and for itself alone."""
    scratch = set()
    for name, each in accesses.items():
        first = next((access for access in each if access.use >= Use.CREATE), None)
        if first and first.use == Use.CREATE and not (first.is_kept or _is_open_to_others(name)):
            scratch.add(name)
    return scratch


class FileUse:
    def __init__(self, events: Events, layers: Layers) -> None:
        self._events = events
        self._layers = layers
        self._accesses: dict[str, list[Access]] = defaultdict(list)
        for event in events["used"]:
            access, name = Access(*event.numbers), event.text
            if not HOUSEKEEPING.search(name) and (access.is_kept or not SYSTEM_FILE.search(name)):
                self._accesses[name].append(access)
        self._scratch = _find_scratch(self._accesses)
        for name in [*filter(self.is_scratch, self._accesses)]:
            del self._accesses[name]
        self._changed = {
            name
            for name, accesses in self._accesses.items()
            if any(access.use >= Use.CREATE for access in accesses)
        }

    def describe(self) -> Json:
        """Return these fields of a run's result.json."""
        events, layers = self._events, self._layers
        prints = inputs.fingerprint_inputs(sorted(self._list_inputs()), layers.origin)
        return {
            "files": fingerprint(self._list_build()),
            "inputs": prints,
            "missed": [name for name in prints if prints[name] == ABSENT and self._is_missed(name)],
            "listed": listings.record(self._list_listed(), layers.origin),
            "built": sorted({event.text for event in events["built"]}),
            "outside": self.list_outside(),
            "transient": sorted(self._list_transient()),
            "rewritten": sorted({layers.find_own_name(event.text) for event in events["rewrote"]}),
            "overlaid": bool(events["loaded"]) and not events["static"],
        }

    def list_outside(self) -> dict[str, bool]:
        """Return the files that are left changed elsewhere, and whether each lost no content."""
        outside = {}
        for name, changes in self._list_changes_outside():
            size = _size_of_plain_file(name)
            if size >= 0:
                outside[name] = all(change.use == Use.APPEND for change in changes) or not (
                    size or changes[0].kind
                )
            elif changes[0].kind and not os.path.lexists(name):
                outside[name] = False
        return outside

    def is_scratch(self, name: str) -> bool:
        """Tell whether it is, or lies in, a temporary file or folder of the run."""
        return name in self._scratch or _lies_in(name, self._scratch)

    def has_removed_outside(self) -> bool:
        """Tell whether the run deleted or moved something that lay elsewhere before it began."""
        return any(
            changes[0].kind and any(change.use == Use.DELETE for change in changes)
            for _, changes in self._list_changes_outside()
        )

    def _list_listed(self) -> Iterator[str]:
        for name, accesses in self._accesses.items():
            if Access(Use.LIST, stat.S_IFDIR, False, True) in accesses:
                yield name

    def _is_missed(self, name: str) -> bool:
        """Tell an absent input that the user may have forgotten from what programs always seek."""
        path = os.path.normpath(os.path.join(self._layers.origin, name))
        if path in self._changed or os.path.isabs(name) or re.search(r"(^|/)\.\w", name):
            return False
        # make asks for its targets and for RCS, Perl for 5.36.0, and SQLite for x.db-wal.
        is_opened = any(access.use == Use.READ for access in self._accesses[path])
        return is_opened or bool(re.search(r"\.[a-zA-Z]\w*$", name))

    def _list_transient(self) -> Iterator[str]:
        """Yield the files that came and went elsewhere, by a name that other runs might use too."""
        for name, changes in self._list_changes_outside():
            is_private = changes[0].use == Use.CREATE or _lies_in(name, self._changed)
            if not is_private and not os.path.lexists(name):
                yield name

    def _list_changes_outside(self) -> Iterator[tuple[str, list[Access]]]:
        for name in sorted(self._changed):
            accesses = self._accesses[name]
            if changes := [
                each for each in accesses if each.use >= Use.CREATE and not each.is_kept
            ]:
                yield name, changes

    def _list_build(self) -> list[str]:
        paths = {event.text for event in (*self._events["loaded"], *self._events["object"])}
        paths |= {event.text for event in self._events["static"]}
        real = {
            os.path.realpath(path)
            for path in paths
            if os.path.isabs(path) and not SYSTEM_LIBRARY.search(path)
        }
        work = self._layers.work
        return sorted(path for path in real if not (is_within(path, work) or self.is_scratch(path)))

    def _list_inputs(self) -> Iterator[str]:
        """A name that the program found from its directory is relative, so a study can move."""
        for name, accesses in self._accesses.items():
            is_near = any(access.is_kept for access in accesses)
            if is_near or not (name in self._changed or _lies_in(name, self._changed)):
                short = os.path.relpath(name, self._layers.origin) if is_near else name
                yield from (short + aspect for aspect in self._list_aspects(name, is_near))

    def _list_aspects(self, name: str, is_near: bool) -> Iterator[str]:
        """Yield what matters of the user's file of this name: "" for its content or absence."""
        accesses = self._accesses[name]
        seen = {(access.use, access.kind) for access in accesses if not access.is_own}
        if (Use.READ, stat.S_IFREG) in seen:
            yield ""
        elif (Use.READ, 0) in seen or (Use.LOOK, 0) in seen:
            if name in self._changed:
                # Unless it was cleared first, an old file would have been read in place of the new.
                is_read_back = any(each.use == Use.READ and each.is_own for each in accesses)
                yield "" if is_read_back and (Use.DELETE, 0) not in seen else inputs.OWN
            elif not self._is_searched_for_programs(os.path.dirname(name)):
                yield ""
        elif is_near and name not in self._changed:
            if (Use.LOOK, stat.S_IFREG) in seen:
                yield "" if name.endswith(SOURCES) else inputs.EXISTS
            if (Use.FOLLOW, stat.S_IFLNK) in seen:
                yield inputs.LINK
            if (Use.LIST, stat.S_IFDIR) in seen:
                yield from (inputs.LISTING + suffix for suffix in self._choose_suffixes(name))

    def _is_searched_for_programs(self, folder: str) -> bool:
        return folder in _list_path(os.environ.get("PATH", ""))

    def _choose_suffixes(self, folder: str) -> set[str]:
        """Say which names in a folder that the run has listed matter; "" stands for all.

        Other files come and go where the user works and where results are written, and Python
        lists the folder of each script in search of modules.
        """
        names = [name for name in self._accesses if os.path.dirname(name) == folder]
        read = {
            os.path.splitext(name)[1]
            for name in names
            if Access(Use.READ, stat.S_IFREG, False, True) in self._accesses[name]
        }
        written = {os.path.splitext(name)[1] for name in self._changed.intersection(names)}
        layers = self._layers
        if any(name.endswith(".py") for name in names):
            return set()
        if written or any(
            is_within(each, folder) for each in (layers.origin, layers.here, layers.study)
        ):
            return read - written - {"", ".sh"}
        return {""}


@functools.lru_cache(maxsize=None)
def _list_path(text: str) -> set[str]:
    return {os.path.realpath(folder) for folder in text.split(":") if os.path.isabs(folder)}
