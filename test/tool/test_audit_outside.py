# SPDX-License-Identifier: GPL-2.0-only
"""The verb audit, on what lies outside ns-3's streams: other randomness, clocks and processes."""

import json
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import pytest

# Like ./ns3, it reports success after an interrupt, and passes no signal on.
LAUNCHER = [
    sys.executable,
    "-c",
    "import random, subprocess, sys\nrandom.random()\n"
    "try: subprocess.run(sys.argv[1:])\nexcept KeyboardInterrupt: pass",
]


@pytest.mark.parametrize(
    "words, source, caller, repeatable",
    [
        ("device", "std::random_device", "UseDevice", False),
        ("getrandom", "getrandom()", "UseGetrandom", False),
        ("urandom", "/dev/urandom", "UseUrandom", False),
        ("rand", "rand()", "UseRand", True),
        ("drand48", "drand48()", "UseDrand48", True),
        ("srand-time drand48", "drand48()", "UseDrand48", True),
        ("srand-fixed rand", "rand()", "UseRand", True),
        ("srand-time rand", "rand()", "UseRand", False),
        ("temporary-first rand", "rand()", "UseRand", False),  # ns-3 calls srand(time(0)) there
        ("srand-scrambled rand", "rand()", "UseRand", None),
        ("rand_r", "rand_r()", "UseRandR", False),
        ("children rand", "rand()", "UseRand", True),
    ],
)
def test_outside_randomness(report, unrepeatable, words, source, caller, repeatable):
    status, audit = report("audit", "--", unrepeatable, *words.split())
    [found] = audit["findings"]
    assert (status, audit["methods"], found["kind"]) == (1, "", "outside_randomness")
    assert (found["source"], found["repeatable"]) == (source, repeatable)
    assert found["message"].startswith(f"{caller} (unrepeatable.cc:")
    assert ("unrepeatable." in found["message"].partition(")")[2]) == (repeatable is False)


@pytest.mark.parametrize(
    "words, origins, repeatable",
    [
        ("rand-first srand-time rand", ["clock", "no_seed"], False),
        ("rand-first device", ["entropy", "no_seed"], False),
        ("srand-fixed seed-time rand", ["clock", "fixed_seed"], False),
        ("srand-scrambled rand-first device", ["entropy", "unknown_seed"], False),
        ("rand-first srand-scrambled rand", ["no_seed", "unknown_seed"], None),
        ("seed-scrambled rand", ["no_seed"], None),
        ("rand-first srand-fixed rand", ["fixed_seed", "no_seed"], True),
    ],
)
def test_several_sources_get_one_verdict(report, unrepeatable, words, origins, repeatable):
    findings = report("audit", "--", unrepeatable, *words.split())[1]["findings"]
    assert sorted(finding["origin"] for finding in findings) == origins
    assert {finding["repeatable"] for finding in findings} == {repeatable}
    said = " ".join(finding["message"] for finding in findings)
    assert "runs repeat" not in said and ("runs are unrepeatable" in said) == (repeatable is False)


def test_reproduce_blames_only_the_source_that_changes(report, unrepeatable):
    findings = report("reproduce", "--", unrepeatable, "rand-first", "srand-time", "rand")[1][
        "findings"
    ]
    assert [finding.get("origin") for finding in findings] == [None, "clock"]


def test_reproduce_does_not_call_agreeing_runs_unrepeatable(report, unrepeatable):
    status, result = report("reproduce", "--", unrepeatable, "srand-time", "rand-first", "twister")
    [note] = result["notes"]
    assert status == 0 and "rand()" in note and "runs are unrepeatable" not in note


@pytest.mark.parametrize(
    "word, setting, reader",
    [
        ("seed-time", "RngSeed", "SeedFromTime"),
        ("seed-chrono", "RngSeed", "Read"),
        ("run-microseconds", "RngRun", "RunFromMicroseconds"),
    ],
)
def test_seed_from_the_clock(report, unrepeatable, word, setting, reader):
    status, audit = report("audit", "--", unrepeatable, word)
    [found] = audit["findings"]
    assert (status, audit["methods"], found["kind"], found["source"]) == (
        1,
        "",
        "clock_seed",
        setting,
    )
    assert f"{reader} (unrepeatable.cc:" in found["message"]


def test_inlined_caller_keeps_its_line(report, optimized):
    source = (Path(__file__).parent / "programs" / "unrepeatable.cc").read_text().splitlines()
    line = next(number for number, text in enumerate(source, 1) if "Clock::now()" in text)
    [found] = report("audit", "--", optimized, "seed-chrono")[1]["findings"]
    assert f"(unrepeatable.cc:{line})" in found["message"]


@pytest.mark.parametrize("word", ["temporary", "seed-fixed", "print-date", "srand-time"])
def test_innocent_calls_are_no_finding(report, unrepeatable, word):
    status, audit = report("audit", "--", *LAUNCHER, unrepeatable, word)
    assert (status, audit["findings"]) == (0, []) and "std::mt19937" in audit["methods"]
    assert not any("clock" in note for note in audit["notes"])


