// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-spec-fields.h"

#include <stdexcept>
#include <utility>

namespace ns3::stochastic
{
SpecFields::SpecFields(const std::string& spec)
{
    const auto colon = spec.find(':');
    m_name = ToLower(TrimSpaces(spec.substr(0, colon)));
    if (colon == std::string::npos)
    {
        return;
    }
    for (const auto& field : SplitAtCommas(spec.substr(colon + 1)))
    {
        const auto equals = field.find('=');
        if (equals == std::string::npos && !field.empty() && !m_variant && m_values.empty())
        {
            m_variant = ToLower(field);
            continue;
        }
        if (equals == std::string::npos || equals + 1 == field.size())
        {
            throw std::invalid_argument("'" + field + "' must be written key=value");
        }
        const std::string key = ToLower(TrimSpaces(field.substr(0, equals)));
        if (!m_values.emplace(key, TrimSpaces(field.substr(equals + 1))).second)
        {
            throw std::invalid_argument("the key '" + key + "' may be given only once");
        }
    }
}

const std::string&
SpecFields::GetName() const
{
    return m_name;
}

std::optional<std::string>
SpecFields::Take(const std::string& key)
{
    const auto value = TakeVerbatim(key);
    return value ? std::optional(ToLower(*value)) : std::nullopt;
}

std::optional<std::string>
SpecFields::TakeVerbatim(const std::string& key)
{
    m_knownKeys.push_back(key);
    const auto node = m_values.extract(key);
    return node ? std::optional(node.mapped()) : std::nullopt;
}

std::optional<std::string>
SpecFields::TakeVariant()
{
    return std::exchange(m_variant, std::nullopt);
}

Generator
SpecFields::MakeGenerator(Uint128 minSeed, Uint128 maxSeed)
{
    Generator generator;
    generator.family = m_name;
    if (const auto seed = Take("seed"))
    {
        generator.seed = ParseInteger("seed", *seed, minSeed, maxSeed);
    }
    return generator;
}

void
SpecFields::RefuseTheRest() const
{
    if (m_variant || !m_values.empty())
    {
        throw std::invalid_argument("unknown key '" +
                                    (m_variant ? *m_variant : m_values.begin()->first) + "'; " +
                                    m_name + " takes key=value for " + JoinWords(m_knownKeys));
    }
}

} // namespace ns3::stochastic
