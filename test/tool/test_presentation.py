# SPDX-License-Identifier: GPL-2.0-only
"""Words, units and --where; values.csv; the page; and how a report replaces the one before."""

import json
import re
from pathlib import Path

import pandas
import pytest
from pictures import svg_texts
from test_flow_monitor import FAST, SLOW, xml

MODEL = 'a=${1#*=}; echo "delay: $((a * 1000 + ${#2} * 100 + run)) ms"; echo "other: $((run * a))"'


@pytest.fixture
def study(call, script):
    options = "--vary=a=1,2 --vary=b=x,yy --baseline=b=x --runs=3 --output=out --metric=delay"
    return call("sweep", *options.split(), "--label=a=Load (%)", "--", script(MODEL))


def list_files():
    return {path.name for path in Path("out").iterdir()}


def test_words_and_units_are_remembered(study, call, report):
    assert {"Load (%)", "delay (s)"} <= set(svg_texts("out/delay.svg"))
    done = call("report", "out", "--unit=delay=us", "--names=b=x:Ours")
    assert re.search(r"delay +1.502e\+06 .* us", done.stdout)
    _, result = report("report", "out", "--label=delay=Wait (ms)")
    assert {"Load (%)", "Wait (us)", "Ours"} <= set(svg_texts("out/delay.svg"))
    assert result["points"][0]["metrics"]["delay"]["mean"] == 1502
    call("report", "out", "--unit=delay=")
    assert {"Wait (ms)", "2000"} <= set(svg_texts("out/delay.svg"))


def test_study_that_has_only_its_words_resumes(call, script, tool, started, wait_until):
    model = script('[ -e "$top/go" ] || exec sleep 60; echo x=$run')
    running = tool.start("replicate", "--runs=2", "--output=out", "--label=x=Mine", "--", model)
    wait_until(started)
    running.terminate()
    running.communicate()
    Path("go").touch()
    done = call("replicate", "--runs=2", "--output=out", "--", model)
    assert done.returncode == 0, done.stderr
    assert "Mine" in Path("out/summary.tex").read_text()


def test_where(study, report):
    _, result = report("report", "out", "--where=a=2.0", "--names=b=x:Ours")
    assert [each["parameters"]["a"] for each in result["points"]] == ["2", "2"]
    assert len(result["comparisons"]) == 1 and "--where chose 2 of 4 points." in result["notes"]
    assert set(pandas.read_csv("out/values.csv")["a"]) == {2}
    assert "(Load = 2 \\%)" in Path("out/summary.tex").read_text()
    assert len(report("report", "out", "--where=b=Ours")[1]["points"]) == 2
    assert len(report("report", "out")[1]["points"]) == 4


def test_mistakes_are_named_and_not_remembered(study, refusal, call):
    before, files = Path("out/presentation.json").read_text(), list_files()
    for option, cause in {
        "--label=dleay=x": "no such parameter or metric",
        "--label=delay": "must be NAME=TEXT",
        "--names=c=1:x": "c is not varied",
        "--names=a=7:x": "some of 1, 2",
        "--names=a=1:x,2:x": "the same words",
        "--unit=delay=kB": "it is in ms",
        "--where=a=3": "the values of a are 1, 2",
        "--plot=pie": "must be one of",
        "--plot=box:nothing": "no such metric",
        "--plot=series": "--every",
        "--metric=dleay": "no run gave it",
    }.items():
        assert cause in refusal("report", "out", option)
    assert Path("out/presentation.json").read_text() == before and list_files() == files
    assert call("report", "out", "--label=other=Not chosen").returncode == 0
    Path("out/presentation.json").write_text(before.replace('"plots": []', '"plots": 5'))
    assert "presentation.json is damaged" in refusal("report", "out")


def test_report_replaces_the_earlier_one_and_keeps_the_users_files(study, call):
    mine = {"other.pdf": "a scan", "notes.csv": "a,b", "summary.tex": "% tuned", "delay.svg": "art"}
    for name, text in mine.items():
        Path("out", name).write_text(text)
    index = json.loads(Path("out/report-files.json").read_text())
    index["files"].update({"../started": 0, "study.json": None})
    Path("out/report-files.json").write_text(json.dumps(index))
    call("report", "out", "--metric=other", "--baseline=a=1")
    assert {name for name in list_files() if name.startswith("delay")} == {"delay.svg"}
    assert {"other-2.pdf", "other-difference.pdf", "study.json"} <= list_files()
    mine["summary.edited-1.tex"] = mine.pop("summary.tex")
    assert {name: Path("out", name).read_text() for name in mine} == mine
    assert set(pandas.read_csv("out/comparisons.csv")["metric"]) == {"other"}


