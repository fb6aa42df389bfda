# SPDX-License-Identifier: GPL-2.0-only
"""The scanner of a program's output: pairs, units, JSON and patterns."""

import io
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stochastic_tool.reading import patterns, skimming, units
from stochastic_tool.reading.text import TextReader
from stochastic_tool.reading.value import parse_number
from stochastic_tool.support import lines

repeatable = settings(derandomize=True, database=None, deadline=None)


def scan(text, needles=None):
    data = text if isinstance(text, bytes) else text.encode()
    reader = TextReader("stdout", False, lambda _: True)
    blocks = lines.read_blocks(io.BytesIO(data), "stdout")
    return list(reader.read(skimming.skim(blocks, needles, lambda: reader.is_busy)))


def numbers(text):
    return {
        value.name: None if math.isnan(number := parse_number(value.text)) else number
        for value in scan(text)
    }


@pytest.mark.parametrize(
    "text, expected",
    [
        ("delay=1.5\nloss: -2e-3", {"delay": 1.5, "loss": -0.002}),
        ("  Mean  delay (all) :  +4.5ms\r\n", {"Mean delay (all)": 4.5}),
        ("sent=3, lost=1 rate=2.5 Mbps", {"sent": 3, "lost": 1, "rate": 2.5}),
        ("sent=3,lost=1;late=2", {"sent": 3, "lost": 1, "late": 2}),
        (
            "Lost before queue: 7 (2%)\nUnforced drop: 3 / 4",
            {"Lost before queue": 7, "Lost before queue (%)": 2},
        ),
        ("Active stations changed: 2 -> 12", {"Active stations changed": 12}),
        ("Tx Packets = 101, Rx Packets = 91", {"Tx Packets": 101, "Rx Packets": 91}),
        ("Tx Packets=101, Rx Packets=91", {"Tx Packets": 101, "Rx Packets": 91}),
        ("Tx Packets: 101 Rx Packets: 91", {"Tx Packets": 101, "Rx Packets": 91}),
        (
            "Min delay (ms) = 1.1   Max delay (ms) = 8.1",
            {"Min delay (ms)": 1.1, "Max delay (ms)": 8.1},
        ),
        (
            "Time (Seconds) = 1.000e+00\tPacket Byte Count = 51",
            {"Time": 1, "Packet Byte Count": 51},
        ),
        ("rtt,1,type,Red,tcp-gp,101", {"rtt": 1, "tcp-gp": 101}),
        ("Tx Packets/Bytes: 3 / 4", {"Tx Packets": 3, "Tx Bytes": 4}),
        ("Flow 1: rx: 7 tx: 9", {"rx": 7, "tx": 9}),
        ("\x1b[1mdelay\x1b[0m = \u22123", {"delay": -3}),
        (
            'building\n{\n "a": {"b": [1, 2.5]}, "ok": true, "c": null\n}\nd=4',
            {"a.b.0": 1, "a.b.1": 2.5, "d": 4},
        ),
        ("{\nnot JSON\nx=1", {"x": 1}),
        ("x=1".encode("utf-16"), {"x": 1}),
        ("x=1".encode("utf-8-sig"), {"x": 1}),
        ('{"x": 1, "site": "Orl\xe9ans"}'.encode("cp1252"), {"x": 1}),
        ("address: 10.1.1.2\nat 12:30:01\ntime=12:30\nid=0xff\nratio: 3/4\nday: 2024-01-02", {}),
        (
            "9 packets transmitted, 8 received, 11% packet loss, time 9ms\nrtt min/avg = 1/2.5 ms",
            {
                "packets transmitted": 9,
                "received": 8,
                "packet loss": 11,
                "rtt min": 1,
                "rtt avg": 2.5,
            },
        ),
        ("+1.5s energy = 2J\nAt time 3s load: 4\n0.5\tsize=6", {"energy": 2, "load": 4, "size": 6}),
        ("Starting the simulation now\nQueue 0 to 1\nQueue 1 to 0", {}),
    ],
)
def test_forms(text, expected):
    assert numbers(text) == expected


@pytest.mark.parametrize(
    "number", ["1,5", "1,234.5", "1.234,5", "1 234", "nan", "-inf", "1e999", "1 h 30 min"]
)
def test_doubtful_number_has_no_value(number):
    assert numbers(f"x={number}") == {"x": None}
    assert numbers(f"x={number} y=2") == {"x": None, "y": 2}


@pytest.mark.parametrize(
    "line, unit",
    [
        ("x: 9 kbps / 12 flows", "kbps"),
        ("x: 9 (kbps)", "kbps"),
        ("x = 9 [ms], y = 1", "ms"),
        ("x=+9us", "us"),
        ("x: 9 +- 2 ms", "ms"),
        ("x (Mbps): 9", "Mbps"),
        ("x: 9 m/s^2", "m/s^2"),
        ("x: 9 Mbps 12 flows", "Mbps"),
        ("x=9 y=1", ""),
        ('{"x": "9 ms"}', "ms"),
        ('x="9 ms"', "ms"),
    ],
)
def test_unit_is_never_dropped(line, unit):
    assert (scan(line)[0].text.lstrip("+"), scan(line)[0].unit) == ("9", unit)


