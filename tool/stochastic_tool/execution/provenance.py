# SPDX-License-Identifier: GPL-2.0-only
"""The build and the inputs behind stored runs. Runs that differ in them are never mixed."""

import hashlib
import os
import re
from dataclasses import dataclass, field
from typing import Mapping, NamedTuple, Optional

from ..support.files import ABSENT, fingerprint
from ..support.text import list_some
from .inputs import OWN, describe, fingerprint_inputs

PROFILE = re.compile(r"-(default|debug|optimized|release|minsizerel)(?=$|\.so)")


def _name_family(path: str) -> str:
    """Return what a library or a program is called in every version and build profile."""
    name = PROFILE.sub("", os.path.basename(path))
    return re.sub(r"(?<=ns3)(\.\d+)+|(?<=ns3)-dev|(?<=\.so)[.\d]+$", "", name)


def _search(name: str, library_path: str) -> Optional[str]:
    paths = [
        path
        for folder in library_path.split(":")
        if folder and os.path.isfile(path := os.path.join(folder, name))
    ]
    return fingerprint(paths[:1])[paths[0]] if paths else None


class Change(NamedTuple):
    """How the present build and inputs differ from those of stored runs."""

    reason: str
    files: list[str]
    inputs: list[str]

    def list_names(self) -> list[str]:
        return list(dict.fromkeys([*self.files, *map(describe, self.inputs)]))

    def describe(self) -> str:
        others = [name for name in self.list_names() if f" {name} " not in self.reason]
        return self.reason + (f" (also changed: {list_some(others)})" if others else "")


@dataclass
class Provenance:
    files: dict[str, str] = field(default_factory=dict)  # programs and libraries, with SHA-256
    inputs: dict[str, str] = field(default_factory=dict)
    built: list[str] = field(default_factory=list)  # a launcher, a newline, and its target

    def add(self, other: "Provenance") -> bool:
        """Tell whether anything was new."""
        size = len(self.files) + len(self.inputs) + len(self.built)
        self.built += [entry for entry in other.built if entry not in self.built]
        self.files.update(other.files)
        self.inputs.update(other.inputs)
        return len(self.files) + len(self.inputs) + len(self.built) > size

    def reread(self, origin: str) -> "Provenance":
        return Provenance(fingerprint(self.files), fingerprint_inputs(list(self.inputs), origin))

    def name_build(self) -> str:
        """Return a short name that depends only on what the files hold."""
        read = (digest for name, digest in self.inputs.items() if "//" not in name)
        digests = sorted({*self.files.values(), *read} - {ABSENT})
        return hashlib.sha256(" ".join(map(str, digests)).encode()).hexdigest()[:8]

    def describe_change(self, now: "Provenance", reason: str) -> Change:
        return Change(
            reason,
            [path for path, digest in now.files.items() if self.files[path] != digest],
            [name for name, digest in now.inputs.items() if self.inputs[name] != digest],
        )

    def find_conflict(self, new: "Provenance") -> Optional[str]:
        for path, digest in new.files.items():
            if self.files.get(path, digest) != digest:
                return f"another build: {path} was rebuilt or changed"
        for name, digest in new.inputs.items():
            if (known := self.inputs.get(name, digest)) != digest:
                change = {known: "is new", digest: "is gone"}.get(ABSENT, "changed")
                return f"other input: {describe(name)} {change}"
            # A program often asks for its own output. That matters once a run reads an old one.
            if name + OWN in self.inputs and name not in self.inputs and digest != ABSENT:
                return f"other input: {name} is new"
        return self._find_replacement(new.files)

    def _find_replacement(self, files: Mapping[str, str]) -> Optional[str]:
        if added := files.keys() - self.files.keys():
            unused = {_name_family(path): path for path in self.files if path not in files}
            for path in sorted(added):
                if (old := unused.get(_name_family(path))) and self.files[old] != files[path]:
                    return f"another build: {path} was loaded in place of {old}"
        return None

    def compare_library_paths(self, old: str, new: str) -> Optional[str]:
        """Find a library that would now come from elsewhere, without making a run."""
        for path, digest in self.files.items() if old != new else ():
            name = os.path.basename(path)
            before, now = _search(name, old), _search(name, new)
            if ".so" in name and now not in (before, digest):
                return f"another build: LD_LIBRARY_PATH no longer leads to {path}"
        return None
