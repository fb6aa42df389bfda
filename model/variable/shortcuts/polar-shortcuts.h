// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_POLAR_SHORTCUTS_H
#define STOCHASTIC_POLAR_SHORTCUTS_H

/**
 * @file
 * @ingroup stochastic-variable
 * Trying many points at once gives the same sequence without a mispredicted branch at each
 * rejection. Only the default generator may be drawn ahead.
 */

#include "ns3/polar-normal-random-variable.h"

namespace ns3
{

template <typename Point>
[[gnu::noinline]] void
PolarNormalRandomVariable::TryPoints()
{
    std::array<Point, std::tuple_size_v<decltype(m_pairs)>> points;
    size_t accepted = 0;
    for (size_t i = 0; i < points.size(); ++i)
    {
        const double u1 = NextOpenUniform(false);
        const double u2 = NextOpenUniform(false);
        const Point point = Point::FromUniforms(u1, u2);
        points[accepted] = point;
        accepted += static_cast<size_t>(point.IsInDisc());
    }
    for (size_t i = 0; i < accepted; ++i)
    {
        m_pairs[i] = points[i].ToNormals();
    }
    m_accepted = accepted;
    m_used = 0;
}

template <typename Point>
inline double
PolarNormalRandomVariable::TakePair(bool antithetic)
{
    if (m_used == m_accepted)
    {
        TryPoints<Point>();
        if (m_accepted == 0)
        {
            return NAN;
        }
    }
    // On the default generator, reflecting both uniforms negates both values exactly. That is left
    // until they are used, so that a change of Antithetic takes effect at once.
    const double sign = antithetic ? -1 : 1;
    const auto& pair = m_pairs[m_used++];
    KeepSpare(sign * pair[1]);
    return sign * pair[0];
}

} // namespace ns3

#endif // STOCHASTIC_POLAR_SHORTCUTS_H
