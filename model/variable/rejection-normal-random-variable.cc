// SPDX-License-Identifier: GPL-2.0-only

#include "rejection-normal-random-variable.h"

#include "ns3/log.h"

#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RejectionNormalRandomVariable");

NS_OBJECT_ENSURE_REGISTERED(RejectionNormalRandomVariable);

TypeId
RejectionNormalRandomVariable::GetTypeId()
{
    static TypeId tid = AddNormalAttributes(TypeId("ns3::RejectionNormalRandomVariable")
                                                .SetParent<GeneratorNormalRandomVariable>()
                                                .SetGroupName("Stochastic")
                                                .AddConstructor<RejectionNormalRandomVariable>());
    return tid;
}

RejectionNormalRandomVariable::RejectionNormalRandomVariable()
{
    NS_LOG_FUNCTION(this);
}

uint64_t
RejectionNormalRandomVariable::GetRejections() const
{
    return m_rejections;
}

double
RejectionNormalRandomVariable::TryStandardNormal(bool antithetic)
{
    const double y1 = -std::log(NextOpenUniform(false));
    const double y2 = -std::log(NextOpenUniform(false));
    if (y2 <= (y1 - 1) * (y1 - 1) / 2)
    {
        ++m_rejections;
        return NAN;
    }
    return (NextUniform() <= 0.5) != antithetic ? y1 : -y1;
}

} // namespace ns3
