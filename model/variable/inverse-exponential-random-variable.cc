// SPDX-License-Identifier: GPL-2.0-only

#include "inverse-exponential-random-variable.h"

#include "parameter-checks.h"
#include "stochastic-attributes.h"

#include "ns3/double.h"
#include "ns3/log.h"

#include <cmath>

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("InverseExponentialRandomVariable");

NS_OBJECT_ENSURE_REGISTERED(InverseExponentialRandomVariable);

TypeId
InverseExponentialRandomVariable::GetTypeId()
{
    using Self = InverseExponentialRandomVariable;
    static TypeId tid = AddGeneratorAttribute(
        TypeId("ns3::InverseExponentialRandomVariable")
            .SetParent<GeneratorRandomVariable>()
            .SetGroupName("Stochastic")
            .AddConstructor<Self>()
            .AddAttribute("Mean",
                          "The mean before Bound is applied.",
                          DoubleValue(1),
                          MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetMean, &Self::GetMean)),
                          MakeRealChecker("Mean"))
            .AddAttribute(
                "Bound",
                "A larger value is drawn again; 0 means no bound.",
                DoubleValue(0),
                MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetBound, &Self::GetBound)),
                MakeRealChecker("Bound")));
    return tid;
}

void
InverseExponentialRandomVariable::SetMean(double mean)
{
    NS_LOG_FUNCTION(this << mean);
    m_mean = RequireScale("Mean", mean);
}

double
InverseExponentialRandomVariable::GetMean() const
{
    return m_mean;
}

void
InverseExponentialRandomVariable::SetBound(double bound)
{
    NS_LOG_FUNCTION(this << bound);
    m_bound = RequireBound(bound);
}

double
InverseExponentialRandomVariable::GetBound() const
{
    return m_bound;
}

inline double
InverseExponentialRandomVariable::Draw(double mean, double bound)
{
    const bool antithetic = FollowStream();
    for (uint32_t tries = 0; tries < MAX_REJECTIONS; ++tries)
    {
        const double value = -mean * std::log(NextOpenUniform(antithetic));
        if (bound == 0 || value <= bound)
        {
            return value;
        }
    }
    ReportHopelessBound(bound);
}

double
InverseExponentialRandomVariable::GetValue(double mean, double bound)
{
    return Draw(RequireScale("Mean", mean), RequireBound(bound));
}

double
InverseExponentialRandomVariable::GetValue()
{
    return Draw(m_mean, m_bound);
}

uint32_t
InverseExponentialRandomVariable::GetInteger(uint32_t mean, uint32_t bound)
{
    return Truncate(GetValue(mean, bound));
}

uint32_t
InverseExponentialRandomVariable::GetInteger()
{
    return Truncate(GetValue());
}

} // namespace ns3
