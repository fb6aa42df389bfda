// SPDX-License-Identifier: GPL-2.0-only

#include "generator-uniform-random-variable.h"

#include "../generator/lcg128-bulk.h"
#include "parameter-checks.h"
#include "stochastic-attributes.h"
#include "value-checkers.h"

#include "ns3/double.h"
#include "ns3/log.h"

#include <cmath>

namespace ns3
{

using namespace stochastic;

namespace
{

/// The stock variable's arithmetic, so that mrg32k3a gives its values to the last bit.
double
Scale(double u, double min, double max)
{
    return min + u * (max - min);
}

void
RequireRange(double min, double max)
{
    if (!std::isfinite(max - min) || min > max)
    {
        ReportBadInput("Min=" + FormatNumber(min, 15) + ", Max=" + FormatNumber(max, 15) +
                       ": Min must not be above Max, and their distance must be finite");
    }
}

} // namespace

NS_LOG_COMPONENT_DEFINE("GeneratorUniformRandomVariable");

NS_OBJECT_ENSURE_REGISTERED(GeneratorUniformRandomVariable);

TypeId
GeneratorUniformRandomVariable::GetTypeId()
{
    static TypeId tid = TypeId("ns3::GeneratorUniformRandomVariable")
                            .SetParent<GeneratorRandomVariable>()
                            .SetGroupName("Stochastic");
    return tid;
}

TypeId
GeneratorUniformRandomVariable::AddRangeAttributes(TypeId type)
{
    using Self = GeneratorUniformRandomVariable;
    return type
        .AddAttribute("Min",
                      "The least value.",
                      DoubleValue(0),
                      MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetMin, &Self::GetMin)),
                      MakeRealChecker("Min", RequireFinite))
        .AddAttribute("Max",
                      "The bound that values stay below, and the greatest integer.",
                      DoubleValue(1),
                      MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetMax, &Self::GetMax)),
                      MakeRealChecker("Max", RequireFinite));
}

void
GeneratorUniformRandomVariable::SetMin(double min)
{
    NS_LOG_FUNCTION(this << min);
    m_min = RequireFinite("Min", min);
}

double
GeneratorUniformRandomVariable::GetMin() const
{
    return m_min;
}

void
GeneratorUniformRandomVariable::SetMax(double max)
{
    NS_LOG_FUNCTION(this << max);
    m_max = RequireFinite("Max", max);
}

double
GeneratorUniformRandomVariable::GetMax() const
{
    return m_max;
}

inline double
GeneratorUniformRandomVariable::Draw(double min, double max)
{
    const bool antithetic = FollowStream();
    double value = Scale(NextUniform(), min, max);
    if (antithetic)
    {
        value = min + (max - value);
    }
    // Every bad range fails this too, so it costs a good draw nothing more.
    return value < max ? value : HandleEdge(value, min, max);
}

size_t
GeneratorUniformRandomVariable::DrawRun(Uint128& state, double* values, size_t count)
{
    const double min = m_min;
    const double max = m_max;
    if (!(min < max && std::isfinite(max - min)))
    {
        return 0;
    }
    FillLcg128(state, values, count, GetBestInstructions());
    if (min != 0 || max != 1)
    {
        const double edge = std::nextafter(max, min);
        std::transform(values, values + count, values, [=](double u) {
            return std::min(Scale(u, min, max), edge);
        });
    }
    return count;
}

double
GeneratorUniformRandomVariable::HandleEdge(double value, double min, double max) const
{
    RequireRange(min, max);
    return GetGenerator() == "mrg32k3a" ? value : std::nextafter(max, min);
}

double
GeneratorUniformRandomVariable::GetValue(double min, double max)
{
    return Draw(min, max);
}

double
GeneratorUniformRandomVariable::GetValue()
{
    return Draw(m_min, m_max);
}

uint32_t
GeneratorUniformRandomVariable::GetInteger(uint32_t min, uint32_t max)
{
    RequireRange(min, max);
    return std::min(static_cast<uint64_t>(Draw(min, max + 1.0)), uint64_t{max});
}

uint32_t
GeneratorUniformRandomVariable::GetInteger()
{
    RequireRange(m_min, m_max);
    return Truncate(Draw(m_min, m_max + 1));
}

} // namespace ns3
