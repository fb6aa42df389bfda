# SPDX-License-Identifier: GPL-2.0-only
"""The manual's links lead somewhere, its listings are true, and its programs print what it says."""

import re
import textwrap
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
DOC = TOP / "doc"
PAGES = [TOP / "README.md", *sorted(DOC.glob("*.md"))]
FENCED = re.compile(r"^ *```.*?^ *```$", re.MULTILINE | re.DOTALL)


def list_anchors(text):
    """The names that a repository's page gives to the headings."""
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", text), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def list_dead_links(page):
    prose = re.sub(r"`[^`]*`", "", FENCED.sub("", page.read_text()))
    for link in re.findall(r'(?:\]\(|src=")([^)"]+)', prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if "://" not in link and not (
            target.exists() and (not anchor or anchor in list_anchors(target.read_text()))
        ):
            yield link


def list_listings(page):
    """Pairs of a source file's name and the lines that the page shows of it."""
    if page.suffix == ".md":
        mark, rest = r"^<!-- listing: (\S+) -->\n", r"```\w*\n((?:.*\n)*?)```$"
    else:
        mark, rest = r"^\.\. listing: (\S+)\n", r"\.\. sourcecode.*\n\n((?:   .*\n|\n)+)"
    listings = re.findall(mark + rest, page.read_text(), re.MULTILINE)
    assert len(listings) == len(re.findall(mark, page.read_text(), re.MULTILINE))
    return listings


def is_excerpt(listing, source):
    wanted = textwrap.dedent(listing).strip("\n").split("\n")
    lines = source.split("\n")
    stretches = ("\n".join(lines[start : start + len(wanted)]) for start in range(len(lines)))
    return any(textwrap.dedent(stretch).split("\n") == wanted for stretch in stretches)


def test_links():
    assert [(page.name, link) for page in PAGES for link in list_dead_links(page)] == []


def test_a_dead_link_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# A `b`, c\n[1](#a-b-c) [2](page.md#a-b-c) [3](#a-b) [`4`](gone.md)\n")
    assert list(list_dead_links(page)) == ["#a-b", "gone.md"]


def test_listings():
    listings = [each for page in (*PAGES, DOC / "stochastic.rst") for each in list_listings(page)]
    assert {"doc/my-queue.cc", "doc/my-replications.cc"} <= {name for name, _ in listings}
    for name, listing in listings:
        assert is_excerpt(listing, (TOP / name).read_text()), f"{name} lacks:\n{listing}"


@pytest.mark.parametrize(
    "listing, expected", [("a;\n  b;\n", True), ("a;\nb;\n", False), ("a;\nc;\n", False)]
)
def test_a_stale_listing_is_found(listing, expected):
    assert is_excerpt(listing, "{\n  a;\n    b;\n  c;\n}\n") == expected


def find_intervals(text):
    return [tuple(map(float, found)) for found in re.findall(r"([\d.]+) \+- ([\d.]+)", text)]


def test_replications(compile_with_module):
    printed = compile_with_module(DOC / "my-replications.cc")().stdout
    assert printed in (DOC / "measuring-in-cpp.md").read_text()
    (loss, loss_width), (more, more_width) = find_intervals(printed)
    assert abs(loss - (1 - 0.9999**1000)) < 2 * loss_width
    assert abs(more - (0.9999**1000 - 0.9999**1100)) < 2 * more_width


def test_queue(compile_with_module):
    [(jobs, width)] = find_intervals(compile_with_module(DOC / "my-queue.cc")().stdout)
    assert abs(jobs - 5 / 6) < 2 * width


def test_first_look(compile_with_module):
    run = compile_with_module(DOC / "first-look.cc")
    first, second = (run(f"--RngRun={number}").stdout.split()[:4] for number in (1, 2))
    uniform, exponential, normal, sojourn = map(float, first)
    assert 0 <= uniform < 1 and exponential > 0 and abs(normal) < 4
    assert sojourn == pytest.approx(1, abs=0.05)  # over four standard errors
    assert all(one != other for one, other in zip(first, second))
