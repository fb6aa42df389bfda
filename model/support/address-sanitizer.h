// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ADDRESS_SANITIZER_H
#define STOCHASTIC_ADDRESS_SANITIZER_H

/**
 * @file
 * @ingroup stochastic-support
 *
 * In a build with AddressSanitizer, defines STOCHASTIC_ADDRESS_SANITIZER and declares the
 * sanitizer's functions. GCC and Clang announce such a build in different ways.
 */

#if defined(__SANITIZE_ADDRESS__)
#define STOCHASTIC_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define STOCHASTIC_ADDRESS_SANITIZER
#endif
#endif

#ifdef STOCHASTIC_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#include <sanitizer/lsan_interface.h>
#endif

#endif // STOCHASTIC_ADDRESS_SANITIZER_H
