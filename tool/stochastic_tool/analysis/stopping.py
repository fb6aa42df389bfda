# SPDX-License-Identifier: GPL-2.0-only
"""Whether a study needs more runs."""

from . import precision
from .gathering import Study


def choose_sizes(study: Study) -> list[int]:
    """Return the runs that each point is to have next; if they are those it has, the study ends.

    This depends on the stored runs alone, so cores, cluster and interruptions change nothing.
    """
    if study.error:
        return [len(sample.runs) for sample in study.samples]
    return [precision.choose_size(sample, study.plan.intervals) for sample in study.samples]
