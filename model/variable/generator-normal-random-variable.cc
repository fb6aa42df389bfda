// SPDX-License-Identifier: GPL-2.0-only

#include "generator-normal-random-variable.h"

#include "parameter-checks.h"
#include "stochastic-attributes.h"
#include "value-checkers.h"

#include "ns3/double.h"
#include "ns3/log.h"

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("GeneratorNormalRandomVariable");

NS_OBJECT_ENSURE_REGISTERED(GeneratorNormalRandomVariable);

TypeId
GeneratorNormalRandomVariable::GetTypeId()
{
    static TypeId tid = TypeId("ns3::GeneratorNormalRandomVariable")
                            .SetParent<GeneratorRandomVariable>()
                            .SetGroupName("Stochastic");
    return tid;
}

TypeId
GeneratorNormalRandomVariable::AddNormalAttributes(TypeId type)
{
    using Self = GeneratorNormalRandomVariable;
    return AddGeneratorAttribute(
        type.AddAttribute("Mean",
                          "The mean.",
                          DoubleValue(0),
                          MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetMean, &Self::GetMean)),
                          MakeRealChecker("Mean", RequireFinite))
            .AddAttribute(
                "Variance",
                "The variance before Bound is applied.",
                DoubleValue(1),
                MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetVariance, &Self::GetVariance)),
                MakeRealChecker("Variance", RequireScale))
            .AddAttribute(
                "Bound",
                "A value further than this from the mean is drawn again.",
                DoubleValue(INFINITE_VALUE),
                MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetBound, &Self::GetBound)),
                MakeRealChecker("Bound", RequireNonNegative)));
}

void
GeneratorNormalRandomVariable::SetMean(double mean)
{
    NS_LOG_FUNCTION(this << mean);
    m_mean = RequireFinite("Mean", mean);
}

void
GeneratorNormalRandomVariable::SetVariance(double variance)
{
    NS_LOG_FUNCTION(this << variance);
    m_variance = RequireScale("Variance", variance);
    m_stdDev = std::sqrt(variance);
}

double
GeneratorNormalRandomVariable::GetVariance() const
{
    return m_variance;
}

void
GeneratorNormalRandomVariable::SetStdDev(double stdDev)
{
    SetVariance(RequireScale("StdDev", stdDev) * stdDev);
}

void
GeneratorNormalRandomVariable::SetBound(double bound)
{
    NS_LOG_FUNCTION(this << bound);
    m_bound = RequireNonNegative("Bound", bound);
}

void
GeneratorNormalRandomVariable::NotifyRestart()
{
    m_hasSpare = false;
}

double
GeneratorNormalRandomVariable::GetValue(double mean, double variance, double bound)
{
    return Draw(RequireFinite("Mean", mean),
                std::sqrt(RequireScale("Variance", variance)),
                RequireNonNegative("Bound", bound),
                [this](bool antithetic) { return TryStandardNormal(antithetic); });
}

double
GeneratorNormalRandomVariable::GetValue()
{
    return DrawBy([this](bool antithetic) { return TryStandardNormal(antithetic); });
}

uint32_t
GeneratorNormalRandomVariable::GetInteger(uint32_t mean, uint32_t variance, uint32_t bound)
{
    return Truncate(GetValue(mean, variance, bound));
}

uint32_t
GeneratorNormalRandomVariable::GetInteger()
{
    return Truncate(GetValue());
}

} // namespace ns3
