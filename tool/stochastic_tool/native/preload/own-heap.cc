// SPDX-License-Identifier: GPL-2.0-only

// The library carries its own C++ runtime, whose operator new calls malloc(). What it allocates
// must not go to the program's operator delete, so the linker's --wrap sends it here.

#include <cstdlib>

void DeleteOwn(void* block) __asm__("__wrap__ZdlPv");
void DeleteOwnSized(void* block, size_t) __asm__("__wrap__ZdlPvm");

void
DeleteOwn(void* block)
{
    std::free(block);
}

void
DeleteOwnSized(void* block, size_t)
{
    std::free(block);
}
