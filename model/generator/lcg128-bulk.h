// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_LCG128_BULK_H
#define STOCHASTIC_LCG128_BULK_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include "stochastic-lcg.h"

#include <array>

namespace ns3::stochastic
{

// Many steps of LCG128 at once. A "word" is the top 64 bits of a state.

/// The steps in a block. A longer one would waste more where a run ends early.
constexpr size_t LCG128_BLOCK = 32;

/// The words of consecutive states.
using Lcg128Block = std::array<uint64_t, LCG128_BLOCK>;

/// How a block is computed. The results are the same.
enum class Instructions
{
    PORTABLE,
    AVX2,
};

/// @return the fastest that this processor has
Instructions GetBestInstructions();

/// Gives the @p words of the states that follow @p state.
void PeekLcg128(Uint128 state, Lcg128Block& words, Instructions instructions);

/// @return the state @p steps after @p state, for at most a block of steps
Uint128 SkipLcg128(Uint128 state, size_t steps);

/// Does the work of @p count calls of NextLcg128().
void FillLcg128(Uint128& state, double* uniforms, size_t count, Instructions instructions);

/**
 * Takes one step, if its word gives a value.
 * @param state stays as it is on failure
 * @param value the result
 * @param convert a bool(uint64_t word, double& value)
 * @return what @p convert returned
 */
template <typename Convert>
bool
ConvertLcg128Word(Uint128& state, double& value, Convert convert)
{
    const Uint128 next = LCG128.Step(state);
    if (!convert(static_cast<uint64_t>(next >> 64U), value))
    {
        return false;
    }
    state = next;
    return true;
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_LCG128_BULK_H
