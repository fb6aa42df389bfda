# SPDX-License-Identifier: GPL-2.0-only
"""What is measured and set inside the program.

It travels in environment variables with one entry on each line. They are among a point's settings,
so its store records them, and refuses runs that were made with others.
"""

import re
from dataclasses import dataclass, field
from typing import Mapping, Optional, Sequence

from .. import ToolError
from .grid import check_name

MEASURE = "STOCHASTIC_MEASURE"  # flows, and NAME=PATH
WINDOW = "STOCHASTIC_WINDOW"  # from=SECONDS and to=SECONDS
PATHS = "STOCHASTIC_SET"  # PATH=VALUE
DEFAULTS = "STOCHASTIC_DEFAULTS"  # ns3::TYPE::ATTRIBUTE=VALUE
VARIABLES = (MEASURE, WINDOW, PATHS, DEFAULTS)

FLOWS = "flows"
SUFFIXES = ("", "_p50", "_p95", "_p99", "_packets", "_bytes")


def is_path(name: str) -> bool:
    return name.startswith("/")


def is_default(name: str) -> bool:
    return name.startswith("ns3::") and name.count("::") > 1


def split_lines(text: str) -> list[str]:
    return text.split("\n") if text else []


def _join_lines(lines: Sequence[str]) -> str:
    if broken := [line for line in lines if "\n" in line]:
        raise ToolError(f"{broken[0]!r}: this must be on one line")
    return "\n".join(sorted(lines))


def list_window(start: Optional[float], end: Optional[float]) -> list[str]:
    ends = {"from": start or None, "to": end}
    return [f"{name}={float(time)!r}" for name, time in ends.items() if time is not None]


def parse_measure(texts: Sequence[str]) -> list[str]:
    metrics: dict[str, str] = {}
    for text in dict.fromkeys(texts):
        if text == FLOWS:
            continue
        name, _, path = text.partition("=")
        if not is_path(path):
            raise ToolError(
                f"--measure {text}: write flows, or a name and a Config path, such as "
                "'queue=/NodeList/0/DeviceList/0/TxQueue/PacketsInQueue'"
            )
        if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) or name in ("flow", FLOWS):
            raise ToolError(
                f"--measure {text}: a name is a letter, then letters, digits and _, and not flows"
            )
        for metric in (name + suffix for suffix in SUFFIXES):
            if metrics.setdefault(metric, text) != text:
                raise ToolError(f"--measure {text}: {metrics[metric]} may give {metric} too")
    return list(dict.fromkeys(texts))


def parse_fixed(texts: Sequence[str]) -> dict[str, str]:
    fixed: dict[str, str] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise ToolError(f"--set {text}: no value; write NAME=VALUE, such as nodes=10")
        if fixed.setdefault(check_name(name, f"--set {text}"), value) != value:
            raise ToolError(f"--set {text}: {name} is set twice")
    return fixed


def list_arguments(parameters: Mapping[str, str]) -> list[str]:
    """A default is passed as well as set, so that it follows the program's own SetDefault()."""
    return [f"--{name}={value}" for name, value in sorted(parameters.items()) if not is_path(name)]


def add_defaults(settings: Mapping[str, str], parameters: Mapping[str, str]) -> dict[str, str]:
    """Those that are varied are no part of a point's settings: its command has them already."""
    varied = [f"{name}={value}" for name, value in parameters.items() if is_default(name)]
    return {**settings, DEFAULTS: _join_lines([*split_lines(settings.get(DEFAULTS, "")), *varied])}


@dataclass(frozen=True)
class ProbePlan:
    measure: Sequence[str] = ()
    window: Sequence[str] = ()
    fixed: Mapping[str, str] = field(default_factory=dict)  # by --set

    def list_settings(self, parameters: Mapping[str, str]) -> dict[str, str]:
        """Return the variables for a point, without those that would be empty."""
        everything = {**self.fixed, **parameters}
        lines = {
            MEASURE: self.measure,
            WINDOW: self.window if self.measure else (),
            PATHS: [f"{name}={value}" for name, value in everything.items() if is_path(name)],
            DEFAULTS: [f"{name}={value}" for name, value in self.fixed.items() if is_default(name)],
        }
        return {name: _join_lines(entries) for name, entries in lines.items() if entries}
