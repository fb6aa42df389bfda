// SPDX-License-Identifier: GPL-2.0-only

#include "mm1-queue-application.h"

#include "stochastic-queue-monitor.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/generator-random-variable.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-attributes.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("Mm1QueueApplication");

namespace
{

constexpr const char* TYPE_NAME = "ns3::Mm1QueueApplication";

/// How often in one instant a sink may answer what a sink has caused.
constexpr uint32_t MAX_SINK_ROUNDS = 1000000;

} // namespace

/// A server is its own departure event, scheduled again for each job to save an allocation.
class Mm1QueueApplication::Server : public EventImpl
{
  public:
    explicit Server(Mm1QueueApplication& station)
        : m_station(station)
    {
    }

    Job job;
    Time due;

  private:
    void Notify() override
    {
        m_station.Depart(*this);
    }

    Mm1QueueApplication& m_station;
};

NS_OBJECT_ENSURE_REGISTERED(Mm1QueueApplication);

TypeId
Mm1QueueApplication::GetTypeId()
{
    using Self = Mm1QueueApplication;
    constexpr const char* JOB_SINK = "ns3::stochastic::Job::TracedCallback";
    static TypeId tid =
        TypeId(TYPE_NAME)
            .SetParent<Application>()
            .SetGroupName("Stochastic")
            .AddConstructor<Self>()
            .AddAttribute("Service",
                          "The service time, in seconds.",
                          StringValue("ns3::InverseExponentialRandomVariable[Mean=0.5]"),
                          MakeVariableAccessor("Service", MakePointerAccessor(&Self::m_service)),
                          MakeVariableChecker())
            .AddAttribute("Servers",
                          "How many jobs can be in service at once.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Self::SetServers, &Self::GetServers),
                          MakeCountChecker("Servers", 1))
            .AddAttribute(
                "Capacity",
                "The most jobs in the station, those in service included; 0 is unlimited.",
                UintegerValue(0),
                MakeUintegerAccessor(&Self::m_capacity),
                MakeCountChecker("Capacity", 0))
            .AddAttribute("InitialJobs",
                          "How many jobs arrive together at the start time.",
                          UintegerValue(0),
                          MakeRefusingAccessor(
                              MakeUintegerAccessor(&Self::SetInitialJobs, &Self::GetInitialJobs)),
                          MakeCountChecker("InitialJobs", 0))
            .AddAttribute("WarnOfRounding",
                          "Whether to warn of service times too short for the time resolution.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::SetWarnOfRounding, &Self::GetWarnOfRounding),
                          MakeBooleanChecker())
            .AddTraceSource("Arrival",
                            "A job is offered, whether or not it is then dropped.",
                            MakeTraceSourceAccessor(&Self::m_arrivalTrace),
                            JOB_SINK)
            .AddTraceSource("Drop",
                            "The job just offered is refused.",
                            MakeTraceSourceAccessor(&Self::m_dropTrace),
                            JOB_SINK)
            .AddTraceSource("ServiceStart",
                            "A server takes a job.",
                            MakeTraceSourceAccessor(&Self::m_serviceStartTrace),
                            JOB_SINK)
            .AddTraceSource("Departure",
                            "A job has been served.",
                            MakeTraceSourceAccessor(&Self::m_departureTrace),
                            JOB_SINK)
            .AddTraceSource("JobsInSystem",
                            "The jobs that are waiting or in service.",
                            MakeTraceSourceAccessor(&Self::m_jobsInSystem),
                            "ns3::TracedValueCallback::Uint32");
    return tid;
}

Mm1QueueApplication::Mm1QueueApplication() = default;

Mm1QueueApplication::~Mm1QueueApplication()
{
    for (QueueMonitor* monitor : m_monitors)
    {
        monitor->Forget(this);
    }
}

uint32_t
Mm1QueueApplication::GetJobsInSystem() const
{
    return m_jobs;
}

uint32_t
Mm1QueueApplication::GetServers() const
{
    return m_serverCount;
}

void
Mm1QueueApplication::SetServers(uint32_t servers)
{
    NS_LOG_FUNCTION(this << servers);
    m_serverCount = servers;
    if (m_running)
    {
        UpdateMonitors();
        Dispatch(Simulator::Now());
    }
}

uint32_t
Mm1QueueApplication::GetInitialJobs() const
{
    return m_initialJobs;
}

void
Mm1QueueApplication::SetInitialJobs(uint32_t jobs)
{
    if (m_started && jobs != m_initialJobs)
    {
        ReportBadValue("InitialJobs", jobs, "set before the station starts; later, call Arrive()");
    }
    m_initialJobs = jobs;
}

bool
Mm1QueueApplication::GetWarnOfRounding() const
{
    return m_warnOfRounding;
}

void
Mm1QueueApplication::SetWarnOfRounding(bool warn)
{
    m_warnOfRounding = warn;
    if (m_started)
    {
        m_sampler.Start(warn);
    }
}

uint32_t
Mm1QueueApplication::CountBusy() const
{
    return m_servers.size() - m_idle.size();
}

int64_t
Mm1QueueApplication::AssignStreams(int64_t stream)
{
    NS_LOG_FUNCTION(this << stream);
    return m_service ? AssignVariableStreams(m_service, stream) : 0;
}

void
Mm1QueueApplication::DoInitialize()
{
    m_times.Fix(m_startTime, m_stopTime);
    Application::DoInitialize();
}

void
Mm1QueueApplication::DoDispose()
{
    Halt();
    m_service = nullptr;
    Application::DoDispose();
}

