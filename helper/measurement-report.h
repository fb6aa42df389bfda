// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_MEASUREMENT_REPORT_H
#define STOCHASTIC_MEASUREMENT_REPORT_H

/**
 * @file
 * @ingroup stochastic-helper
 */

#include "stochastic-measurement.h"

#include "ns3/stochastic-figure.h"
#include "ns3/stochastic-json.h"

namespace ns3::stochastic
{

/// Those of one helper.
using Measurements = std::vector<std::unique_ptr<Measurement>>;

/// @return a table of the estimates, and a line on each of the @p measurements, up to @p end
std::string DescribeInText(const Measurements& measurements, const Time& end);

/// @return the same as an object
Json DescribeInJson(const Measurements& measurements, const Time& end);

/// @return the share above each value, on a logarithmic scale, with the chosen percentiles
Figure DrawDistribution(Measurement& measurement);

/// @return the means of consecutive stretches, from the warm-up on
Figure DrawCourse(Measurement& measurement);

} // namespace ns3::stochastic

#endif // STOCHASTIC_MEASUREMENT_REPORT_H
