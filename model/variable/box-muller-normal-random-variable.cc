// SPDX-License-Identifier: GPL-2.0-only

#include "box-muller-normal-random-variable.h"

#include "ns3/log.h"

#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("BoxMullerNormalRandomVariable");

NS_OBJECT_ENSURE_REGISTERED(BoxMullerNormalRandomVariable);

TypeId
BoxMullerNormalRandomVariable::GetTypeId()
{
    static TypeId tid = AddNormalAttributes(TypeId("ns3::BoxMullerNormalRandomVariable")
                                                .SetParent<GeneratorNormalRandomVariable>()
                                                .SetGroupName("Stochastic")
                                                .AddConstructor<BoxMullerNormalRandomVariable>());
    return tid;
}

BoxMullerNormalRandomVariable::BoxMullerNormalRandomVariable()
{
    NS_LOG_FUNCTION(this);
}

double
BoxMullerNormalRandomVariable::TryStandardNormal(bool antithetic)
{
    const double radius = (antithetic ? -1 : 1) * std::sqrt(-2 * std::log(NextOpenUniform(false)));
    const double angle = 2 * M_PI * NextOpenUniform(false);
    KeepSpare(radius * std::sin(angle));
    return radius * std::cos(angle);
}

} // namespace ns3
