// SPDX-License-Identifier: GPL-2.0-only

#include "ziggurat-exponential-random-variable.h"

#include "ziggurat-bulk.h"

#include "ns3/log.h"

#include <typeinfo>

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("ZigguratExponentialRandomVariable");

NS_OBJECT_ENSURE_REGISTERED(ZigguratExponentialRandomVariable);

TypeId
ZigguratExponentialRandomVariable::GetTypeId()
{
    static TypeId tid =
        AddExponentialAttributes(TypeId("ns3::ZigguratExponentialRandomVariable")
                                     .SetParent<GeneratorExponentialRandomVariable>()
                                     .SetGroupName("Stochastic")
                                     .AddConstructor<ZigguratExponentialRandomVariable>());
    return tid;
}

ZigguratExponentialRandomVariable::ZigguratExponentialRandomVariable()
{
    NS_LOG_FUNCTION(this);
}

uint64_t
ZigguratExponentialRandomVariable::GetRejections() const
{
    return m_rejections;
}

double
ZigguratExponentialRandomVariable::TryStandardExponential(bool antithetic)
{
    const double step = GetGeneratorStep();
    RequireFineGenerator(*this, step);
    const double x =
        Ziggurat<ExponentialShape>::Try(step, [this] { return NextOpenUniform(false); });
    m_rejections += std::isnan(x) ? 1 : 0;
    if (!antithetic)
    {
        return x;
    }
    // Each form of ln(1 - exp(-x)) loses its digits at one end.
    return x < M_LN2 ? -std::log(-std::expm1(-x)) : -std::log1p(-std::exp(-x));
}

double
ZigguratExponentialRandomVariable::GetValue()
{
    const auto fromCore = [this](uint64_t word, double& value) {
        const Ziggurat<ExponentialShape> point(word);
        value = GetMean() * point.GetX();
        return point.IsInCore() && (GetBound() == 0 || value <= GetBound());
    };
    Uint128* state = GetPlainState();
    double value = 0;
    return state && ConvertLcg128Word(*state, value, fromCore)
               ? value
               : GeneratorExponentialRandomVariable::GetValue();
}

bool
ZigguratExponentialRandomVariable::CanDrawRuns() const
{
    return typeid(*this) == typeid(ZigguratExponentialRandomVariable) && GetBound() == 0;
}

size_t
ZigguratExponentialRandomVariable::DrawRun(Uint128& state, double* values, size_t count)
{
    const CoreConverter<ExponentialShape> converter{0, GetMean()};
    return converter.DrawRun(state, values, count, GetBestInstructions());
}

} // namespace ns3
