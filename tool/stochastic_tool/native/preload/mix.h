// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_MIX_H
#define STOCHASTIC_MIX_H

#include <cstdint>

namespace ns3::stochastic
{

/// One step of SplitMix64. Saved fingerprints depend on it, so it must not change.
constexpr uint64_t
Mix(uint64_t hash, uint64_t value)
{
    uint64_t z = (hash ^ value) + 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111eb;
    return z ^ (z >> 31U);
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_MIX_H
