# SPDX-License-Identifier: GPL-2.0-only
"""./ns3 run and ./waf --run, which build a program and choose its directory."""

import os
import re
import shlex
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

WAF_WITHOUT_BUILD = {"--run": "--run-no-build", "--pyrun": "--pyrun-no-build"}
WAF_OPTIONS = {*WAF_WITHOUT_BUILD, *WAF_WITHOUT_BUILD.values()}
TAKING_VALUES = {"--cwd", "--command-template", "-j", "--jobs", *WAF_OPTIONS}
ALTERING = {"configure", "clean", "distclean", "install", "uninstall"}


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

    def without_build(self) -> list[str]:
        return self.words

    def under_debugger(self) -> list[str]:
        return ["gdb", "--args", *self.words]

    def start(self, here: str) -> tuple[list[str], str]:
        """Return what to start, and where, to run the program without building it."""
        return self.without_build(), here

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

    def _find_directory(self) -> Optional[str]:
        """Return the value of --cwd."""
        for word, following in zip(self._own, [*self._own[1:], ""]):
            name, equals, value = word.partition("=")
            if name == "--cwd":
                return value if equals else following
        return None

    def under_debugger(self) -> list[str]:
        return [*self._own, "--command-template=gdb --args %s", *self._rest]

    def list_arguments(self) -> list[str]:
        return " ".join(self.words[1:]).split()

    def find_origin(self, here: str) -> str:
        return os.path.join(here, self._find_directory() or self._find_top(here))

    def read_profile(self, here: str) -> Optional[str]:
        top = Path(self._find_top(here))
        for path in [*sorted(top.glob(".lock-ns3_*")), *top.glob("build/c4che/_cache.py")]:
            if found := re.search(r"^BUILD_PROFILE = '(.*)'", path.read_text("latin-1"), re.M):
                return found[1]
        return None


class _Ns3(_Launched):
    def add_arguments(self, arguments: Sequence[str]) -> list[str]:
        return [*self._own, *(self._rest or ["--"]), *arguments] if arguments else self.words

    def without_build(self) -> list[str]:
        return [*(word for word in self._own if word != "--no-build"), "--no-build", *self._rest]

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

    def without_build(self) -> list[str]:
        parts = (word.partition("=") for word in self._own)
        words = [WAF_WITHOUT_BUILD.get(name, name) + equals + rest for name, equals, rest in parts]
        return [*words, *self._rest]

    def start(self, here: str) -> tuple[list[str], str]:
        words = self._anchor(self.without_build(), here)
        if self._find_directory():  # waf takes the last, and it starts elsewhere than the user
            words.insert(len(self._own), f"--cwd={self.find_origin(here)}")
        return words, self._find_top(here)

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


class Request(NamedTuple):
    """What any call of a launcher asks for."""

    launcher: str
    targets: list[str]  # the programs to build; "" stands for all
    alters_tree: str  # the word that asks for more than a build, if there is one


def parse_request(words: Sequence[str]) -> Request:
    """The words start Python with the launcher."""
    own = words[: words.index("--")] if "--" in words else words
    launcher, *operands = [
        word
        for before, word in zip(own, own[1:])
        if not word.startswith("-") and before not in TAKING_VALUES
    ]
    options = {word.partition("=")[0] for word in own if word.startswith("-")}
    is_waf = os.path.basename(launcher) == "waf"
    altering = ALTERING.intersection(operands if is_waf else operands[:1])
    targets = []
    if operands[:1] == ["run"] and "--no-build" not in options:
        targets = " ".join(operands[1:]).split()[:1]
    elif operands[:1] == ["build"] and not is_waf:
        targets = operands[1:] or [""]
    elif set(operands) <= {"build"} and options.isdisjoint(
        ["-h", "--help", "--version", *WAF_WITHOUT_BUILD.values()]
    ):
        targets = [""] if is_waf else []
    return Request(launcher, targets, min(altering, default=""))
