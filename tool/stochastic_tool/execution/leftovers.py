# SPDX-License-Identifier: GPL-2.0-only
"""Takes out of a run's layer what the run did not write itself.

To change or move a file of the user's, a run needs a copy of it. The old content is no result.
"""

import contextlib
import os
import shutil
import stat
from typing import Optional

from ..support.text import Json
from .file_use import FileUse
from .overlay import Layers


def read_marks(layers: Layers, kind: str) -> dict[int, str]:
    """Return the texts of the overlay's marks; see Mark in native/preload/overlay/layers.h."""
    return {
        int(name.partition("-")[2]): os.readlink(f"{layers.trace}/{name}")
        for name in os.listdir(layers.trace)
        if name.startswith(f"{kind}-")
    }


def _measure_inherited(copy: str, source: str) -> Optional[int]:
    """Return the size of the source, if the copy still begins with all of it."""
    with contextlib.suppress(OSError), open(copy, "rb") as new, open(source, "rb") as old:
        while block := old.read(1 << 20):
            if new.read(len(block)) != block:
                return None
        return old.tell()
    return None


def _allow(path: str, status: os.stat_result, mode: int) -> None:
    """The tool must be able to read and delete whatever the run has locked."""
    if status.st_mode & mode != mode:
        os.chmod(path, status.st_mode | mode)


def _delete_scratch(layers: Layers, use: FileUse) -> None:
    """A run that has entered its temporary folder deletes that in its layer only."""
    if not use.has_removed_outside():  # or else it may have moved a file of the user's there
        for name in filter(use.is_scratch, read_marks(layers, "deleted").values()):
            shutil.rmtree(name, ignore_errors=True)
            with contextlib.suppress(OSError):
                os.unlink(name)


def clear_away(layers: Layers, use: FileUse) -> Json:
    """Return the fields of result.json that say where old content is left."""
    copied = read_marks(layers, "copied")
    sources = {inode: name for inode, name in copied.items() if not use.is_scratch(name)}
    appended: dict[str, int] = {}
    updated: list[str] = []

    def clear_copy(path: str, status: os.stat_result) -> None:
        inherited = _measure_inherited(path, sources[status.st_ino])
        if inherited is None:
            updated.append(os.path.relpath(path, layers.work))
        elif inherited == status.st_size:
            os.unlink(path)
        elif inherited:
            appended[os.path.relpath(path, layers.work)] = inherited

    def clear_folder(folder: str) -> None:
        _allow(folder, os.stat(folder), stat.S_IRWXU)
        for entry in list(os.scandir(folder)):
            if entry.is_dir(follow_symlinks=False):
                clear_folder(entry.path)
                if entry.name == "__pycache__":
                    shutil.rmtree(entry.path)
                elif os.path.isdir(layers.find_name(entry.path)) and not os.listdir(entry.path):
                    os.rmdir(entry.path)
            elif entry.is_file(follow_symlinks=False):
                _allow(entry.path, entry.stat(), stat.S_IRUSR)
                if entry.stat().st_ino in sources:
                    clear_copy(entry.path, entry.stat())

    clear_folder(layers.work)
    _delete_scratch(layers, use)
    return {"appended": appended, "updated": sorted(updated)}
