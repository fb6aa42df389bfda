# SPDX-License-Identifier: GPL-2.0-only
"""The command `stochastic`. doc/README.md is its manual, and doc/design.md has its stages."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ENTRY = PACKAGE / "__main__.py"  # any Python can run this file


class ToolError(Exception):
    """The tool could not do its job. The message is one line that names the cause."""
