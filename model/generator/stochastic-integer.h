// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INTEGER_H
#define STOCHASTIC_INTEGER_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include <cstdint>
#include <string>

namespace ns3::stochastic
{

/// Holds any LCG state, and the product of two 64-bit ones.
__extension__ using Uint128 = unsigned __int128;

/// @return high * 2^64 + low
constexpr Uint128
MakeUint128(uint64_t high, uint64_t low)
{
    return (Uint128{high} << 64U) | low;
}

/// @return the value's decimal digits
std::string ToString(Uint128 value);

/// @return the greatest common divisor; Gcd(a, 0) is a
Uint128 Gcd(Uint128 a, Uint128 b);

/**
 * Reads a whole number as textbooks write it: 16807, 0x41a7, 1e6, 2^31-1 or 2**32.
 * @param name what the user called the number, for the error
 * @param text the number
 * @param min the least value allowed
 * @param max the greatest value allowed
 * @return its value
 */
Uint128 ParseInteger(const std::string& name, const std::string& text, Uint128 min, Uint128 max);

/**
 * @ingroup stochastic-generator
 * Exact arithmetic modulo m, for 1 <= m <= 2^64 and for powers of two up to 2^128.
 * Operands must be below m.
 */
class Modulus
{
  public:
    /// @param value m, with 0 standing for 2^128
    constexpr explicit Modulus(Uint128 value)
        : m_max(value - 1)
    {
    }

    /// @return m - 1, which unlike m always fits
    constexpr Uint128 GetMax() const
    {
        return m_max;
    }

    /// @return whether reducing is only a mask
    constexpr bool IsPowerOfTwo() const
    {
        return (m_max & (m_max + 1)) == 0;
    }

    /// @return x mod m, for any x
    constexpr Uint128 Reduce(Uint128 x) const
    {
        return IsPowerOfTwo() ? x & m_max : x % (m_max + 1);
    }

    /// @return (a b + c) mod m
    constexpr Uint128 MultiplyAdd(Uint128 a, Uint128 b, Uint128 c = 0) const
    {
        return Reduce(a * b + c);
    }

    /// @return (a - b) mod m
    constexpr Uint128 Subtract(Uint128 a, Uint128 b) const
    {
        return a >= b ? a - b : m_max - (b - a) + 1;
    }

    /// @return m, rounded
    double ToDouble() const;

    /// @return m as text that a generator spec accepts
    std::string ToString() const;

  private:
    Uint128 m_max; //!< m - 1
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_INTEGER_H
