// SPDX-License-Identifier: GPL-2.0-only

#include "inverse-random-variable.h"

#include "../support/ns3-internals/fail-safe-call.h"
#include "law/inversion.h"
#include "law/law.h"
#include "shortcuts/open-uniforms.h"
#include "stochastic-attributes.h"
#include "value-checkers.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/string.h"

#include <typeinfo>

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("InverseRandomVariable");

namespace
{

double
RequireNumber(const char* name, double value)
{
    if (std::isnan(value))
    {
        ReportBadValue(name, value, "a number");
    }
    return value;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(InverseRandomVariable);

TypeId
InverseRandomVariable::GetTypeId()
{
    using Self = InverseRandomVariable;
    static TypeId tid = AddGeneratorAttribute(
        TypeId("ns3::InverseRandomVariable")
            .SetParent<GeneratorRandomVariable>()
            .SetGroupName("Stochastic")
            .AddConstructor<Self>()
            .AddAttribute("Distribution",
                          "The law, such as gamma:shape=2.5,scale=1 or empirical:file=delays.csv.",
                          StringValue("exponential:mean=1"),
                          MakeRefusingAccessor(
                              MakeStringAccessor(&Self::SetDistribution, &Self::GetDistribution)),
                          MakeTextChecker(ParseLaw))
            .AddAttribute("Min",
                          "The law is cut off below this value.",
                          DoubleValue(-HUGE_VAL),
                          MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetMin, &Self::GetMin)),
                          MakeRealChecker("Min", RequireNumber))
            .AddAttribute("Max",
                          "The law is cut off above this value.",
                          DoubleValue(HUGE_VAL),
                          MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetMax, &Self::GetMax)),
                          MakeRealChecker("Max", RequireNumber)));
    return tid;
}

void
InverseRandomVariable::Set(const std::string& spec, double min, double max)
{
    NS_LOG_FUNCTION(this << spec << min << max);
    try
    {
        m_inversion = GetInversion(spec, min, max);
    }
    catch (const EmptyInterval&)
    {
        if (IsInFailSafeCall())
        {
            throw;
        }
        m_inversion.reset();
    }
    m_spec = spec;
    m_min = min;
    m_max = max;
}

void
InverseRandomVariable::SetDistribution(std::string spec)
{
    Set(spec, m_min, m_max);
}

std::string
InverseRandomVariable::GetDistribution() const
{
    return m_spec;
}

void
InverseRandomVariable::SetMin(double min)
{
    if (min != m_min)
    {
        Set(m_spec, min, m_max);
    }
}

double
InverseRandomVariable::GetMin() const
{
    return m_min;
}

void
InverseRandomVariable::SetMax(double max)
{
    if (max != m_max)
    {
        Set(m_spec, m_min, max);
    }
}

double
InverseRandomVariable::GetMax() const
{
    return m_max;
}

[[gnu::noinline]] const Inversion&
InverseRandomVariable::RequireInversion() const
{
    if (!m_inversion)
    {
        m_inversion = ReportingBadInput([this] { return GetInversion(m_spec, m_min, m_max); });
    }
    return *m_inversion;
}

double
InverseRandomVariable::GetMoment(uint32_t order) const
{
    const Inversion& inversion = RequireInversion();
    if (order == 0)
    {
        return 1;
    }
    return order < inversion.GetTailIndex() ? inversion.GetMoment(static_cast<int>(order))
                                            : HUGE_VAL;
}

double
InverseRandomVariable::GetValue()
{
    const double u = NextOpenUniform(FollowStream());
    return (m_inversion ? *m_inversion : RequireInversion()).Invert(u);
}

uint32_t
InverseRandomVariable::GetInteger()
{
    return Truncate(GetValue());
}

bool
InverseRandomVariable::CanDrawRuns() const
{
    return typeid(*this) == typeid(InverseRandomVariable);
}

size_t
InverseRandomVariable::DrawRun(Uint128& state, double* values, size_t count)
{
    const Inversion& inversion = RequireInversion();
    FillInverted(state, values, count, [](double u) { return u; });
    inversion.InvertAll(values, count);
    return count;
}

} // namespace ns3
