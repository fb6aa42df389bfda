# SPDX-License-Identifier: GPL-2.0-only
"""Tables, printed or in files, as programs and spreadsheets write them."""

import pytest

CLEAN = "flow,delay (ms),rx\nup,{0}.5,7\ndown,2.25,{0}\n"
EXPECTED = {
    "delay[up]": [1.5, 3.5],
    "delay[down]": [2.25, 2.25],
    "rx[up]": [7, 7],
    "rx[down]": [1, 3],
}


def values(result):
    return {name: metric["values"] for name, metric in result["metrics"].items()}


def fill(text):
    return [text.format(run) for run in (1, 3)]


@pytest.mark.parametrize("file", [None, "r.txt"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", "\t"),
        "% " + CLEAN.replace(",", "\t\t"),
        "# Results\n# " + CLEAN.replace(",", " "),
        "flow   delay      rx\n-----  -------  ---\nup     {0}.5 ms    7\ndown   2.25 ms    {0}\n",
        "| flow | delay [ms] | rx |\n|---|---|---|\n| up | {0}.5 | 7 |\n| down | 2.25 | {0} |\n",
        "flow,delay,rx\n,ms,\nup,{0}.5,7\ndown,2.25,{0}\n",
        "run,flow,delay (ms),rx\n{0},down,2.25,{0}\n{0},up,{0}.5,7\n",
    ],
)
def test_forms(replay, text, file):
    status, result = replay(fill(text), file=file)
    assert (status, values(result), result["metrics"]["delay[up]"]["unit"]) == (0, EXPECTED, "ms")


