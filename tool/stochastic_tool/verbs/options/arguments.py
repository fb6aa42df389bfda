# SPDX-License-Identifier: GPL-2.0-only
"""Joins the command line with the study files that it names as @FILE."""

import contextlib
import os
import re
import shlex
from typing import Collection, Iterator, NamedTuple, Optional, Sequence

from ... import ToolError
from .words import Word, read_words

# These may be repeated, but say one thing of a name. --vary and --set take each other's place.
SUBJECTS = {"--vary": "parameter", "--set": "parameter", "--measure": "trace", "--where": "where"}


class Option(NamedTuple):
    words: list[str]  # with its value; or a word that is no option
    place: str = ""

    @property
    def name(self) -> str:
        return self.words[0].partition("=")[0]

    @property
    def value(self) -> str:
        return self.words[1] if self.words[1:] else self.words[0].partition("=")[2]

    @property
    def subject(self) -> Optional[tuple[str, str]]:
        """Return what it decides, if it would otherwise add to an earlier option's choice."""
        if self.name in SUBJECTS:
            return SUBJECTS[self.name], self.value.partition("=")[0].strip().removeprefix("--")
        return (self.name, "") if self.name == "--repeated" else None


class Arguments(NamedTuple):
    options: list[Option]
    command: list[str]

    def list_words(self) -> list[str]:
        return [word for option in self.options for word in option.words]

    def without(self, *names: str) -> "Arguments":
        return self._replace(options=[each for each in self.options if each.name not in names])

    def without_overridden(self, single: Collection[str]) -> "Arguments":
        """Keep only the last of each option that takes a single value."""
        last = {each.name: index for index, each in enumerate(self.options)}
        return self._replace(
            options=[
                each
                for index, each in enumerate(self.options)
                if each.name not in single or index == last[each.name]
            ]
        )

    def format(self) -> str:
        """Return the text of a study file."""
        lines = [shlex.join(option.words) for option in self.options]
        text = "\n".join([*lines, shlex.join(["--", *self.command])])
        return text.replace("\r", "\r''") + "\n"  # or it would be read as part of a line's end

    @contextlib.contextmanager
    def locating(self) -> Iterator[None]:
        """Add its file and line to an error that begins with an option."""
        try:
            yield
        except ToolError as error:
            text = str(error).removeprefix("argument ")
            named = [
                each for each in self.options if re.match(rf"{re.escape(each.name)}[ =:]", text)
            ]
            quoted = [each for each in named if each.value in text or repr(each.value) in text]
            # Of several, the one of which the message quotes most.
            culprit = max(reversed(quoted or named), key=lambda each: len(each.value), default=None)
            if culprit and culprit.place and (quoted or len(named) == 1):
                raise ToolError(f"{culprit.place}: {error}") from None
            raise


def _group(words: Sequence[Word], valued: Collection[str]) -> Arguments:
    options: list[Option] = []
    for index, (text, place) in enumerate(words):
        if text == "--":
            return Arguments(options, [word.text for word in words[index + 1 :]])
        is_due = options and len(options[-1].words) == 1 and options[-1].words[0] in valued
        if is_due and (not text.startswith("--") or " " in text):
            options[-1].words.append(text)
        else:
            options.append(Option([text], place))
    return Arguments(options, [])


def _names_file(option: Option) -> bool:
    """`report` may be given a directory whose name begins with @."""
    return option.words[0].startswith("@") and not os.path.isdir(option.words[0])


def _read(name: str, verb: str, valued: Collection[str]) -> Arguments:
    """The file may begin as the command line does, from which it was copied."""
    words = read_words(name)
    start = [os.path.basename(word.text) for word in words[:2]]
    skipped = 2 if start == ["stochastic", verb] else int(start[:1] == [verb] and verb != "report")
    arguments = _group(words[skipped:], valued)
    for option in arguments.options:
        if _names_file(option):
            raise ToolError(f"{option.place}: a study file cannot name another; type both as @FILE")
        if len(option.words) == 1 and option.words[0] in valued:
            raise ToolError(f"{option.place}: {option.name} needs a value")
    return arguments


def _override(earlier: Arguments, later: Arguments) -> Arguments:
    """A parameter keeps its place, since the first is the x axis."""
    options, rest = [], later.options
    subjects = {each.subject for each in later.options} - {None}
    for option in earlier.options:
        if option.subject in subjects:
            options += [each for each in rest if each.subject == option.subject]
            rest = [each for each in rest if each.subject != option.subject]
        else:
            options.append(option)
    return Arguments(options + rest, later.command or earlier.command)


def collect(verb: str, typed: Sequence[str], valued: Collection[str]) -> Arguments:
    """Return what follows the verb. `valued` names the options that take a value."""
    own, joined = _group(list(map(Word, typed)), valued), Arguments([], [])
    for option in filter(_names_file, own.options):
        joined = _override(joined, _read(option.words[0][1:], verb, valued))
    options = [each for each in own.options if not _names_file(each)]
    return _override(joined, own._replace(options=options))
