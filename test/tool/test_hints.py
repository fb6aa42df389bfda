# SPDX-License-Identifier: GPL-2.0-only
"""What was not read is named, a hint works, and a finding is a doubt about a reported number."""

import json
import shlex
from pathlib import Path

import pytest
from json_report import kinds, means

BY_HAND = "with a --pattern, or a --reader of your own."


@pytest.mark.parametrize(
    "body, mean",
    [
        ('echo "> nodes: 6"; echo "> rngRun: $run"; printf "a,rx\\n7,$run\\n" > results.csv', 2),
        ('printf "a,rx\\n7,$run\\n" > stats-RR-$run.csv', 2),
        ('printf "time rx\\n0 $run\\n1.$run $run\\n" > trace; echo "<anim/>" > a.xml', 2),
    ],
)
def test_hint_works(refusal, report, script, body, mean):
    said = refusal("replicate", "--runs=3", "--output=study", "--", script(body))
    options = shlex.split(said.partition("Add ")[2].partition(" (")[0])
    status, result = report("report", *options, "study")
    assert (status, result["metrics"]["rx"]["mean"]) == (0, mean)
    assert not any("rngRun" in name for name in result["metrics"])


def test_hint_reads_every_file_that_it_names(refusal, report, script):
    model = script(
        """printf "0 $run\\n1 $run\\n2 $run\\n" > log-rate.txt
        for name in queue window; do
            printf "0.$run 4\\n1.$run 8\\n2.$run 0\\n" > log-$name.txt
        done"""
    )
    said = refusal("replicate", "--runs=3", "--output=study", "--", model)
    options = shlex.split(said.partition("Add ")[2].partition(" (")[0])
    status, result = report("report", *options, "study")
    expected = {"rate": 2, "queue": 6, "window": 6}
    assert status == 0 and means(result) == pytest.approx(
        {f"column 2[log-{name}.txt]": mean for name, mean in expected.items()}
    )


@pytest.mark.parametrize("more", ["", "echo y=$run > more.txt"])
def test_rewritten_file_is_named_with_its_cause(report, script, more):
    model = script(f"echo x=$run; for k in 1 2; do echo rx=$k$run > pass.txt; done; {more}")
    status, result = report("replicate", "--runs=3", "--", model)
    (note,) = [each for each in result["notes"] if each.startswith("not read")]
    start = "not read: more.txt. Add --results more.txt. Nor" if more else "not read:"
    assert note.startswith(f"{start} pass.txt, which the program wrote more than once")
    assert status == 0 and "--pattern" not in note and "--reader" not in note


def test_only_file_is_rewritten(refusal, script):
    model = script("for k in 1 2; do echo rx=$k$run > pass.txt; done")
    said = " ".join(refusal("replicate", "--runs=3", "--", model).split())
    assert "pass.txt, which the program wrote more than once" in said
    assert "--pattern" not in said


def test_unread_file_is_named_beside_results(report, script):
    model = script("echo x=$run; echo y=$run > more.txt; echo 1 > a.pcap; : > empty")
    status, result = report("replicate", "--runs=3", "--", model)
    assert status == 0 and "not read: more.txt. Add --results more.txt." in result["notes"]


def test_no_hint_that_would_fail(refusal, script):
    said = refusal("replicate", "--runs=2", "--", script("echo '<anim/>' > a.xml"))
    assert "a.xml" in said and "--results" not in said


@pytest.mark.parametrize("body", ["true", "echo rx=$run > r.txt"])
def test_untried_hint_says_when_it_works(refusal, script, body):
    said = refusal("replicate", "--runs=2", "--", script(body))
    assert "--measure flows if the program sends UDP or TCP" in said


def test_files_that_differ_by_the_run_number(report, script):
    model = script("for k in 1 2; do echo rx=$k$run > stats-$k-$run.txt; done")
    _, result = report("replicate", "--runs=3", "--results=stats*", "--", model)
    found = {name: each["mean"] for name, each in result["metrics"].items()}
    assert found == {"rx[stats-1-N.txt]": 12, "rx[stats-2-N.txt]": 22}


def test_echoed_argument_is_no_result(report, refusal, script):
    model = script('echo "Number of nodes: ${1#--nodes=}"; echo "Using seed: 1"; echo $2=$run')
    _, result = report("replicate", "--runs=2", "--", model, "--nodes=6", "rx")
    roles = {name: each.get("role") for name, each in result["metrics"].items()}
    assert roles == {"rx": None, "Number of nodes": "setting", "Using seed": "setting"}
    assert "no metric" in refusal("replicate", "--runs=2", "--", model, "--nodes=6", "run")
    _, result = report(
        "replicate", "--runs=2", "--metric=Number of nodes", "--", model, "--nodes=6"
    )
    assert result["metrics"]["Number of nodes"]["mean"] == 6


