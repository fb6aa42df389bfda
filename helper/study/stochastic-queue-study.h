// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_STUDY_H
#define STOCHASTIC_QUEUE_STUDY_H

/**
 * @file
 * @ingroup stochastic-study
 * @internal Serves the module's own programs.
 */

#include "stochastic-queue-simulation.h"

#include <optional>

namespace ns3::stochastic
{

/// How long and how often to run a QueueScenario. Times are in seconds.
struct QueuePlan
{
    double duration{0};                //!< the end time; with a precision, that of the first look
    std::optional<double> warmup{0.0}; //!< nothing lets pilot runs choose
    uint64_t replications{1};          //!< 1 uses batch means
    /// Goes on, in time or in replications, until jobs_in_system has this relative half-width.
    std::optional<double> precision;
    double maxDuration{0};                //!< where that stops, counted over all replications
    std::optional<std::string> figuresIn; //!< a directory for the figures of the first run
    bool showProgress{false};             //!< on stderr
    std::vector<double> percentiles{};    //!< of the sojourn and the waiting time, such as 95
};

/// What a study found.
struct QueueFindings
{
    PerMetric<Estimate> metrics;       //!< with 95% intervals
    uint64_t jobs{0};                  //!< served in all replications, warm-ups included
    double duration{0};                //!< of one replication, as it came out
    double warmup{0};                  //!< likewise; one for all replications
    uint64_t replications{1};          //!< as it came out
    std::vector<std::string> warnings; //!< every reason to distrust the intervals
    /// The metrics again, and then the percentiles; and the same for each class.
    std::vector<Estimate> estimates{};
    std::vector<double> percentiles{}; //!< those of the plan
};

/**
 * A run must last this many correlation times. In shorter ones the mean is so skewed that
 * batch-means intervals cover it too rarely; and since it is the runs that miss which look calm,
 * their own data cannot be left to tell.
 */
constexpr double LEAST_CORRELATION_TIMES = 3000;

/// @return why a stable queue's run of @p seconds is too short, by its theory or by its batches
std::vector<std::string> WarnOfShortRun(const PerMetric<BatchEstimate>& estimates,
                                        double seconds,
                                        const MmckTheory& theory);

/**
 * @ingroup stochastic-study
 * Simulates a scenario and judges the result. Replications use RngRun and the runs after it.
 */
QueueFindings RunQueueStudy(const QueueScenario& scenario, const QueuePlan& plan);

} // namespace ns3::stochastic

#endif // STOCHASTIC_QUEUE_STUDY_H