void
Mm1QueueApplication::StartApplication()
{
    NS_LOG_FUNCTION(this);
    m_times.RequireSame(m_startTime, m_stopTime, TYPE_NAME);
    if (m_capacity != 0 && m_initialJobs > m_capacity)
    {
        ReportBadValue("InitialJobs",
                       m_initialJobs,
                       "at most Capacity, which is " + std::to_string(m_capacity));
    }
    m_sampler.Start(m_warnOfRounding);
    m_sampler.SetContext(GetNode() ? GetNode()->GetId() : Simulator::GetContext());
    m_started = true;
    m_running = !m_halted && (m_stopTime.IsZero() || m_stopTime > m_startTime);
    UpdateMonitors();
    for (uint32_t i = 0; i < m_initialJobs; ++i)
    {
        Arrive();
    }
}

void
Mm1QueueApplication::StopApplication()
{
    m_times.RequireSame(m_startTime, m_stopTime, TYPE_NAME);
    Halt();
}

void
Mm1QueueApplication::Halt()
{
    NS_LOG_FUNCTION(this);
    m_halted = true;
    for (const auto& server : m_servers)
    {
        server->Cancel();
    }
    if (std::exchange(m_running, false))
    {
        UpdateMonitors();
    }
}

void
Mm1QueueApplication::UpdateMonitors()
{
    for (QueueMonitor* monitor : m_monitors)
    {
        monitor->ReadStations();
    }
}

inline void
Mm1QueueApplication::Fire(Step step, const Job& job, uint32_t jobs)
{
    switch (step)
    {
    case Step::OFFERED:
        m_arrivalTrace(job);
        break;
    case Step::DROPPED:
        m_dropTrace(job);
        break;
    case Step::ADMITTED:
        m_jobsInSystem = jobs;
        break;
    case Step::STARTED:
        m_serviceStartTrace(job);
        break;
    case Step::DEPARTED:
        m_jobsInSystem = jobs;
        m_departureTrace(job);
        break;
    }
}

inline void
Mm1QueueApplication::Announce(Step step, const Job& job)
{
    if (std::exchange(m_inSink, true))
    {
        m_backlog.push_back({step, job, m_jobs});
        return;
    }
    Fire(step, job, m_jobs);
    if (!m_backlog.empty())
    {
        FireBacklog();
    }
    m_inSink = false;
}

void
Mm1QueueApplication::FireBacklog()
{
    for (uint32_t round = 0; !m_backlog.empty(); ++round)
    {
        if (round == MAX_SINK_ROUNDS)
        {
            ReportBadInput(std::string(TYPE_NAME) +
                           ": its trace sinks offer jobs without end, so the clock never advances");
        }
        for (const Notice& notice : std::exchange(m_backlog, {}))
        {
            Fire(notice.step, notice.job, notice.jobs);
        }
    }
}

void
Mm1QueueApplication::Arrive()
{
    Admit(Simulator::Now());
}

void
Mm1QueueApplication::Admit(const Time& now)
{
    m_times.RequireSame(m_startTime, m_stopTime, TYPE_NAME);
    Decide(); // a sink of Arrival may be the caller, and its own job came first
    const Job job{m_nextId++, now, {}, {}};
    m_onOffer = &job;
    Announce(Step::OFFERED, job);
    Decide();
}

void
Mm1QueueApplication::Decide()
{
    if (!m_onOffer)
    {
        return;
    }
    const Job& job = *std::exchange(m_onOffer, nullptr);
    const bool taken = m_running && (m_capacity == 0 || m_jobs < m_capacity);
    NS_LOG_INFO("job " << job.id << (taken ? " enters" : " is dropped"));
    for (size_t i = 0; m_running && i < m_monitors.size(); ++i)
    {
        m_monitors[i]->NotifyArrival(job);
        if (!taken)
        {
            m_monitors[i]->NotifyDrop(job);
        }
    }
    if (!taken)
    {
        Announce(Step::DROPPED, job);
        return;
    }
    m_line.push_back({job.id, job.arrival.GetTimeStep()});
    ++m_jobs;
    Announce(Step::ADMITTED, job);
    Dispatch(job.arrival);
}

void
Mm1QueueApplication::Dispatch(const Time& now)
{
    while (m_running && !m_line.empty() && CountBusy() < m_serverCount)
    {
        if (m_idle.empty())
        {
            m_servers.push_back(Create<Server>(*this));
            m_idle.push_back(PeekPointer(m_servers.back()));
        }
        Server* server = m_idle.back();
        m_idle.pop_back();
        server->job = {m_line.front().id, TimeStep(m_line.front().arrival), now, {}};
        m_line.pop_front();
        server->due = m_sampler.Schedule(*m_service, now, server, false);
        NS_LOG_INFO("job " << server->job.id << " is served until " << server->due.As(Time::S));
        for (QueueMonitor* monitor : m_monitors)
        {
            monitor->NotifyServiceStart(server->job);
        }
        Announce(Step::STARTED, server->job);
    }
}

void
Mm1QueueApplication::Depart(Server& server)
{
    m_times.RequireSame(m_startTime, m_stopTime, TYPE_NAME);
    // A copy, since a sink may offer a job, which this server would take.
    Job job = server.job;
    job.departure = server.due;
    NS_LOG_INFO("job " << job.id << " leaves");
    m_idle.push_back(&server);
    --m_jobs;
    for (QueueMonitor* monitor : m_monitors)
    {
        monitor->NotifyDeparture(job);
    }
    if (CountBusy() >= m_serverCount)
    {
        UpdateMonitors(); // Servers was lowered, and this one now goes
    }
    Announce(Step::DEPARTED, job);
    Dispatch(job.departure);
}

} // namespace ns3
