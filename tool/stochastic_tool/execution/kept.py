# SPDX-License-Identifier: GPL-2.0-only
"""A manifest's record of runs that --rebuilt check kept from an earlier build."""

from typing import Collection, NamedTuple, Optional

from ..plan.reading_plan import ReadingPlan
from ..support.checked import require
from ..support.text import Json


def _describe_reading(reading: ReadingPlan) -> Json:
    return {**reading.to_json(), "metrics": [], "readers": [each.key for each in reading.readers]}


class Kept(NamedTuple):
    build: str  # that made them
    runs: list[int]  # without those of still earlier builds, for which the check counts too
    changed: list[str]  # the files in which the next build differs
    compared: Optional[Json]  # the values that were the same; None if all output was

    @staticmethod
    def describe_check(names: Optional[list[str]], reading: ReadingPlan) -> Optional[Json]:
        return None if names is None else {"names": names, "reading": _describe_reading(reading)}

    @classmethod
    def from_json(cls, stored: Json) -> "Kept":
        if (compared := stored["compared"]) is not None:
            require(compared["names"], list, of=str)
        return cls(
            require(stored["build"], str),
            require(stored["runs"], list, of=int),
            require(stored["changed"], list, of=str),
            compared,
        )

    def list_unchecked(self, names: Collection[str], reading: ReadingPlan) -> list[str]:
        """Return those of the values, read in this way, of which the check says nothing."""
        if self.compared is None:
            return []
        if self.compared.get("reading") != _describe_reading(reading):
            return sorted(names)
        return sorted(set(names).difference(self.compared["names"]))
