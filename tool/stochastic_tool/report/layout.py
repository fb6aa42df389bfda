# SPDX-License-Identifier: GPL-2.0-only
"""Gives the parameters of a study their roles in a figure: x axis, lines and panels."""

import re
from typing import Callable, Collection, Iterable, Mapping, Optional, Sequence
from urllib.parse import quote

from ..analysis.result import PointResult
from ..reading import units
from ..reading.quantity import parse_quantity
from ..reading.value import parse_number
from .figure import Line, Look, Mark, Panel, choose_look
from .wording import Wording

Parameters = Mapping[str, str]

# The last word of a name that asks "which one", and never "how much".
CHOICE = re.compile(
    "protocol|routing|algo(rithm)?|scheme|method|strategy|policy|scheduler|manager|model|mode|"
    "type|kind|variant|version|standard|scenario|topology|case|id"
)


def are_codes(name: str, values: Collection[str]) -> bool:
    """Tell whether these numbers stand for choices, so that there is nothing between them."""
    words = re.findall("[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)
    is_choice = bool(words and CHOICE.fullmatch(words[-1].lower()))
    is_count = any(word.lower() in ("n", "num", "number", "per", "max", "min") for word in words)
    is_whole = all(map(str.isdecimal, values))
    return set(values) == {"0", "1"} or is_whole and is_choice and not is_count


def make_key(*words: str) -> str:
    """It holds no quote or space of the user's, and is the beginning of no other key."""
    return " ".join(quote(word, safe="=/:[],+", errors="replace") for word in words if word) + ";"


def _drop_dependent(axes: Sequence[str], points: Sequence[PointResult]) -> list[str]:
    """Leave out each parameter that follows from those before it."""
    kept: list[str] = []
    groups = 1
    for name in axes:
        size = len({tuple(point.parameters[each] for each in (*kept, name)) for point in points})
        if size > groups:
            kept.append(name)
            groups = size
    return kept or list(axes[:1])


class Layout:
    def __init__(self, wording: Wording) -> None:
        self.wording, self.result = wording, wording.result
        self._chosen = self.result.plan.presentation
        self.names = _drop_dependent(self.result.axes, self.result.points)
        self._fixed = [name for name in self.result.axes if len(self.list_values(name)) == 1]

    def list_values(self, name: str) -> list[str]:
        return list(dict.fromkeys(point.parameters[name] for point in self.result.points))

    def _list_seen(self, name: str) -> list[str]:
        return list(dict.fromkeys([*self._chosen.seen.get(name, ()), *self.list_values(name)]))

    def find_look(self, name: str, value: str) -> Look:
        return choose_look(self._list_seen(name).index(value))

    def place_numbers(self, name: str) -> Optional[tuple[dict[str, float], str]]:
        """Return each value as a number, and their unit, unless they are categories."""
        values = self.list_values(name)
        quantities = {
            value: quantity
            for value in self._list_seen(name)
            if (quantity := parse_quantity(value))
        }
        if name in self._chosen.names or not set(values) <= set(quantities):
            return None
        unit, named = next(iter(quantities.values())).unit, self.wording.split_parameter(name)[1]
        if not named and are_codes(name, self._list_seen(name)):
            return None
        unit = named if units.find_factor(unit, named) else unit
        numbers = {
            value: units.convert(parse_number(quantities[value].text), quantities[value].unit, unit)
            for value in values
        }
        places = {value: x for value, x in numbers.items() if x is not None and x == x}
        return (places, unit or named) if len(set(places.values())) == len(values) else None

    def arrange(
        self,
        subject: Sequence[str],
        line_name: Optional[str],
        panel_names: Sequence[str],
        entries: Iterable[tuple[Parameters, Mark]],
    ) -> list[Panel]:
        """The subject's words say what the numbers are, so that a script never takes others."""
        found: dict[tuple[str, ...], dict[str, list[Mark]]] = {}
        for parameters, mark in entries:
            lines = found.setdefault(tuple(parameters[name] for name in panel_names), {})
            lines.setdefault(parameters[line_name] if line_name else "", []).append(mark)
        present = {value for lines in found.values() for value in lines}
        values = (
            [each for each in self.list_values(line_name) if each in present] if line_name else [""]
        )
        fixed = {name: self.result.points[0].parameters[name] for name in self._fixed}
        fixed.pop(self.names[0] if self.names else "", None)

        def key(parameters: Parameters, *more: str) -> str:
            return make_key(
                *subject, *map("=".join, sorted({**fixed, **parameters}.items())), *more
            )

        panels = []
        for place, lines in found.items():
            own = dict(zip(panel_names, place))
            title = self.wording.describe_point(panel_names, own)
            panels.append(Panel(key(own, "lacking"), title, []))
            for value in values:
                line = self._make_line(line_name, value, lambda more: key({**own, **more}))
                line.marks = sorted(lines.get(value, []), key=lambda mark: mark.x)
                panels[-1].lines.append(line)
        return panels

    def _make_line(self, name: Optional[str], value: str, key: Callable[[Parameters], str]) -> Line:
        if not name:
            return Line(key({}), "", choose_look(0))
        title = self.wording.describe_value(name, value)
        return Line(key({name: value}), title, self.find_look(name, value))
