// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PARAMETER_CHECKS_H
#define STOCHASTIC_PARAMETER_CHECKS_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "ns3/stochastic-input-error.h"

#include <cmath>

namespace ns3::stochastic
{

// Each returns its value, or reports it.

inline double
RequireFinite(const char* name, double value)
{
    if (!std::isfinite(value))
    {
        ReportBadValue(name, value, "a finite number");
    }
    return value;
}

inline double
RequireScale(const char* name, double value)
{
    if (!std::isfinite(value) || value < 0)
    {
        ReportBadValue(name, value, "a finite number, 0 or more");
    }
    return value;
}

inline double
RequireNonNegative(const char* name, double value)
{
    if (std::isnan(value) || value < 0)
    {
        ReportBadValue(name, value, "0 or more");
    }
    return value;
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_PARAMETER_CHECKS_H
