# SPDX-License-Identifier: GPL-2.0-only
"""A value is known by its label, never by its position."""

import pytest
from json_report import kinds

FLOWS = {
    "a": "Flow {} (10.0.0.1:{} -> 10.0.0.2:9)\n{}Throughput: {} Mbps\n",
    "b": "Flow {} (10.0.0.2:{} -> 10.0.0.1:9)\n{}Throughput: 0.{} Mbps\n",
}


def means(result):
    return {name: pytest.approx(metric["mean"]) for name, metric in result["metrics"].items()}


def print_flows(order, run, indent):
    return "".join(
        FLOWS[flow].format(number, 49152 + number, indent, run)
        for number, flow in enumerate(order, 1)
    )


@pytest.mark.parametrize("indent", ["", "  "])
def test_flows_in_any_order(replay, indent):
    outputs = [
        print_flows(order, run, indent) + f"Total: {run}\n"
        for run, order in enumerate(["ab", "ba", "ab"], 1)
    ]
    status, result = replay(outputs)
    assert (status, means(result)) == (
        0,
        {
            "Throughput[10.0.0.1 -> 10.0.0.2:9]": 2,
            "Total": 2,
            "Throughput[10.0.0.2 -> 10.0.0.1:9]": 0.2,
        },
    )
    assert means(replay(outputs, "--repeated=sum", "--metric=Throughput")[1]) == {"Throughput": 2.2}
    for doubtful in ("--metric=Throughput#1", "--repeated=last"):
        status, result = replay(outputs, doubtful)
        assert (status, kinds(result)) == (1, ["ambiguous_metric"])
        assert not {"Throughput", "Throughput#1"} & result["metrics"].keys()


def test_flow_keeps_its_label_where_it_is_alone(replay):
    _, result = replay([print_flows("ab", 1, " "), print_flows("b", 3, " ")])
    assert result["metrics"]["Throughput[10.0.0.2 -> 10.0.0.1:9]"]["values"] == [0.1, 0.3]
    assert kinds(result) == ["missing_metric"]


@pytest.mark.parametrize("indent", ["", "  "])
def test_total_after_a_changing_number_of_flows(replay, indent):
    _, result = replay(
        [
            "".join(f"Flow {flow}\n{indent}Delivered = 50 %\n" for flow in range(flows))
            + f"All flows\n{indent}Delivered = 90 %\n"
            for flows in (2, 3, 2)
        ]
    )
    assert means(result) == {
        "Delivered[All flows]": 90,
        "Delivered#1": 50,
        "Delivered#2": 50,
        **{f"Delivered[Flow {flow}]": 50 for flow in range(3)},
    }


@pytest.mark.parametrize(
    "outputs",
    [
        ["x=1\nx=2\n", "x=1\nx=2\nx=3\n"],
        [
            "Flow 1 (a -> b)\n x=1\nFlow 2 (a -> b)\n x=2\n",
            "Flow 1 (a -> b)\n x=2\nFlow 2 (a -> b)\n x=1\n",
        ],
        ["Node 1\n x=1\n", "Node 2\n x=2\n"],
        ['{"x": [1, 2]}', '{"x": [1, 2, 3]}'],
    ],
)
def test_what_may_be_another_thing_gets_no_mean(replay, outputs):
    status, result = replay(outputs)
    assert (status, result["metrics"], kinds(result)) == (1, {}, ["ambiguous_metric"])


