// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-number-text.h"

#include <array>
#include <cmath>
#include <cstdlib>
#include <iomanip>
#include <sstream>
#include <stdexcept>

namespace ns3::stochastic
{
namespace
{

struct Unit
{
    std::string_view name;
    double times;
    double over; // 41 / 1000 is the double 0.041, and 41 * 0.001 is not
};

/// Those that end in "s" come before it.
constexpr std::array<Unit, 10> UNITS{{{"ms", 1, 1e3},
                                      {"us", 1, 1e6},
                                      {"ns", 1, 1e9},
                                      {"ps", 1, 1e12},
                                      {"fs", 1, 1e15},
                                      {"s", 1, 1},
                                      {"min", 60, 1},
                                      {"h", 3600, 1},
                                      {"d", 86400, 1},
                                      {"y", 31536000, 1}}};

std::optional<double>
ParsePower(std::string_view text)
{
    text = text.substr(0, text.find_last_not_of(' ') + 1);
    for (const std::string_view sign : {"^", "**"})
    {
        if (const auto at = text.find(sign); at != std::string_view::npos)
        {
            const auto base = ParseDecimal(text.substr(0, at));
            const auto exponent = ParseDecimal(text.substr(at + sign.size()));
            return base && exponent && *base > 0 ? std::optional(std::pow(*base, *exponent))
                                                 : std::nullopt;
        }
    }
    return ParseDecimal(text);
}

} // namespace

std::optional<double>
ParseDecimal(std::string_view text)
{
    // Keeps strtod from taking spaces, hexadecimal, inf and nan.
    for (const char c : text)
    {
        if ((c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E')
        {
            return std::nullopt;
        }
    }
    const std::string terminated(text);
    char* end = nullptr;
    const double value = std::strtod(terminated.c_str(), &end);
    return !text.empty() && *end == '\0' && std::isfinite(value) ? std::optional(value)
                                                                 : std::nullopt;
}

double
ParseSeconds(const std::string& name, const std::string& text, bool zeroAllowed)
{
    std::string_view number = text;
    Unit unit{"", 1, 1};
    for (const Unit& candidate : UNITS)
    {
        if (number.size() >= candidate.name.size() &&
            number.substr(number.size() - candidate.name.size()) == candidate.name)
        {
            unit = candidate;
            number.remove_suffix(unit.name.size());
            break;
        }
    }
    const double seconds = ParsePower(number).value_or(-1) * unit.times / unit.over;
    if (!std::isfinite(seconds) || seconds < 0 || (seconds == 0 && !zeroAllowed))
    {
        throw std::invalid_argument(name + "=" + text + ": must be a time " +
                                    (zeroAllowed ? "of 0 or more" : "above 0") +
                                    ", such as 41ms, 0.041 or 2^18s");
    }
    return std::abs(seconds);
}

std::string
FormatNumber(double value, int digits)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << std::setprecision(digits) << value;
    return text.str();
}

} // namespace ns3::stochastic
