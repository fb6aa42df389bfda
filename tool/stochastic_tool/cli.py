# SPDX-License-Identifier: GPL-2.0-only
"""Chooses the verb, and turns every way of failing into one line and an exit status."""

import importlib
import importlib.util
import io
import os
import signal
import sys
import traceback
from argparse import Namespace
from typing import NoReturn, Sequence

from . import ENTRY, ToolError
from .support import process
from .support.text import say
from .verbs import options

SYSTEM_PYTHON = "/usr/bin/python3"
RESUMING = {"replicate", "verify", "sweep", "battery"}
SWITCHED = "STOCHASTIC_SWITCHED_PYTHON"


class _Stopped(BaseException):
    """Its argument is the signal that asked the tool to end."""


def _stop(number: int, _frame: object) -> NoReturn:
    raise _Stopped(number)


def _require_packages(chosen: Namespace, arguments: Sequence[str], may_switch: bool) -> None:
    """Start over in the distribution's Python if this one lacks a package, and that is allowed."""
    may_switch = not os.environ.pop(SWITCHED, None) and may_switch
    packages = [
        "scipy",
        *(["distributed"] if getattr(chosen, "cluster", None) else []),
        *(["jinja2"] if chosen.verb in ("sweep", "report") else []),
    ]
    for package in packages:
        if not importlib.util.find_spec(package):
            if may_switch and os.access(SYSTEM_PYTHON, os.X_OK):
                os.execve(
                    SYSTEM_PYTHON,
                    [SYSTEM_PYTHON, str(ENTRY), *arguments],
                    {**os.environ, SWITCHED: "1"},
                )
            is_system = sys.prefix == "/usr" or may_switch
            cure = f"python3-{package}" if is_system else f"it for {sys.executable}"
            raise ToolError(f"the Python package {package} is missing; install {cure}")


def _dispatch(arguments: Sequence[str], may_switch: bool) -> int:
    if arguments and arguments[0] == "launch-in-run":
        from .execution import launch

        return launch.main(arguments[1:])
    if arguments and arguments[0].startswith("cluster-job"):
        from .execution.cluster import serve

        return serve(*arguments[:2])
    chosen = options.parse(arguments)
    if chosen.verb in (*RESUMING, "report"):
        _require_packages(chosen, arguments, may_switch)
    # Imported late, since SciPy takes longer to load than many programs take to run.
    with chosen.arguments.locating():
        return int(importlib.import_module(f".verbs.{chosen.verb}", __package__).main(chosen))


def main(may_switch: bool = False) -> int:
    """An installed tool stays in its Python. Only a launcher, which has none, may switch."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for a locale without UTF-8
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, _stop)
    return run(sys.argv[1:], may_switch)


def run(arguments: Sequence[str], may_switch: bool = False) -> int:
    hint = "; the same command resumes" if RESUMING & set(arguments[:1]) else ""
    try:
        return _dispatch(arguments, may_switch)
    except _Stopped as stopped:
        say(f"interrupted{hint}")
        return process.pass_on(-stopped.args[0])
    except ToolError as error:
        say(str(error))
    except OSError as error:
        say(f"{f'{error.filename}: ' if error.filename else ''}{error.strerror or error}{hint}")
    except Exception:  # Python's own status for this, 1, would read as a finding
        traceback.print_exc(file=sys.stderr)
    return 2
