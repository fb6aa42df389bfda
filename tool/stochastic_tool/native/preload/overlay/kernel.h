// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_OVERLAY_KERNEL_H
#define STOCHASTIC_OVERLAY_KERNEL_H

#include "../original.h"

#include <sys/syscall.h>

// The headers of an old C library lack these numbers.
#if !defined(SYS_statx) && defined(__x86_64__)
#define SYS_statx 332
#elif !defined(SYS_statx)
#define SYS_statx 291
#endif
#if !defined(SYS_renameat2) && defined(__x86_64__)
#define SYS_renameat2 316
#elif !defined(SYS_renameat2)
#define SYS_renameat2 276
#endif
#if !defined(SYS_copy_file_range) && defined(__x86_64__)
#define SYS_copy_file_range 326
#elif !defined(SYS_copy_file_range)
#define SYS_copy_file_range 285
#endif
#ifndef SYS_openat2
#define SYS_openat2 437
#endif

namespace ns3::stochastic::overlay
{

/// Makes the system call of this @p number, past the hook on syscall().
template <typename... Arguments>
long
CallKernel(long number, Arguments... arguments)
{
    static Original<long(long, ...)> original;
    return original.Get("syscall")(number, arguments...);
}

} // namespace ns3::stochastic::overlay

#endif // STOCHASTIC_OVERLAY_KERNEL_H
