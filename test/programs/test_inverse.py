# SPDX-License-Identifier: GPL-2.0-only
"""InverseRandomVariable against SciPy, in the queue, and under the tool."""

import math
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, special, stats

INF = math.inf
TOOL = [sys.executable, Path(__file__).resolve().parents[2] / "utils" / "stochastic"]


def list_uniforms():
    """Points all over both tails, with each border between two pieces and its neighbours."""
    borders = np.outer(2.0 ** -np.arange(2, 16), 1 + np.arange(17) / 16).ravel()
    t = np.concatenate(
        [np.geomspace(2.0**-53, 2.0**-14, 60), np.geomspace(2.0**-14, 0.5, 2000)]
    )
    u = np.concatenate([t, 1 - t, borders, 1 - borders])
    near = np.concatenate([borders, 1 - borders])
    return np.unique(np.concatenate([u, np.nextafter(near, 0), np.nextafter(near, 1)]))


U = list_uniforms()
SHAPES = [0.001, 0.05, 0.3, 1, 2.5, 40, 1e4, 1e6]
CONTINUOUS = {
    **{f"exponential:mean={m}": stats.expon(scale=m) for m in (1e-9, 2, 1e12)},
    **{f"normal:mean={m},sd={s}": stats.norm(m, s) for m, s in ((0, 1), (-3, 1e-3), (1e9, 1))},
    **{f"lognormal:mu=1,sigma={s}": stats.lognorm(s, scale=math.e) for s in (1e-3, 1, 3, 20)},
    **{f"gamma:shape={a},scale=3": stats.gamma(a, scale=3) for a in SHAPES},
    **{f"weibull:shape={a},scale=3": stats.weibull_min(a, scale=3) for a in SHAPES},
    **{f"pareto:shape={a},scale=3": stats.pareto(a, scale=3) for a in SHAPES},
    **{
        f"beta:alpha={a},beta={b}": stats.beta(a, b)
        for a in (0.001, 0.5, 1, 7, 1e3, 1e6)
        for b in (0.01, 0.5, 2, 7, 1e5)
    },
    **{
        f"triangular:min=1,mode={mode},max=5": stats.triang((mode - 1) / 4, 1, 4)
        for mode in (1, 1.001, 2, 2.5001, 3, 5)
    },
}
DISCRETE = {
    **{f"poisson:mean={m}": stats.poisson(m) for m in (1e-9, 0.3, 7, 900, 1e5)},
    **{f"geometric:p={p}": stats.geom(p, loc=-1) for p in (1e-9, 1e-3, 0.3, 0.999, 1)},
    **{
        f"binomial:n={n},p={p}": stats.binom(n, p)
        for n, p in (
            (0, 0.3),
            (1, 0.3),
            (20, 0),
            (20, 1),
            (50, 0.99),
            (10**6, 0.4),
            (10**9, 1e-8),
        )
    },
}
LAWS = {**CONTINUOUS, **DISCRETE}
TRUNCATED = [
    ("normal:mean=0,sd=1", 6, INF),
    ("normal:mean=0,sd=1", -INF, -30),
    ("normal:mean=0,sd=1", 8, 8.001),
    ("normal:mean=0,sd=1", -1, 2),
    ("exponential:mean=2", 1000, INF),
    ("gamma:shape=0.3,scale=3", 0, 1e-20),
    ("gamma:shape=2.5,scale=3", 200, 300),
    ("lognormal:mu=1,sigma=3", 0.5, 1e4),
    ("weibull:shape=0.3,scale=3", 1, 100),
    ("pareto:shape=0.3,scale=3", -5, 1e6),
    ("pareto:shape=2.5,scale=3", 1e9, INF),
    ("beta:alpha=0.5,beta=7", 0.99, 1),
    ("triangular:min=1,mode=2,max=5", 1.5, 4),
    ("poisson:mean=7", 1, INF),
    ("poisson:mean=7", 59.5, 70),
    ("poisson:mean=900", 0, 500),
    ("geometric:p=0.001", 5000, 20000),
    ("binomial:n=50,p=0.99", 3, 10),
]
CASES = [(spec, -INF, INF) for spec in LAWS] + TRUNCATED


@pytest.fixture(scope="module")
def invert(compile_with_module, tmp_path_factory):
    run = compile_with_module(Path(__file__).with_name("print-quantiles.cc"))
    path = tmp_path_factory.mktemp("uniforms") / "u.txt"

    def call(spec, low=-INF, high=INF, uniforms=U, moments=0):
        np.savetxt(path, uniforms)
        settings = {"Distribution": spec, "Min": low, "Max": high}
        options = [f"--ns3::InverseRandomVariable::{k}={v}" for k, v in settings.items()]
        finished = run(path, str(moments), *options)
        assert finished.returncode == 0, finished.stderr
        return np.array(finished.stdout.split(), dtype=float)

    return call


