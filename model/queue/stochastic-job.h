// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_JOB_H
#define STOCHASTIC_JOB_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "ns3/nstime.h"

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-queue
 * A job, as the station's trace sources show it. A time is 0 until the job has got that far.
 */
struct Job
{
    uint64_t id{0};       //!< counts the jobs offered to the station, from 0
    Time arrival;         //!< when it was offered
    Time serviceStart;    //!< when it was first served
    Time departure;       //!< when it was done
    Time service{};       //!< how long it takes with a server to itself; known from its start
    Time entry{};         //!< when it came into the network, or began its cycle in a closed one
    uint32_t jobClass{0}; //!< that of its source; 0 has the highest priority

    /// The signature of the station's trace sinks.
    using TracedCallback = void (*)(const Job& job);
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_JOB_H
