# SPDX-License-Identifier: GPL-2.0-only
"""The metrics of --measure NAME=PATH."""

from ..support.text import Json
from .probe_tallies import Intervals, Ranking, Yield


def read_trace(record: Json, found: Yield) -> None:
    name, unit, passes = record["name"], record["unit"], record["passes"]
    notes = found.remarks.notes
    if not record["known_objects"]:
        notes.append(f"{name} has no value where it never changed: ns-3 shows only the changes.")
        return
    start, end = record["start"], record["end"]
    if passes == "numbers":
        end = max(end, start + 1)
    elif end <= start:
        notes.append(f"{name} has no value where its object exists for no time within the window.")
        return
    if record["objects"] > 1 and passes == "changes":
        notes.append(f"{name} is the sum over the objects at its path whose value ever changed.")
    intervals = Intervals.fit([record["sums"], record["counts"]], start, end)
    sums, counts = (intervals.add_up([record[each]]) for each in ("sums", "counts"))
    seconds = intervals.list_lengths() / found.steps_per_second
    means = {
        "changes": [(name, unit, sums / found.steps_per_second, seconds)],
        "numbers": [(name, unit, sums, counts)],
        "packets": [
            (f"{name}_packets", "packets/s", counts, seconds),
            (f"{name}_bytes", "bytes/s", sums, seconds),
        ],
    }
    for metric, its_unit, amounts, weights in means[passes]:
        if weights.sum():
            found.add(metric, amounts.sum() / weights.sum(), its_unit)
            found.add_course(metric, its_unit, intervals, amounts, weights)
        else:
            notes.append(f"{name} has no value where its trace source never fired.")
    found.add_ranking(name, Ranking([record]), unit)
