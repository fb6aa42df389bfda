// SPDX-License-Identifier: GPL-2.0-only

#include "ziggurat-normal-random-variable.h"

#include "ziggurat-bulk.h"

#include "ns3/log.h"

#include <typeinfo>

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("ZigguratNormalRandomVariable");

NS_OBJECT_ENSURE_REGISTERED(ZigguratNormalRandomVariable);

TypeId
ZigguratNormalRandomVariable::GetTypeId()
{
    static TypeId tid = AddNormalAttributes(TypeId("ns3::ZigguratNormalRandomVariable")
                                                .SetParent<GeneratorNormalRandomVariable>()
                                                .SetGroupName("Stochastic")
                                                .AddConstructor<ZigguratNormalRandomVariable>());
    return tid;
}

ZigguratNormalRandomVariable::ZigguratNormalRandomVariable()
{
    NS_LOG_FUNCTION(this);
}

uint64_t
ZigguratNormalRandomVariable::GetRejections() const
{
    return m_rejections;
}

double
ZigguratNormalRandomVariable::TryStandardNormal(bool antithetic)
{
    const double step = GetGeneratorStep();
    RequireFineGenerator(*this, step);
    const double x = Ziggurat<NormalShape>::Try(step, [this] { return NextOpenUniform(false); });
    m_rejections += std::isnan(x) ? 1 : 0;
    return antithetic ? -x : x;
}

double
ZigguratNormalRandomVariable::GetValue()
{
    const auto fromCore = [this](uint64_t word, double& value) {
        return CoreConverter<NormalShape>{GetMean(), GetStdDev()}(word, value) &&
               std::abs(value - GetMean()) <= GetBound();
    };
    Uint128* state = GetPlainState();
    double value = 0;
    return state && ConvertLcg128Word(*state, value, fromCore)
               ? value
               : GeneratorNormalRandomVariable::GetValue();
}

bool
ZigguratNormalRandomVariable::CanDrawRuns() const
{
    return typeid(*this) == typeid(ZigguratNormalRandomVariable) && GetBound() >= INFINITE_VALUE;
}

size_t
ZigguratNormalRandomVariable::DrawRun(Uint128& state, double* values, size_t count)
{
    const CoreConverter<NormalShape> converter{GetMean(), GetStdDev()};
    return converter.DrawRun(state, values, count, GetBestInstructions());
}

} // namespace ns3