def test_csv_files_have_the_intervals_that_are_shown(study, report):
    _, result = report("report", "out", "--metric=other", "--baseline=a=1")
    summary, comparisons = (
        pandas.read_csv(f"out/{name}.csv") for name in ("summary", "comparisons")
    )
    assert list(summary)[2:] == "metric mean half_width n unit low high".split()
    assert summary["low"][0] == pytest.approx(result["points"][0]["metrics"]["other"]["low"])
    assert comparisons["high"][0] == pytest.approx(result["comparisons"][0]["high"])


def test_values_are_a_long_table(replay):
    runs = [
        f"total: {n} kB\n"
        + "".join(f"t={t}ms node={k} q={n + t + 10 * k}\n" for t in (0, 500) for k in (1, 2))
        for n in (1, 2)
    ]
    replay(runs, "--output=out")
    values = pandas.read_csv("out/values.csv")
    assert list(values) == ["run", "metric", "label", "time", "value", "unit"] and len(values) == 10
    assert values.query("metric == 'total'")[["value", "unit"]].values.tolist() == [
        [1, "kB"],
        [2, "kB"],
    ]
    own = values.query("metric == 'q' and label == 'node=2' and time == 0.5")
    assert own[["run", "value"]].values.tolist() == [[1, 521], [2, 522]]


def test_flows_are_shown_by_their_totals(report, script, call):
    for a in (1, 2):
        for run in (1, 2):
            own = {**FAST, "size": 3000 * a + run, "rx": 10 + a + run}
            Path(f"flows-{a}-{run}").write_text(xml(own, SLOW))
    model = script("cat flows-${1#*=}-$run > flows.xml")
    _, result = report(
        "sweep", "--vary=a=1,2", "--baseline=a=1", "--runs=2", "--output=out", "--", model
    )
    totals = ["throughput", "delivery_ratio", "mean_delay", "fairness"]
    assert [each["metric"] for each in result["comparisons"]] == [
        f"flows.{each}" for each in totals
    ]
    drawn = {path.stem.removesuffix("-difference") for path in Path("out").glob("*.pdf")}
    assert drawn == {f"flows-{each}" for each in totals}
    assert "flows.mean_jitter" in result["points"][0]["metrics"]
    table = Path("out/summary.tex").read_text()
    assert all(each in table for each in ("(kbit/s)", r"Delivery ratio (\%)", "Mean delay (ms)"))
    assert "Mean delay (ms)" in svg_texts("out/flows-mean_delay.svg")


def test_page_opens_with_the_answer(call, script):
    model = script(
        'echo "delay: $((100 - ${1#*=} * 10 - ${1#*=} * run)) ms"; [ $run != $((${1#*=} + 7)) ]'
    )
    options = "--vary=p=1,2", "--baseline=p=1", "--names=p=1:<b>old,2:new", "--output=out"
    call("sweep", *options, "--", model)
    page = Path("out/report.html").read_text()
    sentence = "delay with new is lower than with &lt;b&gt;old, by 14.8 ms ("
    places = [page.index(part) for part in ("<img", sentence, "failed_run", "<h2>Details")]
    assert places == sorted(places) and "<b>" not in page
    assert page.count("failed_run") == 1 and "1 more of this kind" in page


@pytest.mark.parametrize(
    "name, title",
    [
        ("peak rate(in kbps)", "peak rate (Mbps)"),
        ("peak rate in kbps", "peak rate (Mbps)"),
        ("rate_kbps", "rate (Mbps)"),
        ("marginMs", "margin (s)"),
        ("waitInMs", "wait (s)"),
    ],
)
def test_title_names_only_the_unit_that_is_shown(replay, name, title):
    replay([f"{name}: 200{run}\n" for run in (1, 2, 3)], "--output=out")
    table = Path("out/summary.tex").read_text()
    assert title in table and "2.002" in table
