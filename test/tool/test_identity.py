# SPDX-License-Identifier: GPL-2.0-only
"""Keys, settings and summaries are known by what their values do over the runs."""

import pytest
from json_report import kinds, means

RUNS = (1, 2, 3)


def shuffle(form, head="", between="", tail=""):
    """Two things, with the means 12 and 52, in an order that varies."""
    records = [[form.format(1, 10 + run), form.format(2, 50 + run)] for run in RUNS]
    records[1].reverse()
    return [head + between.join(own) + tail for own in records]


@pytest.mark.parametrize(
    "outputs, name",
    [
        (shuffle("vehicle={} delay={}\n"), "delay[vehicle={}]"),
        (shuffle("delay={1} Fahrzeug={0}\n"), "delay[Fahrzeug={}]"),
        (shuffle("车辆: {}, delay: {}\n"), "delay[车辆={}]"),
        (shuffle("vehicle: {}\ndelay: {}\n"), "delay[vehicle: {}]"),
        (shuffle("Vehicle {}\ndelay: {}\n"), "delay[Vehicle {}]"),
        (shuffle("{},{}\n", "vehicle,delay\n"), "delay[vehicle={}]"),
        (shuffle("{1},{0}\n", "delay,vehicle\n"), "delay[vehicle={}]"),
        (shuffle('{{"vehicle": {}, "delay": {}}}\n'), "delay[vehicle={}]"),
        (shuffle('{{"vehicle": {}, "delay": {}}}', '{"a": [', ",", "]}"), "a.delay[vehicle={}]"),
    ],
)
def test_key_of_any_word(replay, outputs, name):
    status, result = replay(outputs)
    assert (status, means(result)) == (0, {name.format(1): 12, name.format(2): 52})
    assert not [name for name in result["metrics"] if "#" in name]
    reduced = means(replay(outputs, "--repeated=sum")[1])
    assert {key: mean for key, mean in reduced.items() if "[" not in key} == {
        name.split("[")[0]: 64
    }


def test_counts_are_no_keys(replay):
    _, result = replay([f"sent={run} lost=1.{run}\nsent={run + 1} lost=5\n" for run in RUNS])
    assert means(result) == {"sent#1": 2, "sent#2": 3, "lost#1": 1.2, "lost#2": 5}


def test_key_that_some_runs_lack(replay):
    outputs = [*shuffle("vehicle={} delay={}\n"), "vehicle=2 delay=52\n"]
    assert means(replay(outputs)[1]) == {"delay[vehicle=1]": 12, "delay[vehicle=2]": 52}


def test_key_holds_at_a_point_with_one_record(report, script):
    model = script("for k in $(seq ${1#--n=}); do echo vehicle=$k delay=$k$run; done")
    _, result = report("sweep", "--vary=n=1,2", "--runs=3", "--", model)
    assert [means(point) for point in result["points"]] == [
        {"delay[vehicle=1]": 12},
        {"delay[vehicle=1]": 12, "delay[vehicle=2]": 22},
    ]


def test_key_option_settles_a_doubt(replay, refusal):
    outputs = [f"car=1 d={run}\ncar=2 d=10\n" + "car=1 d=2\n" * run for run in RUNS]
    found = means(replay(outputs, "--key=car", "--repeated=max", "--output=study")[1])
    assert found == {"d": 10, "d[car=1]": 7 / 3, "d[car=2]": 10}
    assert "--key=cra" in refusal("report", "--key=cra", "study")


@pytest.mark.parametrize(
    "block, names",
    [
        ("Running for distance={0}0m\nRate: {2} Kbps\n", "distance={0}0m"),
        ("Running nodes={0} seed={3}\nRate: {2}\n", "nodes={0}"),
        ("Time: {0}\nRate: {2}\n", "Time={0}"),
        ("Flows: {0}\nTCP: {1}\nRate: {2}\n", "Flows: {0}, TCP: {1}"),
        ("TCP: {1}\nFlow 1 (a -> b)\nRate: {2}\n", "TCP: {1}"),
    ],
)
def test_setting_heads_its_block(replay, block, names):
    settings = [(1, "Cubic"), (5, "Reno")]
    outputs = [
        "".join(block.format(*own, 100 * own[0] + run, run) for own in settings) for run in RUNS
    ]
    status, result = replay(outputs)
    expected = {f"Rate[{names.format(*own)}]": 100 * own[0] + 2 for own in settings}
    assert (status, means(result)) == (0, expected)
    assert result["metrics"]["Rate#2"]["mean"] == 502


