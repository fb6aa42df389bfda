# SPDX-License-Identifier: GPL-2.0-only
import random
import re
import shutil
import struct
import subprocess

import pytest
from scipy import stats


@pytest.fixture
def check(program):
    return program("generator-check")


@pytest.fixture
def values():
    source = random.Random(123456789)
    return [source.random() for _ in range(10000)]


@pytest.mark.parametrize("spec", ["lcg128", "mrg32k3a", "mt19937", "pcg64", "philox"])
def test_good_generators_pass(check, spec):
    report = check.json(f"--generator={spec}")
    assert (report["verdict"], report["warnings"]) == ("pass", [])


@pytest.mark.parametrize(
    "spec, period, reasons",
    [
        ("randu", "536870912", ["lattice is bad", "period", "serial_3d"]),
        ("lcg:m=100,a=13,c=1,seed=1", "20", ["period", "chi_square"]),
        ("minstd", "2147483646", ["period"]),
    ],
)
def test_bad_generators_fail(check, spec, period, reasons):
    report = check.json(f"--generator={spec}")
    assert (report["verdict"], report["period"]) == ("fail", period)
    assert all(reason in " ".join(report["reasons"]) for reason in reasons)


def test_seed_sets(check):
    assert check.json("--seeds=1,2,3", "--count=1000")["verdict"] == "fail"
    assert check.json("--seeds=3^70,5^50,7^40", "--count=1000")["verdict"] == "pass"


@pytest.mark.parametrize("encoding, mark", [("utf-8", "."), ("utf-16", ","), ("utf-32", ".")])
def test_file_gives_the_reference_values(check, values, tmp_path, encoding, mark):
    path = tmp_path / "numbers"
    lines = ["Größe"] + [repr(u).replace(".", mark) for u in values]
    path.write_bytes("\r\n".join(lines).encode(encoding))
    tests = check.json(f"--file={path}", "--bins=10")["tests"]
    expected = dict(
        chi_square=9.754,
        runs_up_down=-1.66825,
        autocorrelation_2=-1.07814,
        autocorrelation_50=-0.16933,
    )
    statistics = {name: tests[name]["statistic"] for name in expected}
    assert statistics == pytest.approx(expected, abs=5e-6)
    oracle = stats.kstest(values, "uniform")
    assert tests["kolmogorov_smirnov"]["statistic"] == pytest.approx(oracle.statistic)
    assert tests["kolmogorov_smirnov"]["p_value"] == pytest.approx(oracle.pvalue, abs=2e-5)
    start = check.json(f"--file={path}", "--count=100")["tests"]["kolmogorov_smirnov"]
    assert start["p_value"] == pytest.approx(0.53087, abs=5e-6)


def test_file_name_stays_text(check, values, tmp_path):
    name = 'a`touch owned`"; system "touch owned" #\n@x\\.txt'
    (tmp_path / name).write_text("\n".join(map(str, values)))
    finished = check.run(f"--file={name}", "--output=figures", cwd=tmp_path)
    assert finished.returncode == 0
    assert not list(tmp_path.rglob("owned"))
    assert (tmp_path / "figures" / "triples.png").exists() == bool(shutil.which("gnuplot"))
    assert check.json(f"--file={tmp_path / name}")["file"].endswith(name)


def test_refusals(check, tmp_path):
    (tmp_path / "few").write_text("0.5\n" * 99)
    assert "too few values" in check.error(f"--file={tmp_path}/few")
    assert "No such file" in check.error(f"--file={tmp_path}/none")
    assert "Is a directory" in check.error(f"--file={tmp_path}")
    for option in ("--count=1e9", "--count=99", "--bins=1", "--bins=1e7", "--lags=0", "--lags=1e6"):
        assert option in check.error(option)


def test_raw_ends_quietly(check):
    with subprocess.Popen(
        [check.path, "--raw", "--generator=mt19937:seed=5489"],
        env=check.environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        assert struct.unpack("10000I", process.stdout.read(40000))[-1] == 4123659995
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize(
    "heading, row, column",
    [
        ("index,value\n", "{},{}", "value"),
        ("A title\nindex;Value\n", "{};{}", "2"),
        ("", "{}  {}", "2"),
        ("", '{},"{}"', "2"),
    ],
)
def test_a_column_of_a_table(check, values, tmp_path, heading, row, column):
    texts = [str(v) if row == "{},{}" else str(v).replace(".", ",") for v in values]
    (tmp_path / "plain").write_text("\n".join(map(str, values)))
    (tmp_path / "table").write_text(heading + "\n".join(map(row.format, range(10000), texts)))
    table = f"--file={tmp_path}/table"
    assert "--column" in check.error(table)
    assert "column 3" in check.error(table, "--column=3")
    assert "called other" in check.error(table, "--column=other")
    assert (
        check.json(table, f"--column={column}")["tests"]
        == check.json(f"--file={tmp_path}/plain")["tests"]
    )


@pytest.mark.skipif(not shutil.which("gnuplot"), reason="gnuplot is not installed")
def test_gnuplot_reads_a_title_as_it_was_typed(check, values, tmp_path):
    name = '"5 `7 @1 \\0'
    (tmp_path / name).write_text("\n".join(map(str, values)))
    check.run(f"--file={name}", "--output=.", cwd=tmp_path)
    script = (tmp_path / "histogram.plt").read_text().splitlines()
    title = re.search(r'title ("[^"]*7[^"]*")', "\n".join(script))[1]
    printed = subprocess.run(["gnuplot"], input=f"print {title}", text=True, capture_output=True)
    assert name in printed.stderr