@pytest.mark.parametrize(
    "unit, target, factor",
    [
        ("us", "ms", 0.001),
        ("min", "seconds", 60),
        ("kbps", "Mbit/s", 0.001),
        ("KB/s", "kbps", 8),
        ("KiB", "bytes", 1024),
        ("MB", "Mb", 8),
        ("packet", "packets", 1),
        ("ms", "Mbps", None),
        ("m", "s", None),
        ("%", "", None),
        ("B", "B/s", None),
        ("mW", "MW", None),
    ],
)
def test_conversion(unit, target, factor):
    assert units.convert(1, unit, target) == factor


@pytest.mark.parametrize(
    "pattern, expected",
    [
        (r"got (?P<packets>\d+) in (?P<time>\S+)", {"packets": "5", "time": "2.5"}),
        (r"got (\d+)", {"value": "5"}),
        (r"(?P<name>got|in) (?P<value>\S+)", {"got": "5", "in": "2.5"}),
    ],
)
def test_patterns(pattern, expected):
    found = patterns.read_patterns(["x=1\ngot 5 in 2.5\n"], [re.compile(pattern)])
    assert {value.name: value.text for value in found} == expected


def test_pattern_finds_each_match_once_across_blocks():
    text = "".join(f"begin\n{number}\n" for number in range(300_000))
    blocks = lines.read_blocks(io.BytesIO(text.encode()), "stdout")
    found = patterns.read_patterns(blocks, [re.compile(r"^begin\n(\d+)", re.M)])
    assert [int(value.text) for value in found] == list(range(300_000))


def test_skimming_finds_what_reading_all_does():
    noise = "".join(f"t={number} size=4\n" for number in range(70_000))
    text = (
        noise
        + "Flow 1 (a -> b)\n  total: 1\n"
        + noise
        + "node total\n---- -----\n"
        + "".join(f"{node} 2\n" for node in range(500))
        + noise
        + "{\n"
        + '"pad": "x",\n' * 300
        + '"total": 3}\n'
        + noise
    )
    skimmed, whole = scan(text, ["total"]), scan(text)
    wanted = [value for value in skimmed if value.name == "total"]
    assert wanted == [value for value in whole if value.name == "total"] and len(wanted) == 502
    assert len(skimmed) < len(whole) / 3


@pytest.mark.parametrize(
    "text, cause",
    [
        ("x=1\n" + "y" * (lines.MAX_LINE + 2 * lines.BLOCK), "line 2: longer than the limit"),
        ('{"a":' * 200 + "1" + "}" * 200, "nests deeper"),
        ('{"a":' * 100_000 + "1" + "}" * 100_000, "nests deeper"),
    ],
    ids=["long", "deep", "deeper"],
)
def test_limits(text, cause):
    with pytest.raises(lines.UnreadableError, match=cause):
        scan(text)


NAMES = st.from_regex(r"[a-z]{2,6}_[a-h]{3}", fullmatch=True)
PAIRS = st.dictionaries(
    NAMES,
    st.tuples(
        st.floats(allow_nan=False, allow_infinity=False),
        st.sampled_from(["", "ms", " Mbps", " %", " kB/s"]),
    ),
    min_size=1,
    max_size=5,
)


@repeatable
@given(
    PAIRS, st.sampled_from(["=", " = ", ": "]), st.sampled_from(["\n", "\r\n", ", ", "; ", "\t"])
)
def test_printed_pairs_are_read_back(pairs, separator, between):
    text = between.join(
        f"{name}{separator}{number!r}{unit}" for name, (number, unit) in pairs.items()
    )
    assert {value.name: (float(value.text), value.unit) for value in scan(text)} == {
        name: (number, unit.strip()) for name, (number, unit) in pairs.items()
    }


@repeatable
@given(
    st.lists(
        st.sampled_from([*'=:,;/|\t\n -+.#%{}[]()"', "1", "25", "e", "x", "ms", "node"]),
        max_size=40,
    ).map("".join)
)
def test_no_number_is_made_up(text):
    assert all(value.text in text or value.text in text.replace(",", ".") for value in scan(text))


@pytest.mark.parametrize(
    "name, unit",
    [
        ("delay_ms", "ms"),
        ("thr_mbps", "Mbps"),
        ("DELAY (MS)", "ms"),
        ("rateMBps", "MBps"),
        ("rxPowerDbm", "dBm"),
        ("time_s", "s"),
        ("bytes_per_sec", ""),
        ("pkts_s", ""),
        ("speed (m/s)", ""),
        ("items", ""),
        ("ms", ""),
        ("numSTAs", ""),
        ("nUEs", ""),
        ("sentPDUs", ""),
        ("active RSUs", ""),
        ("VMs", ""),
        ("joined_PANs", ""),
        ("waitUs", "us"),
        ("RTT_Ms", "ms"),
        ("p95Ms", "ms"),
        ("TCPMbps", "Mbps"),
    ],
)
def test_unit_in_a_name(name, unit):
    assert units.infer(name) == unit
