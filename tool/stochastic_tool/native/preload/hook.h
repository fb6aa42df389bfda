// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_HOOK_H
#define STOCHASTIC_HOOK_H

// A file of hooks includes this first. Otherwise the system's headers define some of the same
// functions inline: open() when they are fortified, and stat() before glibc 2.33.
#undef _FORTIFY_SOURCE
#undef __NO_INLINE__
#define __NO_INLINE__ 1 // NOLINT(bugprone-reserved-identifier)

#include "original.h"

/**
 * Begins the definition of the C library's function @p name. Its name in C++ is another, so that
 * it does not collide with the declarations and macros of the system's headers.
 */
#define HOOK(Result, name, ...)                                                                    \
    __attribute__((visibility("default"))) Result Hook_##name(__VA_ARGS__) __asm__(#name);         \
    Result Hook_##name(__VA_ARGS__)

/// Gives the HOOK of @p name a second name, such as open64 for open.
#define HOOK_ALIAS(other, name)                                                                    \
    __attribute__((visibility("default"),                                                          \
                   alias(#name))) decltype(Hook_##name) Hook_##other __asm__(#other)

/// The function that the HOOK of @p name hides.
#define ORIGINAL(name)                                                                             \
    ([] {                                                                                          \
        static ns3::stochastic::Original<decltype(Hook_##name)> original;                          \
        return original.Get(#name);                                                                \
    }())

/// In a HOOK, the address to which it will return.
#define CALLER __builtin_return_address(0)

#endif // STOCHASTIC_HOOK_H
