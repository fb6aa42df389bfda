# SPDX-License-Identifier: GPL-2.0-only
"""Metrics in decibels. A share of one means nothing: -80 dBm is also -110 dBW."""

import math


def is_level(unit: str) -> bool:
    return unit.startswith("dB")


def convert_share(share: float) -> float:
    """Return the decibels by which a power rises when it grows by this share."""
    return 10 * math.log10(1 + share)
