# SPDX-License-Identifier: GPL-2.0-only
"""Stops a study whose paths or values do not fit its program, and says what would."""

import difflib
import re
from pathlib import Path
from typing import Optional, Sequence

from .. import ToolError
from ..plan.probe_plan import FLOWS
from ..support.text import Json

NEAREST = 3
UNSEEN = "the program ran no simulation that the probe could see"
CAUSES = "it never calls Simulator::Run, is no ns-3 program, or has ns-3 linked in statically"


def _name_nearest(wanted: str, known: Sequence[str], separator: str) -> str:
    """The last word counts as much as the whole."""

    def generalise(name: str) -> str:
        return re.sub(r"/[][\d|-]+(?=/)", "/*", name).lower()

    def measure_likeness(name: str) -> float:
        whole = generalise(wanted), generalise(name)
        pairs = whole, [each.rpartition(separator)[2] for each in whole]
        return sum(difflib.SequenceMatcher(None, a, b).ratio() for a, b in pairs)

    # Of two that differ only in their indexes, the user's own sort last, and stay.
    distinct = {generalise(name): name for name in sorted(known) if name != wanted}
    nearest = sorted(distinct.values(), key=lambda name: (-measure_likeness(name), name))
    return f"; the nearest that exist are {', '.join(nearest[:NEAREST])}" if nearest else ""


def _describe_mismatch(record: Json, what: str) -> str:
    reached = f" beyond {record['reached']}" if record["reached"] else ""
    nearest = _name_nearest(record["path"], record["known"], "/")
    return f"{record['path']} matches no {what}{reached}{nearest}"


def _quote_reason(run: Path) -> str:
    with open(run / "stderr", "rb") as file:
        file.seek(max(0, file.seek(0, 2) - 8192))
        said = re.findall(r'msg="(.*)", ', file.read().decode(errors="replace"))
    return f"; ns-3 said: {said[-1][:200]}" if said else ""


class Referee:
    """Follows the records of one run."""

    def __init__(self, measure: Sequence[str], paths: Sequence[str]) -> None:
        self._measure = measure
        self._paths = [line.partition("=")[0] for line in paths]
        self._last: dict[tuple[str, str], Json] = {}  # by kind and name
        self._trying: dict[int, Json] = {}  # by process

    def watch(self, record: Json) -> Json:
        kind = record["kind"]
        self._last[kind, str(record.get("name", record.get("part")))] = record
        if kind == "trying":
            self._trying[record["process"]] = record
        elif kind == "set":
            self._trying.pop(record["process"], None)
        return record

    def judge(self, run: Path, failure: Optional[str]) -> None:
        for record in self._trying.values():
            takes = f"; it takes {record['takes']}" if record["takes"] else ""
            raise ToolError(
                f"{record['name']} refuses the value {record['value']!r}{takes}{_quote_reason(run)}"
            )
        for (kind, name), record in self._last.items():
            if reason := self._explain(kind, name, record, failure):
                raise ToolError(reason)
        if not failure:
            self._check_presence()

    def _explain(self, kind: str, name: str, record: Json, failure: Optional[str]) -> str:
        if kind == "unmatched_setting":
            return _describe_mismatch(record, "attribute when the simulation starts")
        if kind == "fixed":
            return f"{name} cannot be set once its object is made; set the attribute's default"
        if kind == "unusable_trace":
            cause = record["cause"].partition("; call Add()")[0]
            nearest = _name_nearest(record["path"], record["known"], "/")
            return f"--measure {name}={record['path']}: {cause}{nearest}"
        if kind == "unmatched_trace" and ("trace", name) not in self._last:
            if not failure or record.get("is_final"):
                return f"--measure {name}: {_describe_mismatch(record, 'trace source')}"
        if kind == "unknown_default" and ("set", name) not in self._last:
            nearest = _name_nearest(name, record["known"], "::")
            return f"the program does not take --{name}: it has no such attribute{nearest}"
        return ""

    def _check_presence(self) -> None:
        for path in self._paths:
            if ("set", path) not in self._last:
                raise ToolError(f"{path} was not set, since {UNSEEN}: {CAUSES}")
        for text in self._measure:
            part, module = ("flows", "internet") if text == FLOWS else ("traces", "network")
            if ("begin", part) not in self._last:
                raise ToolError(
                    f"--measure {text}: {UNSEEN}: it lacks ns-3's {module} module, or {CAUSES}"
                )
