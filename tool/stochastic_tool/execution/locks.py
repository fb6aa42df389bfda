# SPDX-License-Identifier: GPL-2.0-only
"""Which calls of the tool may work in one directory at a time.

Either one call makes all runs, or each of N shards makes its part. A report may be made meanwhile.
"""

import contextlib
import os
import re
from pathlib import Path
from typing import ContextManager, Iterator, Optional

from .. import ToolError
from ..plan.shard import Shard
from ..support import lease

WHOLE = "all"
PART = re.compile(rf"{re.escape(lease.PREFIX)}({WHOLE}|\d+-of-\d+)")
# Steps that calls take one after the other.
START, BUILD, REPORT = "start", "build", "report"


def in_turn(directory: Path, step: str) -> ContextManager[None]:
    directory.mkdir(parents=True, exist_ok=True)
    return lease.holding(directory / f"{lease.PREFIX}{step}")


def _refuse(directory: Path, part: str, held: lease.HeldError) -> ToolError:
    shard = "" if part == WHOLE else f" (--shard {part.replace('-of-', '/')})"
    return ToolError(f"{directory} is in use by another call of the tool{shard}, on {held}")


def exclude_others(directory: Path, shard: Optional[Shard], but_siblings: bool = False) -> None:
    """Refuse to go on while another call makes runs."""
    for found in filter(None, map(PART.fullmatch, os.listdir(directory))):
        is_sibling = shard and but_siblings and found[1].endswith(f"-of-{shard.total}")
        if found[1] != (shard.name if shard else WHOLE) and not is_sibling:
            try:
                lease.wait_until_free(directory / found[0], is_patient=False)
            except lease.HeldError as held:
                raise _refuse(directory, found[1], held) from None


@contextlib.contextmanager
def locked(directory: Path, shard: Optional[Shard] = None) -> Iterator[None]:
    """Be the only one to make the shard's runs, or any."""
    directory.mkdir(parents=True, exist_ok=True)
    part = shard.name if shard else WHOLE
    try:
        with lease.holding(directory / f"{lease.PREFIX}{part}", is_patient=False):
            exclude_others(directory, shard, but_siblings=True)
            yield
    except lease.HeldError as held:
        raise _refuse(directory, part, held) from None
