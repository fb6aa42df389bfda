// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_FIND_LEAST_H
#define STOCHASTIC_FIND_LEAST_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include <algorithm>
#include <cstdint>

namespace ns3::stochastic
{

/**
 * Searches outwards from a guess in doubling steps, and then by halves, so a good guess is cheap.
 * @param low the least candidate
 * @param high the greatest, which is taken to hold
 * @param guess any number
 * @param holds false up to some number, and true from there on
 * @return that number
 */
template <typename Predicate>
uint64_t
FindLeast(uint64_t low, uint64_t high, uint64_t guess, Predicate holds)
{
    for (uint64_t step = 1; low < high; step = std::max(step, 2 * step))
    {
        guess = std::clamp(guess, low, high - 1);
        if (holds(guess))
        {
            high = guess;
            guess = high - std::min(step, (high - low + 1) / 2);
        }
        else
        {
            low = guess + 1;
            guess = low + std::min(step - 1, (high - low) / 2);
        }
    }
    return low;
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_FIND_LEAST_H
