// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_SEED_CHECK_H
#define STOCHASTIC_SEED_CHECK_H

/**
 * @file
 * @ingroup stochastic-lcg-theory
 */

#include "ns3/stochastic-generator.h"

#include <string>
#include <vector>

namespace ns3::stochastic
{

/// A weighted sum of the streams' n-th states that is the same for every n, modulo m.
struct SeedRelation
{
    std::vector<size_t> streams;   //!< two or three positions in the list of seeds, from 0
    std::vector<int> coefficients; //!< one for each; the first is positive
};

/// One stream that reaches the start of another.
struct SeedOverlap
{
    size_t from;   //!< the position of the stream that arrives, from 0
    size_t to;     //!< that of the stream whose values it then repeats
    Uint128 draws; //!< after how many draws; 0 for equal seeds
};

/// What CheckSeeds() found.
struct SeedReport
{
    std::vector<Uint128> seeds;          //!< as checked
    std::vector<SeedRelation> relations; //!< at most one that ends at each stream
    std::vector<SeedOverlap> overlaps;   //!< for each stream, the first that it runs into
    bool overlapsKnown{false};           //!< if false, only equal seeds are in `overlaps`

    /// @param draws how many values each stream will be asked for
    /// @return a sentence for each relation, and each overlap that is reached, naming the seeds
    std::vector<std::string> Describe(const std::vector<double>& draws) const;
};

/// The most seeds that CheckSeeds() takes; its work grows with their square.
constexpr size_t MAX_CHECKED_SEEDS = 256;

/**
 * @ingroup stochastic-lcg-theory
 * Checks the textbook seeds of parallel streams.
 *
 * Relations are sought for LCGs and MRG32k3a, with coefficients so small that random seeds show
 * one less than once in a thousand sets. Coefficients up to 2 always count, and none above 1000
 * (pairs) or 16 (triples) does. Overlaps are computed for LCGs, within FindDistance()'s limits.
 */
SeedReport CheckSeeds(const Generator& generator, const std::vector<Uint128>& seeds);

} // namespace ns3::stochastic

#endif // STOCHASTIC_SEED_CHECK_H
