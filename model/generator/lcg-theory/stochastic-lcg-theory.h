// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_LCG_THEORY_H
#define STOCHASTIC_LCG_THEORY_H

/**
 * @file
 * @ingroup stochastic-lcg-theory
 */

#include "ns3/stochastic-lcg.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-lcg-theory
 * Checks the three conditions under which an LCG visits all m states (Hull and Dobell, 1962).
 * @return a sentence for each that fails
 */
std::vector<std::string> CheckHullDobell(const Lcg& lcg);

/// The length of a cycle, from 1 to 2^128.
struct Period
{
    Uint128 lessOne; //!< the length minus one, which always fits

    /// @return the length, rounded
    double ToDouble() const;

    /// @return the length's decimal digits
    std::string ToString() const;
};

/**
 * @ingroup stochastic-lcg-theory
 * @return the exact length of the cycle that @p seed leads into, found by factoring
 */
Period FindPeriod(const Lcg& lcg, Uint128 seed);

/// Where one state lies from another.
struct Distance
{
    bool known{false};            //!< false if the discrete logarithm is out of reach
    std::optional<Uint128> steps; //!< if known, and the first state ever leads to the second
};

/**
 * @ingroup stochastic-lcg-theory
 * Counts the steps from one state to another (Pohlig-Hellman). That is out of reach if a and m
 * share a factor, or if the period has a prime factor above 2^36.
 */
Distance FindDistance(const Lcg& lcg, Uint128 from, Uint128 to);

} // namespace ns3::stochastic

#endif // STOCHASTIC_LCG_THEORY_H
