# SPDX-License-Identifier: GPL-2.0-only
"""The verb reproduce: each cause is found and named alone, and what is harmless is let pass."""

import json
import os
import subprocess
import sys
import tracemalloc
from pathlib import Path

import pytest
from json_report import kinds

from stochastic_tool.native import build

# The program has 100 ticks on node 3, the flaw's event at 20.5 s, and the event that this sends.
EVENTS, FLAW, SENT = 102, 21, 22


@pytest.fixture
def reproduce(report, unrepeatable):
    def get_report(*words, options=()):
        status, result = report("reproduce", *options, "--", unrepeatable, *words)
        assert status == {"reproducible": 0, "diverges": 1}[result["verdict"]]
        return result

    return get_report


def test_sound_program_takes_two_runs(reproduce):
    result = reproduce()
    assert (result["verdict"], result["events"], result["draws"]) == ("reproducible", EVENTS, 101)
    assert (result["first_difference"], result["runs"], result["notes"]) == (None, 2, [])


@pytest.mark.parametrize(
    "words, causes",
    [
        ("device", ["outside_randomness"]),
        ("urandom", ["outside_randomness"]),
        ("getrandom", ["outside_randomness"]),
        ("clock", ["wall_clock"]),
        ("srand-time rand", ["wall_clock", "outside_randomness"]),
        ("pointer-order", ["pointer_order"]),
        ("fresh-member", ["uninitialised_memory"]),
        ("fresh-local", ["uninitialised_memory"]),
        ("process-id", ["unknown_cause"]),
        ("print-duration pointer-order", ["pointer_order"]),
        ("children pointer-order", ["pointer_order"]),
    ],
)
def test_cause_and_first_difference(reproduce, words, causes):
    result = reproduce(*words.split())
    assert kinds(result) == causes
    difference = result["first_difference"]
    assert (difference["event"], difference["node"]) == (SENT, 7) and 20.5 < difference["time"] < 21
    assert difference["handler"].startswith("Receiver::Receive (unrepeatable.cc:")


@pytest.mark.parametrize(
    "word, event, handler",
    [
        ("fresh-draws", FLAW, "a lambda in Simulate"),
        ("fresh-crash", FLAW, "a lambda in Simulate"),
        ("fresh-stop", FLAW + 1, "Tick"),
    ],
)
def test_other_draws_and_early_ends_are_located(reproduce, word, event, handler):
    result = reproduce(word)
    assert kinds(result) == ["uninitialised_memory"]
    assert result["first_difference"]["event"] == event
    assert result["first_difference"]["handler"].startswith(handler)


def test_difference_beyond_the_first_window_of_the_tape(reproduce):
    difference = reproduce("fresh-late", 70000)["first_difference"]
    assert difference["event"] == EVENTS + 70000 and 70020.5 < difference["time"] < 70021


@pytest.mark.parametrize(
    "word, causes",
    [("seed-time", ["wall_clock", "clock_seed"]), ("seed-scrambled", ["wall_clock"])],
)
def test_seed_from_the_clock(reproduce, word, causes):
    result = reproduce(word)
    assert (kinds(result), result["first_difference"]["event"]) == (causes, 1)


@pytest.mark.parametrize(
    "word, note",
    [
        ("print-date", "printed wall-clock time"),
        ("print-duration", "printed wall-clock time"),
        ("address", "printed addresses"),
        ("rand", "escape RngRun"),
    ],
)
def test_harmless_differences_are_notes(reproduce, word, note):
    result = reproduce(word)
    assert result["verdict"] == "reproducible" and note in result["notes"][0]


def test_result_made_from_the_clock_is_no_printed_time(reproduce):
    result = reproduce("print-twister")
    assert (kinds(result), result["first_difference"]) == (["wall_clock"], None)


