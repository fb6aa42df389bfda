// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_MM1_QUEUE_APPLICATION_H
#define STOCHASTIC_MM1_QUEUE_APPLICATION_H

#include "stochastic-delay-sampler.h"
#include "stochastic-job.h"

#include "ns3/application.h"
#include "ns3/stochastic-compatibility.h"
#include "ns3/traced-callback.h"
#include "ns3/traced-value.h"

#include <deque>
#include <vector>

namespace ns3
{

/**
 * @ingroup stochastic
 * A first-come, first-served station: M/M/1 by default, G/G/c/K by its attributes.
 *
 * Every job offered fires Arrival. It then fires Drop if the station is full or not running, and
 * otherwise ServiceStart and Departure in their time. A service time is drawn when service begins.
 * At the stop time the station freezes: the jobs inside stay there.
 */
class Mm1QueueApplication : public Application
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    Mm1QueueApplication();
    ~Mm1QueueApplication() override;

    /// Offers one job, now.
    void Arrive();

    /// @return the jobs that are waiting or in service
    uint32_t GetJobsInSystem() const;

    /// @return the Servers attribute
    uint32_t GetServers() const;

    /**
     * @param stream the stream for the Service variable
     * @return the number of streams taken
     */
    int64_t AssignStreams(int64_t stream) STOCHASTIC_OVERRIDE_SINCE_3_42;

  private:
    friend class JobSourceApplication;
    class Server;

    /// A job in the waiting line.
    struct Waiting
    {
        uint64_t id;     //!< its number
        int64_t arrival; //!< in time steps
    };

    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    /// Arrive(), for a caller that knows the time.
    void Admit(const Time& now);

    /// Gives waiting jobs to free servers.
    void Dispatch(const Time& now);

    /// Ends the service of the job that @p server holds.
    void Depart(Server& server);

    Ptr<RandomVariableStream> m_service; //!< the Service attribute
    uint32_t m_serverCount{1};           //!< the Servers attribute
    uint32_t m_capacity{0};              //!< the Capacity attribute
    uint32_t m_initialJobs{0};           //!< the InitialJobs attribute
    bool m_warnOfRounding{true};         //!< the WarnOfRounding attribute

    stochastic::DelaySampler m_sampler{"Service"}; //!< schedules the departures
    bool m_running{false};                         //!< between start and stop
    uint64_t m_nextId{0};                          //!< for the next job offered
    std::deque<Waiting> m_line;                    //!< first come, first
    std::vector<Ptr<Server>> m_servers;            //!< as many as have ever been busy at once
    std::vector<Server*> m_idle;                   //!< those of them that are free

    TracedValue<uint32_t> m_jobsInSystem{0};                    //!< waiting or in service
    TracedCallback<const stochastic::Job&> m_arrivalTrace;      //!< a job is offered
    TracedCallback<const stochastic::Job&> m_dropTrace;         //!< and refused
    TracedCallback<const stochastic::Job&> m_serviceStartTrace; //!< a server takes it
    TracedCallback<const stochastic::Job&> m_departureTrace;    //!< it leaves
};

} // namespace ns3

#endif // STOCHASTIC_MM1_QUEUE_APPLICATION_H
