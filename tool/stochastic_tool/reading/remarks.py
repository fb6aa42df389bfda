# SPDX-License-Identifier: GPL-2.0-only
"""What reading a run brought to light, beside its values."""

from dataclasses import dataclass, field


@dataclass
class Remarks:
    problems: list[tuple[str, str]] = field(default_factory=list)  # a finding's kind and its cause
    notes: list[str] = field(default_factory=list)
    marks: set[str] = field(default_factory=set)  # facts that matter only when points are compared
