// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_JOB_ROUTER_H
#define STOCHASTIC_JOB_ROUTER_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "mm1-queue-application.h"

namespace ns3::stochastic
{

/// Probabilities whose sum is this close to 1 are taken to sum to 1.
constexpr double ROUTING_TOLERANCE = 1e-9;

/**
 * @ingroup stochastic-queue
 * Chooses where a station's finished jobs go, by inversion of one uniform number for each job.
 */
class JobRouter
{
  public:
    /// Adds a station that gets a job with this @p probability.
    void Add(const Ptr<Mm1QueueApplication>& next, double probability);

    /// @param uniform gives the numbers, between 0 and 1
    void SetVariable(const Ptr<RandomVariableStream>& uniform);

    /// @return that variable; the default one is made at the first call
    const Ptr<RandomVariableStream>& GetVariable();

    /// @return the next station, or null for a job that leaves the network
    Mm1QueueApplication* Choose();

  private:
    /// One way out.
    struct Route
    {
        double end;                    //!< the sum of the probabilities up to this one
        Ptr<Mm1QueueApplication> next; //!< where it leads
    };

    std::vector<Route> m_routes;         //!< in the order of their adding
    Ptr<RandomVariableStream> m_uniform; //!< see GetVariable()
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_JOB_ROUTER_H
