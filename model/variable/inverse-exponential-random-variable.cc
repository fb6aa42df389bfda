// SPDX-License-Identifier: GPL-2.0-only

#include "inverse-exponential-random-variable.h"

#include "shortcuts/exponential-shortcuts.h"

#include "ns3/log.h"

#include <cmath>
#include <typeinfo>

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("InverseExponentialRandomVariable");

namespace
{

/**
 * The distribution function is F(x) = 1 - exp(-x / mean), so F(x) = u at x = -mean ln(1 - u).
 * Since 1 - u is as uniform as u, the subtraction is left out, as in ns-3.
 */
double
Invert(double mean, double u)
{
    return -mean * std::log(u);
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
    return Invert(1, NextOpenUniform(antithetic));
}

// The rest gives the same values faster.

double
InverseExponentialRandomVariable::GetValue()
{
    return DrawInline<Invert>();
}

bool
InverseExponentialRandomVariable::CanDrawRuns() const
{
    return typeid(*this) == typeid(InverseExponentialRandomVariable) && GetBound() == 0;
}

size_t
InverseExponentialRandomVariable::DrawRun(Uint128& state, double* values, size_t count)
{
    return InvertRun<Invert>(GetMean(), state, values, count);
}

} // namespace ns3
