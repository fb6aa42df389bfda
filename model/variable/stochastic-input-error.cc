// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-input-error.h"

#include <cstdlib>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace ns3::stochastic
{
namespace
{

int g_catchers = 0;

}

void
ReportBadInput(const std::string& message)
{
    if (g_catchers > 0)
    {
        throw std::invalid_argument(message);
    }
    std::cerr << "error: " << ToOneLine(message) << std::endl;
    std::exit(1);
}

void
ReportBadValue(const std::string& name, double value, const std::string& allowed)
{
    ReportBadInput(name + "=" + FormatNumber(value, 15) + ": must be " + allowed);
}

std::string
ToOneLine(const std::string& text)
{
    std::ostringstream line;
    for (const char c : text)
    {
        const unsigned code = static_cast<unsigned char>(c);
        if (code < ' ' || code == 0x7f)
        {
            line << "\\x" << std::hex << std::setw(2) << std::setfill('0') << code;
        }
        else
        {
            line << c;
        }
    }
    return line.str();
}

std::string
FormatNumber(double value, int digits)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << std::setprecision(digits) << value;
    return text.str();
}

ThrowOnBadInput::ThrowOnBadInput()
{
    ++g_catchers;
}

ThrowOnBadInput::~ThrowOnBadInput()
{
    --g_catchers;
}

} // namespace ns3::stochastic
