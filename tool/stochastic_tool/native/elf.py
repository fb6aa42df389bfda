# SPDX-License-Identifier: GPL-2.0-only
"""Reads the symbols of a 64-bit ELF file.

addr2line names the nearest symbol, which in a stripped library is often another function, and nm
takes longer over ns-3's libraries than many simulations take to run.
"""

import bisect
import functools
import struct
from typing import BinaryIO, NamedTuple, Optional

FILE_HEADER = struct.Struct("=40xQ12xH")  # e_shoff, e_shnum
SECTION = struct.Struct("=4xI16xQQI20x")
SYMBOL = struct.Struct("=IB3xQQ")  # st_name, st_info, st_value, st_size
RELOCATION = struct.Struct("=8xQ8x")  # r_info
SHT_SYMTAB, SHT_RELA, SHT_DYNSYM, STT_FUNC = 2, 4, 11, 2
UNREADABLE = (OSError, ValueError, struct.error)  # gone by now, or without any symbol


class _Section(NamedTuple):
    kind: int
    offset: int
    size: int
    link: int  # for symbols, the section of their names

    def read(self, file: BinaryIO) -> bytes:
        file.seek(self.offset)
        return file.read(self.size)


def _list_sections(file: BinaryIO) -> list[_Section]:
    start, number = FILE_HEADER.unpack(file.read(FILE_HEADER.size))
    file.seek(start)
    return [_Section(*fields) for fields in SECTION.iter_unpack(file.read(number * SECTION.size))]


@functools.lru_cache(maxsize=None)
def _load(path: str) -> tuple[list[tuple[int, int, int]], bytes]:
    """Return each function's address, size and place in the names, and the names."""
    try:
        with open(path, "rb") as file:
            sections = _list_sections(file)
            # The full table has the lower type, and so wins if the file is not stripped.
            table = min(s for s in sections if s.kind in (SHT_SYMTAB, SHT_DYNSYM))
            symbols = SYMBOL.iter_unpack(table.read(file))
            return (
                sorted(
                    (address, length, name)
                    for name, info, address, length in symbols
                    if info & 15 == STT_FUNC
                ),
                sections[table.link].read(file),
            )
    except UNREADABLE:
        return [], b""


@functools.lru_cache(maxsize=None)
def find_function(path: str, address: int) -> Optional[str]:
    """Return the mangled name, or None if no symbol covers the address."""
    functions, names = _load(path)
    index = bisect.bisect_left(functions, (address + 1,))
    start, size, name = functions[index - 1] if index else (0, 0, 0)
    if address >= start + size:
        return None
    return names[name : names.index(0, name)].decode(errors="replace")


@functools.lru_cache(maxsize=None)
def mentions(path: str, part: str) -> bool:
    """Tell whether this is a part of any symbol's mangled name."""
    return part.encode() in _load(path)[1]


@functools.lru_cache(maxsize=None)
def binds_itself(path: str, function: str) -> bool:
    """Tell whether a library's calls of its own function bypass the dynamic loader."""
    try:
        with open(path, "rb") as file:
            sections = _list_sections(file)
            table = min(s for s in sections if s.kind == SHT_DYNSYM)
            names, wanted = sections[table.link].read(file), function.encode() + b"\0"
            symbols = enumerate(SYMBOL.iter_unpack(table.read(file)))
            indices = {index for index, (name, *_) in symbols if names.startswith(wanted, name)}
            return not any(
                info >> 32 in indices
                for s in sections
                if s.kind == SHT_RELA
                for info, in RELOCATION.iter_unpack(s.read(file))
            )
    except UNREADABLE:
        return False
