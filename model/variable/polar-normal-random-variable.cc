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

[[gnu::always_inline]] inline double
PolarNormalRandomVariable::TryPoint(bool antithetic)
{
    const double v1 = 2 * NextOpenUniform(antithetic) - 1;
    const double v2 = 2 * NextOpenUniform(antithetic) - 1;
    const double s = v1 * v1 + v2 * v2;
    if (s > 1 || s == 0)
    {
        return NAN;
    }
    const double factor = std::sqrt(-2 * std::log(s) / s);
    KeepSpare(v2 * factor);
    return v1 * factor;
}

double
PolarNormalRandomVariable::TryStandardNormal(bool antithetic)
{
    return TryPoint(antithetic);
}

double
PolarNormalRandomVariable::GetValue()
{
    return DrawBy([this](bool antithetic) { return TryPoint(antithetic); });
}

} // namespace ns3
