# SPDX-License-Identifier: GPL-2.0-only
"""The manual's whole programs print what it says, and their intervals hold the theory."""

import re
from pathlib import Path

DOC = Path(__file__).resolve().parents[2] / "doc"


def find_intervals(text):
    return [tuple(map(float, found)) for found in re.findall(r"([\d.]+) \+- ([\d.]+)", text)]


def test_replications(compile_with_module):
    printed = compile_with_module(DOC / "my-replications.cc")().stdout
    assert all(line in (DOC / "output-analysis.rst").read_text() for line in printed.splitlines())
    (loss, loss_width), (more, more_width) = find_intervals(printed)
    assert abs(loss - (1 - 0.9999**1000)) < 2 * loss_width
    assert abs(more - (0.9999**1000 - 0.9999**1100)) < 2 * more_width


def test_queue(compile_with_module):
    [(jobs, width)] = find_intervals(compile_with_module(DOC / "my-queue.cc")().stdout)
    assert abs(jobs - 5 / 6) < 2 * width
