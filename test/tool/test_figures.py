# SPDX-License-Identifier: GPL-2.0-only
"""What each kind of figure shows, and that it can be printed."""

import math
import re
import subprocess
from pathlib import Path

import numpy as np
import pandas
import pytest
from pictures import find_block, list_flaws, read_data, svg_texts
from probe_support import PROGRAMS, link

from stochastic_tool.report.axes import needs_logarithm
from stochastic_tool.report.glyphs import has_font
from stochastic_tool.report.layout import are_codes

LONG = '\'\u03bb \u2265 5 & "more" of a label that is far too long for one line'
# The arguments come in the order of their names.
TWO_PARAMETERS = 'a=${1#*=}; b=${2#*=}; echo "delay: $((a * 10 + b * run)) ms"'


@pytest.fixture
def sweep(call, script):
    def make(body, *options, runs=3):
        done = call("sweep", f"--runs={runs}", "--output=out", *options, "--", script(body))
        assert done.returncode < 2 and "gnuplot" not in Path("out/report.html").read_text()
        return done

    return make


def list_stems():
    return sorted(path.stem for path in Path("out").glob("*.pdf"))


def test_every_kind_is_right_and_fits_a_column(sweep):
    kinds = [f"--plot={kind}" for kind in ("line", "bar", "box", "cdf", "heat")]
    words = [f"--label=delay={LONG} (s)", "--label=a=Speed (m/s)", "--names=b=1:OLSR,2:AODV"]
    sweep(TWO_PARAMETERS, "--vary=a=1,10", "--vary=b=1,2", "--baseline=b=1", *kinds, *words, runs=5)
    stems = ["delay", *(f"delay-{each}" for each in ("bar", "box", "cdf", "difference", "heat"))]
    assert list_stems() == stems
    assert [flaw for stem in stems for flaw in list_flaws(f"out/{stem}.pdf")] == []
    texts = svg_texts("out/delay.svg")
    assert {"Speed (m/s)", "OLSR", "AODV", "0.1"} <= set(texts) and f"{LONG} (s)" in " ".join(texts)

    first, second = (find_block("out/delay.dat", f"b={b}") for b in (1, 2))
    assert second["mean"] == [16, 106]
    assert second["high"][0] == pytest.approx(16 + 2.776445 * math.sqrt(10 / 5))
    assert first["place"][0] < 1 < second["place"][0]
    box = find_block("out/delay-box.dat", "b=2")
    assert [box[name][0] for name in ("low", "quartile_1", "median", "quartile_3", "high")] == [
        12,
        14,
        16,
        18,
        20,
    ]
    steps = find_block("out/delay-cdf.dat", "a=10 b=1")
    assert (steps["x"][1:], steps["share"]) == (
        [101, 102, 103, 104, 105],
        [0, 0.2, 0.4, 0.6, 0.8, 1],
    )
    assert {"0.013", "0.016", "0.103", "0.106"} <= set(svg_texts("out/delay-heat.svg"))
    assert find_block("out/delay-difference.dat", "b=2")["mean"] == [3, 3]


@pytest.mark.parametrize("axis", ["range", "time"])
@pytest.mark.parametrize("more", [[], ["--vary=b=1,2"]])
def test_series_has_a_figure_of_its_differences(sweep, axis, more):
    rows = "for x in 10 20 30 40; do echo $x,$((${1#*=} * (x + run))); done"
    sweep(f"echo {axis},wait; {rows}", "--vary=a=1,3", "--baseline=a=1", *more)
    assert list_stems() == ["wait", "wait-difference"]
    block = find_block("out/wait-difference.dat", "a=3 b=2" if more else "a=3")
    assert block["mean"] == [2 * (x + 2) for x in (10, 20, 30, 40)]
    assert all(low < mean for low, mean in zip(block["low"], block["mean"]))
    assert "no value" not in svg_texts("out/wait-difference.svg")
    assert list_flaws("out/wait-difference.pdf") == []


