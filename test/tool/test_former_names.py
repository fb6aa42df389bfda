# SPDX-License-Identifier: GPL-2.0-only
"""A name that a release gave, and that meant one thing, is in the JSON and works in --metric."""

import pytest

SENT = "sent=100 rx=9{0}\nsent=200 rx=18{0}\n"
BLOCKS = "distance=10m\nnode,rx\n1,{0}\n2,3\ndistance=50m\nnode,rx\n1,5{0}\n2,4\n"
CLAUSES = "Tx Packets = 1{0}, Tx Bytes = 2{0}\nRx Packets = 3{0}, Rx Bytes = 4{0}\n"


@pytest.mark.parametrize(
    "text, file, repeated, name, values",
    [
        (SENT, None, "each", "sent#2", [200, 200]),
        (SENT, None, "sum", "sent", [300, 300]),
        (BLOCKS, None, "each", "distance#1", [10, 10]),
        (BLOCKS, None, "mean", "rx[node=1]", [26, 27]),
        (CLAUSES, "r", "mean", "Packets[Tx]", [11, 12]),
        ('{{"a": [{{"d": 10, "x": {0}}}, {{"d": 20, "x": 7}}]}}', None, "each", "a.1.d", [20, 20]),
        ("seed: 1\nx: {0}\n", None, "each", "seed", [1, 1]),
    ],
)
def test_name_keeps_its_values(replay, report, text, file, repeated, name, values):
    outputs = [text.format(run) for run in (1, 2)]
    status, result = replay(outputs, f"--repeated={repeated}", "--output=study", file=file)
    assert (status, result["metrics"][name]["values"]) == (0, values)
    assert report("report", f"--metric={name}", "study")[1]["metrics"][name]["values"] == values


def test_key_is_in_no_table_and_answers_to_its_plain_name(replay, report, tmp_path):
    replay([SENT.format(run) for run in (1, 2)], "--output=study")
    assert "sent#" not in (tmp_path / "study/summary.csv").read_text()
    found = report("report", "--metric=sent", "study")[1]["metrics"]
    assert (found["sent#1"]["mean"], found["sent#2"]["mean"]) == (100, 200)
