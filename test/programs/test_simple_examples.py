# SPDX-License-Identifier: GPL-2.0-only
"""The examples that are made to be copied, each built from a copy outside the module."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import scipy.stats

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
COUNT = 100000


@pytest.fixture
def build_copy(compile_with_module, tmp_path, monkeypatch):
    def build(name):
        source = EXAMPLES / f"{name}.cc"
        assert len(source.read_text().splitlines()) <= 100
        monkeypatch.chdir(tmp_path)
        return compile_with_module(shutil.copy(source, tmp_path))

    return build


def read_rows(finished):
    """Each line's name, with the numbers after it."""
    assert finished.returncode == 0, finished.stderr
    rows = re.findall(r"^ *(\S+)((?: +-?\d+\.\d+)+)$", finished.stdout, re.MULTILINE)
    return [(name, [float(number) for number in numbers.split()]) for name, numbers in rows]


def test_simple_variates(build_copy, tmp_path):
    run = build_copy("simple-variates")
    rows = read_rows(run())
    laws = [
        ("uniform", "LcgUniform", scipy.stats.uniform()),
        ("exponential", "InverseExponential", scipy.stats.expon(scale=2)),
        ("normal", "PolarNormal", scipy.stats.norm()),
    ]
    assert len(rows) == 9
    for index, (name, ours, law) in enumerate(laws):
        samples, theory = rows[3 * index : 3 * index + 2], rows[3 * index + 2]
        assert [row[0] for row in samples] == [
            f"ns3::{kind}RandomVariable" for kind in (ours, name.title())
        ]
        mean, variance, excess = law.stats("mvk")
        assert theory == ("theory", pytest.approx([mean, variance], abs=1e-4))
        for _, sample in samples:  # within four standard errors
            assert abs(sample[0] - mean) < 4 * np.sqrt(variance / COUNT)
            assert abs(sample[1] / variance - 1) < 4 * np.sqrt((excess + 2) / COUNT)
        x, density = np.loadtxt(tmp_path / f"{name}.dat", usecols=(0, 1))[-201:].T
        assert density == pytest.approx(law.pdf(x), rel=1e-4)
        assert (tmp_path / f"{name}.png").exists() == bool(shutil.which("gnuplot"))
    assert read_rows(run("--RngRun=1")) == rows != read_rows(run("--RngRun=2"))


def test_simple_mm1_queue(build_copy):
    run = build_copy("simple-mm1-queue")
    rows = dict(read_rows(run()))
    assert {name: row[2] for name, row in rows.items()} == {
        "jobs_in_system": 1,
        "jobs_in_queue": 0.5,
        "sojourn_time": 1,
        "waiting_time": 0.5,
        "utilization": 0.5,
    }
    for measured, half_width, theory in rows.values():
        assert abs(measured - theory) < 2 * half_width < 0.2 * theory
    assert dict(read_rows(run("--RngRun=1"))) == rows != dict(read_rows(run("--RngRun=2")))
    assert "in doubt" in run("--arrivalRate=1.9", "--duration=100").stdout
    assert "below --serviceRate" in run("--arrivalRate=2").stderr