@pytest.mark.parametrize(
    "word, note",
    [
        ("seed-scrambled", "reads the clock just before RngSeed"),
        ("twister", "holds code of std::mt19937"),
    ],
)
def test_what_cannot_be_proven_is_a_note(report, unrepeatable, word, note):
    status, audit = report("audit", "--", unrepeatable, word)
    assert status == 0 and any(note in text for text in audit["notes"])


@pytest.fixture(params=[["replicate"], ["verify"], ["sweep", "--vary=a=1,2"]], ids=lambda v: v[0])
def study(request, report, script, unrepeatable):
    """The script keeps the option of the sweep from the program, and prints it."""
    return lambda words: report(
        *request.param, "--runs=5", "--", script(f"echo given=${{1#--a=}}; {unrepeatable} {words}")
    )


def test_studies_report_outside_randomness_once_for_all_runs(study):
    status, result = study("seed-time device")
    assert (status, result["methods"]) == (1, "")
    assert {(finding["kind"], tuple(finding["runs"])) for finding in result["findings"]} == {
        ("clock_seed", (1, 2, 3, 4, 5)),
        ("outside_randomness", (1, 2, 3, 4, 5)),
    }


def test_studies_say_what_they_cannot_prove(study):
    result = study("seed-scrambled")[1]
    assert any("reads the clock just before RngSeed" in note for note in result["notes"])
    assert "std::mt19937 with a fixed seed, cannot be seen" in result["methods"]


def test_processes_side_by_side_share_and_in_turn_do_not(report, unrepeatable):
    os.mkfifo("pipe")  # each waits, within its simulation, for the other
    status, audit = report(
        "audit", "--", "sh", "-c", 'trap "" PIPE; "$0" meet <pipe | "$0" meet >pipe', unrepeatable
    )
    [found] = audit["findings"]
    assert (status, found["kind"], found["automatic"], found["objects"], audit["reruns"]) == (
        1,
        "shared_stream",
        True,
        2,
        [],
    )
    status, audit = report("audit", "--", "sh", "-c", '"$0"; "$0"', unrepeatable)
    assert (status, len(audit["reruns"])) == (0, 1)


def is_alive(process):
    path = Path(f"/proc/{process}/stat")
    return path.exists() and path.read_text().rpartition(")")[2].split()[0] != "Z"


def assert_incomplete(status, audit, cause):
    assert (status, audit["complete"], audit["methods"]) == (2, False, "")
    assert cause in audit["notes"][0]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_signal_ends_the_simulation_behind_a_launcher(tool, unrepeatable, number):
    with tool.start("audit", "--json=a.json", "--", *LAUNCHER, unrepeatable, "sleep") as running:
        simulation = int(running.stdout.readline())
        running.send_signal(number)
    assert not is_alive(simulation)
    assert_incomplete(running.returncode, json.loads(Path("a.json").read_text()), "interrupted")


def test_control_c_at_a_terminal(tool, unrepeatable):
    process, terminal = pty.fork()
    if process == 0:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        os.execv(
            sys.executable,
            tool.command("audit", "--json=a.json", "--", *LAUNCHER, unrepeatable, "sleep"),
        )
    with open(terminal, "r+b", buffering=0) as screen:
        screen.readline()
        screen.write(b"\x03")
        status = os.waitstatus_to_exitcode(os.waitpid(process, 0)[1])
    audit = json.loads(Path("a.json").read_text())
    assert audit["program_status"] == 0
    assert_incomplete(status, audit, "interrupted")


def test_death_that_a_launcher_hides(report, unrepeatable):
    assert_incomplete(*report("audit", "--", *LAUNCHER, unrepeatable, "kill"), "killed or crashed")
    assert_incomplete(*report("audit", "--", unrepeatable, "children", "kill"), "killed or crashed")


def test_simulation_left_in_the_background(report, unrepeatable):
    os.mkfifo("pipe")
    result = report("audit", "--", "sh", "-c", '"$0" sleep >pipe & head -1 pipe >id', unrepeatable)
    os.kill(int(Path("id").read_text()), signal.SIGKILL)
    assert_incomplete(*result, "still running")


@pytest.mark.parametrize(
    "verb", [["audit"], ["run", "--generator=philox"], ["reproduce"], ["verify", "--runs=5"]]
)
def test_symbolic_linking_is_named(refusal, symbolic_program, verb):
    assert "linked with -Bsymbolic-functions" in refusal(*verb, "--", symbolic_program)


@pytest.fixture(scope="module")
def symbolic_program(tmp_path_factory):
    directory = tmp_path_factory.mktemp("symbolic")
    (directory / "core.cc").write_text(
        """
        namespace ns3 { struct RngStream { double RandU01(); }; }
        double ns3::RngStream::RandU01() { return 0.5; }
        double Draw() { return ns3::RngStream().RandU01(); }"""
    )
    (directory / "main.cc").write_text("double Draw(); int main() { return Draw() > 1; }")
    library = directory / "libns3-core.so"
    for arguments in (
        ["-shared", "-fPIC", "-Wl,-Bsymbolic-functions", "core.cc", "-o", library],
        ["main.cc", library, "-o", "main"],
    ):
        subprocess.run(["c++", *arguments], cwd=directory, check=True)
    return directory / "main"
