// SPDX-License-Identifier: GPL-2.0-only

#include "inverse-zipf-random-variable.h"

#include "../generator/lcg128-bulk.h"
#include "parameter-checks.h"
#include "stochastic-attributes.h"
#include "value-checkers.h"
#include "zipf-table.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/string.h"

#include <typeinfo>

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("InverseZipfRandomVariable");

namespace
{

uint32_t
ParseN(const std::string& text)
{
    return static_cast<uint32_t>(ReportingBadInput(
        [&] { return ParseInteger("N", text, 1, InverseZipfRandomVariable::MAX_N); }));
}

[[gnu::noinline]] void
Replace(std::shared_ptr<const ZipfTable>& kept, uint32_t n, double alpha)
{
    ParseN(std::to_string(n));
    RequireScale("Alpha", alpha);
    NS_LOG_INFO("takes the table for N=" << n << ", Alpha=" << alpha);
    kept.reset(); // first, since two may not fit in memory
    kept = ZipfTable::Get(n, alpha);
}

/// @return the table in @p kept, after replacing one that is for other parameters
const ZipfTable&
Refresh(std::shared_ptr<const ZipfTable>& kept, uint32_t n, double alpha)
{
    if (!kept || !kept->IsFor(n, alpha))
    {
        Replace(kept, n, alpha);
    }
    return *kept;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(InverseZipfRandomVariable);

TypeId
InverseZipfRandomVariable::GetTypeId()
{
    using Self = InverseZipfRandomVariable;
    static TypeId tid = AddGeneratorAttribute(
        TypeId("ns3::InverseZipfRandomVariable")
            .SetParent<GeneratorRandomVariable>()
            .SetGroupName("Stochastic")
            .AddConstructor<Self>()
            .AddAttribute("N",
                          "The number of ranks, from 1 to 10^8.",
                          StringValue("1"),
                          MakeNumberTextAccessor(MakeStringAccessor(&Self::SetN, &Self::GetNText)),
                          MakeNumberTextChecker(ParseN))
            .AddAttribute(
                "Alpha",
                "The exponent: rank k has a probability proportional to k^-Alpha.",
                DoubleValue(0),
                MakeRefusingAccessor(MakeDoubleAccessor(&Self::SetAlpha, &Self::GetAlpha)),
                MakeRealChecker("Alpha", RequireScale)));
    return tid;
}

void
InverseZipfRandomVariable::SetN(std::string text)
{
    NS_LOG_FUNCTION(this << text);
    m_n = ParseN(text);
}

uint32_t
InverseZipfRandomVariable::GetN() const
{
    return m_n;
}

std::string
InverseZipfRandomVariable::GetNText() const
{
    return std::to_string(m_n);
}

void
InverseZipfRandomVariable::SetAlpha(double alpha)
{
    NS_LOG_FUNCTION(this << alpha);
    m_alpha = RequireScale("Alpha", alpha);
}

double
InverseZipfRandomVariable::GetAlpha() const
{
    return m_alpha;
}

inline uint32_t
InverseZipfRandomVariable::Draw(Table& table, uint32_t n, double alpha)
{
    const ZipfTable& fresh = Refresh(table, n, alpha);
    return fresh.Invert(NextOpenUniform(FollowStream()));
}

double
InverseZipfRandomVariable::GetValue(uint32_t n, double alpha)
{
    return GetInteger(n, alpha);
}

uint32_t
InverseZipfRandomVariable::GetInteger(uint32_t n, double alpha)
{
    return Draw(m_overloadTable, n, alpha);
}

double
InverseZipfRandomVariable::GetValue()
{
    return Draw(m_table, m_n, m_alpha);
}

uint32_t
InverseZipfRandomVariable::GetInteger()
{
    return Truncate(GetValue());
}

bool
InverseZipfRandomVariable::CanDrawRuns() const
{
    return typeid(*this) == typeid(InverseZipfRandomVariable);
}

size_t
InverseZipfRandomVariable::DrawRun(Uint128& state, double* values, size_t count)
{
    const ZipfTable& table = Refresh(m_table, m_n, m_alpha);
    FillLcg128(state, values, count, GetBestInstructions());
    std::transform(values, values + count, values, [&table](double u) { return table.Invert(u); });
    return count;
}

} // namespace ns3
