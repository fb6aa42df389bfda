// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_SERIES_ESTIMATE_H
#define STOCHASTIC_SERIES_ESTIMATE_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include "stochastic-estimate.h"

#include <string>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-statistics
 * The mean or a percentile of a correlated series. Either is in the field `mean`. It has a 95%
 * interval or a doubt, and never both.
 */
struct SeriesEstimate : Estimate
{
    std::string doubt;    //!< why there is no interval, to follow the estimate's name; or empty
    double resolution{0}; //!< how far a percentile can be from that of the values sorted in full
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_SERIES_ESTIMATE_H
