// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_WARNINGS_H
#define STOCHASTIC_QUEUE_WARNINGS_H

/**
 * @file
 * @ingroup stochastic-study
 * @internal Serves the module's own programs.
 */

#include "studied-model.h"

#include "ns3/stochastic-replication-helper.h"

namespace ns3::stochastic
{

/// Of a @p mean time, called @p name, that is too small for the time resolution.
Warnings WarnOfRounding(const std::string& name, double mean);

/// Of one run of @p seconds that is too short, by the model's theory or by its batches.
Warnings WarnOfShortRun(const StudiedModel& model,
                        const std::vector<BatchEstimate>& estimates,
                        double seconds);

/// The name under which a replication gives its departures after the warm-up, before that of a
/// part.
constexpr const char* MEASURED_JOBS = "measured_jobs";

/// Of a mean that is missing, constant or mostly 0, or is a ratio over too few jobs.
Warnings WarnOfValues(const StudiedModel& model,
                      const Quantity& quantity,
                      const ReplicationResults& results);

/// Of replications whose common start shows in their mean, or that are too short in all.
Warnings WarnOfShortReplications(const StudiedModel& model, const QueueFindings& findings);

/**
 * Of seeds that are related, and of streams that overlap or cycle.
 * @param generators one spec for all streams, or one for each
 * @param drawsInRun how many values each stream gives in a run, from stream 0 on
 * @param replications the number of runs
 */
Warnings WarnOfStreams(const std::vector<std::string>& generators,
                       const std::vector<double>& drawsInRun,
                       uint64_t replications);

} // namespace ns3::stochastic

#endif // STOCHASTIC_QUEUE_WARNINGS_H
