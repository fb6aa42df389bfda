# SPDX-License-Identifier: GPL-2.0-only
"""The trace sources of all modules of Debian's ns-3, which this module does not link."""

import re
import subprocess
from pathlib import Path

import pytest
from compiling import compile_once

HERE = Path(__file__).resolve().parent
SUPPORT = HERE.parents[1] / "model" / "support"
SOURCES = ["trace-*.cc", "typed-sinks.cc", "stochastic-words.cc", "*/trace-*.cc", "*/untyped-*.cc"]
READABLE = re.compile(
    r"((unsigned )?(char|short|int|long)|bool|double|ns3::(Time|DataRate|SequenceNumber<.*>)"
    r"|ns3::Ptr<ns3::(Packet|PacketBurst|QueueDiscItem|WifiMpdu|WifiPsdu)( const)?>)( const&)?"
)


@pytest.fixture(scope="module")
def walk(tmp_path_factory):
    libraries = [p for p in Path("/usr/lib").glob("*/libns3-*.so") if "visualizer" not in p.name]
    if not Path("/usr/include/ns3/wifi-mpdu.h").exists():
        pytest.skip("needs the package libns3-dev")
    sources = [path for each in SOURCES for path in sorted(SUPPORT.glob(each))]
    program = tmp_path_factory.mktemp("walk") / "walk"
    compile_once(HERE / "trace-walk.cc", program, ["-std=c++17"], [*sources, *libraries])

    def run(*arguments):
        printed = subprocess.check_output([program, *arguments], text=True)
        return [line.split("\t") for line in printed.splitlines()]

    return run


def test_every_number_time_and_packet_is_taken(walk):
    rows = walk()
    assert len(rows) > 400
    for name, plain, *rest in rows:
        types, outcomes = rest[::2], rest[1::2]
        readable = [bool(READABLE.fullmatch(each)) for each in types]
        assert [outcome == "taken" for outcome in outcomes] == readable, name
        if plain != "taken":
            assert f"{name} passes ({', '.join(types)})" in plain
            assert sum(readable) != 1, plain
            assert ("choose the argument" if any(readable) else "sink of your own") in plain


def test_values_equal_those_of_typed_sinks(walk):
    rows = walk("simulate")
    assert len(rows) == 9
    for name, untyped, typed in rows:
        assert float(typed) > 0, name
        assert float(untyped) == pytest.approx(float(typed), rel=1e-9), name