@pytest.mark.parametrize("text, cause", [("", "is empty"), ("flow,rx\n", "below its header")])
def test_file_without_numbers(refusal, script, text, cause):
    model = script(f"printf '{text}' > r.csv")
    said = refusal("replicate", "--runs=2", "--results=r.csv", "--", model)
    assert "r.csv" in said and cause in said


@pytest.mark.parametrize(
    "outputs",
    [
        [
            "".join(f"Packet received: {uid}\n" for uid in range(n)) + f"Total: {n}\n"
            for n in (3, 4)
        ],
        [
            "Flow 1\n rx=9\n jitter=1\nFlow 2\n rx=2\n jitter=3\n",
            "Flow 1\n rx=8\n jitter=2\nFlow 2\n rx=1\n",
        ],
        ["Flow 1\n jitter=1\nFlow 2\n jitter=3\n", "Flow 1\n jitter=2\nFlow 2\n jitter=-nan\n"],
    ],
)
def test_what_is_missing_by_nature_is_a_note(replay, outputs):
    status, result = replay(outputs)
    assert (status, kinds(result)) == (0, []) and result["methods"] and result["notes"]


def test_lossless_point_is_no_finding(report, script):
    model = script("echo lost=$((run * ${1#--p=}))")
    status, result = report("sweep", "--vary=p=0,1", "--runs=3", "--", model)
    assert (status, kinds(result)) == (0, []) and result["methods"]


def test_like_findings_merge(report, script):
    model = script("p=${1#--p=}; [ $run = $p ] || echo a=$run$p b=$run; echo c=$run$p")
    _, result = report("sweep", "--vary=p=1,2,3", "--runs=4", "--", model)
    assert kinds(result) == ["missing_metric"] and len(result["findings"][0]["points"]) == 3


def test_totals_come_first(call, script):
    body = 'for k in $(seq 20); do echo Flow $k; for n in a b c; do echo " $n=$run"; done; done'
    model = script(f'{body}; echo TOTAL:; for n in a b c; do echo " $n=$run"; done')
    lines = call("replicate", "--runs=2", "--", model).stdout.splitlines()
    assert [line.split()[0] for line in lines[2:5]] == ["a[TOTAL]", "b[TOTAL]", "c[TOTAL]"]


def test_glob_takes_labelled_and_plain_names(replay):
    outputs = [f"mean_delay={run}\nup\nrx_delay=1\ndown\nrx_delay=2\n" for run in (1, 2)]
    names = set(replay(outputs, "--metric=*delay")[1]["metrics"])
    assert names >= {"mean_delay", "rx_delay[up]", "rx_delay[down]"}


def test_animation_is_not_named_and_a_packet_trace_is_not_offered(report, script):
    model = script(
        """echo x=$run; echo '<anim ver="netanim-3.108">' > a.xml
        echo 'r 1.5 /NodeList/0 ns3::UdpHeader (length: 9) Payload (size=1)' > a.tr"""
    )
    notes = report("replicate", "--runs=2", "--", model)[1]["notes"]
    assert f"not read: a.tr. Add --results a.tr {BY_HAND}" in notes


def test_movements_and_empty_files_are_not_offered(report, script):
    model = script(
        """echo x=$run; : > empty.txt
        for n in 1 2 3 4; do echo "now=+0ns node=$n pos=$run:2:0 vel=0:0:0" > p2p$n.mob; done"""
    )
    notes = report("replicate", "--runs=2", "--", model)[1]["notes"]
    assert f"not read: p2p*.mob. Add --results 'p2p*.mob' {BY_HAND}" in notes


def test_one_hint_reads_the_files_of_all_protocols(report, script):
    model = script("echo x=$run; for p in a b c d e f g h; do echo y=$run > out_$p.txt; done")
    notes = report("replicate", "--runs=2", "--", model)[1]["notes"]
    assert any(note.endswith("Add --results 'out_*.txt'.") for note in notes)


def test_long_list_of_flows_is_offered_without_a_mean_over_time(refusal, script):
    flow = 'echo "Flow $n (10.0.0.1:49153 -> 10.0.0.$n:9)"; echo "  Rx Packets: $((n * run))"'
    model = script(f"for n in $(seq 2 120); do {flow}; done > f.txt")
    said = refusal("replicate", "--runs=2", "--", model)
    assert "--results f.txt" in said and "--repeated" not in said


