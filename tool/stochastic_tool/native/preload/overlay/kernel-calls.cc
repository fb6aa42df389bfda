// SPDX-License-Identifier: GPL-2.0-only

// syscall(), by which programs reach what their C library is too old to offer.

#include "../hook.h"
#include "kernel.h"
#include "serve.h"

#include <array>
#include <cstdarg>
#include <dlfcn.h>

using namespace ns3::stochastic::overlay;

namespace
{

/// @return the hook that takes the same arguments as the system call of this @p number, or null
const char*
FindHook(long number)
{
    switch (number)
    {
    case SYS_openat:
        return "openat";
    case SYS_newfstatat:
        return "fstatat";
    case SYS_statx:
        return "statx";
    case SYS_readlinkat:
        return "readlinkat";
    case SYS_mkdirat:
        return "mkdirat";
    case SYS_symlinkat:
        return "symlinkat";
    case SYS_linkat:
        return "linkat";
    case SYS_unlinkat:
        return "unlinkat";
    case SYS_renameat:
        return "renameat";
    case SYS_renameat2:
        return "renameat2";
    case SYS_utimensat:
        return "utimensat";
    case SYS_fchownat:
        return "fchownat";
    case SYS_chdir:
        return "chdir";
    case SYS_fchdir:
        return "fchdir";
    case SYS_truncate:
        return "truncate";
    case SYS_execve:
        return "execve";
#ifdef SYS_open // Arm has only the calls above
    case SYS_open:
        return "open";
    case SYS_creat:
        return "creat";
    case SYS_stat:
        return "stat";
    case SYS_lstat:
        return "lstat";
    case SYS_access:
        return "access";
    case SYS_mkdir:
        return "mkdir";
    case SYS_rmdir:
        return "rmdir";
    case SYS_unlink:
        return "unlink";
    case SYS_rename:
        return "rename";
    case SYS_chmod:
        return "chmod";
#endif
    default:
        return nullptr;
    }
}

} // namespace

HOOK(long, syscall, long number, ...)
{
    std::array<long, 6> a{};
    va_list rest;
    va_start(rest, number);
    for (long& argument : a)
    {
        argument = va_arg(rest, long);
    }
    va_end(rest);
    if (number == SYS_openat2 && IsActive())
    {
        return FailWith(ENOSYS); // its callers allow for a kernel without it
    }
    if (const char* name = FindHook(number); name && IsActive())
    {
        auto* const hook = reinterpret_cast<int (*)(long, ...)>(dlsym(RTLD_DEFAULT, name));
        return hook(a[0], a[1], a[2], a[3], a[4]);
    }
    return CallKernel(number, a[0], a[1], a[2], a[3], a[4], a[5]);
}
