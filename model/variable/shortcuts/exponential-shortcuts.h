// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_EXPONENTIAL_SHORTCUTS_H
#define STOCHASTIC_EXPONENTIAL_SHORTCUTS_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "open-uniforms.h"

#include "ns3/inverse-exponential-random-variable.h"

namespace ns3
{

template <auto INVERT>
inline double
InverseExponentialRandomVariable::DrawInline()
{
    if (stochastic::Uint128* state = GetBound() == 0 ? GetPlainState() : nullptr)
    {
        return INVERT(GetMean(), stochastic::OpenLcg128(stochastic::NextLcg128(*state)));
    }
    return DrawBy(GetMean(), GetBound(), [this](bool antithetic) {
        return INVERT(1, NextOpenUniform(antithetic));
    });
}

namespace stochastic
{

/// Does the work of DrawRun(), where INVERT(mean, u) is the formula.
template <auto INVERT>
size_t
InvertRun(double mean, Uint128& state, double* values, size_t count)
{
    FillInverted(state, values, count, [mean](double u) { return INVERT(mean, u); });
    return count;
}

} // namespace stochastic
} // namespace ns3

#endif // STOCHASTIC_EXPONENTIAL_SHORTCUTS_H
