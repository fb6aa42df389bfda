// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-json.h"

#include "../../model/support/text-encoding.h"

#include "ns3/stochastic-input-error.h"

#include <cmath>
#include <cstdlib>

namespace ns3::stochastic
{
namespace
{

std::string
Quote(const std::string& text)
{
    constexpr const char* HEX = "0123456789abcdef";
    std::string quoted = "\"";
    for (const char c : ToValidUtf8(text))
    {
        if (c == '"' || c == '\\')
        {
            quoted += {'\\', c};
        }
        else if (static_cast<unsigned char>(c) < ' ')
        {
            quoted += {'\\', 'u', '0', '0', HEX[c / 16], HEX[c % 16]};
        }
        else
        {
            quoted += c;
        }
    }
    return quoted + '"';
}

std::string
Exactly(double value)
{
    const std::string brief = FormatNumber(value, 15);
    return std::strtod(brief.c_str(), nullptr) == value ? brief : FormatNumber(value, 17);
}

} // namespace

Json::Json(std::string text)
    : m_kind(Kind::TEXT),
      m_text(std::move(text))
{
}

Json::Json(const char* text)
    : Json(std::string(text))
{
}

void
Json::SetLiteral(std::string text)
{
    m_kind = Kind::LITERAL;
    m_text = std::move(text);
}

void
Json::SetReal(double value)
{
    m_kind = std::isfinite(value) ? Kind::REAL : Kind::NONE;
    m_real = value;
}

Json
Json::Object(const Members& members)
{
    Json object;
    object.m_kind = Kind::OBJECT;
    for (const auto& [key, value] : members)
    {
        object.Add(key, value);
    }
    return object;
}

Json&
Json::Add(const std::string& key, Json value)
{
    m_keys.push_back(key);
    m_items.push_back(std::move(value));
    return *this;
}

bool
Json::IsText() const
{
    return m_kind == Kind::TEXT;
}

std::string
Json::ToJson(unsigned depth) const
{
    if (m_kind != Kind::LIST && m_kind != Kind::OBJECT)
    {
        return m_kind == Kind::NONE ? "null" : IsText() ? Quote(m_text) : ToCsv();
    }
    const bool isList = m_kind == Kind::LIST;
    const std::string line = "\n" + std::string(size_t{2} * depth, ' ');
    std::string text = isList ? "[" : "{";
    for (size_t i = 0; i < m_items.size(); ++i)
    {
        text.append(i > 0 ? "," : "")
            .append(line)
            .append("  ")
            .append(isList ? "" : Quote(m_keys[i]) + ": ")
            .append(m_items[i].ToJson(depth + 1));
    }
    return text + (m_items.empty() ? "" : line) + (isList ? "]" : "}");
}

std::string
Json::ToText() const
{
    return m_kind == Kind::NONE   ? "-"
           : m_kind == Kind::REAL ? FormatNumber(m_real)
                                  : ToOneLine(m_text);
}

std::string
Json::ToCsv() const
{
    if (!IsText())
    {
        return m_kind == Kind::REAL ? Exactly(m_real) : m_text;
    }
    std::string text = (m_text.find_first_of("=+-@\t\r") == 0 ? "'" : "") + ToValidUtf8(m_text);
    if (text.find_first_of(",;\"\r\n") == std::string::npos)
    {
        return text;
    }
    std::string quoted = "\"";
    for (const char c : text)
    {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + '"';
}

} // namespace ns3::stochastic
