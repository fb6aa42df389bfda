// SPDX-License-Identifier: GPL-2.0-only

#include "inverse-normal-random-variable.h"

#include "stochastic-attributes.h"
#include "value-checkers.h"

#include "ns3/log.h"
#include "ns3/stochastic-distributions.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-words.h"
#include "ns3/string.h"

#include <cmath>

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("InverseNormalRandomVariable");

namespace
{

bool
IsLogistic(const std::string& name)
{
    if (ToLower(name) != "exact" && ToLower(name) != "logistic")
    {
        ReportBadInput("Quantile=" + name + ": must be Exact or Logistic");
    }
    return ToLower(name) == "logistic";
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(InverseNormalRandomVariable);

TypeId
InverseNormalRandomVariable::GetTypeId()
{
    using Self = InverseNormalRandomVariable;
    static TypeId tid = AddNormalAttributes(
        TypeId("ns3::InverseNormalRandomVariable")
            .SetParent<GeneratorNormalRandomVariable>()
            .SetGroupName("Stochastic")
            .AddConstructor<Self>()
            .AddAttribute(
                "Quantile",
                "Exact, or the Logistic approximation, which is measurably not normal.",
                StringValue("Exact"),
                MakeRefusingAccessor(MakeStringAccessor(&Self::SetQuantile, &Self::GetQuantile)),
                MakeTextChecker(IsLogistic)));
    return tid;
}

void
InverseNormalRandomVariable::SetQuantile(std::string name)
{
    NS_LOG_FUNCTION(this << name);
    m_logistic = IsLogistic(name);
}

std::string
InverseNormalRandomVariable::GetQuantile() const
{
    return m_logistic ? "Logistic" : "Exact";
}

double
InverseNormalRandomVariable::TryStandardNormal(bool antithetic)
{
    const double u = NextOpenUniform(antithetic);
    return m_logistic ? std::log(u / (1 - u)) / 1.702 : NormalQuantile(u);
}

} // namespace ns3