def find_beta_share(a, b, side, x):
    """Below x, or above it. stats.beta is Boost again, and betainc loses digits near x = 1."""
    x = np.clip(x, 0, 1)
    below, above = special.betainc(a, b, x), special.betainc(b, a, 1 - x)
    return np.where(x < 0.5, (below, 1 - below)[side], (1 - above, above)[side])


def truncate(spec, low, high):
    """The distribution function and the tail from low to high, each with all its digits."""
    law = LAWS[spec]
    before = np.ceil(low) - 1 if spec in DISCRETE else low
    cdf, tail = law.cdf, law.sf
    if spec.startswith("beta"):
        cdf, tail = (partial(find_beta_share, *law.args, side) for side in (0, 1))

    def between(start, end):
        with np.errstate(all="ignore"):
            return np.where(cdf(start) > 0.5, tail(start) - tail(end), cdf(end) - cdf(start))

    mass = between(before, high)
    return (lambda x: between(before, x) / mass), (lambda x: between(x, high) / mass)


def find_error(spec, low, high, x):
    """The greatest error in u that the rounding of x to a double does not explain."""
    cdf, _ = truncate(spec, low, high)
    with np.errstate(over="ignore"):
        slack = 4 * np.spacing(np.abs(x))
        return max(np.max(cdf(x - slack) - U), np.max(U - cdf(x + slack)))


@pytest.mark.parametrize("spec, low, high", CASES)
def test_quantiles(invert, spec, low, high):
    x = invert(spec, low, high)
    assert np.all(np.isfinite(x) & (x >= low) & (x <= high))
    if spec in CONTINUOUS:
        assert find_error(spec, low, high, x) < 1e-9
        # Rounding: of x itself, or of u by a few parts in 1e12.
        cdf, _ = truncate(spec, low, high)
        with np.errstate(over="ignore"):
            fell = np.flatnonzero(x[1:] < x[:-1] - 4 * np.spacing(np.abs(x[:-1])))
        assert np.all(cdf(x[fell]) - cdf(x[fell + 1]) < 1e-11)
    else:
        cdf, tail = truncate(spec, low, high)
        t, slack = np.minimum(U, 1 - U), 1 + 1e-9  # for a u that rounding puts on a step
        is_enough = np.where(U > 0.5, tail(x) <= t * slack, cdf(x) * slack >= t)
        is_least = np.where(U > 0.5, tail(x - 1) * slack > t, cdf(x - 1) < t * slack)
        assert np.all(is_enough & is_least & (x == np.round(x)))
        assert np.all(np.diff(x) >= 0)


def test_the_greatest_poisson_mean(invert):
    """SciPy is off by some units here. Cornish and Fisher's expansion is good to 0.001."""
    u = np.array([1e-15, 1e-7, 1e-5, 0.3, 0.7, 1 - 1e-5, 1 - 1e-6, 1 - 1e-9])
    z = stats.norm.ppf(u)
    expected = np.ceil(1e9 + z * math.sqrt(1e9) + (z * z - 1) / 6 - 0.5)
    assert list(invert("poisson:mean=1e9", uniforms=u)) == list(expected)


def test_a_slightly_wrong_law_is_noticed(invert):
    x = invert("gamma:shape=2.50000001,scale=3")
    assert find_error("gamma:shape=2.5,scale=3", -INF, INF, x) > 1e-9


@pytest.mark.parametrize(
    "spec",
    [
        "exponential:mean=2",
        "normal:mean=-3,sd=0.001",
        "lognormal:mu=1,sigma=3",
        "gamma:shape=0.3,scale=3",
        "weibull:shape=0.3,scale=3",
        "pareto:shape=40,scale=3",
        "beta:alpha=0.5,beta=7",
        "triangular:min=1,mode=2,max=5",
        "poisson:mean=7",
        "geometric:p=0.3",
        "binomial:n=50,p=0.99",
    ],
)
def test_moments(invert, spec):
    expected = [LAWS[spec].moment(order) for order in (1, 2, 3, 4)]
    assert invert(spec, uniforms=[], moments=4) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("spec, low, high", [case for case in TRUNCATED if case[1] != 1e9])
