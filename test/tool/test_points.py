# SPDX-License-Identifier: GPL-2.0-only
"""--points as spreadsheets save it, and its values on their way back into CSV."""

from pathlib import Path

import pytest

from stochastic_tool import ToolError
from stochastic_tool.plan.grid import read_points
from stochastic_tool.support.files import format_csv


def read(text):
    Path("points.csv").write_text(text)
    return [tuple(point.items()) for point in read_points(Path("points.csv"))]


@pytest.mark.parametrize(
    "text",
    [
        "size,load\n1.20E+04,0.5\n1500.0,1.0\n",
        "size,load\n\uff11\uff12\uff10\uff10\uff10,0.5\n1500,1.0\n",
        "My points\n\nsize,load\n12000,0.5\n1500,1.0\n",
        "Points,\nsize,load\n12000,0.5\n1500,1.0\n",
        "Sizes, and their loads\nsize;load\n12000;0.5\n1500;1.0\n",
    ],
)
def test_forms(text):
    assert read(text) == [(("size", "12000"), ("load", "0.5")), (("size", "1500"), ("load", "1.0"))]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("size\n1500\n1.5E3\n", "two spellings"),
        ("a b,c\nx,y\nu,v\n", "'a b' is not the name"),
        ("a b\nx\nu\n", "'a b' is not the name"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ToolError, match=cause):
        read(text)


@pytest.mark.parametrize(
    "cell, is_formula", [("-5dBm", False), ("+2 Mbit/s", False), ("-5+A1", True), ("-1|cmd", True)]
)
def test_only_a_formula_is_disarmed(cell, is_formula):
    assert b"".join(format_csv([[cell]])).decode().strip() == "'" * is_formula + cell
