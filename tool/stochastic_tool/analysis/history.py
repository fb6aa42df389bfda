# SPDX-License-Identifier: GPL-2.0-only
"""What a study's past means for its results: runs still to come, and runs of earlier builds."""

import os
from collections import defaultdict
from typing import NamedTuple, Sequence

from ..execution.kept import Kept
from ..execution.provenance import Provenance
from ..execution.store import get_provenance, read_kept, read_manifest
from ..support.finding import Finding, FindingKind
from ..support.text import count, list_some, ranges
from .gathering import Study
from .remarks import Remarks
from .sample import Sample
from .sweep import describe_point

MOST_NAMED = 20  # points


class History(NamedTuple):
    remarks: Remarks
    methods: str  # sentences for that paragraph


class _Past(NamedTuple):
    sample: Sample
    provenance: Provenance
    kept: list[Kept]


def _name_points(study: Study, samples: Sequence[Sample]) -> str:
    if len(samples) == len(study.samples):
        return " at all points" if samples[1:] else ""
    names = [describe_point(each.point.parameters) or each.point.generator for each in samples]
    return " at " + list_some([f"({name})" if "," in name else name for name in names], MOST_NAMED)


def _check_builds(study: Study, pasts: Sequence[_Past]) -> list[Finding]:
    """A sweep of some points after a rebuild leaves the others as they were."""
    first, like, unlike, reason = Provenance(), [], [], ""
    for past in pasts:
        if conflict := first.find_conflict(past.provenance):
            unlike.append(past.sample)
            reason = reason or conflict
        else:
            like.append(past.sample)
            first.add(past.provenance)
    message = (
        f"the runs{_name_points(study, unlike)} and those{_name_points(study, like)} do not "
        f"belong together; one part is of {reason}. Sweep all these points with --rebuilt check or "
        "--rebuilt rerun, or choose with --where."
    )
    return [Finding(FindingKind.MIXED_BUILDS, message, {"runs": []})] if unlike else []


def _check_scope(study: Study, pasts: Sequence[_Past]) -> list[Finding]:
    """A check that compared some values says nothing of others."""
    names: set[str] = set()
    samples = []
    for sample, _, kept in pasts:
        reading = study.plan.reading
        if own := {name for each in kept for name in each.list_unchecked(sample.names, reading)}:
            names |= own
            samples.append(sample)
    message = (
        f"runs{_name_points(study, samples)} were kept from an earlier build whose output differs, "
        f"and --rebuilt check did not compare {list_some(sorted(names))} as read here. Read the "
        "runs as the check did, or make them anew in another --output."
    )
    return [Finding(FindingKind.MIXED_BUILDS, message, {"runs": []})] if samples else []


def _describe_kept(study: Study, pasts: Sequence[_Past]) -> str:
    groups = defaultdict(list)
    for sample, _, kept in pasts:
        for each in kept:
            if runs := sample.succeeded.intersection(each.runs):
                changed = list_some([os.path.basename(name) for name in each.changed], 3)
                groups[each.build, ranges(runs, most=10), changed or "the build"].append(sample)
    if not groups:
        return ""
    sentences = [
        f"{'Run' if runs.isdecimal() else 'Runs'} {runs}{_name_points(study, samples)} "
        f"{'was' if runs.isdecimal() else 'were'} kept from build {build}, made before "
        f"{changed} changed."
        for (build, runs, changed), samples in groups.items()
    ]
    builds = list_some(dict.fromkeys(past.provenance.name_build() for past in pasts))
    return (
        f"{' '.join(sentences)} One stored run of each such point was repeated after the change "
        "and gave the same results, which is evidence and no proof that the others would. "
        f"Any other run is of build {builds}."
    )


def recall(study: Study) -> History:
    pasts = [
        _Past(sample, get_provenance(manifest), read_kept(sample.point.directory, manifest))
        for sample in study.samples
        if sample.facts.succeeded and (manifest := read_manifest(sample.point.directory))
    ]
    notes, sentences = [], []
    if unmade := sum(sample.facts.unmade for sample in study.samples):
        made = sum(len(sample.runs) - len(sample.facts.absent) for sample in study.samples)
        share = f"{made} of {count(made + unmade, 'run')}"
        notes.append(
            f"the study has {share} so far. Runs that end early may not be typical; the study's "
            "command makes the rest."
        )
        sentences.append(f"The study was not complete: it had {share}.")
    if kept := _describe_kept(study, pasts):
        notes.append(kept[0].lower() + kept[1:])
        sentences.append(kept)
    findings = _check_builds(study, pasts) + _check_scope(study, pasts)
    return History(Remarks(findings, notes), " ".join(sentences))
