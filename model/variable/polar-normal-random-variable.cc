// SPDX-License-Identifier: GPL-2.0-only

#include "polar-normal-random-variable.h"

#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(PolarNormalRandomVariable);

TypeId
PolarNormalRandomVariable::GetTypeId()
{
    static TypeId tid = AddNormalAttributes(TypeId("ns3::PolarNormalRandomVariable")
                                                .SetParent<GeneratorNormalRandomVariable>()
                                                .SetGroupName("Stochastic")
                                                .AddConstructor<PolarNormalRandomVariable>());
    return tid;
}

void
PolarNormalRandomVariable::NotifyRestart()
{
    m_used = m_accepted;
    GeneratorNormalRandomVariable::NotifyRestart();
}

void
PolarNormalRandomVariable::TryPoints(size_t count, bool antithetic)
{
    std::array<double, std::tuple_size_v<decltype(m_pairs)>> squares;
    size_t accepted = 0;
    for (size_t i = 0; i < count; ++i)
    {
        const double v1 = 2 * NextOpenUniform(antithetic) - 1;
        const double v2 = 2 * NextOpenUniform(antithetic) - 1;
        const double s = v1 * v1 + v2 * v2;
        m_pairs[accepted] = {v1, v2};
        squares[accepted] = s;
        accepted += static_cast<size_t>(s <= 1) & static_cast<size_t>(s > 0);
    }
    for (size_t i = 0; i < accepted; ++i)
    {
        const double factor = std::sqrt(-2 * std::log(squares[i]) / squares[i]);
        m_pairs[i] = {m_pairs[i][0] * factor, m_pairs[i][1] * factor};
    }
    m_accepted = accepted;
    m_used = 0;
}

inline double
PolarNormalRandomVariable::TakePair(bool antithetic)
{
    // On the default generator, reflecting both uniforms negates both values exactly. That is left
    // until they are used, so that a change of Antithetic takes effect at once.
    const bool ahead = MayDrawAhead();
    if (m_used == m_accepted)
    {
        TryPoints(ahead ? m_pairs.size() : 1, antithetic && !ahead);
        if (m_accepted == 0)
        {
            return NAN;
        }
    }
    const double sign = antithetic && ahead ? -1 : 1;
    const auto& pair = m_pairs[m_used++];
    KeepSpare(sign * pair[1]);
    return sign * pair[0];
}

double
PolarNormalRandomVariable::TryStandardNormal(bool antithetic)
{
    return TakePair(antithetic);
}

double
PolarNormalRandomVariable::GetValue()
{
    return DrawBy([this](bool antithetic) { return TakePair(antithetic); });
}

} // namespace ns3
