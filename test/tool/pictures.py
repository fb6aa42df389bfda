# SPDX-License-Identifier: GPL-2.0-only
"""Reads what the figures of a report show."""

import itertools
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree


def svg_texts(path):
    return [
        "".join(node.itertext()).strip()
        for node in ElementTree.parse(path).iter()
        if node.tag.endswith("}text")
    ]


def read_data(path):
    """Return the blocks of a .dat file by their names, each as its columns by theirs."""
    blocks = {}
    for block in Path(path).read_text().split("\n\n\n"):
        name, header, *rows = filter(None, block.splitlines())
        cells = [re.findall(r'"[^"]*"|\S+', row) for row in rows]
        blocks[name[2:-1]] = {
            title: [cell.strip('"') if cell[0] == '"' else float(cell) for cell in column]
            for title, column in zip(header[2:].split(), zip(*cells))
        }
    return blocks


def find_block(path, ending):
    (found,) = [block for name, block in read_data(path).items() if name.endswith(ending)]
    return found


def _ask(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def list_flaws(pdf):
    """Poppler says where each word stands, how large it is, and whether its font is there."""
    page = next(ElementTree.fromstring(_ask("pdftotext", "-bbox", pdf, "-")).iterfind(".//{*}page"))
    width, height = float(page.get("width")), float(page.get("height"))
    words = [
        (word.text, *(float(word.get(edge)) for edge in ("xMin", "yMin", "xMax", "yMax")))
        for word in page
    ]
    flaws = ["no text"] * (not words) + [f"{width} pt wide"] * (not 229 <= width <= 252)
    flaws += [
        f"{text} is clipped"
        for text, left, top, right, bottom in words
        if min(left, top) < 0 or right > width or bottom > height
    ]
    if "rotate by 45" not in Path(pdf).with_suffix(".gp").read_text():  # whose boxes say little
        flaws += [
            f"{a[0]} overlaps {b[0]}"
            for a, b in itertools.combinations(words, 2)
            if min(a[3], b[3]) - max(a[1], b[1]) > 0.1 and min(a[4], b[4]) - max(a[2], b[2]) > 0.1
        ]
    sizes = re.findall(
        r'size="(\d+)"', _ask("pdftohtml", "-xml", "-i", "-zoom", "1", "-stdout", pdf)
    )
    flaws += [f"text of {size} pt" for size in sizes if int(size) * 229 / width < 8]
    fonts = _ask("pdffonts", pdf).splitlines()[2:]
    return flaws + [f"not embedded: {font}" for font in fonts if font.split()[-5] != "yes"]
