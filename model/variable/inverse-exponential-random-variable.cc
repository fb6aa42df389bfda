// SPDX-License-Identifier: GPL-2.0-only

#include "inverse-exponential-random-variable.h"

#include "../generator/lcg128-bulk.h"

#include "ns3/log.h"

#include <cmath>
#include <typeinfo>

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("InverseExponentialRandomVariable");

namespace
{

/// @return the value for a uniform of the default generator, with half its step in place of 0
double
Invert(double mean, double u)
{
    return -mean * std::log(std::max(u, 0x1p-54));
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(InverseExponentialRandomVariable);

TypeId
InverseExponentialRandomVariable::GetTypeId()
{
    static TypeId tid =
        AddExponentialAttributes(TypeId("ns3::InverseExponentialRandomVariable")
                                     .SetParent<GeneratorExponentialRandomVariable>()
                                     .SetGroupName("Stochastic")
                                     .AddConstructor<InverseExponentialRandomVariable>());
    return tid;
}

InverseExponentialRandomVariable::InverseExponentialRandomVariable()
{
    NS_LOG_FUNCTION(this);
}

double
InverseExponentialRandomVariable::TryStandardExponential(bool antithetic)
{
    return -std::log(NextOpenUniform(antithetic));
}

double
InverseExponentialRandomVariable::GetValue()
{
    if (Uint128* state = GetBound() == 0 ? GetPlainState() : nullptr)
    {
        return Invert(GetMean(), NextLcg128(*state));
    }
    return DrawBy(GetMean(), GetBound(), [this](bool antithetic) {
        return -std::log(NextOpenUniform(antithetic));
    });
}

bool
InverseExponentialRandomVariable::CanDrawRuns() const
{
    return typeid(*this) == typeid(InverseExponentialRandomVariable) && GetBound() == 0;
}

size_t
InverseExponentialRandomVariable::DrawRun(Uint128& state, double* values, size_t count)
{
    FillLcg128(state, values, count, GetBestInstructions());
    std::transform(values, values + count, values, [mean = GetMean()](double u) {
        return Invert(mean, u);
    });
    return count;
}

} // namespace ns3
