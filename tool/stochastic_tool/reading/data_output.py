# SPDX-License-Identifier: GPL-2.0-only
"""Reads what ns-3's OmnetDataOutput and SqliteDataOutput write, and other SQLite tables."""

import contextlib
import os
import shutil
import sqlite3
import tempfile
import zlib
from pathlib import Path
from typing import Callable, Iterable, Iterator, Optional

from ..execution import outputs
from ..support.lines import MAX_LINE, UnreadableError
from .cells import MAX_COLUMNS, Layout
from .columns import Row
from .quantity import parse_quantity
from .table import Table
from .value import Value

MAGIC = b"SQLite format 3\0"
OWN_TABLES = {"Experiments", "Metadata", "Singletons"}


def _read_start(path: str) -> bytes:
    try:
        with outputs.open_output(path) as file:
            return file.read(1024)
    except (OSError, EOFError, zlib.error):
        return b""


def is_scalar_file(name: str, path: str) -> bool:
    return name.endswith(".sca") and _read_start(path).startswith((b"run ", b"version "))


def is_database(path: str) -> bool:
    return _read_start(path).startswith(MAGIC)


def _make_value(name: str, context: str, text: str, above: tuple[str, ...] = ()) -> Iterator[Value]:
    if quantity := parse_quantity(text):
        own = above if context in ("", ".") else (*above, context)
        yield Value(name.strip('"') or "value", quantity.text, quantity.unit, own, owner=own)


def read_scalars(lines: Iterable[str], name: str) -> Iterator[Value]:
    """A scalar in quotes is a setting. The fields of a statistic are named as in SQLite."""
    statistic: list[str] = []
    for number, line in enumerate(lines, 1):
        kind, *words = line.split() or [""]
        if len(words) < {"scalar": 3, "statistic": 2, "field": 2}.get(kind, 0):
            raise UnreadableError(f"{name}, line {number}: a {kind} lacks its name or value")
        if kind == "scalar":
            yield from _make_value(" ".join(words[1:-1]), words[0], words[-1])
        elif kind == "statistic":
            statistic = words
        elif kind == "field" and statistic:
            field = "total" if words[0] == "sum" else words[0]
            yield from _make_value(f"{' '.join(statistic[1:])}-{field}", statistic[0], words[1])


@contextlib.contextmanager
def _connect(path: str, name: str) -> Iterator[sqlite3.Connection]:
    """Never write beside the file: one that is packed, or has a journal, is opened as a copy."""
    journals = [end for end in ("-wal", "-journal") if os.path.exists(path + end)]
    with contextlib.ExitStack() as stack:
        mode = "mode=ro&immutable=1"
        if journals or path.endswith(".gz"):
            copy = os.path.join(stack.enter_context(tempfile.TemporaryDirectory()), "copy")
            for end in ["", *journals]:
                with outputs.open_output(path + end) as source, open(copy + end, "wb") as target:
                    shutil.copyfileobj(source, target)
            path, mode = copy, "mode=rw"
        try:
            database = sqlite3.connect(f"{Path(path).absolute().as_uri()}?{mode}", uri=True)
            stack.callback(database.close)
            database.text_factory = lambda data: data.decode(errors="replace")
            database.execute("PRAGMA trusted_schema = OFF")
            database.execute("PRAGMA query_only = ON")
            yield database
        except sqlite3.Error as error:
            raise UnreadableError(f"{name}: SQLite cannot read it ({error})") from None


def _list_tables(database: sqlite3.Connection) -> list[str]:
    """A view or a virtual table would run code of the file's own."""
    query = (
        "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0 "
        "AND name NOT LIKE 'sqlite%'"
    )
    return [name for (name,) in database.execute(query)]


def has_own_tables(path: str) -> bool:
    with contextlib.suppress(UnreadableError), _connect(path, path) as database:
        return OWN_TABLES.issubset(_list_tables(database))
    return False


def _format_cell(cell: object, place: str) -> str:
    if isinstance(cell, (str, bytes)) and len(cell) > MAX_LINE:
        raise UnreadableError(f"{place}: a cell is longer than the limit of {MAX_LINE >> 20} MB")
    return "" if cell is None or isinstance(cell, bytes) else str(cell)


def _read_singletons(database: sqlite3.Connection, name: str, is_old: bool) -> Iterator[Value]:
    """The rows of one experiment follow each other. Of an old file, only the last is this run's."""
    experiments = list(database.execute("SELECT run, strategy, input FROM Experiments"))
    runs = [str(run) for run, _, _ in experiments]
    settings = [tuple(filter(None, map(str, each[1:]))) for each in experiments]
    above = dict(zip(runs, settings))
    latest: dict[tuple[str, str], str] = {}
    for row in database.execute("SELECT run, name, variable, value FROM Singletons"):
        run, context, variable, text = (_format_cell(cell, name) for cell in row)
        if not is_old:
            yield from _make_value(variable, context, text, above.get(run, ()) * (len(runs) > 1))
        elif [run] == runs[-1:]:
            latest[variable, context] = text
    for (variable, context), text in latest.items():
        yield from _make_value(variable, context, text)


def read_database(
    path: str, name: str, is_old: bool, make_table: Optional[Callable[[Layout], Table]]
) -> Iterator[Value]:
    """Read ns-3's own tables, and with make_table the others too. An old file had rows before."""
    with _connect(path, name) as database:
        tables = _list_tables(database)
        if OWN_TABLES.issubset(tables):
            yield from _read_singletons(database, name, is_old)
            tables = [title for title in tables if title not in OWN_TABLES]
        for title in tables if make_table else ():
            place = f"{name}, table {title}"
            if is_old:
                raise UnreadableError(f"{place}: the file was there before the run; move it away")
            rows = database.execute('SELECT * FROM "' + title.replace('"', '""') + '"')
            if len(rows.description) > MAX_COLUMNS:
                raise UnreadableError(f"{place}: more columns than the limit of {MAX_COLUMNS}")
            assert make_table
            table = make_table(Layout([column[0] for column in rows.description], ","))
            for number, row in enumerate(rows, 1):
                cells = [_format_cell(cell, place) for cell in row]
                yield from table.add(Row(cells, (title,), number))
            yield from table.flush()
