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

#include <memory>
#include <optional>
#include <vector>

namespace ns3
{
namespace stochastic
{
class Discipline;
class JobRouter;
class QueueMonitor;
struct Visit;
} // namespace stochastic

/**
 * @ingroup stochastic-queue
 * A station: M/M/1 by default, and G/G/c/K with one of five disciplines by its attributes.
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

    /// Offers one job of class 0, now.
    void Arrive();

    /// Offers one job of @p jobClass, now.
    void ArriveInClass(uint32_t jobClass);

    /**
     * Hands a finished job on without delay. What the routes leave of 1 leaves the network.
     * Call it before AssignStreams().
     * @param next any station, this one too
     * @param probability that a job goes there
     */
    void AddRoute(const Ptr<Mm1QueueApplication>& next, double probability);

    /// @param uniform chooses the routes, in place of a PluggableUniformRandomVariable
    void SetRoutingVariable(const Ptr<RandomVariableStream>& uniform);

    /// For one station of a closed network: a job that is handed to it counts as leaving the
    /// network and entering it anew, so that its time in the network is that of one cycle.
    void MarkStartOfCycle();

    /// @return the jobs that are waiting or in service
    uint32_t GetJobsInSystem() const;

    /// @return the Servers attribute
    uint32_t GetServers() const;

    /**
     * @param stream the stream for the Service variable; a station with routes takes the next too
     * @return the number of streams taken
     */
    int64_t AssignStreams(int64_t stream) STOCHASTIC_OVERRIDE_SINCE_3_42;

  private:
    friend class JobSourceApplication;
    friend class stochastic::Discipline;
    friend class stochastic::QueueMonitor;
    enum class Step;
    struct Notice;

    /// A monitor, and its part of the jobs.
    struct Watch
    {
        stochastic::QueueMonitor* monitor; //!< told of each step before the sinks
        std::optional<uint32_t> jobClass;  //!< the only one that it follows, if any
        uint32_t jobs{0};                  //!< that it follows
        uint32_t inService{0};             //!< those of them
        double busy{0};                    //!< the servers that they keep busy, as it was told

        /// @return whether it follows a job of the class @p other
        bool Follows(uint32_t other) const
        {
            return !jobClass || *jobClass == other;
        }
    };

    void DoInitialize() override;
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    /// @param servers more start at once; those that go finish their jobs first
    void SetServers(uint32_t servers);

    /// @param name refused after the start
    void SetDiscipline(std::string name);

    /// @return the Discipline attribute
    std::string GetDiscipline() const;

    /// @param jobs refused after the start
    void SetInitialJobs(uint32_t jobs);

    /// @return the InitialJobs attribute
    uint32_t GetInitialJobs() const;

    /// @param warn applies to the next service times
    void SetWarnOfRounding(bool warn);

    /// @return the WarnOfRounding attribute
    bool GetWarnOfRounding() const;

    /// @return the router, which is made at the first call
    stochastic::JobRouter& GetRouter();

    /// @return the servers that work
    uint32_t CountBusy() const;

    /// @return the share of them that the jobs of a @p watch take
    double CountBusy(const Watch& watch) const;

    /// Ends all service for good.
    void Halt();

    /// Offers a job at the time step @p now. One that is handed on has a @p previous visit.
    void Admit(int64_t now, uint32_t jobClass, const stochastic::Visit* previous = nullptr);

    /// Takes or drops the job on offer, if there is one.
    void Decide();

    /// Lets the discipline make its moves.
    void Dispatch(int64_t now);

    /// Starts to fetch into the cache what a visit will touch.
    void PrefetchParts() const;

    /// @return where the router sends a job that is done; null if it leaves
    Mm1QueueApplication* ChooseNext();

    /// Ends the @p visit of a job that is done, and hands the job on.
    void Depart(const stochastic::Visit& visit);

    /// Tells the monitors how many servers their jobs keep busy from @p now on.
    void UpdateBusy(int64_t now);

    /// Tells the monitors that the station has started or stopped, or has other servers.
    void UpdateMonitors();

    /// Fires the traces of a step: now, or in their turn if a sink is being called.
    void Announce(Step step, const stochastic::Visit& visit);

    /// Calls the sinks of one step, after which @p jobs were in the system.
    void Fire(Step step, const stochastic::Visit& visit, uint32_t jobs);

    /// Fires what the sinks have caused, and what that causes.
    void FireBacklog();

    Ptr<RandomVariableStream> m_service; //!< the Service attribute
    uint32_t m_serverCount{1};           //!< the Servers attribute
    uint32_t m_capacity{0};              //!< the Capacity attribute
    uint32_t m_initialJobs{0};           //!< the InitialJobs attribute
    bool m_warnOfRounding{true};         //!< the WarnOfRounding attribute
    std::string m_disciplineName;        //!< the Discipline attribute

    stochastic::ApplicationTimes m_times;          //!< notices a late StartTime or StopTime
    stochastic::DelaySampler m_sampler{"Service"}; //!< draws the service times
    bool m_started{false};                         //!< whether the start time has come
    bool m_halted{false};                          //!< stopped or disposed of
    bool m_running{false};                         //!< started and not halted
    bool m_delays{false};                          //!< see Discipline::Delays()
    bool m_startsCycle{false};                     //!< see MarkStartOfCycle()
    bool m_offerIsNew{false};                      //!< whether m_onOffer comes from outside
    bool m_inSink{false};                          //!< whether a sink is being called
    uint64_t m_nextId{0};                          //!< for the next job offered
    uint32_t m_jobs{0};                            //!< waiting or in service
    uint32_t m_inService{0};                       //!< those of them
    const stochastic::Visit* m_onOffer{nullptr};   //!< while the sinks of its Arrival are called

    std::unique_ptr<stochastic::Discipline> m_discipline; //!< holds the jobs, from the start on
    std::unique_ptr<stochastic::JobRouter> m_router; //!< null without routes, so it takes no stream
    std::vector<Watch> m_watches;                    //!< one for each monitor
    std::vector<Notice> m_backlog;                   //!< what the sinks have caused meanwhile

    TracedValue<uint32_t> m_jobsInSystem{0};                    //!< m_jobs, as the sinks know it
    TracedCallback<const stochastic::Job&> m_arrivalTrace;      //!< a job is offered
    TracedCallback<const stochastic::Job&> m_serviceStartTrace; //!< its service begins
    TracedCallback<const stochastic::Job&> m_departureTrace;    //!< it is done
    TracedCallback<Time> m_sojournTrace;                        //!< after this time
    TracedCallback<const stochastic::Job&> m_exitTrace;         //!< and leaves the network
    TracedCallback<const stochastic::Job&> m_dropTrace;         //!< a job is refused
    TracedCallback<const stochastic::Job&> m_preemptTrace;      //!< one loses its server
    TracedCallback<const stochastic::Job&> m_resumeTrace;       //!< and gets one again
};

} // namespace ns3

#endif // STOCHASTIC_MM1_QUEUE_APPLICATION_H
