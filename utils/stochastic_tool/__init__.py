# SPDX-License-Identifier: GPL-2.0-only
"""The code behind utils/stochastic. doc/tool.rst is its manual."""

from pathlib import Path

UTILS = Path(__file__).resolve().parent.parent
ENTRY = UTILS / "stochastic"


class ToolError(Exception):
    """The tool could not do its job. The message is one line that names the cause."""
