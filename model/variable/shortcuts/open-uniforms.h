// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_OPEN_UNIFORMS_H
#define STOCHASTIC_OPEN_UNIFORMS_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "../../generator/lcg128-bulk.h"

#include <algorithm>

namespace ns3::stochastic
{

/// @return what NextOpenUniform() makes of a uniform of the default generator
inline double
OpenLcg128(double u)
{
    return std::max(u, 0x1p-54);
}

/// Fills @p values with @p invert of the default generator's next @p count uniforms.
template <typename Invert>
void
FillInverted(Uint128& state, double* values, size_t count, Invert invert)
{
    FillLcg128(state, values, count, GetBestInstructions());
    std::transform(values, values + count, values, [&](double u) { return invert(OpenLcg128(u)); });
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_OPEN_UNIFORMS_H
