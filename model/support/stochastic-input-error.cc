// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-input-error.h"

#include <cstdlib>
#include <iostream>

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

ThrowOnBadInput::ThrowOnBadInput()
{
    ++g_catchers;
}

ThrowOnBadInput::~ThrowOnBadInput()
{
    --g_catchers;
}

} // namespace ns3::stochastic