@pytest.mark.parametrize(
    "text, expected",
    [
        ("x={0}\nx=1{0}\n", {"x#1": 2, "x#2": 12}),
        ("Up\nx={0}\nDown\nx=1{0}\n", {"x[Up]": 2, "x[Down]": 12, "x#1": 2, "x#2": 12}),
        ("Done after 1.{0} s\nx={0}\n", {"x": 2}),
        ("Mean delay = {0} ms (9 samples)\n", {"Mean delay": 2, "delay": 2}),
        (
            '{{"flows": [{{"id": 7, "rx": {0}}}, {{"id": 8, "rx": 5}}]}}',
            {"flows.rx[id=7]": 2, "flows.rx[id=8]": 5, "flows.0.rx": 2, "flows.1.rx": 5},
        ),
        (
            "=== A, run {0} ===\nNode 1\nx={0}\nStatus: ok\ny=1\nNode 2\nx=5\n"
            "=== B ===\nNode 1\nx=7\n",
            {
                "x[A, run N, Node 1]": 2,
                "x[A, run N, Node 2]": 5,
                "x[B, Node 1]": 7,
                "y": 1,
                "x#1": 2,
                "x#2": 5,
                "x#3": 7,
            },
        ),
        ("t=1 q={0}\nt=2 q=5\n", {"q[t=1]": 2, "q[t=2]": 5, "q#1": 2, "q#2": 5}),
        ("time={0} q=5\n", {"time": 2, "q": 5}),
        (
            "0.{0}s left = 1J\n1.{0}s left = 0J\nicmp_seq=0 ttl=5\nicmp_seq=1 ttl=5\nused = {0}J\n",
            {"used": 2},
        ),
    ],
)
def test_names_old_and_new(replay, text, expected):
    status, result = replay([text.format(run) for run in (1, 2, 3)])
    assert (status, means(result)) == (0, expected)


def test_old_name_chooses_its_metric(replay):
    _, result = replay([f"Up\nx={run}\nDown\nx=1{run}\n" for run in (1, 3)], "--metric=x#2")
    assert means(result) == {"x[Down]": 12, "x#2": 12}
    assert result["metrics"]["x#2"]["same_as"] == "x[Down]"


@pytest.mark.parametrize(
    "how, expected",
    [
        ("first", [3, 2]),
        ("last", [4, 2]),
        ("mean", [2.5, 2]),
        ("sum", [10, 2]),
        ("min", [1, 2]),
        ("max", [4, 2]),
        ("count", [4, 1]),
        ("p50", [2.5, 2]),
        ("p75", [3.25, 2]),
    ],
)
def test_reductions(replay, how, expected):
    _, result = replay(["x=3 ms\nx=1000 us\nx=2 ms\nx=4 ms\n", "x=2 ms\n"], f"--repeated={how}")
    assert result["metrics"]["x"]["values"] == expected


def test_what_never_came_counts_zero(replay):
    _, result = replay(["drop=1\ndrop=1\ny=1", "y=1"], "--repeated=count", "--metric=drop")
    assert result["metrics"]["drop"]["values"] == [2, 0]


def test_units_are_converted_or_reported(replay):
    status, result = replay(
        [
            "r: 992 kbps / 12 flows\nd=+900us\ne=1 J",
            "r: 1.002 Mbps / 12 flows\n" "d=+1.1ms\ne=1 W",
            "r: 1.006 (Mbps)\nd=+1ms\ne=2 J",
        ]
    )
    assert (means(result), kinds(result)) == ({"r": 1, "d": 1}, ["mixed_units"])
    assert [metric["unit"] for metric in result["metrics"].values()] == ["Mbps", "ms"]


def test_both_outputs_are_read(report, script):
    _, result = report("replicate", "--runs=3", "--", script("echo a=$run; echo a=7 b=$run >&2"))
    assert means(result) == {"a": 2, "a[stderr]": 7, "b": 2}


def test_too_many_values_cost_no_other_metric(replay):
    outputs = ["x=1\n" * 10_001 + f"y={run}\n" for run in (1, 3)]
    _, result = replay(outputs)
    assert (means(result), kinds(result)) == ({"y": 2}, [])
    assert any("over 10000 times" in note for note in result["notes"])
    assert kinds(replay(outputs, "--metric=x", "--metric=y")[1]) == ["too_many_values"]
    assert means(replay(outputs, "--repeated=sum")[1]) == {"x": 10_001, "y": 2}


def test_hundreds_of_metrics_fit_a_screen(call, script):
    done = call(
        "replicate",
        "--runs=2",
        "--",
        script("for n in $(seq 500); do echo node=$n x=$run; done; echo total=$run"),
    )
    assert len(done.stdout.splitlines()) < 30 and "\ntotal " in done.stdout
    assert "more rows in" in done.stdout


