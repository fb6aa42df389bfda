// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_METRICS_H
#define STOCHASTIC_QUEUE_METRICS_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include <array>
#include <cstddef>

namespace ns3::stochastic
{

/// What is measured of a queue, and known of it in theory. Times are in seconds.
enum QueueMetric : size_t
{
    JOBS_IN_SYSTEM,   //!< L, averaged over time
    JOBS_IN_QUEUE,    //!< Lq, those not in service
    SOJOURN_TIME,     //!< W, from arrival to departure
    WAITING_TIME,     //!< Wq, from arrival to the start of service
    UTILIZATION,      //!< the share of server time that is busy
    LOSS_PROBABILITY, //!< the share of the jobs offered that is dropped
    QUEUE_METRICS     //!< how many there are
};

/// One T for each QueueMetric.
template <typename T>
using PerMetric = std::array<T, QUEUE_METRICS>;

/// The metrics' names in reports.
constexpr PerMetric<const char*> QUEUE_METRIC_NAMES{"jobs_in_system",
                                                    "jobs_in_queue",
                                                    "sojourn_time",
                                                    "waiting_time",
                                                    "utilization",
                                                    "loss_probability"};

} // namespace ns3::stochastic

#endif // STOCHASTIC_QUEUE_METRICS_H
