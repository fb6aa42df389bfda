// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_JOB_SOURCE_APPLICATION_H
#define STOCHASTIC_JOB_SOURCE_APPLICATION_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "mm1-queue-application.h"

namespace ns3
{

/**
 * @ingroup stochastic-queue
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
    void DoInitialize() override;
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    /// @param warn applies to the next interarrival times
    void SetWarnOfRounding(bool warn);

    /// @return the WarnOfRounding attribute
    bool GetWarnOfRounding() const;

    /// Reports a source without a station.
    void RequireStation() const;

    /// Offers a job and schedules the next.
    void Emit();

    Ptr<RandomVariableStream> m_interarrival;           //!< the Interarrival attribute
    uint32_t m_class{0};                                //!< the Class attribute
    bool m_warnOfRounding{true};                        //!< the WarnOfRounding attribute
    Ptr<Mm1QueueApplication> m_station;                 //!< where the jobs go
    stochastic::DelaySampler m_sampler{"Interarrival"}; //!< schedules m_event
    stochastic::ApplicationTimes m_times;               //!< notices a late StartTime or StopTime
    bool m_started{false};                              //!< whether the start time has come
    Ptr<EventImpl> m_event;                             //!< calls Emit(); used again for each job
    Time m_due;                                         //!< when it is due
};

} // namespace ns3

#endif // STOCHASTIC_JOB_SOURCE_APPLICATION_H
