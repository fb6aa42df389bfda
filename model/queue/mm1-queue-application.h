// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_MM1_QUEUE_APPLICATION_H
#define STOCHASTIC_MM1_QUEUE_APPLICATION_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "stochastic-application-times.h"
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
namespace stochastic
{
class QueueMonitor;
}

/**
 * @ingroup stochastic-queue
 * A first-come, first-served station: M/M/1 by default, G/G/c/K by its attributes.
 *
 * Every job offered fires Arrival. It then fires Drop if the station is full or not running, and
 * otherwise ServiceStart and Departure in their time. A service time is drawn when service begins.
 * At the stop time the station freezes: the jobs inside stay there.
 *
 * A trace sink may call the station. The call takes effect at once, and the traces that it causes
 * fire after the present one, so every sink sees the events in their true order.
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
    friend class stochastic::QueueMonitor;
    class Server;

    /// A job in the waiting line.
    struct Waiting
    {
        uint64_t id;     //!< its number
        int64_t arrival; //!< in time steps
    };

    /// What can happen to a job.
    enum class Step
    {
        OFFERED,
        DROPPED,
        ADMITTED,
        STARTED,
        DEPARTED
    };

    /// A step that the trace sinks have yet to hear of.
    struct Notice
    {
        Step step;           //!< what happened
        stochastic::Job job; //!< to whom
        uint32_t jobs;       //!< in the system after it
    };

    void DoInitialize() override;
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    /// @param servers more start at once; those that go finish their jobs first
    void SetServers(uint32_t servers);

    /// @param jobs refused after the start
    void SetInitialJobs(uint32_t jobs);

    /// @return the InitialJobs attribute
    uint32_t GetInitialJobs() const;

    /// @param warn applies to the next service times
    void SetWarnOfRounding(bool warn);

    /// @return the WarnOfRounding attribute
    bool GetWarnOfRounding() const;

    /// @return the servers that hold a job
    uint32_t CountBusy() const;

    /// Ends all service for good.
    void Halt();

    /// Arrive(), for a caller that knows the time.
    void Admit(const Time& now);

    /// Takes or drops the job on offer, if there is one.
    void Decide();

    /// Gives waiting jobs to free servers.
    void Dispatch(const Time& now);

    /// Ends the service of the job that @p server holds.
    void Depart(Server& server);

    /// Tells the monitors that the station has started or stopped, or has other servers.
    void UpdateMonitors();

    /// Fires the traces of a step: now, or in their turn if a sink is being called.
    void Announce(Step step, const stochastic::Job& job);

    /// Calls the sinks of one step, after which @p jobs were in the system.
    void Fire(Step step, const stochastic::Job& job, uint32_t jobs);

    /// Fires what the sinks have caused, and what that causes.
    void FireBacklog();

    Ptr<RandomVariableStream> m_service; //!< the Service attribute
    uint32_t m_serverCount{1};           //!< the Servers attribute
    uint32_t m_capacity{0};              //!< the Capacity attribute
    uint32_t m_initialJobs{0};           //!< the InitialJobs attribute
    bool m_warnOfRounding{true};         //!< the WarnOfRounding attribute

    stochastic::ApplicationTimes m_times;          //!< notices a late StartTime or StopTime
    stochastic::DelaySampler m_sampler{"Service"}; //!< schedules the departures
    bool m_started{false};                         //!< whether the start time has come
    bool m_halted{false};                          //!< stopped or disposed of
    bool m_running{false};                         //!< started and not halted
    uint64_t m_nextId{0};                          //!< for the next job offered
    uint32_t m_jobs{0};                            //!< waiting or in service
    const stochastic::Job* m_onOffer{nullptr};     //!< while the sinks of its Arrival are called
    std::deque<Waiting> m_line;                    //!< first come, first
    std::vector<Ptr<Server>> m_servers;            //!< as many as have ever been busy at once
    std::vector<Server*> m_idle;                   //!< those of them that are free

    std::vector<stochastic::QueueMonitor*> m_monitors; //!< told of each step before the sinks
    bool m_inSink{false};                              //!< whether a sink is being called
    std::vector<Notice> m_backlog;                     //!< what the sinks have caused meanwhile

    TracedValue<uint32_t> m_jobsInSystem{0};                    //!< m_jobs, as the sinks know it
    TracedCallback<const stochastic::Job&> m_arrivalTrace;      //!< a job is offered
    TracedCallback<const stochastic::Job&> m_dropTrace;         //!< and refused
    TracedCallback<const stochastic::Job&> m_serviceStartTrace; //!< a server takes it
    TracedCallback<const stochastic::Job&> m_departureTrace;    //!< it leaves
};

} // namespace ns3

#endif // STOCHASTIC_MM1_QUEUE_APPLICATION_H