def test_flaws_are_seen(sweep):
    sweep("echo x=$((${1#*=} * run))", "--vary=a=1,2")
    script = Path("out/x.gp").read_text().replace("Helvetica,9", "Helvetica,7")
    labels = "set label 'over' at screen 0.01,0.55; set label 'beyond' at screen 0.95,0.5\n"
    Path("out/x.gp").write_text(labels + script)
    subprocess.run(["gnuplot", "x.gp"], cwd="out", check=True, capture_output=True)
    flaws = " ".join(list_flaws("out/x.pdf"))
    assert all(word in flaws for word in ("overlaps", "is clipped", "text of 7"))


@pytest.mark.parametrize(
    "options",
    [
        ["--vary=a=0,0.0001,0.001,0.01", "--vary=b=1..7:1"],
        ["--vary=a=100000,110000,120000,130000,140000,150000,160000"],
        ["--vary=a=" + ",".join(f"ns3::AVeryLongNameOfAWifiManager{n}" for n in range(18))],
        ["--vary=a=1,2", "--vary=b=" + ",".join("WideWord" * n for n in (1, 6)), "--vary=c=1..5:1"],
    ],
)
def test_crowded_figures_stay_legible(sweep, options):
    sweep('echo "x=$(echo "$*" | cksum | cut -c1-6)$run"', *options, runs=2)
    assert [list_flaws(f"out/{stem}.pdf") for stem in list_stems()] in ([[]], [[], []])


@pytest.mark.parametrize(
    "numbers, expected",
    [
        ((5, 20, 35, 50), False),
        ((1, 10, 20, 30), False),
        ((1, 5, 10, 20), False),
        ((0, 1, 2, 4, 8), False),
        ((0, 10, 20, 30), False),
        ((0, 0.0001, 0.001, 0.01), True),
        ((1, 2, 4, 8, 16, 32), True),
    ],
)
def test_logarithm_is_chosen_by_the_gaps(numbers, expected):
    assert needs_logarithm(numbers) == expected


def test_zero_has_a_place_on_a_logarithmic_axis(sweep, call):
    sweep('echo "x=$((${#1} * run))"', "--vary=error=0,0.0001,0.001,0.01")
    assert {"0", "0.0001", "0.001", "0.01", "//"} <= set(svg_texts("out/x.svg"))
    assert np.diff(np.log10(find_block("out/x.dat", "x=error")["place"])) == pytest.approx([1] * 3)
    call("report", "out", "--log=y")
    assert re.findall("\nset logscale (.)", Path("out/x.gp").read_text()) == ["y"]


def test_value_keeps_its_look(sweep, call):
    def look(stem, value):
        block = find_block(f"out/{stem}.dat", f"b={value}")
        return block["colour"][0], block["mark"][0]

    sweep(TWO_PARAMETERS, "--vary=a=1,2", "--vary=b=2,3,4", "--baseline=b=2")
    looks = [look("delay", value) for value in (2, 3, 4)]
    assert all(len(set(each)) == 3 for each in zip(*looks))
    assert look("delay-difference", 4) == looks[2]
    call("report", "out", "--where=b=3,4", "--plot=box")
    assert look("delay-box", 4) == looks[2]
    sweep(TWO_PARAMETERS, "--vary=a=1,2", "--vary=b=1,2,3,4", "--plot=auto")
    assert look("delay", 4) == looks[2] and look("delay", 1) not in looks


def test_failed_point_is_marked_and_a_ratio_keeps_its_range(sweep):
    sweep("[ $1 != --a=2 ] && echo pdr=0.$((run * 3))", "--vary=a=1,2,3", "--unit=pdr=%")
    assert {"all runs failed", "2", "pdr (%)", "100"} <= set(svg_texts("out/pdr.svg"))
    data = read_data("out/pdr.dat")
    assert data["pdr x=a lacking"]["place"] == [2] and math.isnan(data["pdr x=a"]["mean"][1])
    assert (data["frame"]["bottom"], data["frame"]["top"]) == ([0], [1])
    assert re.search(r"2 & failed", Path("out/summary.tex").read_text())


def test_named_codes_are_categories(sweep):
    sweep("echo x=$((${1#*=} * run))", "--vary=p=1,2,3", "--names=p=1:OLSR,2:AODV, v2,3:a:b")
    assert {"OLSR", "AODV, v2", "a:b"} <= set(svg_texts("out/x.svg"))
    assert "with boxes" in (script := Path("out/x.gp").read_text()) and "linespoints" not in script