def test_written_files_are_compared(reproduce):
    result = reproduce("print-date", "fresh-file")
    assert "uninitialised_memory" in kinds(result) and result["same_simulation"]
    assert result["outputs"][-1] == {
        "name": "result.txt",
        "only_in": None,
        "line": 2,
        "first": "sum 0",
        "second": f"sum {0x4141414141414141}",
    }


def test_inputs_are_read_and_nothing_is_left(reproduce):
    Path("input.txt").write_text("A")
    assert reproduce("input")["fingerprint"] == reproduce(ord("A"))["fingerprint"]
    assert sorted(os.listdir()) == ["input.txt", "report.json"]


def test_parallel_children_and_scripts_are_reproducible(reproduce, report, unrepeatable):
    result = reproduce("children")
    assert (result["verdict"], result["events"]) == ("reproducible", EVENTS + 2 * (EVENTS - 1))
    status, result = report(
        "reproduce", "--", "sh", "-c", '"$0" 1 >a & "$0" 2 >b & wait', unrepeatable
    )
    assert (status, result["processes"]) == (0, 2)


@pytest.mark.parametrize(
    "processes, second_lines, verdict",
    [
        (2, "b a a", "reproducible"),
        (2, "b b a", "diverges"),
        (2, "b a", "diverges"),
        (1, "b a a", "diverges"),
    ],
)
@pytest.mark.parametrize("target", ["", ">log"])
def test_only_several_processes_may_write_in_any_order(
    report, unrepeatable, processes, second_lines, verdict, target
):
    """The script stands for mpirun, whose ranks race to print."""
    script = (
        f'for n in $(seq {processes}); do "$0" $n; done; lines="a a b"; '
        f'[ "$STOCHASTIC_HEAP" = up ] || lines="{second_lines}"; '
        f'printf "%s\\n" $lines {target}'
    )
    _, result = report("reproduce", "--", "sh", "-c", script, unrepeatable)
    assert result["verdict"] == verdict
    assert any("another order" in note for note in result["notes"]) == (verdict == "reproducible")


def test_order_of_lines_hides_no_cause_and_adds_none(report, unrepeatable):
    script = (
        '"$0"; "$0" fresh-file; '
        '[ "$STOCHASTIC_HEAP" = up ] && printf "a\\nb\\n" || printf "b\\na\\n"'
    )
    _, result = report("reproduce", "--", "sh", "-c", script, unrepeatable)
    assert kinds(result) == ["uninitialised_memory"]
    assert [output["name"] for output in result["outputs"]] == ["result.txt"]


def test_no_first_difference_between_unlike_processes(report, unrepeatable):
    """Two processes have one command but other input, and change places in the second run."""
    script = (
        'order="1 2"; [ "$STOCHASTIC_HEAP" = up ] || order="2 1"; '
        'for n in $order; do echo $n | "$0" stdin; done; "$0" pointer-order'
    )
    _, result = report("reproduce", "--", "sh", "-c", script, unrepeatable)
    assert kinds(result) == ["pointer_order"] and result["first_difference"] is None
    assert "cannot be matched" in result["notes"][0]


def test_own_variables_count(report, own_variables):
    results = [report("reproduce", "--", own_variables, n, "lcg128")[1] for n in (5, 6)]
    assert [result["draws"] for result in results] == [5, 6]
    assert results[0]["fingerprint"] != results[1]["fingerprint"]


def test_through_the_launcher(report, tree):
    is_cmake = (tree / "ns3").exists()
    launcher = [tree / "ns3", "run", "--no-build"] if is_cmake else [tree / "waf", "--run-no-build"]
    status, result = report("reproduce", "--", *launcher, "mm1-queue --duration=1000")
    assert status == 0 and result["events"] > 1000


def test_memory_does_not_grow_with_the_events(reproduce, tmp_path_factory, monkeypatch):
    def measure_peaks(events):
        """Return the bytes of the tool, and of the program."""
        log = tmp_path_factory.mktemp("elsewhere") / "peaks"
        monkeypatch.setenv("PEAK_LOG", str(log))
        tracemalloc.start()
        assert reproduce("many", events)["events"] > events
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak, max(map(int, log.read_text().split()[1::3])) * 1024

    events = 2_000_000
    for few, many in zip(measure_peaks(10), measure_peaks(events)):
        assert many - few < events  # less than a byte for each


