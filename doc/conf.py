# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx settings for building this manual alone."""

project = "stochastic"
author = "The stochastic maintainers"
html_title = "The stochastic module for ns-3"
html_show_copyright = False
highlight_language = "text"
exclude_patterns = ["build"]
