// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ZIGGURAT_BULK_H
#define STOCHASTIC_ZIGGURAT_BULK_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "../generator/lcg128-bulk.h"
#include "ziggurat.h"

namespace ns3::stochastic
{

/// Turns a word of LCG128 into shift + x scale, if its point lies in the core of a layer.
template <typename Shape>
struct CoreConverter
{
    double shift; //!< the value for x = 0
    double scale; //!< what x = 1 adds to it

    /// @return whether the point of @p word lies in a core, and so has given a @p value
    bool operator()(uint64_t word, double& value) const
    {
        const Ziggurat<Shape> point(word);
        value = shift + point.GetX() * scale;
        return point.IsInCore();
    }

    /// Repeats ConvertLcg128Word() with this converter until it fails, or has given @p count
    /// values. It may write to all that many. @return how many it gave
    size_t DrawRun(Uint128& state, double* values, size_t count, Instructions instructions) const;
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_ZIGGURAT_BULK_H
