// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_THEORY_H
#define STOCHASTIC_QUEUE_THEORY_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "stochastic-queue-metrics.h"

#include <cstdint>
#include <optional>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-queue
 * The steady state of M/M/c/K and M/M/c.
 *
 * The textbook forms overflow with many servers and are 0/0 at rho = 1. Here the weights are taken
 * relative to the likeliest state, and the geometric tail is summed by doubling, with positive
 * terms only.
 */
class MmckTheory
{
  public:
    /**
     * @param arrivalRate lambda, of all sources together, per second
     * @param serviceRate mu, of one server, per second
     * @param servers c
     * @param capacity K, which counts the jobs in service; 0 is unlimited
     */
    MmckTheory(double arrivalRate, double serviceRate, uint32_t servers = 1, uint32_t capacity = 0);

    /// @return rho = lambda / (c mu)
    double GetLoad() const;

    /// @return whether there is a steady state. A load within rounding of 1 counts as 1.
    bool IsStable() const;

    /// @return the metric, or nothing if the queue is unstable
    std::optional<double> Get(QueueMetric metric) const;

    /// @return the probability of exactly @p jobs in the system; 0 if the queue is unstable
    double GetProbability(uint64_t jobs) const;

    /// @return the least number of jobs whose cumulative probability is above @p u
    uint32_t GetQuantile(double u) const;

    /**
     * @return the integral of the autocorrelation of the number of jobs, in seconds: how long the
     * queue remembers. Exact for M/M/1, (1 + rho) / (mu (1 - rho)^2); a rough guide otherwise.
     */
    double GetCorrelationTime() const;

  private:
    /// @return the logarithm of a state's probability over that of the likeliest
    double GetLogWeight(double jobs) const;

    double m_serviceRate;         //!< mu
    double m_offered;             //!< lambda / mu
    double m_servers;             //!< c
    double m_capacity;            //!< K, or infinity
    double m_usable;              //!< the lesser of c and K
    double m_total{0};            //!< the sum of the weights
    PerMetric<double> m_values{}; //!< the metrics
};

/**
 * The Pollaczek-Khinchine formula for M/G/1. With a constant service time it is M/D/1.
 * @param arrivalRate lambda
 * @param mean of the service time
 * @param meanSquare of the service time
 * @return the metrics, all empty if the queue is unstable
 */
PerMetric<std::optional<double>> SolveMg1(double arrivalRate, double mean, double meanSquare);

} // namespace ns3::stochastic

#endif // STOCHASTIC_QUEUE_THEORY_H
