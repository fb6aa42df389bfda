// SPDX-License-Identifier: GPL-2.0-only

#include "law-parameters.h"

#include "ns3/stochastic-number-text.h"

#include <array>
#include <cmath>
#include <cstdio>
#include <stdexcept>

namespace ns3::stochastic
{

LawParameters::LawParameters(const std::string& spec)
    : m_fields(spec),
      m_normalForm(m_fields.GetName())
{
}

const std::string&
LawParameters::GetName() const
{
    return m_fields.GetName();
}

double
LawParameters::Take(const std::string& key, const Range& range, std::optional<double> standard)
{
    const std::string text = TakeText(key, !standard);
    const double value = text.empty() ? standard.value_or(NAN) : ParseDecimal(text).value_or(NAN);
    const bool isInRange = value >= range.least && value <= range.most;
    if (!text.empty() && (!isInRange || (range.isWhole && value != std::floor(value))))
    {
        throw std::invalid_argument(key + "=" + text + ": must be " + range.words);
    }
    std::array<char, 32> exact{};
    std::snprintf(exact.data(), exact.size(), " %a", value);
    m_normalForm += exact.data();
    return value;
}

std::string
LawParameters::TakeText(const std::string& key, bool isNeeded)
{
    const auto text = m_fields.TakeVerbatim(key);
    if (!text && isNeeded)
    {
        m_missing.push_back(key);
    }
    return text.value_or("");
}

std::string
LawParameters::Finish() const
{
    m_fields.RefuseTheRest();
    if (!m_missing.empty())
    {
        throw std::invalid_argument(GetName() + " needs a value for " + JoinWords(m_missing));
    }
    return m_normalForm;
}

} // namespace ns3::stochastic