@pytest.mark.parametrize("block", ["TCP: {}\nFlows: {}\n", "TCP: {}\nFlows: n{}\n"])
def test_two_settings_and_a_total(replay, block):
    grid = [block.format(name, flows) for name in ("Cubic", "Reno") for flows in (5, 9)]
    outputs = [
        "".join(f"{head}Rate: {10 * k + run}\n" for k, head in enumerate(grid))
        + f"\n== Overall ==\nRate: {run}\n"
        for run in RUNS
    ]
    _, result = replay(outputs)
    found = {frozenset(name[5:-1].split(", ")): mean for name, mean in means(result).items()}
    assert found == {
        frozenset(["Overall"]): 2,
        **{frozenset(head.splitlines()): 10 * k + 2 for k, head in enumerate(grid)},
    }
    second = "Rate[TCP: Reno]#1" if "n{}" not in block else "Rate[Flows: n5]#2"
    assert result["metrics"][second]["mean"] == 22


@pytest.mark.parametrize("runs", [(1, 3), (2, 2)])
def test_settings_outlast_the_headings_of_their_block(replay, runs):
    grid = [(name, flows) for name in ("Cubic", "Reno") for flows in (5, 9)]
    block = (
        "TCP: {}\nFlows: {}\nDuration: 9 s\nFlow 0: a -> b\nCreated: 1\n\nRunning...\n\n"
        "=== Summary ===\nRate: {}{}\nDelay: 4{}\nSaved to: results\n\n"
    )
    outputs = [
        "".join(block.format(*own, k + 1, run, k) for k, own in enumerate(grid)) for run in runs
    ]
    found = means(replay(outputs)[1])
    for k, own in enumerate(grid):
        label = "[TCP: {}, Flows: {}]".format(*own)
        assert (found[f"Rate{label}"], found[f"Delay{label}"]) == (10 * k + 12, 40 + k)
    assert {name.partition("[")[0] for name in found} == {"Created", "Rate", "Delay"}


def test_setting_reaches_over_a_long_log(replay):
    log = "received a packet of many bytes\n" * 20_000
    outputs = ["".join(f"load={k}\n{log}Rate: {k}{run}\n" for k in (1, 2)) for run in (1, 3)]
    assert means(replay(outputs, "--metric=Rate")[1]) == {"Rate[load=1]": 12, "Rate[load=2]": 22}


def test_names_of_the_second_release_stay_in_files(replay):
    outputs = [f"Tx Packets = 9{run}, Rx Packets = 8{run}\n" for run in RUNS]
    _, result = replay(outputs, "--metric=Packets#2", file="r.txt")
    assert {name: each["mean"] for name, each in result["metrics"].items()} == {
        "Rx Packets": 82,
        "Packets#2": 82,
    }


@pytest.mark.parametrize("file", [None, "r.csv"])
@pytest.mark.parametrize(
    "text",
    [
        "flow,protocol,rx\n1,UDP,{a}\n2,TCP,{b}\nTotal,,{sum}\n",
        "flow,protocol,rx\n1,UDP,{a}\n2,TCP,{b}\nTotal,,{sum}\nAvg,,{mean}\nMax,,{b}\n",
        "flow,rx\nup,{a}\ndown,{b}\nAvg,{mean}\nMax,{b}\n",
        "node,rx\n0,{a}\n1,{b}\nGesamt,{sum}\nMittel,{mean}\n",
        "lien,rx\nsomme,{sum}\nhaut,{a}\nbas,{b}\n",
        "node,rx\n0,{a}\n1,{b}\n99,{sum}\n",
        "rx,car\n{a},0\n{b},1\n{sum},Total\n",
        "car,rx\n0,{a}\n1,{b}\nTotal,{sum}\n",
        "node  rx\n0  {a}\n1  {b}\n--------\nTotal  {sum}\n",
        "rx={a}\nrx={b}\nrx={sum}\n",
    ],
)
def test_summary_is_not_added_to_its_parts(replay, text, file):
    outputs = [
        text.format(a=100 + run, b=200 + run, sum=300 + 2 * run, mean=150 + run) for run in RUNS
    ]
    status, result = replay(outputs, "--repeated=sum", file=file)
    assert (status, result["metrics"]["rx"]["values"]) == (0, [302, 304, 306])


