// SPDX-License-Identifier: GPL-2.0-only

#include "decimal-marks.h"

#include "ns3/stochastic-number-text.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::stochastic
{
namespace
{

/// @return whether @p text is a whole number whose thousands @p mark sets apart, as in -12,500
bool
IsGrouped(std::string text, char mark)
{
    text.erase(0, text.find_first_not_of("+-"));
    if (text.size() < 5 || text.size() % 4 == 0 || text[0] == '0')
    {
        return false;
    }
    for (size_t i = 0; i < text.size(); ++i)
    {
        if ((text.size() - i) % 4 == 0 ? text[i] != mark : text[i] < '0' || text[i] > '9')
        {
            return false;
        }
    }
    return true;
}

} // namespace

DecimalMarks::DecimalMarks(const std::string& given)
    : m_isGiven(!given.empty()),
      m_mark(given == "point"   ? '.'
             : given == "comma" ? ','
                                : '\0')
{
    if (m_isGiven && m_mark == 0)
    {
        throw std::invalid_argument("decimal=" + given + ": must be point or comma");
    }
}

double
DecimalMarks::Read(std::string text)
{
    const std::string minusSign = "\xe2\x88\x92";
    if (text.rfind(minusSign, 0) == 0)
    {
        text.replace(0, minusSign.size(), "-");
    }
    // Where a number has both marks, the last is the decimal one.
    const bool hasBoth = text.find('.') != std::string::npos && text.find(',') != std::string::npos;
    const char decimal = m_isGiven ? m_mark : hasBoth ? text[text.find_last_of(".,")] : '\0';
    for (const char group : {decimal == '.' ? ',' : '.', ' ', '\''})
    {
        const size_t whole = std::min(text.find(decimal), text.size());
        if (decimal != 0 && IsGrouped(text.substr(0, whole), group))
        {
            const auto end = text.begin() + static_cast<std::ptrdiff_t>(whole);
            text.erase(std::remove(text.begin(), end, group), end);
        }
    }
    const size_t place = text.find_first_of(".,");
    const char mark = place == std::string::npos ? m_mark : text[place];
    m_isSure = m_isSure || (place != std::string::npos && !IsGrouped(text, mark));
    std::replace(text.begin(), text.end(), ',', '.');
    const auto value = ParseDecimal(text);
    const std::string advice = "if thousands are grouped, add decimal=point or decimal=comma";
    if (!value)
    {
        const bool isDigits = text.find_first_not_of("+-0123456789. '") == std::string::npos;
        throw std::invalid_argument("this is not a number" +
                                    (isDigits && !m_isGiven ? "; " + advice : ""));
    }
    if (m_mark != 0 && mark != m_mark)
    {
        throw std::invalid_argument(m_isGiven ? "this has another decimal mark than decimal= names"
                                              : "the file mixes points and commas; " + advice);
    }
    m_mark = mark;
    return *value;
}

char
DecimalMarks::GetDoubtfulMark() const
{
    return m_isGiven || m_isSure ? '\0' : m_mark;
}

} // namespace ns3::stochastic
