# SPDX-License-Identifier: GPL-2.0-only
"""The kinds of values that options take."""

import math
from argparse import ArgumentTypeError
from typing import Callable


def whole(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise ArgumentTypeError(f"{text!r} must be a whole number, {least} or more")
        return int(text)

    return convert


def real(low: float, high: float, allowed: str) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            value = float(text[:-1]) / 100 if text.endswith("%") and high == 1 else float(text)
        except ValueError:
            value = math.nan
        if not low < value < high:
            raise ArgumentTypeError(f"{text!r} must be {allowed}")
        return value

    return convert


FRACTION = real(0, 1, "between 0 and 1, or a percentage such as 5%")