def test_plain_codes_are_categories_unless_lines_are_asked_for(sweep, call):
    sweep("echo x=$((${1#*=} * run))", "--vary=protocol=1,2,3")
    assert "linespoints" not in Path("out/x.gp").read_text()
    call("report", "out", "--plot=line")
    assert "linespoints" in Path("out/x.gp").read_text()


def test_codes_are_told_from_quantities():
    codes = "protocol", "routingProtocol", "phy_mode", "ns3::Queue::TYPE", "flowID"
    assert all(are_codes(name, ["1", "2", "4"]) for name in codes)
    quantities = "nodes", "grid", "modelSize", "nodesPerType", "numProtocol", "7"
    assert not any(are_codes(name, ["1", "2", "3"]) for name in quantities)
    assert are_codes("enableRts", ["1", "0"]) and not are_codes("mode", ["0.5", "1"])


def test_character_without_a_font_is_given_by_its_number(sweep):
    mark = "\U00010d00"  # of a script that DejaVu and Liberation lack
    if has_font(mark):
        pytest.skip("a font of this machine has it")
    words = f"--label=delay=\u03bb {mark}", f"--names=a=1:a{mark}", f"--names=b=1:b{mark}"
    done = sweep(TWO_PARAMETERS, "--vary=a=1,2", "--vary=b=1,2", *words, runs=2)
    expected = {"\u03bb <U+10D00> (ms)", "a<U+10D00>", "b<U+10D00>"}
    assert expected <= set(svg_texts("out/delay.svg")) and "no installed font" in done.stdout


def test_edited_script_stays_right_as_the_sweep_grows(sweep):
    sweep(TWO_PARAMETERS, "--vary=a=2,3", "--vary=b=2,3")
    script = Path("out/delay.gp")
    script.write_text(script.read_text().replace("'b = 3'", "'Mine'"))
    sweep(TWO_PARAMETERS, "--vary=a=1,2,3,5", "--vary=b=1,2,3")
    kept = Path("out/delay.edited-1.gp").read_text()
    plot = re.search(r"data index [^\\]*'Mine'", kept)[0]
    table = kept.partition("do for")[0] + f"set table\nplot {plot}"
    done = subprocess.run(["gnuplot"], input=table, cwd="out", capture_output=True, text=True)
    rows = [line.split() for line in done.stdout.splitlines() if line[:1] not in "#"]
    assert [(round(float(x)), float(y), place) for x, y, place in rows] == [
        (a, 10 * a + 6, "i") for a in (1, 2, 3, 5)
    ]


@pytest.mark.parametrize("text", ["'`touch owned`'", '"@data" } # %s {/=99 x_1} \\'])
def test_words_stay_text(sweep, text):
    axes = [f"--vary={name}=1,2" for name in "abc"]
    words = [f"--names={name}=1:{name}{text},2:{text}" for name in "bc"]
    words += [f"--label=a={text}a", f"--label=x={text}x"]
    sweep('echo x=$(echo "$*" | cksum | cut -c1-2)$run', *axes, *words, runs=2)
    shown = " ".join(svg_texts("out/x.svg"))
    assert all(each in shown for each in (f"{text}a", f"{text}x", f"b{text}", f"c{text}"))
    subprocess.run(["gnuplot", "x.gp"], cwd="out", check=True, capture_output=True)
    assert not list(Path().rglob("owned"))


def test_reductions_are_named(sweep, call):
    sweep(
        "for n in 1 2 3; do echo delay=$((n * run * ${1#*=})); done",
        "--vary=a=1,2",
        "--repeated=p95",
    )
    assert "delay, 95th percentile" in svg_texts("out/delay.svg")
    call("report", "out", "--repeated=p50", "--repeated=p95", "--label=delay=Wait")
    assert list_stems() == ["delay_p50", "delay_p95"]
    assert "Wait, median" in svg_texts("out/delay_p50.svg")


def test_label_with_a_star_keeps_metrics_apart(sweep, call):
    body = "for n in 1 2 3; do echo up=$((n * run * ${1#*=})); echo upper=$((n + run)); done"
    sweep(body, "--vary=a=1,2", "--repeated=min,max", "--label=up_*=Wait", runs=2)
    assert "Wait, minimum" in svg_texts("out/up_min.svg")
    assert "Wait, maximum" in svg_texts("out/up_max.svg")
    call("report", "out", "--repeated=max", "--label=up*=Wait")
    assert "Wait, up" in svg_texts("out/up.svg")
    assert "Wait, upper" in svg_texts("out/upper.svg")
    call("report", "out", "--repeated=max", "--label=up*=", "--label=upp*=Wait")
    assert "Wait" in svg_texts("out/upper.svg")


