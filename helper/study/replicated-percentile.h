// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_REPLICATED_PERCENTILE_H
#define STOCHASTIC_REPLICATED_PERCENTILE_H

/**
 * @file
 * @ingroup stochastic-study
 */

#include "studied-model.h"

#include "ns3/stochastic-replication-helper.h"

namespace ns3::stochastic
{

/// Puts a percentile into the @p metrics of a replication under @p label, with what
/// CombinePercentiles() needs to judge it.
void RecordPercentile(ModelRun& run,
                      const Quantity& quantity,
                      const std::string& label,
                      Metrics& metrics);

/**
 * The percentile of a short run is biased, and a mean over more runs keeps that bias while its
 * interval shrinks. So the interval is withheld where the bias may exceed a quarter of it.
 * @return the mean of the replications' percentiles, with Student's interval or a doubt
 */
SeriesEstimate CombinePercentiles(const ReplicationResults& results, const std::string& label);

} // namespace ns3::stochastic

#endif // STOCHASTIC_REPLICATED_PERCENTILE_H
