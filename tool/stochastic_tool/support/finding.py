# SPDX-License-Identifier: GPL-2.0-only
"""A finding: a reason not to trust a result. Any finding makes the exit status 1."""

import enum
from dataclasses import dataclass, field
from typing import Any, Mapping, Sequence

from .text import Json, paragraph, printable


class FindingKind(str, enum.Enum):
    """Every kind, under the name that reports and their JSON give it."""

    # The runs of a study
    FAILED_RUN = "failed_run"
    TIMED_OUT = "timed_out"
    HIDDEN_CRASH = "hidden_crash"
    SHARED_RUN = "shared_run"
    MIXED_BUILDS = "mixed_builds"
    OUTSIDE_FILE = "outside_file"
    UNSEEN_INPUT = "unseen_input"
    OVERRIDDEN_DEFAULT = "overridden_default"
    PARTLY_MEASURED = "partly_measured"

    # What was read from them
    MISSING_FILE = "missing_file"
    UNREADABLE_RESULT = "unreadable_result"
    READER_FAILED = "reader_failed"
    TOO_MANY_VALUES = "too_many_values"
    COARSE_TIMES = "coarse_times"
    NO_FLOW = "no_flow"
    MERGED_FLOWS = "merged_flows"
    REWRITTEN_FILE = "rewritten_file"
    UNEQUAL_SENDING = "unequal_sending"
    DOUBTFUL_TOTAL = "doubtful_total"
    STANDING_TIME = "standing_time"
    MIXED_SERIES = "mixed_series"
    MISSING_METRIC = "missing_metric"
    AMBIGUOUS_METRIC = "ambiguous_metric"
    MIXED_UNITS = "mixed_units"

    # Their statistics
    IDENTICAL_RESULTS = "identical_results"
    PRECISION_NOT_MET = "precision_not_met"
    NOT_RESOLVED = "not_resolved"
    PARAMETER_HAD_NO_EFFECT = "parameter_had_no_effect"
    NOT_COMPARED = "not_compared"
    SWAP_HAD_NO_EFFECT = "swap_had_no_effect"
    GENERATORS_DIFFER = "generators_differ"

    # Randomness from outside ns-3
    OUTSIDE_RANDOMNESS = "outside_randomness"
    CLOCK_SEED = "clock_seed"

    # The use of streams
    SHARED_STREAM = "shared_stream"
    DRAW_BEFORE_ASSIGNMENT = "draw_before_assignment"
    SEED_OR_RUN_CHANGED = "seed_or_run_changed"
    CYCLED = "cycled"
    OVERLAP = "overlap"

    # Why two runs of one program differ
    POINTER_ORDER = "pointer_order"
    UNINITIALISED_MEMORY = "uninitialised_memory"
    WALL_CLOCK = "wall_clock"
    UNKNOWN_CAUSE = "unknown_cause"
    FINGERPRINT_CHANGED = "fingerprint_changed"

    # A stored run names a kind that this release does not know
    OTHER = "other"

    def __str__(self) -> str:
        return str(self.value)

    @classmethod
    def parse(cls, name: str) -> "FindingKind":
        try:
            return cls(name)
        except ValueError:
            return cls.OTHER


@dataclass(frozen=True)
class Finding:
    kind: FindingKind
    message: str
    details: Mapping[str, Any] = field(default_factory=dict)  # the further fields of its JSON

    def list_verbatim(self) -> list[str]:
        """Return the lines that follow its message, and that must not be wrapped."""
        if "repeat" not in self.details:
            return []
        lines = self.details["stderr"]
        return [
            *(["Its stderr ends:", *(f"  {line}" for line in lines)] if lines[1:] else []),
            f"To repeat run {self.details['runs'][0]} alone, or in gdb:",
            f"  {self.details['repeat']}",
            f"  {self.details['debug']}",
        ]

    def format(self) -> str:
        verbatim = (f"  {printable(line)}" for line in self.list_verbatim())
        return "\n".join([paragraph(f"FINDING {self.kind}: {self.message}"), *verbatim])

    def to_json(self) -> Json:
        return {"kind": self.kind.value, "message": self.message, **self.details}

    @classmethod
    def from_json(cls, document: Json) -> "Finding":
        details = {key: value for key, value in document.items() if key not in ("kind", "message")}
        return cls(FindingKind.parse(document["kind"]), document["message"], details)


def format_remarks(findings: Sequence[Finding], notes: Sequence[str]) -> list[str]:
    """Lay out findings and notes for the terminal."""
    return [
        *(finding.format() for finding in findings),
        *(paragraph(f"Note: {note}") for note in notes),
    ]
