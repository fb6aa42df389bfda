# SPDX-License-Identifier: GPL-2.0-only
"""The verb run, and the library behind it."""

import json
import os
import shutil
import signal
import subprocess

import pytest

from stochastic_tool import PACKAGE
from stochastic_tool.native import build


def plain(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.fixture
def swapped(call):
    def get_output(generator, *command):
        done = call("run", "--generator", generator, "--", *command)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return get_output


@pytest.mark.parametrize("settings", ["", "RngSeed=4294944442;RngRun=123456789012"])
def test_stock_generator_changes_no_byte(swapped, scenarios, monkeypatch, settings):
    monkeypatch.setenv("NS_GLOBAL_VALUE", settings)
    assert swapped("MRG32k3a", scenarios, "print", 2000) == plain(scenarios, "print", "2000")


@pytest.mark.parametrize("generator", ["lcg128", "philox", "pcg64", "mt19937", "minstd"])
def test_stock_variables_draw_what_the_modules_would(
    swapped, scenarios, own_variables, monkeypatch, generator
):
    monkeypatch.setenv("NS_GLOBAL_VALUE", "RngSeed=3;RngRun=7")
    expected = plain(own_variables, "50", generator, generator)
    assert len(set(expected.split())) == 100
    assert swapped(generator, scenarios, "print", 50) == expected
    assert swapped(generator, own_variables, 50, "lcg128", "mrg32k3a") == expected


def test_small_lcg_follows_its_recurrence_and_never_gives_zero(swapped, scenarios):
    values = [float(u) * 16 for u in swapped("lcg:m=16,a=5,c=1", scenarios, "print", 16).split()]
    assert sorted(values[:16]) == [0.5, *range(1, 16)]
    assert all(int(y) == (5 * int(x) + 1) % 16 for x, y in zip(values, values[1:16]))


@pytest.mark.parametrize("generator", ["mrg32k3a", "lcg128", "mt19937"])
def test_copied_and_restored_streams_repeat(swapped, scenarios, generator):
    a, a_again, b, b_again = swapped(generator, scenarios, "copy").split()
    assert a == a_again != b == b_again


def test_large_engines_are_freed(swapped, scenarios):
    streams, twister_bytes = 1000, 624 * 4
    assert int(swapped("mt19937", scenarios, "churn", streams)) < streams * twister_bytes / 10


def test_input_output_and_status_pass_through(tool, scenarios):
    done = tool("run", "--generator=philox", "--", scenarios, "echo", 7, input="a\nb")
    assert (done.returncode, done.stdout, done.stderr) == (7, "a\nb", "to stderr\n")


def test_arguments_meet_no_shell(swapped, scenarios, script):
    words = ["$(touch x)", "a b", "", "--", "*", "--json", "'"]
    model = script(f'"{scenarios}" clean; printf "[%s]" "$@"')
    assert swapped("philox", model, *words) == "".join(f"[{word}]" for word in words)


def test_signals_reach_the_program(tool, scenarios):
    with tool.start("run", "--generator=philox", "--", scenarios, "await-signal") as running:
        assert running.stdout.readline() == "ready\n"
        running.terminate()
        assert running.wait() == 42


def test_adopted_process_is_reaped(swapped, scenarios):
    waits = 'id=$(sleep 0.1 >&- & echo $!); while [ -e /proc/$id ]; do sleep 0.01; done; "$0" clean'
    assert swapped("philox", "timeout", 60, "sh", "-c", waits, scenarios) == ""


def test_death_by_signal_passes_through(tool, scenarios):
    done = tool("run", "--generator=philox", "--", scenarios, "crash", int(signal.SIGUSR1))
    assert done.returncode == -signal.SIGUSR1


def test_streams_of_forked_children_count_as_intercepted(swapped, scenarios):
    assert swapped("lcg128", scenarios, "fork-runs") == ""


def test_textbook_seed_is_reported_as_escaping(call, own_variables):
    done = call("run", "--generator=philox", "--", own_variables, 1, "minstd:seed=1")
    assert float(done.stdout) == 16807 / (2**31 - 1)
    assert "escaped the swap and kept minstd:seed=1" in done.stderr


def test_swap_reaches_through_the_launcher(swapped, tree):
    is_cmake = (tree / "ns3").exists()
    launcher = ["./ns3", "run", "--no-build"] if is_cmake else ["./waf", "--run-no-build"]
    os.chdir(tree)
    text = swapped("philox", *launcher, "mm1-queue --duration=100000 --format=json")
    assert json.JSONDecoder().raw_decode(text, text.index("{"))[0]["rng"]["generator"] == "philox"


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["--generator=philox", "--", "true"], "no random stream was intercepted"),
        (["--generator=philox", "--", "./absent"], "./absent: no such program"),
        (["--generator=philox:seed=1", "--", "true"], "all streams would be the same"),
        (["--generator=dice", "--", "true"], "unknown generator"),
        (["--generator=philox", "true"], "name the program after --"),
        (["--", "true"], "--generator"),
    ],
)
def test_refusals(refusal, arguments, cause):
    assert cause in refusal("run", *arguments)


def test_installed_copy_with_spaces_in_every_path(scenarios, own_variables, tmp_path):
    share = tmp_path / "my share"
    for folder in ("utils", "tool", "model"):
        shutil.copytree(PACKAGE.parents[1] / folder, share / folder)
    (tmp_path / "stochastic").symlink_to(share / "utils" / "stochastic")
    cache = tmp_path / "my cache"
    cache.mkdir()
    (cache / "ns3-stochastic").symlink_to(build.preload_library().parents[2])
    done = subprocess.run(
        ["./stochastic", "run", "--generator=pcg64", "--", scenarios, "print"],
        env={**os.environ, "XDG_CACHE_HOME": str(cache), "TMPDIR": str(cache)},
        capture_output=True,
        text=True,
    )
    assert (done.stdout, done.stderr) == (plain(own_variables, "5", "pcg64", "pcg64"), "")


def test_missing_compiler_gets_one_line(tool, scenarios):
    done = tool("audit", "--", scenarios, "clean", env={**os.environ, "CXX": "absent++"})
    assert done.returncode == 2
    assert done.stderr == "stochastic: absent++: no such compiler; install g++ or set CXX\n"
