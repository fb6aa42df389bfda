# SPDX-License-Identifier: GPL-2.0-only
"""./ns3 run and ./waf --run, which build a program and choose its directory."""

import os
from pathlib import Path
from typing import Optional

LAUNCH_OPTIONS = {"run", "--run", "--run-no-build"}


def is_launcher(command: list[str]) -> bool:
    """Tell whether this is ./ns3 run or ./waf --run, which build, and choose the directory."""
    return os.path.basename(command[0]) in ("ns3", "waf") and not LAUNCH_OPTIONS.isdisjoint(command)


def waf_directory(command: list[str]) -> Optional[Path]:
    """Return where ./waf must be started, since it looks for its wscript there."""
    path = Path(command[0])
    return path.parent if is_launcher(command) and path.name == "waf" else None


def with_launcher_options(command: list[str], *options: str) -> list[str]:
    end = command.index("--") if "--" in command else len(command)
    return [*command[:end], *options, *command[end:]]


def command_in(directory: Path, command: list[str]) -> list[str]:
    if not is_launcher(command):
        return command
    if waf_directory(command):
        return ["--run-no-build" if word == "--run" else word
                for word in with_launcher_options(command, f"--cwd={directory}")]
    return with_launcher_options(command, "--no-build", f"--cwd={directory}")


def build_command(command: list[str]) -> Optional[list[str]]:
    """Return the command that builds the program without running it, if it is to be built."""
    if not is_launcher(command) or not {"--no-build", "--run-no-build"}.isdisjoint(command):
        return None
    if waf_directory(command):
        return [command[0], "build"]
    return with_launcher_options(command, "--command-template=true %s")
