# SPDX-License-Identifier: GPL-2.0-only
"""presentation.json, in which a study remembers its labels, units, plots and definitions."""

import contextlib
import json
from dataclasses import replace
from pathlib import Path
from typing import Iterator

from .. import ToolError
from ..plan.plan import Plan
from ..plan.presentation import Presentation
from ..support.files import replace_file
from .store import PRESENTATION, load_json

FORMAT = 1


def load(directory: Path) -> Presentation:
    path = directory / PRESENTATION
    if not path.exists():
        return Presentation()
    stored = load_json(path) or {}
    try:
        if stored["format"] != FORMAT:
            raise ToolError(f"{path} has format {stored['format']}; use a later release")
        return Presentation.from_json(stored)
    except (KeyError, TypeError, ValueError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise ToolError(f"{path} is damaged ({cause}); delete it to go on without") from None


def save(directory: Path, presentation: Presentation) -> None:
    if presentation == Presentation():
        (directory / PRESENTATION).unlink(missing_ok=True)
    elif presentation != load(directory):
        text = json.dumps({"format": FORMAT, **presentation.to_json()}, indent=2)
        replace_file(directory / PRESENTATION, [text.encode(), b"\n"])


@contextlib.contextmanager
def remembering(plan: Plan, keeps_where: bool = False) -> Iterator[None]:
    """An interrupted study remembers it. After an error, which it may have caused, none does."""
    directory, earlier = plan.directory, load(plan.directory)
    where = earlier.where if keeps_where else plan.presentation.where
    save(directory, replace(plan.presentation, where=where))
    try:
        yield
    except ToolError:
        with contextlib.suppress(ToolError):
            save(directory, earlier)
        raise
