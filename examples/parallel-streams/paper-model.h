// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PAPER_MODEL_H
#define STOCHASTIC_PAPER_MODEL_H

#include "ns3/stochastic-module.h"

namespace ns3::stochastic
{

/// The six streams of the paper's queue: five sources, and last the station.
using StreamSpecs = std::vector<std::string>;

/// Chooses the streams of the present RngRun.
using StreamChoice = std::function<StreamSpecs()>;

constexpr size_t STREAMS = 6;

/// The distribution of jobs is reported up to here.
constexpr size_t PLOTTED_JOBS = 300;

/// @return @p family with each of the textbook @p seeds
StreamSpecs WithSeeds(const std::string& family, const std::vector<Uint128>& seeds);

/// @return the theoretical mean number of jobs
double GetTrueJobs();

/// @return the standard deviation of L over runs of @p duration seconds on sound streams
double GetRunDeviation(double duration);

/**
 * Runs the paper's queue once.
 * @param stationary whether it starts from the stationary number of jobs, or empty
 * @return "jobs" (L), "seconds" (wall clock), "served", and "pN", the share of time with N jobs
 */
Metrics RunPaperModel(const StreamSpecs& streams, double duration, bool stationary);

} // namespace ns3::stochastic

#endif // STOCHASTIC_PAPER_MODEL_H
