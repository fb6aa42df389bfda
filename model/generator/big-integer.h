// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_BIG_INTEGER_H
#define STOCHASTIC_BIG_INTEGER_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include "stochastic-integer.h"

// GCC mistakes the union in Boost's integers for uninitialised data, and ns-3 builds with -Werror.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

#include <boost/multiprecision/cpp_int.hpp>

namespace ns3::stochastic
{

/// Without expression templates, which dangle under `auto` and are slow to compile.
using BigInteger = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                 boost::multiprecision::et_off>;

inline BigInteger
ToBig(Uint128 value)
{
    return BigInteger(static_cast<uint64_t>(value >> 64U)) * (BigInteger(UINT64_MAX) + 1) +
           static_cast<uint64_t>(value);
}

inline BigInteger
ToBig(const Modulus& modulus)
{
    return ToBig(modulus.GetMax()) + 1;
}

/// @return a value that is not negative, modulo 2^128
inline Uint128
FromBig(const BigInteger& value)
{
    const BigInteger word = BigInteger(UINT64_MAX) + 1;
    return MakeUint128(static_cast<uint64_t>(value / word % word),
                       static_cast<uint64_t>(value % word));
}

/// ParseInteger() for values up to 2^512.
BigInteger ParseBigInteger(const std::string& name, const std::string& text);

} // namespace ns3::stochastic

#endif // STOCHASTIC_BIG_INTEGER_H
