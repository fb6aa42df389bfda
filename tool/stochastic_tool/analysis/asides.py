# SPDX-License-Identifier: GPL-2.0-only
"""What is no result, and stays in the JSON because the releases gave it there."""

from dataclasses import replace
from typing import Iterator, NamedTuple, Sequence

from ..reading import labels
from .naming import Catalogue, Metric


class Aside(NamedTuple):
    metric: Metric  # under the name that it had
    role: str


def _is_fixed(metric: Metric) -> bool:
    """A key that comes in another order, or a run's number, has no mean."""
    found = {(part.point, number) for part in metric.parts for number in part.column.numbers}
    return len(found) == len({point for point, _ in found})


def list_key_names(metric: Metric) -> list[str]:
    """Return the names under which a release gave a key as a result."""
    is_found = metric.is_key and not metric.position and not labels.is_key_word(metric.base)
    if not is_found or not _is_fixed(metric):
        return []
    is_spelt = all(metric.name in part.column.aliases for part in metric.parts)
    is_spelt &= not metric.name.endswith("]")  # a table's keys only labelled its rows
    names = [metric.name] * is_spelt + list(metric.aliases)
    return [name for name in names if f"{metric.base}=" not in name]  # as a table's own label


def list_asides(catalogue: Catalogue, settings: Sequence[str]) -> Iterator[Aside]:
    for name in settings:
        metric = catalogue.metrics[name]
        for each in (name, *metric.aliases) if _is_fixed(metric) else ():
            yield Aside(replace(metric, name=each), "setting")
    for metric in catalogue.metrics.values():
        yield from (Aside(replace(metric, name=each), "key") for each in list_key_names(metric))
    yield from (Aside(metric, "former") for metric in catalogue.former)
