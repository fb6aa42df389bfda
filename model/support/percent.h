// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PERCENT_H
#define STOCHASTIC_PERCENT_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include "stochastic-input-error.h"

#include <algorithm>

namespace ns3::stochastic
{

/// Reports a percentile that does not exist.
inline void
RequirePercent(double percent)
{
    const bool allowed = percent > 0 && percent < 100;
    if (!allowed)
    {
        ReportBadValue("percentile", percent, "above 0 and below 100, such as 95");
    }
}

/// @return such as delay_p95 or delay_p99_9; in a metric's path, a dot would start another part
inline std::string
NamePercentile(const std::string& series, double percent)
{
    std::string digits = FormatNumber(percent, 15);
    std::replace(digits.begin(), digits.end(), '.', '_');
    return series + "_p" + digits;
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_PERCENT_H
