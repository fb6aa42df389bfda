// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STREAM_KEY_H
#define STOCHASTIC_STREAM_KEY_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include "stochastic-engine.h"
#include "stochastic-integer.h"

#include <array>

namespace ns3::stochastic
{

/// The three numbers that select a sequence in ns-3.
struct StreamId
{
    /// ns-3 numbers automatic streams from 0, and the Stream attribute's from here.
    static constexpr uint64_t FIRST_ASSIGNED = uint64_t{1} << 63U;

    uint32_t seed{1};                //!< RngSeed
    uint64_t stream{FIRST_ASSIGNED}; //!< as RngStream counts them
    uint64_t run{1};                 //!< RngRun
};

/**
 * @ingroup stochastic-generator
 * The bits from which an engine takes its state when the user gave no seed.
 *
 * The key is the start of the variable's own MRG32k3a stream, the only thing in ns-3 that
 * remembers seed, run and stream. It is hashed, because the MRG32k3a streams of RngSeed 1, 2
 * and 3 are multiples of each other. Changing anything here changes every user's numbers.
 */
class StreamKey
{
  public:
    /// How many values the constructor takes: MRG32k3a has six words of state.
    static constexpr unsigned DRAWS = 6;

    /// @param stream an MRG32k3a stream at its start
    explicit StreamKey(Engine& stream);

    /// @return the next 64 bits, each of which depends on the whole key
    uint64_t Next64();

    /// @return the next 128 bits
    Uint128 Next128();

  private:
    std::array<uint64_t, DRAWS / 2> m_words{}; //!< the draws, two to a word
    uint64_t m_counter{0};                     //!< advances with each Next64()
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_STREAM_KEY_H
