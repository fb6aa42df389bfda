// SPDX-License-Identifier: GPL-2.0-only

#include "mm1-queue-application.h"

#include "ns3/boolean.h"
#include "ns3/pointer.h"
#include "ns3/rejection-random-variable.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-attributes.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

using namespace stochastic;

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
        TypeId("ns3::Mm1QueueApplication")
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
                          MakeUintegerAccessor(&Self::m_serverCount),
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
                          MakeUintegerAccessor(&Self::m_initialJobs),
                          MakeCountChecker("InitialJobs", 0))
            .AddAttribute("WarnOfRounding",
                          "Whether to warn of service times too short for the time resolution.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_warnOfRounding),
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
    Mm1QueueApplication::StopApplication();
}

uint32_t
Mm1QueueApplication::GetJobsInSystem() const
{
    return m_jobsInSystem;
}

uint32_t
Mm1QueueApplication::GetServers() const
{
    return m_serverCount;
}

int64_t
Mm1QueueApplication::AssignStreams(int64_t stream)
{
    return AssignVariableStreams(m_service, stream);
}

void
Mm1QueueApplication::DoDispose()
{
    StopApplication();
    m_service = nullptr;
    Application::DoDispose();
}

void
Mm1QueueApplication::StartApplication()
{
    if (m_capacity != 0 && m_initialJobs > m_capacity)
    {
        ReportBadValue("InitialJobs",
                       m_initialJobs,
                       "at most Capacity, which is " + std::to_string(m_capacity));
    }
    m_sampler.Start(m_warnOfRounding);
    m_running = m_stopTime.IsZero() || m_stopTime > m_startTime;
    for (uint32_t i = 0; i < m_initialJobs; ++i)
    {
        Arrive();
    }
}

void
Mm1QueueApplication::StopApplication()
{
    m_running = false;
    for (const auto& server : m_servers)
    {
        server->Cancel();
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
    const Job job{m_nextId++, now, {}, {}};
    m_arrivalTrace(job);
    if (!m_running || (m_capacity != 0 && m_jobsInSystem.Get() >= m_capacity))
    {
        m_dropTrace(job);
        return;
    }
    m_line.push_back({job.id, job.arrival.GetTimeStep()});
    ++m_jobsInSystem;
    Dispatch(job.arrival);
}

void
Mm1QueueApplication::Dispatch(const Time& now)
{
    while (!m_line.empty() && m_servers.size() - m_idle.size() < m_serverCount)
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
        m_serviceStartTrace(server->job);
    }
}

void
Mm1QueueApplication::Depart(Server& server)
{
    // A copy, since a sink may offer a job, which this server would take.
    Job job = server.job;
    job.departure = server.due;
    m_idle.push_back(&server);
    --m_jobsInSystem;
    m_departureTrace(job);
    Dispatch(job.departure);
}

} // namespace ns3
