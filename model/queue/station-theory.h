// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STATION_THEORY_H
#define STOCHASTIC_STATION_THEORY_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "stochastic-queue-theory.h"

#include <string>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-queue
 * What is known in closed form of a station with Poisson arrivals, under each discipline. All
 * classes have one distribution of service times. Whatever is unknown or infinite is left empty.
 */
struct StationTheory
{
    using Values = PerMetric<std::optional<double>>; //!< one for each metric

    double arrivalRate;             //!< of all classes together
    double mean;                    //!< of the service time
    double meanSquare;              //!< likewise; may be infinite
    bool exponential;               //!< whether the service time is
    uint32_t servers{1};            //!< the station's attribute
    uint32_t capacity{0};           //!< likewise
    std::string discipline{"fcfs"}; //!< likewise
    uint32_t classes{1};            //!< which have equal shares of the arrivals

    /// @return the M/M/c/K queue, if its number of jobs has the same distribution
    std::optional<MmckTheory> GetEquivalent() const;

    /// @return the metrics over all jobs
    Values Solve() const;

    /// @return those of one class, under priority or preemptive priority
    Values SolveClass(uint32_t jobClass) const;

    /// @return a percentile of SOJOURN_TIME or WAITING_TIME; known for M/M/c in order of arrival
    std::optional<double> FindPercentile(QueueMetric metric, double percent) const;
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_STATION_THEORY_H