def test_truncated_moments(invert, spec, low, high):
    law = LAWS[spec]
    start, end = max(low, law.support()[0], -40), min(high, law.support()[1], abs(low) + 1e6)

    def weigh(order):
        if spec in DISCRETE:
            k = np.arange(np.ceil(start), min(end, 20000) + 1)
            return np.sum(k**order * law.pmf(k))
        cuts = start + (end - start) * np.concatenate([[0], np.geomspace(1e-8, 1, 9)])
        return sum(
            integrate.quad(lambda x: x**order * law.pdf(x), *part, epsabs=0, epsrel=1e-9)[0]
            for part in zip(cuts, cuts[1:])
        )

    expected = np.array([weigh(1), weigh(2)]) / weigh(0)
    moments = invert(spec, low, high, uniforms=[], moments=2)
    assert moments == pytest.approx(expected, rel=1e-7, abs=0)


def test_moments_of_a_heavy_tail(invert):
    """Above 10, this is a Pareto law of scale 10."""
    moments = invert("pareto:shape=2.01", low=10, uniforms=[], moments=3)
    assert moments == pytest.approx([10 * 2.01 / 1.01, 100 * 2.01 / 0.01, INF], rel=1e-7)


def test_empirical(invert, tmp_path):
    values = np.random.default_rng(1).gamma(2, size=100).round(1)
    path = tmp_path / "My Delays.csv"
    rows = [f"{node};{value}".replace(".", ",") for node, value in enumerate(values)]
    path.write_text("\r\n".join(["Node;Delay (ms)", *rows]), encoding="utf-16")
    spec = f"empirical:file={path},column=Delay (ms)"
    assert list(invert(spec, uniforms=np.arange(1, 100) / 100)) == sorted(values)[:99]
    kept = np.sort(values[(values >= 1) & (values <= 3)])
    middles = (np.arange(len(kept)) + 0.5) / len(kept)
    assert invert(spec, 1, 3, middles, moments=1) == pytest.approx([kept.mean(), *kept])


@pytest.mark.parametrize(
    "settings, law, letter",
    [
        ("gamma:shape=2.5,scale=0.2", stats.gamma(2.5, scale=0.2), "G"),
        ("normal:mean=0.2,sd=0.5|Min=0", stats.truncnorm(-0.4, INF, 0.2, 0.5), "G"),
        ("poisson:mean=0.5", stats.poisson(0.5), "G"),
        ("exponential:mean=0.5", stats.expon(scale=0.5), "M"),
    ],
)
def test_queue_stands_beside_its_theory(program, settings, law, letter):
    variable = f"--serviceVariable=ns3::InverseRandomVariable[Distribution={settings}]"
    arguments = ["--interarrival=1", "--duration=200000", variable]
    report = program("mm1-queue").json(*arguments)
    waiting = report["metrics"]["waiting_time"]
    assert waiting["theory"] == pytest.approx(law.moment(2) / (2 * (1 - law.mean())), rel=1e-7)
    assert abs(waiting["mean"] - waiting["theory"]) < 2 * waiting["half_width"]
    text = program("mm1-queue").run("--interarrival=1", "--duration=10", variable).stdout
    assert text.startswith(f"M/{letter}/1 queue")


def test_common_numbers_gain_more_by_inversion(program):
    lines = program("common-numbers").run("--runs=40").stdout.splitlines()[1:]
    stock, inverse, theory = ([float(word) for word in line.split()[1:]] for line in lines)
    assert theory == [pytest.approx(0.8**2 * (1 / 2 - 1 / 2.5) / (2 * 0.2))]
    for difference, half_width, _ in (stock, inverse):
        assert abs(difference - theory[0]) < 2 * half_width
    assert inverse[1] < stock[1] / 2


def test_the_tool_sees_the_file_as_an_input(program, tmp_path):
    queue = program("mm1-queue")
    variable = "--serviceVariable=ns3::InverseRandomVariable[Distribution=empirical:file=Times.txt]"

    def replicate(runs):
        command = [queue.path, "--interarrival=1", "--duration=100", "--format=json", variable]
        return subprocess.run(
            [*TOOL, "replicate", f"--runs={runs}", "--jobs=1", "--output=study", "--", *command],
            cwd=tmp_path,
            env=queue.environment,
            capture_output=True,
            text=True,
        )

    (tmp_path / "Times.txt").write_text("0.2\n0.4\n")
    assert "Times.txt" not in replicate(2).stderr
    (tmp_path / "Times.txt").write_text("0.2\n0.7\n")
    refused = replicate(3)
    assert refused.returncode != 0 and "Times.txt" in refused.stderr
