# SPDX-License-Identifier: GPL-2.0-only
"""Reads the groups of the user's regular expressions."""

import itertools
import re
from typing import Iterable, Iterator, Sequence

from . import labels
from .identity import Identity
from .quantity import parse_quantity
from .value import Value

OVERLAP = 1 << 16  # the longest match that is sure to be found where two blocks meet


def _read_groups(match: "re.Match[str]", identity: Identity) -> Iterator[Value]:
    groups = match.groupdict() or {"value": match[1]}
    clock = next((name for name in groups if labels.is_time(name) and len(groups) > 1), "")
    stamp = parse_quantity(groups.get(clock) or "")
    time = labels.find_seconds(stamp.text, stamp.unit) if stamp else None
    keys = [name for name in groups if name != clock and identity.is_named(name)]
    owner = tuple(f"{name}={groups[name].strip()}" for name in keys if groups[name])
    groups = {name: text for name, text in groups.items() if name not in keys}
    if "name" in groups and "value" in groups:
        groups = {groups["name"] or "value": groups["value"]}
    for name, text in groups.items():
        if text:
            quantity = parse_quantity(text)
            value = Value(name, *(quantity[:2] if quantity else (text.strip(), "")), spelling=name)
            value = value._replace(labels=owner, owner=owner)
            yield value if name == clock else value._replace(time=time)


def read_patterns(
    blocks: Iterable[str], patterns: Sequence["re.Pattern[str]"], identity: Identity = Identity()
) -> Iterator[Value]:
    text, starts = "", [0] * len(patterns)
    for block in itertools.chain(blocks, [""]):
        text += block
        if block and len(text) < 8 * OVERLAP:
            continue
        settled = text.rfind("\n", 0, len(text) - OVERLAP) + 1 if block else len(text) + 1
        for index, pattern in enumerate(patterns):
            for match in pattern.finditer(text, starts[index]):
                if match.start() >= settled:
                    break
                starts[index] = match.end()
                yield from _read_groups(match, identity)
        text, starts = text[settled:], [max(0, start - settled) for start in starts]
