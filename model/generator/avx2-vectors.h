// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_AVX2_VECTORS_H
#define STOCHASTIC_AVX2_VECTORS_H

/**
 * @file
 * @ingroup stochastic-generator
 *
 * AVX2's registers as types that GCC and Clang do arithmetic on. Only functions with
 * [[gnu::target("avx2")]] may use them, so that the module runs on any x86-64.
 */

#ifdef __x86_64__

#include <cstdint>
#include <cstring>
#include <immintrin.h>

namespace ns3::stochastic
{

using Words = uint64_t __attribute__((vector_size(32))); //!< four integers
using Doubles = double __attribute__((vector_size(32))); //!< four reals

/// How many numbers a register holds.
constexpr size_t LANES = sizeof(Words) / sizeof(uint64_t);

/// @return the LANES words that start at @p first
[[gnu::target("avx2")]] inline Words
LoadWords(const uint64_t* first)
{
    Words words;
    std::memcpy(&words, first, sizeof words);
    return words;
}

} // namespace ns3::stochastic

#endif // __x86_64__

#endif // STOCHASTIC_AVX2_VECTORS_H
