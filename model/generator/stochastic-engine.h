// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ENGINE_H
#define STOCHASTIC_ENGINE_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include <cstdint>

namespace ns3::stochastic
{

/// The largest double below 1.
constexpr double BELOW_ONE = 1 - 0x1p-53;

/// @return the top 53 bits as a number in [0, 1); truncated, since rounding could reach 1
constexpr double
TopBitsToUniform(uint64_t bits)
{
    return static_cast<double>(static_cast<int64_t>(bits >> 11U)) * 0x1p-53;
}

/**
 * @ingroup stochastic-generator
 * One running sequence of uniform numbers. A Generator makes them.
 */
class Engine
{
  public:
    virtual ~Engine() = default;

    /// @return the next number, in [0, 1)
    virtual double Next() = 0;

    /// @return the distance between neighbouring values that Next() can return: 1/m for an LCG
    virtual double GetStep() const = 0;
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_ENGINE_H
