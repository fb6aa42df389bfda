# SPDX-License-Identifier: GPL-2.0-only
"""--define."""

import math
from pathlib import Path

import pytest
from scipy import stats

from stochastic_tool import ToolError
from stochastic_tool.plan.definition import parse_formula

RUNS = [
    f"rx={rx}\ntx={tx}\nMean delay: {rx} ms\nwait: {tx} s\n" for rx, tx in ((1, 2), (9, 10), (3, 5))
]


def test_interval_is_of_the_values_of_each_run(replay):
    status, result = replay(RUNS, "--define=share=rx/tx", "--metric=share")
    values = [0.5, 0.9, 0.6]
    assert (status, list(result["metrics"])) == (0, ["share"])
    assert result["metrics"]["share"]["values"] == values
    assert result["metrics"]["share"]["half_width"] == pytest.approx(
        stats.sem(values) * stats.t.ppf(0.975, 2)
    )


def test_formulas(replay):
    expected = {
        "a=-rx**2 + 2*(tx - 1)/4 - 1e-1": (-81 + 4.5 - 0.1, ""),
        "b=max(rx, tx, 3) - min(rx, 010) + abs(-2) * sqrt(rx) + log(tx)": (7 + math.log(10), ""),
        "c={Mean delay} + wait": (10009, "ms"),
        "d={Mean delay} / wait": (0.0009, ""),
        "e (bit/s)=8 * rx": (72, "bit/s"),
        "f (s)=c": (10.009, "s"),
    }
    _, result = replay(RUNS, "--metric=rx", *(f"--define={each}" for each in expected))
    assert list(result["metrics"]) == ["rx", *"abcdef"]
    for text, (value, unit) in expected.items():
        metric = result["metrics"][text[0]]
        assert (metric["values"][1], metric["unit"]) == (pytest.approx(value), unit)


def test_product_is_never_mixed_up_with_another_unit(replay, refusal):
    """In run 2, the delay is 9 ms and the wait 10 s."""
    right = {
        "a (ms)=4*{Mean delay}": 36,
        "b=wait + a": 10.036,
        "c=1000*wait + {Mean delay}": 10009,
        "d (ms)=1000*wait/tx": 1000,
        "e (%)=100*({Mean delay}/wait)": 0.09,
        "f=wait + 2*wait": 30,
        "g (%)=100*rx/tx": 90,
    }
    _, result = replay(RUNS, "--output=out", "--metric=rx", *(f"--define={each}" for each in right))
    values = [result["metrics"][text[0]]["values"][1] for text in right]
    assert values == pytest.approx(list(right.values()))
    for *before, last in (
        ["x=wait + 4*{Mean delay}"],
        ["x=max(2*wait, {Mean delay}/rx)"],
        ["x=100*{Mean delay}/wait"],
        ["x (ms)=wait/2"],
        ["p=4*{Mean delay}", "x=wait + p"],
    ):
        options = [f"--define={each}" for each in (*before, last)]
        assert "define it first with its unit" in refusal("report", "out", *options)
    for formula in ("rx/tx", "1 - rx/tx", "{Mean delay}/wait"):
        assert "100*(...)" in refusal("report", "out", f"--define=x (%)={formula}")


@pytest.mark.parametrize(
    "formula",
    [
        "1/(rx-9)",
        "min(rx, 1/(rx-9))",
        "1/(1/(rx-9))",
        "rx*(1/(rx-9))**0",
        "sqrt(5-rx)",
        "rx**(rx**3)",
    ],
)
def test_no_number_is_a_missing_value(replay, formula):
    status, result = replay(RUNS, f"--define=x={formula}")
    assert result["metrics"]["x"]["values"][1] is None and result["metrics"]["x"]["n"] == 2
    assert (status, result["findings"][0]["runs"]) == (1, [2])


def test_parameters_and_memory(report, script, call):
    model = script('echo "got: $((run * 100)) kbit/s"')
    options = "--vary=lambda=1Mbps,500kbps --define=use=got/lambda --baseline=lambda=1Mbps"
    _, result = report("sweep", *options.split(), "--runs=2", "--output=out", "--", model)
    assert [each["metrics"]["use"]["values"] for each in result["points"]] == [
        [0.1, 0.2],
        [0.2, 0.4],
    ]
    assert result["comparisons"][1]["difference"] == pytest.approx(0.15)
    assert call("report", "out", "--define=bad=nothing").returncode == 2
    assert report("report", "out")[1]["points"] == result["points"]
    assert list(report("report", "out", "--define=use=")[1]["points"][0]["metrics"]) == ["got"]


@pytest.mark.parametrize(
    "formula",
    [
        "__import__('os').system('touch owned')",
        "rx[0]",
        "rx if tx else 1",
        "rx % 2",
        "rx // 2",
        "rx < 1",
        "rx # c",
        "'a'",
        "1j",
        "(rx",
        "rx, tx",
        "min(rx)",
        "log(rx, 2)",
        "min(*rx)",
        "abs(**rx)",
        "{rx}(1)",
        "1e999",
        "()",
        "-" * 1500 + "1",
        "(" * 900,
    ],
)
def test_only_formulas_are_parsed(formula):
    with pytest.raises(ToolError, match="--define x="):
        parse_formula("x", formula)


@pytest.mark.parametrize(
    "definition, cause",
    [
        ("x=rxx", "rxx is no metric or parameter; the names are a, kind, rx"),
        ("x=rx.__class__", "is no metric"),
        ("x={r*}", "is no metric"),
        ("x=x+1", "is no metric"),
        ("rx=2", "taken"),
        ("x=kind", "kind=b is no number"),
        ("x=a", "{--a} for the parameter"),
        ("x=rx+a_time+size", "cannot be converted"),
        ("x=open('owned')", "open is not allowed"),
    ],
)
def test_refusal_is_one_line(call, script, definition, cause):
    model = script('echo rx=$run; echo a=$((run * 7)); echo "a_time: $run s"; echo "size: $run kB"')
    done = call(
        "sweep", "--vary=a=1", "--vary=kind=b", "--runs=2", f"--define={definition}", "--", model
    )
    assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr.splitlines()[-1]
    assert "Traceback" not in done.stderr and not Path("owned").exists()


def test_name_with_labels_is_refused_with_one_that_works(refusal, report, script):
    model = script('echo "node=1 rx=$run"; echo "node=2 rx=9"')
    said = refusal("replicate", "--runs=3", "--define=twice=2*rx", "--", model)
    assert "rx has several values in a run. Name one, as in {rx[node=1]}" in said
    _, result = report("replicate", "--runs=3", "--define=twice=2*{rx[node=1]}", "--", model)
    assert result["metrics"]["twice"]["values"] == [2, 4, 6]
