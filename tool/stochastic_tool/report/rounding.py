# SPDX-License-Identifier: GPL-2.0-only
"""Rounds an estimate to the digits that its interval supports."""

import math
from typing import NamedTuple, Optional

from ..analysis.comparison import Difference

RAISED = str.maketrans(
    "-0123456789", "\u207b\u2070\xb9\xb2\xb3\u2074\u2075\u2076\u2077\u2078\u2079"
)


def format_power(power: int) -> str:
    return "10" + str(power).translate(RAISED)


def format_number(number: float) -> str:
    """Write it for an axis."""
    text = f"{number + 0.0:.10g}"
    if number and not 1e-4 <= abs(number) < 1e6:
        digits, _, power = f"{number:.9e}".partition("e")
        times = "" if float(digits) == 1 else f"{float(digits):.10g}\xd7"
        text = times + format_power(int(power))
    return text.replace("-", "\u2212")


class Rounded(NamedTuple):
    """All three are to be multiplied by the power of ten. The ends are empty if there are none."""

    value: str
    low: str = ""
    high: str = ""
    power: int = 0

    def format_value(self) -> str:
        return self.value + (f"e{self.power}" if self.power else "")

    def format_interval(self) -> str:
        power = f"e{self.power}" if self.power else ""
        return f"{self.low}{power} to {self.high}{power}" if self.low else ""


def _find_power(size: float) -> int:
    return max(math.floor(math.log10(size)), -300) if size and not 1e-4 <= size < 1e6 else 0


def round_estimate(
    value: float,
    low: Optional[float],
    high: Optional[float],
    factor: float = 1,
    digits: int = 4,
    is_difference: bool = False,
) -> Rounded:
    """Keep two digits of half the interval's width, and as many places of all three.

    What has no interval keeps the digits that are given, and all before the point.
    """
    if low is None or high is None or low == high:
        power = _find_power(abs(value * factor))
        value = value * factor / 10.0**power
        digits = max(digits, len(f"{abs(value):.0f}"))
        return Rounded(f"{value + 0.0:.{digits}g}", power=power)
    power = _find_power(max(abs(low), abs(high)) * factor)
    value, low, high = (each * factor / 10.0**power for each in (value, low, high))
    places = min(1 - int(f"{(high - low) / 2:.1e}".partition("e")[2]), 15)
    if places == -1:
        places = 0  # rounding to tens would be no shorter, and make a 0 of a mean of 4
    nearest = min(abs(low), abs(high))
    if is_difference:  # it must be seen whether the interval holds 0
        places += next((more for more in range(4) if round(nearest, places + more)), 0)
    texts = [f"{round(each, places) + 0.0:.{max(0, places)}f}" for each in (value, low, high)]
    return Rounded(texts[0], texts[1], texts[2], power)


def round_difference(each: Difference, factor: float) -> Rounded:
    return round_estimate(each.difference, each.low, each.high, factor, 3, is_difference=True)


def round_relative(each: Difference) -> Optional[Rounded]:
    """Return it in percent."""
    if each.relative is None:
        return None
    return round_estimate(
        each.relative, each.relative_low, each.relative_high, 100, digits=3, is_difference=True
    )