def test_sampled_trace_is_offered_with_its_mean_over_time(refusal, script):
    said = refusal("replicate", "--runs=2", "--", script('seq 300 | sed "s/$/ $run/" > q'))
    assert "--results q --repeated time-mean" in said


@pytest.mark.parametrize(
    "command, found",
    [
        ("sh -c 'kill -SEGV $$'", ["hidden_crash"]),
        ("echo 'terminate called without an active exception' >&2", ["hidden_crash"]),
        ("echo 'Aborted transfers were retried' >&2", []),
    ],
)
def test_crash_behind_a_script(report, script, command, found):
    model = script(f"echo rx=$run; if [ $run = 2 ]; then {command}; fi; true")
    _, result = report("replicate", "--runs=3", "--", model)
    assert kinds(result) == found
    assert all(each["runs"] == [2] for each in result["findings"])


def test_hint_beside_shared_run_still_works_once_the_runs_differ(refusal, report, script, studied):
    """The times of the trace are drawn, and so are the same in runs that share a number."""
    draw = f'x=$("{studied}" --setsRun | grep -om1 "[0-9][0-9]*" | tail -1)'
    model = script(f'{draw}; printf "time q\\n0 1\\n0.$x 3\\n1.$x 0\\n" > trace')
    said = refusal("replicate", "--runs=2", "--", model)
    options = shlex.split(said.partition("Add ")[2].partition(" (")[0])
    status, result = report("replicate", "--runs=3", "--force-run", *options, "--", model)
    assert status == 0 and list(result["metrics"]) == ["q"] and result["metrics"]["q"]["half_width"]


@pytest.mark.parametrize(
    "content, options",
    [("rx=$run", []), ("0 $run\\n1.$run 5\\n3 0", ["--repeated=time-mean"])],
)
def test_hint_for_a_file_like_one_that_is_read(report, script, content, options):
    model = script(f'printf "{content}\\n" | tee up.txt > down.txt')
    _, result = report("replicate", "--runs=3", "--results=up.txt", *options, "--", model)
    assert "not read: down.txt. Add --results down.txt." in result["notes"]


@pytest.mark.parametrize(
    "line, means, unit",
    [
        ("Energy left is 9{0}.5J", {"Energy_left_is": 92.5}, "J"),
        ("got {0}0 packets out of 90.", {"got_out_of_90": 20}, "packets"),
        ("index (Jain's) -> 0.{0}e-1", {"index_Jains": 0.02}, ""),
        ("\u541e\u5410\uff1a{0} Mbps", {"\u541e\u5410": 2}, "Mbps"),
        ("PDR: {0}/1{0}", {"PDR_1": 2, "PDR_2": 12}, ""),
        (
            "rate of car 1 is {0} kbps\nrate of car 2 is -{0} kbps",
            {"rate_of_car_1_is": 2, "rate_of_car_2_is": -2},
            "kbps",
        ),
    ],
)
def test_line_that_is_not_understood_gets_a_pattern(replay, line, means, unit):
    outputs = [f"x=7{run}7\n{line.format(run)}\n" for run in (1, 2, 3)]
    [note] = [note for note in replay(outputs)[1]["notes"] if "not understood" in note]
    status, result = replay(outputs, *shlex.split(note.partition(", use ")[2][:-1]))
    found = {name: (each["mean"], each["unit"]) for name, each in result["metrics"].items()}
    assert status == 0
    assert found == {name: (pytest.approx(mean), unit) for name, mean in means.items()}


@pytest.mark.parametrize(
    "line",
    [
        "Starting run {0}",
        "At time 1.{0}s the link went down",
        "sent {0} bytes to 10.1.1.{0}",
        "hop took 1{0}\nhop took 2{0}",
        "Built 20 nodes",
        "Finished 2026-01-0{0} 12:00:0{0}",
        "a b\n1 {0}\n2 {0}0",
    ],
)
def test_logs_and_what_was_read_get_no_pattern(replay, line):
    _, result = replay([f"x=7{run}7\n{line.format(run)}\n" for run in (1, 2, 3)])
    assert not any("not understood" in note for note in result["notes"])


def test_lines_in_changing_order_get_a_pattern_with_a_key(replay):
    orders = {1: (1, 2, 3), 2: (3, 1, 2), 3: (2, 3, 1)}
    outputs = [
        f"x=7{run}7\n" + "".join(f"Car {car} parked at time {car}{run}.5 s\n" for car in cars)
        for run, cars in orders.items()
    ]
    [note] = [note for note in replay(outputs)[1]["notes"] if "not understood" in note]
    status, result = replay(outputs, *shlex.split(note.partition(", use ")[2][:-1]))
    assert status == 0
    assert means(result) == {
        f"Car_parked_at_time[Car_id={car}]": 10 * car + 2.5 for car in (1, 2, 3)
    }


