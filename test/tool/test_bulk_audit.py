# SPDX-License-Identifier: GPL-2.0-only
"""GetValues and the ziggurat under the tool: the same values, and a true count of draws."""

import subprocess

import pytest
from conftest import compile_program

COUNT = 5001
ZIGGURATS = ["ZigguratExponentialRandomVariable", "ZigguratNormalRandomVariable"]
ZIPF = "InverseZipfRandomVariable[N=1000|Alpha=0.8]"


@pytest.fixture(scope="module")
def bulk_draws(tree, tmp_path_factory):
    directory = tmp_path_factory.mktemp("bulk")
    return compile_program(tree, directory, "bulk-draws", ["stochastic", "core"])


def print_alone(program, variable):
    return subprocess.check_output([program, "bulk", str(COUNT), variable], text=True)


@pytest.mark.parametrize(
    "variable",
    [
        "PluggableUniformRandomVariable",
        "PluggableUniformRandomVariable[Generator=mrg32k3a]",
        "InverseExponentialRandomVariable",
        ZIPF,
    ],
)
@pytest.mark.parametrize("count", [0, COUNT])
def test_inversion_takes_one_draw_for_each_value(report, bulk_draws, variable, count):
    _, audit = report("audit", "--", bulk_draws, "bulk", count, variable)
    assert (audit["draws"], audit["findings"]) == (count, [])


@pytest.mark.parametrize("variable", [*ZIGGURATS, "PolarNormalRandomVariable"])
def test_rejection_counts_as_single_draws_do(report, bulk_draws, variable):
    bulk, single = (
        report("audit", "--", bulk_draws, way, COUNT, variable)[1]["draws"]
        for way in ("bulk", "single")
    )
    assert bulk == single > COUNT


@pytest.mark.parametrize("variable", [*ZIGGURATS, ZIPF, "PluggableUniformRandomVariable"])
def test_audit_changes_no_value(call, bulk_draws, variable):
    done = call("audit", "--", bulk_draws, "bulk", COUNT, variable)
    assert done.stdout == print_alone(bulk_draws, variable)


@pytest.mark.parametrize("variable", ZIGGURATS)
@pytest.mark.parametrize("spec", ["lcg128", "minstd", "philox"])
def test_ziggurat_knows_the_bits_of_a_swapped_generator(call, bulk_draws, variable, spec):
    done = call("run", "--generator", spec, "--", bulk_draws, "bulk", COUNT, variable)
    assert done.stdout == print_alone(bulk_draws, f"{variable}[Generator={spec}]")


def test_ziggurat_refuses_a_small_swapped_generator(call, bulk_draws):
    done = call(
        "run", "--generator", "lcg:m=2^16,a=69,c=1", "--", bulk_draws, "bulk", 9, ZIGGURATS[0]
    )
    assert done.returncode == 1 and "only 65536 different values" in done.stderr
