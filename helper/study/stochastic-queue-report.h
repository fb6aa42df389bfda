// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_REPORT_H
#define STOCHASTIC_QUEUE_REPORT_H

/**
 * @file
 * @ingroup stochastic-study
 * @internal Serves the module's own programs.
 */

#include "stochastic-queue-study.h"

#include "ns3/stochastic-program.h"

namespace ns3::stochastic
{

/// @return a row for each metric: its name, mean, half-width and theoretical value
Table TabulateQueue(const PerMetric<Estimate>& estimates,
                    const PerMetric<std::optional<double>>& theory);

/// @return the report of mm1-queue
Report ReportQueueStudy(const QueueScenario& scenario, const QueueFindings& findings);

/// @return the probabilities of 0 to @p count - 1 jobs
Series PlotDistribution(const MmckTheory& theory, size_t count);

/// @return the same for @p shares that were measured
Series PlotDistribution(const std::string& title, const std::vector<double>& shares);

/// Writes jobs-over-time, jobs-sample-path and jobs-distribution, for a monitor that began to
/// measure after @p warmup seconds.
void WriteQueueFigures(const std::string& directory,
                       const std::string& title,
                       QueueMonitor& monitor,
                       double warmup,
                       const MmckTheory& theory);

} // namespace ns3::stochastic

#endif // STOCHASTIC_QUEUE_REPORT_H