def test_key_may_be_a_group_of_a_pattern(replay):
    outputs = ["red 1\nblue 10\n", "blue 20\nred 3\n"]
    status, result = replay(outputs, r"--pattern=(?P<car>\w+) (?P<rx>\d+)", "--key=car")
    assert status == 0 and means(result) == {"rx[car=red]": 2, "rx[car=blue]": 15}


def test_each_trace_has_one_time_mean(report, script):
    model = script('printf "0 $run\\n1 0\\n2 0\\n" > a.txt; printf "0 1$run\\n2 0\\n" > b.txt')
    options = "--runs=3", "--results=*.txt", "--repeated=time-mean"
    _, result = report("replicate", *options, "--", model)
    assert means(result) == {"column 2[a.txt]": 1, "column 2[b.txt]": 12}


@pytest.mark.parametrize(
    "modules, is_noted", [([], True), (["core"], False), (["core", "flow-monitor"], True)]
)
def test_note_on_flow_numbers_needs_flow_monitor(replay, report, modules, is_noted):
    replay([f"flow=1 rx={run}\nflow=2 rx=9\n" for run in (1, 2, 3)], "--output=out")
    for path in Path("out").glob("run-*/result.json"):
        stored = json.loads(path.read_text())
        stored["files"] = {f"/lib/libns3.48-{name}-debug.so": "" for name in modules}
        path.write_text(json.dumps(stored))
    assert any("FlowMonitor" in note for note in report("report", "out")[1]["notes"]) == is_noted


def test_no_hint_for_a_trace_whose_gaps_leave_no_number(refusal, script):
    model = script('printf "0 4 NaN\\n1.$run NaN 5\\n2.$run 6 NaN\\n3.$run NaN $run\\n" > two.dat')
    said = refusal("replicate", "--runs=3", "--", model)
    assert "two.dat" in said and "--results" not in said and "--reader" in said


def test_one_hint_reads_a_dozen_unlike_files(refusal, report, script):
    model = script("for name in a b c d e f g h i j k l; do echo $name=$run > $name.txt; done")
    said = refusal("replicate", "--runs=2", "--output=study", "--", model)
    _, result = report("report", *shlex.split(said.partition("Add ")[2]), "study")
    assert list(result["metrics"]) == list("abcdefghijkl")


def test_results_in_a_file_of_unknown_form_are_not_called_identical(call, report, script):
    model = script('echo step=1; printf "1 2\\n3 4 5 6\\n$run 8 9\\n" > ragged')
    done = call("replicate", "--runs=3", "--output=study", "--", model)
    said = " ".join((done.stdout + done.stderr).split())
    assert done.returncode == 2 and "identical_results" not in said
    options = shlex.split(said.partition("Add ")[2].partition(" with a --pattern")[0])
    status, result = report("report", *options, r"--pattern=(?P<x>\d) 8 9", "study")
    assert (status, means(result)) == (0, {"x": 2})


def test_point_that_draws_nothing_adds_no_seed(report, script, scenarios):
    model = script(
        f"""[ $1 = --on=0 ] && echo "wait: $run" && exit
        NS_GLOBAL_VALUE="RngSeed=9;RngRun=$run" '{scenarios}' queue 100"""
    )
    assert report("sweep", "--runs=2", "--vary=on=0,1", "--", model)[1]["seeds"] == [9]


@pytest.mark.parametrize("name, is_offered", [("wait", True), ("waitLongest", False)])
def test_file_is_offered_only_if_it_has_a_chosen_metric(report, script, name, is_offered):
    model = script(f"echo wait=$run > a.txt; echo {name}=1$run > b.txt")
    result = report("replicate", "--runs=3", "--results=a.txt", "--metric=wait", "--", model)[1]
    [note] = (each for each in result["notes"] if each.startswith("not read: b.txt"))
    assert ("--results b.txt" in note) == is_offered


def test_no_hint_for_a_log_of_which_only_the_times_are_read(refusal, script):
    rows = 'for t in $(seq 300); do printf "$t.$run\\t1\\t1e-9 2e-9 3e-9\\n"; done'
    model = script(f'(printf "time\\tcellId\\tbands\\n"; {rows}) > bands.txt')
    said = refusal("replicate", "--runs=2", "--", model)
    assert "bands.txt" in said and "--repeated" not in said
