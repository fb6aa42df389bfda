// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_JOB_SOURCE_APPLICATION_H
#define STOCHASTIC_JOB_SOURCE_APPLICATION_H

#include "mm1-queue-application.h"

namespace ns3
{

/**
 * @ingroup stochastic
 * Offers jobs to a station, on any node, without delay. The first comes one interarrival time
 * after the start.
 */
class JobSourceApplication : public Application
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    JobSourceApplication();
    ~JobSourceApplication() override;

    /// @param station the station to feed
    void SetStation(Ptr<Mm1QueueApplication> station);

    /**
     * @param stream the stream for the Interarrival variable
     * @return the number of streams taken
     */
    int64_t AssignStreams(int64_t stream) STOCHASTIC_OVERRIDE_SINCE_3_42;

  private:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    /// Offers a job and schedules the next.
    void Emit();

    Ptr<RandomVariableStream> m_interarrival;           //!< the Interarrival attribute
    bool m_warnOfRounding{true};                        //!< the WarnOfRounding attribute
    Ptr<Mm1QueueApplication> m_station;                 //!< where the jobs go
    stochastic::DelaySampler m_sampler{"Interarrival"}; //!< schedules m_event
    Ptr<EventImpl> m_event;                             //!< calls Emit(); used again for each job
    Time m_due;                                         //!< when it is due
};

} // namespace ns3

#endif // STOCHASTIC_JOB_SOURCE_APPLICATION_H
