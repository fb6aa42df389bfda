# SPDX-License-Identifier: GPL-2.0-only
"""Follows a unit through the products of a formula, to see where two units would be mixed up.

A product has no unit, since 1000*delay may be a longer time or the same one in another unit.
"""

import math
from typing import NamedTuple, Optional, Sequence

from ..reading import units


class Multiple(NamedTuple):
    unit: str = ""  # of the one factor that has a unit
    times: float = 1  # the product of the numbers that the formula itself holds

    def fits(self, unit: str) -> bool:
        """It does if there is nothing to convert, or if its numbers are the conversion."""
        factor = units.find_factor(self.unit, unit)
        return not factor or factor == 1 or math.isclose(abs(self.times), factor)


def multiply(first: Optional[Multiple], second: Optional[Multiple]) -> Optional[Multiple]:
    """None stands for what is of another kind than its factors, as a time times a rate is."""
    if not first or not second or first.unit and second.unit:
        return None
    return Multiple(first.unit or second.unit, first.times * second.times)


def divide(first: Optional[Multiple], second: Optional[Multiple]) -> Optional[Multiple]:
    if first and second and second.unit and units.find_factor(first.unit, second.unit):
        return Multiple()
    if not second or second.unit or not second.times:
        return None
    return multiply(first, Multiple("", 1 / second.times))


def add(terms: Sequence[Optional[Multiple]], unit: str) -> Optional[Multiple]:
    """The terms fit this unit."""
    if len(set(terms)) == 1:
        return terms[0]
    return Multiple(unit) if unit or all(terms) else None
