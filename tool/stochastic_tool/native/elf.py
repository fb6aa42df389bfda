# SPDX-License-Identifier: GPL-2.0-only
"""Finds the function at an address of a 64-bit ELF file.

addr2line names the nearest symbol, which in a stripped library is often another function, and nm
takes longer over ns-3's libraries than many simulations take to run.
"""

import bisect
import functools
import struct
from typing import BinaryIO, Optional

FILE_HEADER = struct.Struct("=40xQ12xH")  # e_shoff, e_shnum
SECTION = struct.Struct("=4xI16xQQI20x")  # sh_type, sh_offset, sh_size, sh_link
SYMBOL = struct.Struct("=IB3xQQ")  # st_name, st_info, st_value, st_size
SHT_SYMTAB, SHT_DYNSYM, STT_FUNC = 2, 11, 2


def _read(file: BinaryIO, offset: int, size: int) -> bytes:
    file.seek(offset)
    return file.read(size)


@functools.lru_cache(maxsize=None)
def _load(path: str) -> tuple[list[tuple[int, int, int]], bytes]:
    """Return each function's address, size and place in the names, and the names."""
    try:
        with open(path, "rb") as file:
            start, number = FILE_HEADER.unpack(file.read(FILE_HEADER.size))
            sections = list(SECTION.iter_unpack(_read(file, start, number * SECTION.size)))
            # The full table has the lower type, and so wins if the file is not stripped.
            _, offset, size, link = min(s for s in sections if s[0] in (SHT_SYMTAB, SHT_DYNSYM))
            symbols = SYMBOL.iter_unpack(_read(file, offset, size))
            return (sorted((address, length, name) for name, info, address, length in symbols
                           if info & 15 == STT_FUNC), _read(file, *sections[link][1:3]))
    except (OSError, ValueError, struct.error):  # gone by now, or without any symbol
        return [], b""


@functools.lru_cache(maxsize=None)
def find_function(path: str, address: int) -> Optional[str]:
    """Return the mangled name, or None if no symbol covers the address."""
    functions, names = _load(path)
    index = bisect.bisect_left(functions, (address + 1,))
    start, size, name = functions[index - 1] if index else (0, 0, 0)
    if address >= start + size:
        return None
    return names[name:names.index(0, name)].decode(errors="replace")
