# SPDX-License-Identifier: GPL-2.0-only
"""Reads the module's own tables of estimates, and the JSON of its MeasurementHelper.

A run's result is each estimate, under its name. The interval that a run gives for itself is none.
"""

import re
from typing import Iterator, Optional

from . import labels
from .cells import BLANKS, Layout, is_number
from .columns import Row
from .value import Value

HEADER = re.compile(r"(\w+,)?metric[ ,]+mean[ ,]+half_width([ ,]+(theory|unit))?")
FOOTNOTE = re.compile(r"\w+ was measured from \S+ s to \S+ s\.|The 95% interval is .*")


class EstimateTable:
    def __init__(self, header: str) -> None:
        separator = "," if "," in header else " "
        self.layout = Layout(header.replace(",", " ").split(), separator)

    def fit(self, line: str) -> Optional[list[str]]:
        """Return the cells of a line, if it is a row."""
        cells = line.strip().split(self.layout.separator.strip() or None)
        if len(cells) != len(self.layout.titles):
            return None
        row = dict(zip(self.layout.titles, cells))
        is_row = all(is_number(row[key]) or row[key] in BLANKS for key in ("mean", "half_width"))
        return cells if is_row else None

    def add(self, row: Row) -> Iterator[Value]:
        cells = {
            title: cell for title, cell in zip(self.layout.titles, row.cells) if cell not in BLANKS
        }
        first = self.layout.titles[0]
        own = () if first == "metric" else (f"{first}={row.cells[0]}",)
        if "metric" in cells and "mean" in cells:
            yield Value(
                cells["metric"],
                cells["mean"],
                cells.get("unit", ""),
                labels.tidy((*row.labels, *own)),
            )

    def flush(self) -> Iterator[Value]:
        return iter(())


def _list_fields(node: object) -> dict[str, object]:
    return dict(node) if isinstance(node, tuple) else {}


def read_report(document: object) -> Optional[list[Value]]:
    """Return None for any other JSON. Objects come as tuples of pairs, and numbers as text."""
    fields = _list_fields(document)
    if list(fields) != ["duration", "measurements", "metrics", "warnings"]:
        return None
    entries = {name: _list_fields(entry) for name, entry in _list_fields(fields["metrics"]).items()}
    return [
        Value(name, str(entry["mean"]), str(entry.get("unit") or ""))
        for name, entry in entries.items()
        if isinstance(entry.get("mean"), str)
    ]