def test_total_among_numbered_rows_is_read(replay):
    _, result = replay(
        [f"node,rx\n0,{run}\n1,5\n2,6\nTotal,{11 + run}\n" for run in RUNS], file="r"
    )
    assert means(result) == {"rx[node=0]": 2, "rx[node=1]": 5, "rx[node=2]": 6, "rx[Total]": 13}


def test_sum_by_chance_is_a_part(replay):
    outputs = [f"link,rx\nup,{run}\ndown,4\nside,{2 * run + 2}\n" for run in RUNS]
    status, result = replay(outputs, "--repeated=sum")
    assert (status, result["metrics"]["rx"]["values"]) == (0, [9, 12, 15])


def test_row_that_may_be_a_summary_is_a_finding(replay):
    outputs = [f"node,delay\n0,{run}\n1,9\nGewichtet,7.{run}\n" for run in RUNS]
    status, result = replay(outputs, "--repeated=mean", file="r.csv")
    assert (status, kinds(result)) == (1, ["doubtful_total"])
    assert replay(outputs, file="r.csv")[0] == 0


@pytest.mark.parametrize("block", ["Tx: {}\nRx: {}\n", "Tx={} Rx={}\n"])
def test_result_that_never_varies_is_no_setting(replay, block):
    _, result = replay([block.format(148, 142) + block.format(154, 141)] * 2)
    assert means(result) == {"Tx#1": 148, "Rx#1": 142, "Tx#2": 154, "Rx#2": 141}


def test_round_setting_heads_results_that_never_vary(replay):
    _, result = replay(["load: 0.5\nRx: 142\nload: 0.9\nRx: 141\n"] * 2)
    assert means(result) == {"Rx[load: 0.5]": 142, "Rx[load: 0.9]": 141}


def test_names_that_end_in_brackets(replay):
    status, result = replay([f"[A] mode=b  rx(port9)={run}  rx(port10)=1{run}\n" for run in RUNS])
    assert (status, means(result)) == (0, {"rx(port9)": 2, "rx(port10)": 12})


def test_whole_line_stays_a_second_name(replay):
    _, result = replay([f"a(b)=1 c(d)={run}\n" for run in RUNS])
    assert result["metrics"]["a(b)=1 c(d)"]["same_as"] == "c(d)"


def loop_table(keys, title="size"):
    """Two passes through the keys. The delay is 100 times the pass, plus the row and the run."""
    rows = [(key, 100 * turn + row) for turn in (1, 2) for row, key in enumerate(keys)]
    return [
        f"{title},rate,delay\n"
        + "".join(f"{key},{delay * run}.{run},{delay + run}\n" for key, delay in rows)
        for run in RUNS
    ]


@pytest.mark.parametrize(
    "title, keys, last, options",
    [
        ("size", (5, 10, 15), "size=15", []),
        ("size", (5, 10, 15), "size=15", ["--key=size"]),
        ("queue", ("red", "pie", "fifo"), "fifo", []),
    ],
)
def test_table_that_goes_through_its_rows_twice(replay, title, keys, last, options):
    outputs = loop_table(keys, title)
    status, result = replay(outputs, *options, file="r.csv")
    found = means(result)
    assert (status, len(found)) == (0, 12)
    assert (found[f"delay[{last}]#1"], found[f"delay[{last}]#2"]) == (104, 204)
    status, result = replay(outputs, *options, "--repeated=mean", file="r.csv")
    assert (status, means(result)["delay"], means(result)[f"delay[{last}]"]) == (0, 153, 154)


def test_rows_that_recur_in_another_order_are_no_loop(replay):
    outputs = [*loop_table((5, 10, 15))[:2], loop_table((10, 5, 15))[2]]
    assert kinds(replay(outputs, file="r.csv")[1]) == ["ambiguous_metric"]


