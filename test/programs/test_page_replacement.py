# SPDX-License-Identifier: GPL-2.0-only
import random

import naive_paging
import pytest

TEXTBOOK = [7, 0, 1, 2, 0, 3, 0, 4, 2, 3, 0, 3, 2, 1, 2, 0, 1, 7, 0, 1]


@pytest.fixture
def paging(program):
    return program("page-replacement")


@pytest.mark.parametrize(
    "start, line, encoding",
    [
        ("", "{:08x} R\n", "ascii"),
        ("Address;Mode\r\n", "0X{:X};r\r\n\r\n", "utf-8-sig"),
        ("My trace\raddr,op\r", '"0x{:x}", "R"\r', "utf-16"),
        ("# 64 bits\n", " ffffffff{:08x}\tR \n", "utf-16-be"),
    ],
)
def test_textbook_string(paging, tmp_path, start, line, encoding):
    text = start + "".join(line.format(4096 * page + 215 * i) for i, page in enumerate(TEXTBOOK))
    (tmp_path / "trace").write_bytes(text.encode(encoding))
    report = paging.json(f"--trace={tmp_path}/trace", "--frames=3", "--algorithm=opt,lru,clock")
    counts = [(r["accesses"], r["page_faults"], r["disk_writes"]) for r in report["results"]]
    assert counts == [(20, 9, 0), (20, 12, 0), (20, 14, 0)]


@pytest.mark.parametrize("seed", range(8))
def test_against_naive_versions(paging, tmp_path, seed):
    source = random.Random(seed)
    # Pages that differ only above bit 32 of the address are different pages.
    pages = [source.randrange(3) << 40 | source.randrange(6) for _ in range(400)]
    trace = [(page, source.random() < 0.1 * (seed + 1)) for page in pages]
    (tmp_path / "trace").write_text("".join(f"{p << 12:x} {'RW'[w]}\n" for p, w in trace))
    arguments = [f"--trace={tmp_path}/trace", "--frames=1,2,3,5,8,13,30", "--refresh=1,4,50"]
    results = paging.json(*arguments)["results"]
    assert len(results) == 7 * 7
    for row in results:
        expected = naive_paging.play(row["algorithm"], row["frames"], row["refresh"], trace)
        assert (row["page_faults"], row["disk_writes"]) == expected, row


def test_opt_never_loses_and_stack_algorithms_never_get_worse(paging):
    frames = range(1, 41)
    results = paging.json("--accesses=30000", "--frames=" + ",".join(map(str, frames)))["results"]
    faults = {(row["algorithm"], row["frames"]): row["page_faults"] for row in results}
    assert all(count >= faults["opt", size] for (_, size), count in faults.items())
    for algorithm in ("opt", "lru"):
        curve = [faults[algorithm, size] for size in frames]
        assert curve == sorted(curve, reverse=True) and curve[0] > curve[-1]


def test_synthetic_trace_obeys_the_run(paging):
    reports = [paging.json("--accesses=5000", f"--RngRun={run}") for run in (1, 1, 2)]
    assert reports[0]["synthetic"]
    assert reports[0]["results"] == reports[1]["results"] != reports[2]["results"]


@pytest.mark.parametrize(
    "text, words",
    [
        ("", "empty"),
        ("address mode\n", "empty"),
        ("1000 R\n2000 X\n", 'line 2, "2000 X": the address must be followed by R or W'),
        ("1000 R\n2000\n", "line 2"),
        ("1000 R 4\n", "line 1"),
        ("zz00 R\n1000 R\n", 'line 1, "zz00 R": the address is not hexadecimal'),
        ("1000 R\naddress mode\n", "line 2"),
        ("1ffffffffffffffff W\n", "more than 64 bits"),
    ],
)
def test_bad_traces(paging, tmp_path, text, words):
    (tmp_path / "trace").write_text(text)
    assert words in paging.error(f"--trace={tmp_path}/trace")


@pytest.mark.parametrize("option", ["--frames=0", "--refresh=0", "--algorithm=fifo"])
def test_bad_options(paging, option):
    assert option in paging.error(option)
