// SPDX-License-Identifier: GPL-2.0-only

#include "generator-exponential-random-variable.h"

#include "parameter-checks.h"
#include "stochastic-attributes.h"
#include "value-checkers.h"

#include "ns3/double.h"
#include "ns3/log.h"

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("GeneratorExponentialRandomVariable");

NS_OBJECT_ENSURE_REGISTERED(GeneratorExponentialRandomVariable);

TypeId
GeneratorExponentialRandomVariable::GetTypeId()
{
    static TypeId tid = TypeId("ns3::GeneratorExponentialRandomVariable")
                            .SetParent<GeneratorRandomVariable>()
                            .SetGroupName("Stochastic");
    return tid;
}

TypeId
GeneratorExponentialRandomVariable::AddExponentialAttributes(TypeId type)
{
    using Self = GeneratorExponentialRandomVariable;
    return AddGeneratorAttribute(
        type.AddAttribute("Mean",
                          "The mean before Bound is applied.",
                          DoubleValue(1),
                          MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetMean, &Self::GetMean)),
                          MakeRealChecker("Mean", RequireScale))
            .AddAttribute(
                "Bound",
                "A larger value is drawn again; 0 means no bound.",
                DoubleValue(0),
                MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetBound, &Self::GetBound)),
                MakeRealChecker("Bound", RequireNonNegative)));
}

void
GeneratorExponentialRandomVariable::SetMean(double mean)
{
    NS_LOG_FUNCTION(this << mean);
    m_mean = RequireScale("Mean", mean);
}

void
GeneratorExponentialRandomVariable::SetBound(double bound)
{
    NS_LOG_FUNCTION(this << bound);
    m_bound = RequireNonNegative("Bound", bound);
}

double
GeneratorExponentialRandomVariable::GetValue(double mean, double bound)
{
    return DrawBy(RequireScale("Mean", mean),
                  RequireNonNegative("Bound", bound),
                  [this](bool antithetic) { return TryStandardExponential(antithetic); });
}

double
GeneratorExponentialRandomVariable::GetValue()
{
    return DrawBy(m_mean, m_bound, [this](bool antithetic) {
        return TryStandardExponential(antithetic);
    });
}

uint32_t
GeneratorExponentialRandomVariable::GetInteger(uint32_t mean, uint32_t bound)
{
    return Truncate(GetValue(mean, bound));
}

uint32_t
GeneratorExponentialRandomVariable::GetInteger()
{
    return Truncate(GetValue());
}

} // namespace ns3
