// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-stream-key.h"

#include "stochastic-mrg32k3a.h"

#include <cmath>

namespace ns3::stochastic
{
namespace
{

/// SplitMix64's finaliser (Stafford's variant 13), a bijection with full avalanche.
uint64_t
Mix(uint64_t z)
{
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111eb;
    return z ^ (z >> 31U);
}

} // namespace

StreamKey::StreamKey(Engine& stream)
{
    for (unsigned i = 0; i < DRAWS; ++i)
    {
        // The integer behind the draw, so that no floating-point detail reaches the key.
        const auto draw = static_cast<uint64_t>(std::llround(stream.Next() * (Mrg32k3a::M1 + 1.0)));
        m_words[i / 2] = (m_words[i / 2] << 32U) | draw;
    }
}

uint64_t
StreamKey::Next64()
{
    m_counter += 0x9e3779b97f4a7c15;
    uint64_t bits = m_counter;
    for (const uint64_t word : m_words)
    {
        bits = Mix(bits + word);
    }
    return bits;
}

Uint128
StreamKey::Next128()
{
    const uint64_t high = Next64();
    return MakeUint128(high, Next64());
}

} // namespace ns3::stochastic