def test_single_value_is_not_called_a_percentile(sweep, call):
    """The second point alone prints the delay twice."""
    body = "echo rx=$((run * ${1#*=})); for n in $(seq ${1#*=}); do echo delay=$((n * run)); done"
    sweep(body, "--vary=a=1,2", "--repeated=p95", runs=2)
    assert "rx" in svg_texts("out/rx.svg")
    assert "delay, 95th percentile" in svg_texts("out/delay.svg")
    call("report", "out", "--repeated=p50,p95,count", "--metric=rx")
    assert list_stems() == ["rx_count", "rx_p50"] and "rx" in svg_texts("out/rx_p50.svg")
    table = Path("out/summary.tex").read_text()
    assert "rx, count" in table and "median" not in table and "percentile" not in table


def test_distribution_of_the_values_within_runs(call, script):
    """Run 1 has 1 to 10, and run 2 has 1 to 20. Each run counts equally."""
    model = script("for n in $(seq $((10 * run))); do echo delay=$n; done")
    call("replicate", "--runs=2", "--output=out", "--repeated=mean", "--plot=cdf", "--", model)
    steps = find_block("out/delay-cdf.dat", "mean")
    assert steps["x"][1:] == list(range(1, 21))
    assert steps["share"] == pytest.approx([(min(n / 10, 1) + n / 20) / 2 for n in range(21)])


def test_distribution_over_time(replay):
    traces = ["time,q\n0,1\n9,5\n10,1\n", "time,q\n0,1\n7,5\n10,1\n"]
    replay(traces, "--repeated=time-mean", "--plot=cdf:q", "--output=out", file="q.csv")
    steps = find_block("out/q-cdf.dat", "time-mean")
    assert (steps["x"], steps["share"]) == ([1, 1, 5], pytest.approx([0, 0.8, 1]))


def test_measured_curves_are_those_of_the_packets_own_stamps(call, tmp_path_factory):
    model = [link(PROGRAMS / "probed.cc", tmp_path_factory), "--traffic=numbered", "--stop=9"]
    plots = "--plot=series:flows.throughput", "--plot=cdf:flows.delay", "--every=0.2"
    call("replicate", "--runs=2", "--output=out", "--measure=flows", *plots, "--", *model)
    stamps = []
    for run in (1, 2):
        subprocess.run([*model, "--monitor", f"--RngRun={run}"], check=True)
        stamps.append(1e-9 * np.loadtxt("arrivals.txt").T)
    timed = pandas.read_csv("out/values.csv").dropna(subset="time")
    for run, time, value in timed[["run", "time", "value"]].itertuples(index=False):
        sent, received = stamps[run - 1]
        assert 0 < time < 9  # silence counts too, up to the stop
        assert value == pytest.approx(8 * 528 * np.sum(abs(received - time) < 0.1) / 0.2)
    means = np.array(find_block("out/flows-throughput-series.dat", "over=t")["mean"])
    expected = timed.groupby("time")["value"].mean().tolist()
    assert len(expected) > 2 and means[~np.isnan(means)] == pytest.approx(expected)
    steps = find_block("out/flows-delay-cdf.dat", "unit=s")
    shares = [np.mean([np.mean(b - a <= x + 1e-9) for a, b in stamps]) for x in steps["x"][1:]]
    assert steps["share"][1:] == pytest.approx(shares, abs=0.0101)  # a run has each percentile


def test_series_on_a_grid(replay):
    traces = ["0 1\n0.7 5\n2 5\n", "0 3\n1.2 9\n2 9\n"]
    replay(traces, "--every=1", "--plot=series", "--output=out", file="q.data")
    (stem,) = list_stems()
    assert next(iter(read_data(f"out/{stem}.dat").values()))["mean"] == [2, 4, 7]
    assert "Time (s)" in svg_texts(f"out/{stem}.svg") and not list_flaws(f"out/{stem}.pdf")
