# SPDX-License-Identifier: GPL-2.0-only
"""Reads the numbers of a JSON document. An entry of a list is known by its id, if it has one."""

import json
import re
from typing import Iterator, NamedTuple, Optional

from . import estimates, labels, units
from .identity import Identity, Record
from .quantity import parse_quantity
from .value import MAX_NESTING, Former, Kind, Position, Value

START = re.compile(r'\{\s*("|$)|\[\s*(\{|$)')
STRING = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"')
TEXT_ID = re.compile(r"name|label|proto(col)?|type|from|to|dest(ination)?", re.I)


class _Number(str):
    """A number, as it was written."""


Fields = tuple[tuple[str, object], ...]  # an object, which may repeat a key

_decoder = json.JSONDecoder(
    object_pairs_hook=tuple, parse_float=_Number, parse_int=_Number, parse_constant=_Number
)


class _Place(NamedTuple):
    name: str = ""
    spelling: str = ""
    labels: tuple[str, ...] = ()
    position: Optional[Position] = None
    extent: tuple[int, ...] = ()
    identity: Identity = Identity()
    source: str = ""
    time: Optional[float] = None
    has_found_key: bool = False

    def enter(self, key: object, is_named: bool = True) -> "_Place":
        def join(path: str) -> str:
            return f"{path}.{key}" if path else str(key)

        return self._replace(
            name=join(self.name) if is_named else self.name, spelling=join(self.spelling)
        )


def count_open_brackets(line: str) -> int:
    bare = STRING.sub("", line)
    return bare.count("{") + bare.count("[") - bare.count("}") - bare.count("]")


def _is_id(key: str, node: object) -> bool:
    if isinstance(node, _Number):
        return node.isdecimal() and bool(labels.ID_NAME.fullmatch(key))
    return isinstance(node, str) and bool(
        labels.ID_NAME.fullmatch(key) or TEXT_ID.fullmatch(key) or labels.is_entity(node[:200])
    )


def _list_numbers(fields: Fields) -> list[tuple[str, str]]:
    return [
        (key, node)
        for key, node in fields
        if isinstance(node, _Number) and not _is_id(key, node) and not labels.is_time(key)
    ]


def _find_shape(fields: Fields) -> tuple[str, ...]:
    return tuple(key for key, _ in _list_numbers(fields))


def _identify(fields: Fields, place: _Place, is_entry: bool = True) -> tuple[_Place, set[str]]:
    """Return the place of an object's values, and the keys that label them."""
    found_keys = place.identity.find_keys(_find_shape(fields)) if is_entry else ()
    ids = {
        key: node
        for key, node in fields
        if _is_id(key, node) or isinstance(node, str) and key in found_keys
    }
    found = labels.tidy(tuple(f"{key}={node}" for key, node in ids.items()))
    place = place._replace(
        labels=place.labels + found, has_found_key=place.has_found_key or bool(found_keys)
    )
    for key, node in fields:
        if isinstance(node, str) and labels.TIME_NAME.fullmatch(key) and len(fields) > 1:
            if quantity := parse_quantity(node):
                time = labels.make_position(key, quantity.text, quantity.unit)
                seconds = labels.find_seconds(quantity.text, quantity.unit or units.infer(key))
                return place._replace(position=time, time=seconds), {*ids, key}
    return place, set(ids)


def _walk_list(nodes: list[object], place: _Place, depth: int) -> Iterator[Value]:
    places = [_identify(node, place)[0] for node in nodes if isinstance(node, tuple)]
    known = {(each.labels, each.position) for each in places} - {(place.labels, place.position)}
    is_labelled = len(known) == len(nodes)
    for own, node in zip(places, nodes) if len(places) == len(nodes) else ():
        assert isinstance(node, tuple)
        texts = tuple(text for _, text in _list_numbers(node))
        source = f"{place.source} {place.spelling}"
        place.identity.observe(
            Record(source, 0, _find_shape(node), texts, own.labels, own.position)
        )
    for index, node in enumerate(nodes):
        inner = place.enter(index, is_named=not is_labelled)
        if not is_labelled:
            inner = inner._replace(extent=(*place.extent, len(nodes)))
        yield from _walk(node, inner, depth + 1, is_record=is_labelled)


def _walk(
    node: object, place: _Place, depth: int, is_record: bool = False, kind: Kind = Kind.LABELLED
) -> Iterator[Value]:
    if depth > MAX_NESTING:
        raise RecursionError
    if isinstance(node, str):
        if quantity := parse_quantity(node.replace("Infinity", "inf")):
            yield Value(
                place.name,
                quantity.text,
                quantity.unit,
                place.labels,
                place.position,
                kind,
                "" if quantity.unit else place.spelling,
                place.extent,
                place.time,
                former=Former(place.spelling, (), None) if place.has_found_key else None,
            )
    elif isinstance(node, list):
        yield from _walk_list(node, place, depth)
    elif isinstance(node, tuple):
        place, keys = _identify(node, place, depth > 0) if is_record else (place, set())
        for key, child in node:
            inner = place.enter(key)
            if labels.is_route(key):
                inner = place.enter(key, False)._replace(labels=place.labels + labels.tidy((key,)))
            yield from _walk(
                child,
                inner._replace(name=inner.name or "value"),
                depth + 1,
                kind=Kind.KEY if key in keys else Kind.LABELLED,
            )


def read_json(text: str, identity: Identity, source: str) -> Iterator[Value]:
    """Raise JSONDecodeError at once if it is no JSON, and RecursionError if it nests too deep."""
    document = _decoder.raw_decode(text)[0]
    if (values := estimates.read_report(document)) is not None:
        return iter(values)
    return _walk(document, _Place(identity=identity, source=source), 0, is_record=True)