def test_a_line_with_thousands_of_labels_is_refused_and_can_be_passed_over(replay):
    line = " ".join(f"node={node} rx={node}" for node in range(1001))
    outputs = [f"{line}\ntotal={run}\n" for run in (1, 3)]
    status, report = replay(outputs)
    assert status != 0 and "among 1001 labels" in report["findings"][0]["message"]
    status, report = replay(outputs, "--metric=total")
    assert (status, report["metrics"]["total"]["mean"]) == (0, 2)


@pytest.mark.parametrize("how, expected", [("sum", 7), ("mean", 3.5), ("time-mean", 2)])
def test_lines_after_the_last_flow_are_not_its_own(replay, how, expected):
    outputs = [
        print_flows(order, run, "") + f"+1s charge: {run} J\n+2s charge: 5 J\n"
        for run, order in enumerate(["ab", "ba", "ab"], 1)
    ]
    status, result = replay(outputs, f"--repeated={how}", "--metric=charge")
    assert (status, means(result)) == (0, {"charge": expected})


def test_rounding_alone_gives_no_interval(replay):
    sums = [0.1 + 0.2 + 0.3, 0.3 + 0.2 + 0.1]
    assert sums[0] != sums[1]
    _, result = replay([f"same: {x!r}\nclose: 0.6000000000{n}\n" for n, x in enumerate(sums)])
    assert result["metrics"]["same"]["half_width"] is None
    assert result["metrics"]["close"]["half_width"] > 0


def test_a_program_that_counts_its_own_runs(replay):
    outputs = [
        "".join(f"== Trial {own} of 2 ==\nwait: {10 * own + run}\n" for own in (1, 2))
        for run in (1, 2, 3)
    ]
    status, result = replay(outputs)
    found = means(result)
    assert (status, found["wait[Trial 1 of 2]"], found["wait[Trial 2 of 2]"]) == (0, 12, 22)


def test_files_that_a_program_numbers_by_its_own_runs(report, script):
    model = script('for own in 1 2; do echo "wait: $own$run" > run$own.txt; done')
    status, result = report("replicate", "--runs=3", "--results=run*.txt", "--", model)
    assert (status, means(result)) == (0, {"wait[run1.txt]": 12, "wait[run2.txt]": 22})


@pytest.mark.parametrize(
    "line, names",
    [
        ("Balance: sent - lost = {} (rx = 2)", {"sent - lost", "rx"}),
        ("W - Wq = {}, rx = 2", {"W - Wq", "rx"}),
        ("rx = 2, 2 * rate * wait = {}", {"2 * rate * wait", "rx"}),
        ("bytes / time taken = {}, rx = 2", {"bytes / time taken", "rx"}),
        ("Cubic - wait = {}, rx = 2", {"wait", "rx"}),
        ("wait = {} - rx = 2", {"wait", "rx"}),
    ],
)
def test_a_formula_is_not_named_after_its_last_term(replay, line, names):
    _, result = replay([line.format(number) + "\n" for number in (3.5, 4.7)])
    assert {name for name, each in result["metrics"].items() if "same_as" not in each} == names


def first_means(result):
    return {name: each["mean"] for name, each in result["metrics"].items() if "same_as" not in each}


@pytest.mark.parametrize("sentence", ["Starting up now", "The run begins here"])
@pytest.mark.parametrize("name", ["bytes", "frames"])
@pytest.mark.parametrize("indent", ["", "\t"])
def test_sentence_is_no_header_of_lines_that_name_their_cells(replay, sentence, name, indent):
    rows = [f"{indent}node\t{node}\t{name}\t{{}}\n" for node in (1, 2)]
    outputs = [f"{sentence}\n" + "".join(rows).format(n, n + 9) for n in (3, 5)]
    assert first_means(replay(outputs)[1]) == {f"{name}[node=1]": 4, f"{name}[node=2]": 13}


def test_quantity_behind_a_tight_arrow_is_a_result_and_no_heading(replay):
    outputs = [
        f"Link: 1->2\n sent: {n}\n rate: 1->{n}.5 Mbps\nLink: 2->3\n sent: 9\n rate: 1->2 Mbps\n"
        for n in (3, 5)
    ]
    assert first_means(replay(outputs)[1]) == {
        "sent[Link: 1->2]": 4,
        "rate[Link: 1->2]": 4.5,
        "sent[Link: 2->3]": 9,
        "rate[Link: 2->3]": 2,
    }
