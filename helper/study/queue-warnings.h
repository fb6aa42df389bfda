// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_WARNINGS_H
#define STOCHASTIC_QUEUE_WARNINGS_H

/**
 * @file
 * @ingroup stochastic-study
 * @internal Serves the module's own programs.
 */

#include "stochastic-queue-study.h"
#include "ns3/stochastic-replication-helper.h"

namespace ns3::stochastic
{

using Warnings = std::vector<std::string>;

inline void
Append(Warnings& warnings, const Warnings& more)
{
    warnings.insert(warnings.end(), more.begin(), more.end());
}

/// Of a queue that is unstable, or too fast for the time resolution.
Warnings WarnOfModel(const QueueScenario& scenario);

/// The name under which a replication gives its departures after the warm-up.
constexpr const char* MEASURED_JOBS = "measured_jobs";

/// Of a metric that is missing, constant or mostly 0, or is a ratio over too few jobs.
Warnings WarnOfValues(const ReplicationResults& results, QueueMetric metric);

/// Of replications whose common start shows in their mean, or that are too short in all.
Warnings WarnOfShortReplications(const QueueScenario& scenario, const QueueFindings& findings);

/// Of seeds that are related, and of streams that overlap or cycle.
Warnings WarnOfStreams(const QueueScenario& scenario, const QueueFindings& findings);

} // namespace ns3::stochastic

#endif // STOCHASTIC_QUEUE_WARNINGS_H