def loop(detail, titles):
    """Pass K prints 10 K + run and 10 K + run + 2, and then a summary with 100 K + run."""
    return [
        "".join(
            "".join(detail.format(car, 10 * k + run + 2 * car) for car in (0, 1))
            + f"{title}\nBusy: {100 * k + run}\n\n"
            for k, title in enumerate(titles, 1)
        )
        for run in RUNS
    ]


@pytest.mark.parametrize("form", ["== Totals of {} lanes ==", "Summary:", "## Outcome {}s ##"])
@pytest.mark.parametrize("detail", ["wait: {1}\n", "Node {}\n  wait: {}\n", "car,wait\n{},{}\n"])
def test_closing_heading_ends_where_the_next_pass_begins(replay, form, detail):
    outputs = loop(detail, [form.format(k) for k in (1, 2, 3)])
    status, result = replay(outputs, "--metric=wait", "--repeated=mean")
    assert (status, means(result)["wait"]) == (0, 23)
    status, result = replay(outputs)
    results = (name for name in means(result) if name.startswith("wait"))
    waits = {name: result["metrics"][name]["mean"] for name in results}
    assert status == 0 and sorted(waits.values()) == [12, 14, 22, 24, 32, 34]
    assert not any(word in name for name in waits for word in ("Totals", "Summary", "Outcome"))


def test_closing_heading_keeps_its_own_lines(replay):
    outputs = loop("wait: {1}\n", ["== Totals, left ==", "== Totals, right =="])
    found = means(replay(outputs)[1])
    assert (found["Busy[Totals, left]"], found["Busy[Totals, right]"]) == (102, 202)
    assert found["wait#3"] == 22


def test_line_that_the_last_block_lacks_by_chance_ends_no_heading(replay):
    block = "== {} ==\nsent: {}\n"
    outputs = [
        f"level: 9\n{block.format('Left', run)}level: {run}\n{block.format('Right', run)}"
        + f"level: {run}\n" * (run > 1)
        for run in RUNS
    ]
    assert means(replay(outputs)[1])["level[Left]"] == 2


def test_summary_that_has_the_name_of_its_parts_and_reaches_over_them_is_a_finding(replay):
    outputs = [each.replace("Busy", "wait") for each in loop("wait: {1}\n", ["Summary"] * 3)]
    status, result = replay(outputs, "--repeated=mean")
    assert (status, kinds(result)) == (1, ["doubtful_total"])
    assert "under 'Summary'" in result["findings"][0]["message"]


@pytest.mark.parametrize(
    "second, name", [((9.51, 18.2, 8.77, 17.3), "delay[load=20]#2"), ((536, 536, 1472, 1472), None)]
)
def test_loop_without_chance_keeps_its_results_and_a_grid_its_settings(replay, second, name):
    rows = zip((10, 20, 10, 20), second, (1, 2, 3, 4))
    table = "load,x,delay\n" + "".join(f"{a},{b},{c}\n" for a, b, c in rows)
    assert means(replay([table] * 2, file="r.csv")[1])[name or "delay[load=20, x=1472]"] == 4


@pytest.mark.parametrize(
    "form, name",
    [
        ("Load: {0}  0.{1}7 lost: {1}", "lost[Load: {}]"),
        ("Load: {0}\t{1}.5e-03\tlost: {1}", "lost[Load: {}]"),
        ("Red{0} -{1}.5 sent=9 lost={1}", "lost[Red{}]"),
        ("load {0}.5 gave {1}.25, sent=9 lost={1}", "lost[load {}.5 gave]"),
    ],
)
def test_result_among_the_first_words_is_no_label(replay, form, name):
    outputs = [f"{form.format(4, 10 + run)}\n{form.format(8, 50 + run)}\n" for run in RUNS]
    status, result = replay(outputs)
    assert (status, kinds(result)) == (0, [])
    assert [means(result)[name.format(load)] for load in (4, 8)] == [12, 52]
    assert sum("a result within" in note for note in result["notes"]) in (1, 2)


def test_whole_numbers_that_differ_between_runs_stay_labels(replay):
    outputs = [f"car {run} sent=9 lost=1\ncar {run + 5} sent=9 lost=2\n" for run in RUNS]
    assert kinds(replay([f"{each}rx={len(each)}\n" for each in outputs])[1]).count(
        "ambiguous_metric"
    )
