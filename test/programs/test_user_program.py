# SPDX-License-Identifier: GPL-2.0-only
"""The module in a program of a user's own, which has no frame that catches errors."""

import math
import os
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def run(compile_with_module):
    if not list(Path(os.environ["STOCHASTIC_NS3_TREE"]).glob("build/lib/*config-store*")):
        pytest.skip("this tree was configured without config-store")
    return compile_with_module(Path(__file__).with_name("user-program.cc"))


def test_configuration_is_saved_and_loaded_again(run, tmp_path):
    store = [f"--ns3::ConfigStore::Filename={tmp_path}/saved.txt"]
    settings = [
        "--ns3::LcgUniformRandomVariable::Modulus=100",
        "--ns3::LcgUniformRandomVariable::Multiplier=13",
        "--ns3::LcgUniformRandomVariable::Increment=1",
        "--ns3::LcgUniformRandomVariable::Seed=1",
        "--ns3::InverseNormalRandomVariable::Quantile=Logistic",
        "--ns3::InverseNormalRandomVariable::Generator=lcg:m=100,a=13,c=1,seed=14",
        "--ns3::Mm1QueueApplication::Service="
        "ns3::InverseExponentialRandomVariable[Mean=2|Generator=minstd:seed=1]",
    ]
    saved = run(*store, "--ns3::ConfigStore::Mode=Save", *settings)
    loaded = run(*store, "--ns3::ConfigStore::Mode=Load")
    expected = [0.14, math.log(0.83 / 0.17) / 1.702, -2 * math.log(16807 / (2**31 - 1))]
    assert list(map(float, saved.stdout.split())) == pytest.approx(expected, rel=1e-5), saved.stderr
    assert loaded.stdout == saved.stdout, loaded.stderr


def test_bad_input_is_one_line_and_no_abort(run):
    finished = run("--ns3::InverseNormalRandomVariable::Variance=-1")
    assert finished.returncode == 1
    assert finished.stderr == "error: Variance=-1: must be a finite number, 0 or more\n"
