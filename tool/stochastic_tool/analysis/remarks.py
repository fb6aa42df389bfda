# SPDX-License-Identifier: GPL-2.0-only
"""What a check has to say, which it returns and does not add to what it was given."""

from dataclasses import dataclass
from typing import Sequence

from ..support.finding import Finding


@dataclass(frozen=True)
class Remarks:
    findings: Sequence[Finding] = ()
    notes: Sequence[str] = ()

    def __add__(self, other: "Remarks") -> "Remarks":
        return Remarks((*self.findings, *other.findings), (*self.notes, *other.notes))
