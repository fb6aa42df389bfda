# SPDX-License-Identifier: GPL-2.0-only
"""The tables compile with pdflatex, and fit a paper of two columns."""

import re
import subprocess
from pathlib import Path

import pytest

from stochastic_tool.report.latex_text import ESCAPES, escape
from stochastic_tool.report.lettering import TABLE_FONT

ODD = (
    "".join(ESCAPES) + " \xe9\u010d\xfc\xb5\xb2\u2082\u4e2d\U0001f600\u0105 --- !` \\input{x} ^^41"
)
MANY = (
    'for n in 1 2 3 4 5 6 7 8 9; do echo "metric $n: $((run * run * n + ${#1} + ${2#*=}))e$n"; done'
)


def compile_paper(body, preamble=r"\usepackage{booktabs}"):
    """Return what LaTeX complains of, and the text that it set."""
    head = rf"\documentclass[twocolumn]{{article}}{preamble}\begin{{document}}"
    Path("paper.tex").write_text(f"{head}\nText.\n{body}\n\\end{{document}}\n")
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex"]
    subprocess.run(command, capture_output=True, timeout=100)
    log = Path("paper.log").read_text("latin-1")
    complaints = re.findall(r"^(?:!|Overfull|Missing character|.*Float too large).*", log, re.M)
    text = subprocess.check_output(["pdftotext", "-layout", "paper.pdf", "-"], text=True)
    return complaints, text


@pytest.fixture
def sweep(call, script):
    def make(body, *options):
        done = call("sweep", "--runs=3", "--output=out", *options, "--", script(body))
        assert done.returncode == 0, done.stderr
        return Path("out/summary.tex").read_text()

    return make


def test_small_table_fits_a_column(sweep):
    options = "--vary=a=1,2", "--baseline=a=1", "--label=rate=Goodput", "--names=a=1:old,2:new"
    table = sweep('echo "rate: $((${1#*=} * 1000000 + run * 10000)) bit/s"', *options)
    assert "fits a column" in table and r"\toprule" in table
    assert r"new & $2.020$ & $[1.995,\,2.045]$" in table
    complaints, text = compile_paper(r"\input{out/summary}\input{out/comparisons}")
    assert not complaints and "Goodput (Mbit/s)" in text and "Differences from old" in text
    own_float = r"\begin{table}\caption{Mine}\input{out/summary}\end{table}"
    complaints, text = compile_paper(own_float, preamble="")
    assert not complaints and "2.020" in text and "Table 2" not in text


@pytest.mark.parametrize(
    "failing, named",
    [("22", "(a = 2, b = 2, which failed)."), ("12", "(a = 2, b = 2)."), ("00", None)],
)
def test_comparisons_name_the_points_without_a_row(call, script, failing, named):
    model = script(f'a=${{1#*=}}${{2#*=}}; [ $a != {failing} ] && echo "x=$((a * run))"')
    options = "--vary=a=1,2", "--vary=b=1,2", "--baseline=a=1"
    call("sweep", "--runs=3", "--output=out", *options, "--", model)
    complaints, text = compile_paper(r"\input{out/comparisons}")
    rest = "".join(text.split()).partition("withthebaseline:")[2]
    assert not complaints and (rest.startswith(named.replace(" ", "")) if named else not rest)


def test_dash_of_a_list_is_no_part_of_a_title(sweep):
    table = sweep('echo "- total rate: $((${1#*=} + run)) Mbit/s"', "--vary=a=1,2")
    assert "{total rate (Mbit/s)}" in table
    assert "- total rate" in Path("out/summary.csv").read_text()


def test_large_table_is_split(sweep):
    table = sweep(MANY, "--vary=a=1,22,333", "--vary=b=1..18:1", "--baseline=a=1", "--plot=heat:*1")
    assert "page's width" in table and table.count(r"\toprule") >= 4
    complaints, text = compile_paper(r"\input{out/summary}\input{out/comparisons}")
    assert not complaints and text.count("[") >= 9 * 54
    squeezed = r"\begin{table}\input{out/summary}\end{table}"
    assert any("Overfull" in each for each in compile_paper(squeezed)[0])


