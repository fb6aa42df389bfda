// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_SAMPLE_CHECKS_H
#define STOCHASTIC_SAMPLE_CHECKS_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

namespace ns3::stochastic
{

/// Throws unless there are enough values for @p test and none is NaN.
inline void
RequireSample(const std::string& test, const std::vector<double>& values, size_t least)
{
    if (values.size() < least)
    {
        throw std::invalid_argument(test + " needs at least " + std::to_string(least) +
                                    " values, and got " + std::to_string(values.size()));
    }
    if (std::any_of(values.begin(), values.end(), [](double x) { return std::isnan(x); }))
    {
        throw std::invalid_argument(test + " got a value that is not a number");
    }
}

/// RequireSample(), for values that must lie in [0, 1].
inline void
RequireUniforms(const std::string& test, const std::vector<double>& values, size_t least)
{
    RequireSample(test, values, least);
    const auto outside =
        std::find_if(values.begin(), values.end(), [](double u) { return u < 0 || u > 1; });
    if (outside != values.end())
    {
        throw std::invalid_argument(test + " needs values in [0, 1], and got " +
                                    std::to_string(*outside));
    }
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_SAMPLE_CHECKS_H
