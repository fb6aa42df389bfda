# SPDX-License-Identifier: GPL-2.0-only
"""Which release of the module this is."""

import functools
import re
import subprocess
from typing import Optional

from .. import PACKAGE

VERSION = "0.2"


@functools.lru_cache(maxsize=None)
def find_commit() -> Optional[str]:
    """git archive, the wheel's build and CMake fill in the file COMMIT. A checkout is asked."""
    recorded = (PACKAGE / "COMMIT").read_text().strip()
    if re.fullmatch(r"[0-9a-f]+(-dirty)?", recorded):
        return recorded
    checkout = PACKAGE.parents[1]
    if not (checkout / ".git").exists():  # git would answer for the ns-3 around it
        return None
    try:
        described = subprocess.run(
            [
                "git",
                "-C",
                checkout,
                "describe",
                "--always",
                "--dirty",
                "--abbrev=12",
                "--exclude=*",
            ],
            capture_output=True,
            text=True,
        )
    except OSError:
        return None
    return described.stdout.strip() or None


def describe_version() -> str:
    commit = find_commit()
    return f"stochastic {VERSION}" + (f" (commit {commit})" if commit else "")
