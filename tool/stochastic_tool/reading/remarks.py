# SPDX-License-Identifier: GPL-2.0-only
"""What reading a run brought to light, beside its values."""

from dataclasses import dataclass, field
from typing import Optional


@dataclass
class Remarks:
    problems: list[tuple[str, str]] = field(default_factory=list)  # a finding's kind and its cause
    notes: list[str] = field(default_factory=list)
    has_time: bool = False  # the window applied to something
    datagrams: Optional[int] = None  # packets sent, if all are UDP, whose sources ignore losses
