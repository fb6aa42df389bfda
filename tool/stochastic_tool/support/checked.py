# SPDX-License-Identifier: GPL-2.0-only
"""Checks the fields of a stored document, which may come from anyone. Each raises ValueError."""

from typing import Any, Optional


def require(value: Any, kind: type, *, of: Optional[type] = None) -> Any:
    items = value.values() if isinstance(value, dict) else value if of else ()
    if not isinstance(value, kind) or of and not all(isinstance(item, of) for item in items):
        raise ValueError(f"{str(value)[:40]} is no {kind.__name__}")
    return value


def require_within(value: Any, low: float, high: float) -> Any:
    if not low < value < high:
        raise ValueError(f"{value} is out of range")
    return value
