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
    const auto invert = [mean = GetMean()](uint64_t word, double& value) {
        const double u = TopBitsToUniform(word);
        value = mean * -std::log(u);
        return u != 0;
    };
    return ConvertLcg128Words(state, values, count, invert, GetBestInstructions());
}

} // namespace ns3
