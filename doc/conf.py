# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx settings for building this manual alone."""

import re
from typing import Any

project = "stochastic"
author = "The stochastic maintainers"
extensions = ["myst_parser"]
root_doc = "README"
exclude_patterns = ["build"]
myst_heading_anchors = 4
highlight_language = "text"
html_title = "The stochastic module for ns-3"
html_show_copyright = False


def add_contents(_: object, name: str, source: list[str]) -> None:
    """Make a toctree of the front page's table, as a repository's page shows one as code."""
    if name == root_doc:
        pages = re.findall(r"^\|.*\]\(([\w-]+)\.(?:md|rst)\) \|$", source[0], re.MULTILINE)
        before, heading, after = source[0].partition("\n## ")
        toctree = "\n".join(["", "```{toctree}", ":hidden:", "", *pages, "```", ""])
        source[0] = before + toctree + heading + after


def setup(app: Any) -> None:
    app.connect("source-read", add_contents)
