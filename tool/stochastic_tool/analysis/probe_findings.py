# SPDX-License-Identifier: GPL-2.0-only
"""Finds runs that a default did not reach, among others that it did."""

from ..execution.store import Store
from ..reading.measured import UNPARSED
from ..support.finding import Finding, FindingKind
from ..support.text import count
from .gathering import Study
from .remarks import Remarks


def check_defaults(study: Study) -> Remarks:
    """Runs lack the probe if they were made without ns-3's headers, or by release 00ad6e7."""
    if not any(note.endswith(UNPARSED) for each in study.samples for note in each.facts.notes):
        return Remarks()
    bare = [
        store.path(run)
        for sample in study.samples
        for store in [Store(sample.point.directory)]
        for run in sample.facts.succeeded
        if "measured" not in (store.result(run) or ())
    ]
    message = (
        f"the default reached some runs, but not {count(len(bare), 'other')} made without the "
        f"probe, such as {''.join(bare[:1])}. Delete those, or choose another --output."
    )
    return Remarks([Finding(FindingKind.OVERRIDDEN_DEFAULT, message, {"runs": []})] if bare else [])
