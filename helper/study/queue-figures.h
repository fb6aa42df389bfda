// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_FIGURES_H
#define STOCHASTIC_QUEUE_FIGURES_H

/**
 * @file
 * @ingroup stochastic-study
 */

#include "ns3/stochastic-figure.h"
#include "ns3/stochastic-queue-monitor.h"

#include <functional>

namespace ns3::stochastic
{

/// Where some figures go, and what they are called.
struct FigurePlace
{
    std::string directory; //!< for the files
    std::string prefix;    //!< of their names
    std::string title;     //!< above each plot
};

/**
 * Writes jobs-over-time, jobs-sample-path and jobs-distribution.
 * @param place see FigurePlace
 * @param monitor what was measured
 * @param warmup the seconds after which it began
 * @param jobs the mean by theory
 * @param plotTheory gives the probabilities of 0 to count - 1 jobs; null if they are unknown
 */
void DrawJobs(const FigurePlace& place,
              QueueMonitor& monitor,
              double warmup,
              std::optional<double> jobs,
              const std::function<Series(size_t)>& plotTheory);

} // namespace ns3::stochastic

#endif // STOCHASTIC_QUEUE_FIGURES_H
