# SPDX-License-Identifier: GPL-2.0-only
"""The files of a report, and the verb that makes them again."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pandas
import pytest
from pictures import svg_texts

from stochastic_tool.analysis import tally
from stochastic_tool.analysis.conclusion import conclude
from stochastic_tool.analysis.gathering import gather
from stochastic_tool.execution import study_file
from stochastic_tool.report.axes import grows_by_factors
from stochastic_tool.report.rounding import round_estimate
from stochastic_tool.report.tables import make_summary

ODD = [
    "`touch owned`'\"5",
    "<script>document.write('ow'+'ned')</script>",
    "%s @x $y_1 {\\",
    "../=1+1",
]


def open_in_browser(page):
    """Return the page as Chromium has it, with a last line on its pictures."""
    probe = Path("probe.html")
    probe.write_text(
        '<iframe src="%s" onload="const page = this.contentDocument; document.body.textContent = '
        "page.body.textContent + ' widths ' + [...page.images].map(each => each.naturalWidth)"
        '"></iframe>' % page
    )
    return subprocess.run(
        [
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--allow-file-access-from-files",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            f"--user-data-dir={Path.cwd()}/profile",
            "--dump-dom",
            probe.absolute().as_uri(),
        ],
        capture_output=True,
        text=True,
        check=True,
        timeout=120,
    ).stdout


@pytest.fixture
def study(report, script):
    model = script('echo "delay: $((${2#--n=} * run + ${#1})) ms"; echo "other: $run"')
    return report(
        "sweep",
        "--vary=n=1,4,16",
        "--vary=kind=a,bb",
        "--baseline=kind=a",
        "--runs=3",
        "--metric=delay",
        "--output=out",
        "--",
        model,
    )[1]


def test_tables(study):
    summary, runs = pandas.read_csv("out/summary.csv"), pandas.read_csv("out/runs.csv")
    assert summary["mean"].tolist() == [10, 11, 16, 17, 40, 41] and len(runs) == 18
    assert runs.groupby(["n", "kind"])["delay"].mean().tolist() == summary["mean"].tolist()
    assert pandas.read_csv("out/comparisons.csv")["difference"].tolist() == [1, 1, 1]
    assert r"16 & a & $40\phantom{.0}$ & $[0,\,80]$ \\" in Path("out/summary.tex").read_text()


def test_runs_keep_the_metrics_of_the_study(study, call):
    before = pandas.read_csv("out/runs.csv").query("n == 4")["delay"].tolist()
    call("report", "out", "--metric=other", "--where=n=4")
    runs = pandas.read_csv("out/runs.csv")
    assert (runs["delay"].tolist(), runs["other"].tolist()) == (before, [1, 2, 3] * 2)
    assert set(pandas.read_csv("out/values.csv")["metric"]) == {"delay", "other"}
    assert set(pandas.read_csv("out/summary.csv")["metric"]) == {"other"}


def test_figures(study):
    assert {"n", "delay (ms)", "a", "bb", "16"} <= set(svg_texts("out/delay.svg"))
    assert "set logscale x" in Path("out/delay.gp").read_text()
    assert Path("out/delay-difference.png").read_bytes().startswith(b"\x89PNG")
    Path("out/delay.pdf").unlink()
    subprocess.run(["gnuplot", "delay.gp"], cwd="out", check=True)
    assert Path("out/delay.pdf").read_bytes().startswith(b"%PDF")


def test_error_bars_hide_nothing(call, script):
    """gnuplot paints a white disc in the middle of each, unless it is told otherwise."""
    call("sweep", "--vary=a=1,2,3", "--output=out", "--", script("echo x=$((${1#--a=} * run))"))
    discs = re.findall(
        r"#gpPt6'.*scale\(([\d.]+)\)' color='(?:white|#FFFFFF)'", Path("out/x.svg").read_text()
    )
    assert all(0 < float(size) < 0.2 for size in discs)


def test_series_is_a_band(call, script):
    call(
        "replicate",
        "--runs=3",
        "--output=out",
        "--",
        script("for t in 1 2; do echo t=$t q=$run; done"),
    )
    assert "filledcurves" in Path("out/q.gp").read_text() and Path("out/report.html").exists()
    assert Path("out/q.dat").read_text().splitlines()[3].startswith("2.0 2.0 2.484")


def test_values_stay_text_and_the_page_opens(report, script):
    quoted = ",".join('"' + value.replace('"', '""') + '"' for value in ODD)
    model = script('echo "x=$run${#1}"; printf %s "$1" > got; [ $run != 3 ]')
    report("sweep", f"--vary=a={quoted}", "--runs=3", "--output=out", "--", model)
    assert {
        path.read_text()[4:] for path in Path().glob("out/points/*/run-000001/work/got")
    } == set(ODD)
    assert set(ODD) <= set(svg_texts("out/x.svg")) and "with boxes" in Path("out/x.gp").read_text()
    assert pandas.read_csv("out/summary.csv")["a"].tolist() == ODD
    assert r"\%s @x \$y\_1 \{\textbackslash{}" in Path("out/summary.tex").read_text()
    assert not list(Path().rglob("owned"))
    page = open_in_browser("out/report.html")
    places = [
        page.index(part) for part in ("Results", "failed_run", "Details", "Command", "Methods")
    ]
    assert places == sorted(places) and "&lt;script&gt;document.write" in page
    assert "widths 1050" in page and "http" not in Path("out/report.html").read_text().replace(
        "http-equiv", ""
    )


def test_report_on_a_copy_without_the_program(study, report, started):
    shutil.move("out", "copy")
    os.remove("model.sh")
    for name in ("summary.csv", "report.html", "delay.pdf"):
        os.remove(f"copy/{name}")
    assert report("report", "copy")[1] == study and Path("copy/delay.pdf").exists()
    _, result = report("report", "copy", "--metric=other", "--axes=kind", "--baseline=n=1")
    assert result["points"][0]["metrics"]["other"]["values"] == [1, 2, 3]
    assert len(result["comparisons"]) == 4 and "n = 16" in svg_texts("copy/other.svg")
    assert len(started()) == 18


def test_reading_on_all_cores_changes_nothing(study, monkeypatch):
    plan, sizes = study_file.load(Path("out"))
    reports = []
    for many in (10**9, 1):
        monkeypatch.setattr(tally, "MANY_RUNS", many)
        tallies = tally.read_points(plan.points, plan.reading, list(map(plan.list_runs, sizes)))
        reports.append(make_summary(conclude(gather(plan, tallies))))
    assert reports[0].rows and reports[0] == reports[1]


def test_report_executes_and_overwrites_nothing_of_the_directory(call, report, script):
    call(
        "sweep",
        "--vary=a=1,2",
        "--runs=2",
        "--output=out",
        "--reader=cat",
        "--",
        script("echo x=$run${1#--a=}"),
    )
    stored = json.loads(Path("out/study.json").read_text())
    stored["readers"] = [{"words": ["touch", str(Path("owned").absolute())], "key": "0"}]
    Path("out/study.json").write_text(json.dumps(stored))
    for name in (".gnuplot", "x.gp"):
        Path("out", name).write_text(f"system 'touch {Path('owned').absolute()}'")
    Path("thesis").write_text("mine")
    os.remove("out/summary.csv")
    os.symlink("../thesis", "out/summary.csv")
    assert report("report", "out")[1]["findings"][0]["kind"] == "reader_failed"
    assert not Path("owned").exists() and Path("thesis").read_text() == "mine"
    assert Path("out/x.edited-1.gp").read_text().startswith("system")


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"format": 3}, "has format 3"),
        ({"points": [{"directory": ".."}]}, "lies outside"),
        ({"axes": 5}, "damaged"),
        ({"verb": "x"}, "damaged"),
        ({"patterns": ["("]}, "damaged"),
    ],
)
def test_damaged_study(study, refusal, change, cause):
    Path("out/study.json").write_text(
        json.dumps({**json.loads(Path("out/study.json").read_text()), **change})
    )
    assert cause in refusal("report", "out")


@pytest.mark.parametrize(
    "mean, half_width, expected",
    [
        (8.85678, 0.0243702, ("8.857", "8.832", "8.881", 0)),
        (891234, 2437, ("891200", "888800", "893700", 0)),
        (1.0, 0.0996, ("1.00", "0.90", "1.10", 0)),
        (-0.001, 3, ("0.0", "-3.0", "3.0", 0)),
        (4.2, 130, ("4", "-126", "134", 0)),
        (5, None, ("5", "", "", 0)),
        (1.2341e-6, 2.1e-8, ("1.234", "1.213", "1.255", -6)),
    ],
)
def test_rounding(mean, half_width, expected):
    ends = (mean - half_width, mean + half_width) if half_width else (None, None)
    assert round_estimate(mean, *ends) == expected


def test_resolved_difference_is_seen_to_leave_out_zero():
    assert round_estimate(3.004, 0.004, 6.004, is_difference=True).low == "0.004"
    assert round_estimate(8.3, -0.28, 21, is_difference=True).low == "-0.3"


def test_log_axis():
    assert all(map(grows_by_factors, [(1, 2, 4), (1, 2, 5, 10), (1000, 10, 100)]))
    assert not any(map(grows_by_factors, [(1, 2, 3), (0, 1, 10), (1, 100), (10, 20, 30, 40, 50)]))