def test_any_words_compile_and_fit(sweep):
    axes = [f"--vary=parameter{n}=WWWWWWWWWWWWWWWWWWWWWWWWWWWWWW{n},[*b" for n in range(3)]
    labels = [f"--label=x={ODD}", f"--label=parameter0=\u03bb \u2265 {ODD[::-1]}"]
    sweep(
        'echo "x=$((run * ${#1} + ${#2} * 2 + ${#3} * 5))"',
        *axes,
        *labels,
        "--baseline=parameter0=[*b",
    )
    body = r"\input{out/summary}\input{out/comparisons}" + "\n\n".join(map(escape, ODD))
    complaints, text = compile_paper(body)
    assert not complaints and re.search("\u03bb ?\u2265", text) and "U+4E2D" in text
    assert Path("out/summary.tex").read_text().isascii()


def test_comparisons_show_how_each_was_settled(call, script):
    """Beside the baseline's 1000, d adds a constant or a noise."""
    model = "case ${1#*=} in far) y=300 ;; near) y=$((run % 2 * 2 - 1)) ;; base) y=0 ;; "
    model += '*) y=$((run % 2 * 1800 - 900)) ;; esac; echo "x=$((1000 + run + y))"'
    options = "--vary=d=base,far,near,noisy", "--baseline=d=base", "--until-resolved=5%"
    call("sweep", *options, "--max-runs=20", "--output=out", "--", script(model))
    rows = {line.split()[0]: line for line in Path("out/comparisons.tex").open() if "&" in line}
    marks = [re.findall(r"rlap{\$\^{(.*?)}", rows[name]) for name in ("far", "near", "noisy")]
    assert marks == [["*"], [r"\circ"], []]
    complaints, text = compile_paper(r"\input{out/comparisons}")
    assert not complaints and "within5%" in "".join(text.split()) and "open" in text


@pytest.mark.parametrize(
    "name, lines",
    [
        ("ns3::RedQueueDisc::MeanPktSize", ["ns3::RedQueueDisc::", "MeanPktSize"]),
        ("numberOfStationsInEachCell", ["numberOfStationsIn", "EachCell"]),
        ("a" * 30, ["a" * 21, "a" * 9]),
    ],
)
def test_long_name_is_broken_at_its_joints(name, lines):
    assert TABLE_FONT.wrap(name, 90).split("\n") == lines


def test_caption_tells_of_runs_that_could_not_be_paired(call, script):
    model = script(
        """echo "same=$run"; echo "load=$((run * run * ${1#*=}))"
        if [ $run -le 2 ] || [ $1 = --k=2 ]; then echo "wait=$((run * run))"; fi"""
    )
    call("sweep", "--runs=5", "--vary=k=1,2", "--baseline=k=1", "--output=out", "--", model)
    caption = Path("out/comparisons.tex").read_text().splitlines()[0]
    assert "paired over 2 to 5 runs" in caption
    assert "No run showed a difference in: same." in caption
    assert "both points have a value count for: wait (2 runs)." in caption
    page = Path("out/report.html").read_text()
    assert "Only the 2 runs in which both points have a value count." in page


@pytest.mark.parametrize("places", [100, 103])
def test_caption_tells_of_the_limit(sweep, places):
    body = f'for t in $(seq {places}); do echo "t=$t level=$((t + run * ${{1#*=}}))"; done'
    summary = sweep(body, "--vary=a=1,2", "--baseline=a=1")
    for table in summary, Path("out/comparisons.tex").read_text():
        limits = set(re.findall(r"limited to (\d+) of the (\d+) metrics", table))
        assert limits == ({("100", "103")} if places > 100 else set())