def test_check_tells_from_when_a_run_changed(reproduce, monkeypatch):
    saved = reproduce(5, options=["--save=print.json"])
    assert reproduce("cancel", 5, options=["--check=print.json"])["matches_saved"]
    changed = reproduce(6, options=["--check=print.json", "--save=print.json"])
    assert kinds(changed) == ["fingerprint_changed"]
    difference = changed["first_difference"]
    assert difference["after_event"] < SENT <= difference["event"] <= SENT * 17 / 16 + 1
    assert json.loads(Path("print.json").read_text())["fingerprint"] == saved["fingerprint"]
    monkeypatch.setenv("NS_GLOBAL_VALUE", "RngRun=2")
    [finding] = reproduce(5, options=["--check=print.json"])["findings"]
    assert "from the first event" in finding["message"] and "RngRun was 1" in finding["message"]


def test_fingerprint_is_independent_of_the_build(reproduce, report, optimized):
    assert report("reproduce", "--", optimized)[1]["fingerprint"] == reproduce()["fingerprint"]


def test_fingerprint_of_the_first_format_still_matches(reproduce):
    path = Path(__file__).with_name("fingerprint-format-1.json")
    assert reproduce(options=["--check", path])["matches_saved"]


def test_diverging_run_is_not_saved(reproduce):
    reproduce("device", options=["--save=print.json"])
    assert not Path("print.json").exists()


@pytest.mark.parametrize(
    "change, cause",
    [
        (lambda text: "", "line 1: not a fingerprint file"),
        (lambda text: "[1]", "not a fingerprint file"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "has format 2"),
        (lambda text: text.replace('"hash": "', '"hash": "0'), "damaged"),
        (lambda text: text.replace('"1 1.0 ', '"1 nan '), "damaged"),
    ],
)
def test_bad_fingerprint_file(refusal, unrepeatable, change, cause):
    text = Path(__file__).with_name("fingerprint-format-1.json").read_text()
    Path("print.json").write_text(change(text))
    assert cause in refusal("reproduce", "--check=print.json", "--", unrepeatable)


def test_refusals(refusal, unrepeatable):
    assert "not an ns-3 program" in refusal("reproduce", "--", "true")
    failing = ["sh", "-c", "printf 'a\\nInvalid option\\n--help\\n' >&2; exit 3"]
    assert refusal("reproduce", "--", *failing).endswith("exited with status 3: Invalid option")
    assert "died of signal 9" in refusal("reproduce", "--", unrepeatable, "kill")
    assert "absent.json: No such file" in refusal("reproduce", "--check=absent.json", "--", "true")


def test_heap_keeps_contents_under_threads_and_forks(tmp_path):
    """Python and the shell stand for any program that the heap is put under."""
    code = (
        "import hashlib, os, zlib; from concurrent.futures import ThreadPoolExecutor\n"
        "def work(n):\n"
        "    grown = bytearray()\n"
        "    for i in range(300): grown += zlib.compress(bytes(range(n % 256)) * i)\n"
        "    return hashlib.md5(grown).hexdigest() + str(os.system('exit 1'))\n"
        "print(list(ThreadPoolExecutor(4).map(work, range(0, 256, 16))))"
    )
    (tmp_path / "heap.so").symlink_to(build.heap_library())
    outputs = {
        subprocess.check_output([sys.executable, "-c", code], env={**os.environ, **more})
        for more in [
            {},
            *(
                {
                    "LD_PRELOAD": "./heap.so",
                    "PYTHONMALLOC": "malloc",
                    "STOCHASTIC_HEAP": way,
                    "STOCHASTIC_FILL": "65",
                }
                for way in ("up", "down")
            ),
        ]
    }
    assert len(outputs) == 1
