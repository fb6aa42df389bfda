# SPDX-License-Identifier: GPL-2.0-only
"""./ns3 run and ./waf --run, which build a program and choose its directory."""

import os
import re
import shlex
from pathlib import Path
from typing import Optional, Sequence

WAF_WITHOUT_BUILD = {"--run": "--run-no-build", "--pyrun": "--pyrun-no-build"}
WAF_OPTIONS = {*WAF_WITHOUT_BUILD, *WAF_WITHOUT_BUILD.values()}


class Command:
    """A program that is started directly. Its subclasses start it through a launcher."""

    is_launched = False

    def __init__(self, words: Sequence[str]) -> None:
        self.words = list(words)

    def list_arguments(self) -> list[str]:
        return self.words[1:]

    def add_arguments(self, arguments: Sequence[str]) -> list[str]:
        """Return the command with more arguments for the program."""
        return [*self.words, *arguments]

    def find_origin(self, here: str) -> str:
        """Return the program's working directory, if the user types the command here."""
        return here

    def start_in(self, work: str, here: str) -> tuple[list[str], str]:
        """Return what to start, and where, for the program to work in another directory."""
        return self.words, work

    def build(self, here: str) -> Optional[tuple[list[str], str]]:
        """Return what to start, and where, to build the program without running it."""
        return None

    def read_profile(self, here: str) -> Optional[str]:
        """Return the build profile that the launcher is set to."""
        return None


class _Launched(Command):
    is_launched = True

    def __init__(self, words: Sequence[str], position: int) -> None:
        super().__init__(words)
        self._script = words[position]
        end = self.words.index("--") if "--" in words else len(words)
        self._own, self._rest = self.words[:end], self.words[end:]

    def _find_top(self, here: str) -> str:
        return os.path.dirname(os.path.abspath(os.path.join(here, self._script)))

    def _split_directory(self) -> tuple[list[str], Optional[str]]:
        """Return the launcher's words without --cwd, and the value of that."""
        words, directory = [], None
        remaining = iter(self._own)
        for word in remaining:
            name, equals, value = word.partition("=")
            if name == "--cwd":
                directory = value if equals else next(remaining, "")
            else:
                words.append(word)
        return words, directory

    def list_arguments(self) -> list[str]:
        return " ".join(self.words[1:]).split()

    def find_origin(self, here: str) -> str:
        return os.path.join(here, self._split_directory()[1] or self._find_top(here))

    def read_profile(self, here: str) -> Optional[str]:
        top = Path(self._find_top(here))
        for path in [*sorted(top.glob(".lock-ns3_*")), *top.glob("build/c4che/_cache.py")]:
            if found := re.search(r"^BUILD_PROFILE = '(.*)'", path.read_text("latin-1"), re.M):
                return found[1]
        return None


class _Ns3(_Launched):
    def add_arguments(self, arguments: Sequence[str]) -> list[str]:
        return [*self._own, *(self._rest or ["--"]), *arguments] if arguments else self.words

    def start_in(self, work: str, here: str) -> tuple[list[str], str]:
        words = [word for word in self._split_directory()[0] if word != "--no-build"]
        return [*words, "--no-build", f"--cwd={work}", *self._rest], here

    def build(self, here: str) -> Optional[tuple[list[str], str]]:
        if "--no-build" in self._own:
            return None
        return [*self._own, "--command-template=true %s", *self._rest], here


class _Waf(_Launched):
    """Waf looks for its wscript where it is started, and takes the program as one word."""

    def add_arguments(self, arguments: Sequence[str]) -> list[str]:
        words = list(self.words)
        for index, word in enumerate(words):
            if arguments and word.partition("=")[0] in WAF_OPTIONS:
                words[min(index + ("=" not in word), len(words) - 1)] += f" {shlex.join(arguments)}"
                break
        return words

    def _anchor(self, words: Sequence[str], here: str) -> list[str]:
        return [os.path.join(here, word) if word == self._script else word for word in words]

    def start_in(self, work: str, here: str) -> tuple[list[str], str]:
        parts = (word.partition("=") for word in self._anchor(self._split_directory()[0], here))
        words = [WAF_WITHOUT_BUILD.get(name, name) + equals + rest for name, equals, rest in parts]
        return [*words, f"--cwd={work}", *self._rest], self._find_top(here)

    def build(self, here: str) -> Optional[tuple[list[str], str]]:
        if not any(word.partition("=")[0] in WAF_WITHOUT_BUILD for word in self._own):
            return None
        start = self.words[: self.words.index(self._script) + 1]
        return [*self._anchor(start, here), "build"], self._find_top(here)


def parse_command(words: Sequence[str]) -> Command:
    """Find a launcher, also behind python3, env, nice and their like."""
    for position, word in enumerate(words):
        name, later = os.path.basename(word), words[position + 1 :]
        if name == "ns3" and not {"run", "--run"}.isdisjoint(later):
            return _Ns3(words, position)
        if name == "waf" and any(option.partition("=")[0] in WAF_OPTIONS for option in later):
            return _Waf(words, position)
    return Command(words)