@pytest.mark.parametrize(
    "text, encoding",
    [
        (CLEAN.replace("\n", "\r\n"), "utf-8-sig"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        ("sep=;\n" + CLEAN.replace(",", ";").replace(".", ","), "cp1252"),
        ("Mes r\xe9sultats,,\n,,\n" + CLEAN + ",,\n\n", "cp1252"),
        (CLEAN.replace("\n", ",,\n"), "utf-8"),
        (CLEAN.replace("\ndown", "\n\ndown"), "utf-8"),
        ('"flow","delay (ms)","rx"\n"up","{0}.5","7"\n"down", 2.25 , {0}', "utf-8"),
        (CLEAN.replace("\ndown", "\nflow,delay (ms),rx\ndown"), "utf-8"),
    ],
)
def test_files_as_people_save_them(replay, text, encoding):
    status, result = replay([each.encode(encoding) for each in fill(text)], file="r.csv")
    assert (status, values(result)) == (0, EXPECTED)


@pytest.mark.parametrize(
    "text, cause",
    [
        (CLEAN + "side,1\n", "r.csv, line 4: 2 cells, where the table has 3"),
        (CLEAN.replace("{0}.5", "1,5"), "r.csv, line 2: 4 cells, where the table has 3"),
        (CLEAN + 'side,"1,234.5",1\n', "r.csv, line 4: '1,234.5' under delay is not a number"),
        (CLEAN + "side,#DIV/0!,1\n", "line 4: '#DIV/0!'"),
        (CLEAN + '"two\nlines",1,2\n', "line 4: a quote is still open"),
        ("PK\x03\x04\0\0", "line 1: this is not text"),
        ('{{"a": 1,\n"b": }}', "line 2: bad JSON"),
    ],
)
def test_bad_file_gets_line_and_cause(replay, text, cause):
    status, result = replay(fill(text), file="r.csv")
    assert (status, result["metrics"]) == (2, {}) and cause in result["findings"][0]["message"]


@pytest.mark.parametrize(
    "text, expected",
    [
        (
            "MCS\t\twidth\t\tRate\n0\t\t\t20 MHz\t\t{0} Mbit/s\n0\t\t\t40 MHz\t\t5 Mbit/s\n",
            {"Rate[width=20 MHz]": [1, 3], "Rate[width=40 MHz]": [5, 5]},
        ),
        ("sent,lost\n{0},2\n", {"sent": [1, 3], "lost": [2, 2]}),
        (
            "% start\tend\tIMSI\tRNTI\tdelay\tmax\tsize\tmax\n0\t1\t1\t{0}\t{0}\t4\t5\t6\t\n",
            {
                "start": [0, 0],
                "delay": [1, 3],
                "delay max": [4, 4],
                "size": [5, 5],
                "size max": [6, 6],
            },
        ),
        (
            "time,node,q\n1,1,{0}\n1,2,5\n2,1,6\n2,2,7\n",
            {
                "q[node=1, time=1]": [1, 3],
                "q[node=2, time=1]": [5, 5],
                "q[node=1, time=2]": [6, 6],
                "q[node=2, time=2]": [7, 7],
            },
        ),
        (
            "flowId,src,dst,rx\n{0},10.0.0.1,10.0.0.2,{0}\n2,10.0.0.2,10.0.0.1,5\n",
            {"rx[src=10.0.0.1, dst=10.0.0.2]": [1, 3], "rx[src=10.0.0.2, dst=10.0.0.1]": [5, 5]},
        ),
        (
            "1 {0}\n2 5\n\n\n1 6\n2 7\n",
            {
                "column 2[set 1, x=1]": [1, 3],
                "column 2[set 1, x=2]": [5, 5],
                "column 2[set 2, x=1]": [6, 6],
                "column 2[set 2, x=2]": [7, 7],
            },
        ),
        ("{0}\n", {"column 1": [1, 3]}),
        (
            'set xlabel "CW"\nset ylabel "Rate (bps)"\n'
            'plot "-"  title "A" with lines, "-"  title "B"\n'
            "10 {0}\n20 5\ne\n10 6\n20 7\ne\n",
            {
                "Rate[A, CW=10]": [1, 3],
                "Rate[A, CW=20]": [5, 5],
                "Rate[B, CW=10]": [6, 6],
                "Rate[B, CW=20]": [7, 7],
            },
        ),
    ],
)
def test_labels_of_rows(replay, text, expected):
    assert values(replay(fill(text), file="r.txt")[1]) == expected


@pytest.mark.parametrize(
    "text",
    ["delay,size\n0.{0},4\n1.{0},{0}\n", "time,size\n0.{0},4\n1.{0},{0}\n", "size\n4\n{0}\n"],
)
def test_rows_without_a_label_need_a_reduction(replay, text):
    status, result = replay(fill(text), file="r.csv")
    assert (status, result["metrics"], result["findings"][0]["kind"]) == (1, {}, "ambiguous_metric")
    assert values(replay(fill(text), "--repeated=mean", file="r.csv")[1])["size"] == [2.5, 3.5]


def test_total_is_not_counted_twice(replay):
    _, result = replay(fill("flow,rx\nup,{0}\ndown,4\nTotal,99\n"), "--repeated=sum", "--metric=rx")
    assert values(result) == {"rx": [5, 7]}


def test_printed_gnuplot_script(replay):
    assert values(replay(fill('plot "-"\n1 {0}\n2 4\ne\n'))[1]) == {
        "y[x=1]": [1, 3],
        "y[x=2]": [4, 4],
    }


def test_long_table_is_reduced_whole(replay):
    text = "time,node,q\n" + "".join(f"{row // 2},{row % 2},{row}\n" for row in range(30_000))
    assert values(replay([text] * 2, "--repeated=max", file="r.csv")[1]) == {
        "q": [29_999] * 2,
        "q[node=0]": [29_998] * 2,
        "q[node=1]": [29_999] * 2,
    }


TRACE = "Tx 0.1 1 100\nRx 0.2 1 100 {0}\nTx 0.3 1 100\nRx 0.4 1 100 5\n"


@pytest.mark.parametrize(
    "text, name, expected",
    [
        ("10 Pf 4{0}.5\n", "column 3", [41.5, 43.5]),
        ("rtt,1,type,Red,tcp-gp,10{0}\n", "tcp-gp", [101, 103]),
        (TRACE, "column 5", [3, 4]),
        ("kind time cell size delay\n" + TRACE, "delay", [3, 4]),
        ("flow,50,95,99\n1,1,{0},9\n2,2,5,9\n", "95", [3, 4]),
        ("flow,50,95,99\nup,1,{0},9\ndown,2,5,9\n", "95", [3, 4]),
        ("up,{0},4,9\ndown,2,5,9\n", "column 2", [1.5, 2.5]),
    ],
)
def test_odd_layouts(replay, text, name, expected):
    status, result = replay(fill(text), "--repeated=mean", file="r.txt")
    assert (status, values(result)[name]) == (0, expected)


def test_units_in_titles(replay):
    _, result = replay(fill("delay_ms,thr_mbps,JITTER (MS)\n{0},2,3\n"), file="r.csv")
    assert [metric["unit"] for metric in result["metrics"].values()] == ["ms", "Mbps", "ms"]


@pytest.mark.parametrize("file", [None, "r.csv"])
def test_too_many_columns(replay, file):
    text = ",".join(f"c{index}" for index in range(1001)) + "\n" + ",".join("1" * 1001) + "\n"
    status, result = replay([text] * 2, file=file)
    assert status == 2 and "1001 columns, and the limit is 1000" in result["findings"][0]["message"]


def test_header_that_leaves_the_index_blank(replay):
    outputs = [f"   node  Mean wait\n0     4        {n}.5\n1     7        9.{n}\n" for n in (1, 3)]
    status, result = replay(outputs)
    found = {name: each["mean"] for name, each in result["metrics"].items()}
    assert status == 0
    assert found["Mean wait[index=0, node=4]"] == 2.5
    assert found["Mean wait[index=1, node=7]"] == pytest.approx(9.2)
    assert not any(name.startswith(("node", "column 2")) for name in found)
    former = replay(outputs, "--metric=column 3[x=0]")[1]["metrics"]
    assert former["column 3[x=0]"]["mean"] == 2.5


def test_header_above_named_rows(replay):
    outputs = [f"      wait  rx\nfifo   {n}.5  10\nlifo   9.0  1{n}\n" for n in (1, 3)]
    metrics = replay(outputs)[1]["metrics"]
    assert (metrics["wait[fifo]"]["mean"], metrics["rx[lifo]"]["mean"]) == (2.5, 12)
