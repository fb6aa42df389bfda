// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_VISIT_H
#define STOCHASTIC_VISIT_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "stochastic-job.h"

namespace ns3::stochastic
{

/// What a station keeps of a job that has had no service yet. Times are in time steps, since every
/// copy of a Time has a cost.
struct Ticket
{
    uint64_t id;       //!< see Job
    int64_t arrival;   //!< likewise
    int64_t entry;     //!< likewise
    uint32_t jobClass; //!< likewise
};

/// A job at one station, from its arrival to its departure.
struct Visit : Ticket
{
    int64_t serviceStart{0}; //!< see Job
    int64_t service{0};      //!< likewise
    int64_t departure{0};    //!< likewise

    /// @return the job as the trace sinks see it
    Job ToJob() const
    {
        return {id,
                TimeStep(arrival),
                TimeStep(serviceStart),
                TimeStep(departure),
                TimeStep(service),
                TimeStep(entry),
                jobClass};
    }
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_VISIT_H
