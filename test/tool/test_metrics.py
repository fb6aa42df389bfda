# SPDX-License-Identifier: GPL-2.0-only
"""The reader of a program's output."""

import re

import pytest

from stochastic_tool.reading.metrics import Reader


def values(text, **options):
    data = text if isinstance(text, bytes) else text.encode()
    return {name: reading.value for name, reading in Reader(**options).read(data).items()}


@pytest.mark.parametrize("text, expected", [
    ("delay=1.5\nloss: -2e-3", {"delay": 1.5, "loss": -0.002}),
    ("  Mean  delay (all) :  +4.5ms\r\n", {"Mean delay (all)": 4.5}),
    ("sent=3, lost=1 rate=2.5 Mbps", {"sent": 3, "lost": 1, "rate": 2.5}),
    ("sent=3,lost=1;late=2", {"sent": 3, "lost": 1, "late": 2}),
    ("Lost before queue: 7 (2%)\nPackets/Bytes: 3 / 4", {"Lost before queue": 7}),
    ("Flow 1: rx: 7 tx: 9", {"rx": 7, "tx": 9}),
    ("\x1b[1mdelay\x1b[0m = \u22123", {"delay": -3}),
    ('building\n{\n "a": {"b": [1, 2.5]}, "ok": true, "c": null\n}\nd=4',
     {"a.b.0": 1, "a.b.1": 2.5, "d": 4}),
    ('{"a": 1}\n{"a": 2}', {"a#1": 1, "a#2": 2}),
    ("x=1".encode("utf-16"), {"x": 1}),
    ("x=1".encode("utf-8-sig"), {"x": 1}),
    ('{"x": 1, "site": "Orl\xe9ans"}'.encode("cp1252"), {"x": 1}),
    ("address: 10.1.1.2\nat 12:30:01\ntime=12:30\nid=0xff\nratio: 3/4\nday: 2024-01-02", {}),
])
def test_forms(text, expected):
    assert values(text) == expected


@pytest.mark.parametrize("number", ["1,5", "1,234.5", "1.234,5", "1 234", "nan", "-inf", "1e999"])
def test_doubtful_number_has_no_value(number):
    assert values(f"x={number}") == {"x": None}
    assert values(f"x={number} y=2") == {"x": None, "y": 2}


def test_repeated_names():
    assert values("x=1\nx=2", repeated="first") == {"x": 1}
    assert values("x=1\nx=2", repeated="last") == {"x": 2}


@pytest.mark.parametrize("pattern, expected", [
    (r"got (?P<packets>\d+) in (?P<time>\S+)", {"packets": 5, "time": 2.5}),
    (r"got (\d+)", {"value": 5}),
    (r"(?P<name>got|in) (?P<value>\S+)", {"got": 5, "in": 2.5}),
])
def test_patterns(pattern, expected):
    assert values("x=1\ngot 5 in 2.5", patterns=[re.compile(pattern)]) == expected


def test_stderr_is_read_only_if_stdout_has_nothing():
    assert list(Reader().read(b"a=1", b"b=2")) == ["a"]
    assert list(Reader().read(b"done", b"b=2")) == ["b"]
