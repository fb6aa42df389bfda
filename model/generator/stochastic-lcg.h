// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_LCG_H
#define STOCHASTIC_LCG_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include "stochastic-engine.h"
#include "stochastic-integer.h"
#include "stochastic-stream-key.h"

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-generator
 * The recurrence x -> (a x + c) mod m. It holds no state.
 */
struct Lcg
{
    Modulus m; //!< the modulus
    Uint128 a; //!< the multiplier, below m
    Uint128 c; //!< the increment, below m

    /// @return the state after x
    constexpr Uint128 Step(Uint128 x) const
    {
        return m.MultiplyAdd(a, x, c);
    }

    /// @return the recurrence that takes one step of this and then one of @p next
    Lcg Then(const Lcg& next) const;

    /// @return the recurrence whose one step is @p steps of this, in logarithmic time
    Lcg Power(Uint128 steps) const;

    /// @return the state @p steps after @p x
    Uint128 Jump(Uint128 x, Uint128 steps) const;

    /// @return a start taken from @p key; without an increment it is coprime to m, which gives
    /// the longest cycle
    Uint128 DeriveSeed(StreamKey key) const;
};

/**
 * The default generator. The multiplier is from Steele and Vigna, "Computationally easy,
 * spectrally good multipliers for congruential pseudorandom number generators" (2022). Any odd
 * increment gives the same lattice; this one, 2^128 over the golden ratio, keeps the first value
 * after seed 0 from being tiny.
 */
constexpr Lcg LCG128{Modulus(0),
                     MakeUint128(0xdb36357734e34abb, 0x0050d0761fcdfc15),
                     MakeUint128(0x9e3779b97f4a7c15, 0xf39cc0605cedc835)};

/// Lewis, Goodman and Miller's "minimal standard".
constexpr Lcg MINSTD{Modulus(0x7fffffff), 16807, 0};

/// IBM's RANDU, whose triples lie on 15 planes.
constexpr Lcg RANDU{Modulus(0x80000000), 65539, 0};

/// Advances a state of LCG128 inline, for callers that cannot afford a virtual call.
/// @return the next uniform
inline double
NextLcg128(Uint128& state)
{
    state = state * LCG128.a + LCG128.c;
    return TopBitsToUniform(static_cast<uint64_t>(state >> 64U));
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_LCG_H
