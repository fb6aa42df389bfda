// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STREAM_STATE_H
#define STOCHASTIC_STREAM_STATE_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include "ns3/rng-stream.h"

#include <array>
#include <cstdint>
#include <cstring>
#include <type_traits>

namespace ns3::stochastic
{

static_assert(sizeof(RngStream) == 6 * sizeof(double) &&
                  std::is_trivially_destructible_v<RngStream>,
              "an RngStream must be the six words of MRG32k3a and nothing else, or the variables "
              "cannot follow their streams");

/**
 * @ingroup stochastic-support
 * The bytes of an RngStream, which offers no other way to compare or to assign. A variable needs
 * both, since SetStream() is not virtual and can only be noticed after the fact.
 * @internal Serves GeneratorRandomVariable and ReplicationHelper.
 */
class StreamState
{
  public:
    /// Makes a state that no stream is ever in.
    StreamState() = default;

    /// @param stream whose present state to keep
    explicit StreamState(const RngStream& stream)
    {
        std::memcpy(m_bytes.data(), static_cast<const void*>(&stream), m_bytes.size());
    }

    /// @param stream is put back into this state
    void Restore(RngStream& stream) const
    {
        std::memcpy(static_cast<void*>(&stream), m_bytes.data(), m_bytes.size());
    }

    /// @return whether it is the state of no stream
    bool IsEmpty() const
    {
        return m_bytes == decltype(m_bytes){};
    }

    /**
     * Every draw asks, and memcmp() would take twice the loads and a branch for each chunk.
     * @param stream any stream
     * @return whether it is in this state
     */
    bool Matches(const RngStream& stream) const
    {
        using Chunk = uint64_t __attribute__((vector_size(16)));
        static_assert(sizeof m_bytes % sizeof(Chunk) == 0);
        Chunk difference{};
        for (size_t i = 0; i < sizeof m_bytes; i += sizeof(Chunk))
        {
            Chunk actual;
            Chunk kept;
            std::memcpy(&actual, reinterpret_cast<const char*>(&stream) + i, sizeof actual);
            std::memcpy(&kept, &m_bytes[i], sizeof kept);
            difference |= actual ^ kept;
        }
        return (difference[0] | difference[1]) == 0;
    }

    /// @param other any state
    /// @return whether this one comes first, in an order that only serves to sort and to look up
    bool operator<(const StreamState& other) const
    {
        return m_bytes < other.m_bytes;
    }

  private:
    std::array<unsigned char, sizeof(RngStream)> m_bytes{}; //!< all zero if IsEmpty()
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_STREAM_STATE_H
