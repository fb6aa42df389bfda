// SPDX-License-Identifier: GPL-2.0-only

#include "mm1-queue-application.h"

#include "../variable/value-checkers.h"
#include "discipline.h"
#include "job-router.h"
#include "stochastic-queue-monitor.h"

#include "ns3/boolean.h"
#include "ns3/generator-random-variable.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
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

/// Makes a Job only if a sink wants it.
inline void
Trace(const TracedCallback<const Job&>& trace, const Visit& visit)
{
    if (!trace.IsEmpty())
    {
        trace(visit.ToJob());
    }
}

/// Starts to fetch the first @p bytes of an @p object into the cache.
inline void
Prefetch(const void* object, size_t bytes)
{
    for (size_t offset = 0; offset < bytes; offset += 64)
    {
        __builtin_prefetch(static_cast<const char*>(object) + offset);
    }
}

} // namespace

/// What can happen to a job.
enum class Mm1QueueApplication::Step
{
    OFFERED,
    DROPPED,
    ADMITTED,
    STARTED,
    PREEMPTED,
    RESUMED,
    HANDED_ON,
    LEFT
};

/// A step that the trace sinks have yet to hear of.
struct Mm1QueueApplication::Notice
{
    Step step;     //!< what happened
    Visit visit;   //!< to whom
    uint32_t jobs; //!< in the system after it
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
            .AddAttribute("Discipline",
                          "Which jobs are served: " + JoinWords(ListDisciplines()) + ".",
                          StringValue("fcfs"),
                          MakeRefusingAccessor(
                              MakeStringAccessor(&Self::SetDiscipline, &Self::GetDiscipline)),
                          MakeTextChecker([](const std::string& name) {
                              FindDiscipline(SpellDiscipline(name));
                          }))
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
                            "A job is served for the first time.",
                            MakeTraceSourceAccessor(&Self::m_serviceStartTrace),
                            JOB_SINK)
            .AddTraceSource("Preempt",
                            "A job loses its server to one of higher priority.",
                            MakeTraceSourceAccessor(&Self::m_preemptTrace),
                            JOB_SINK)
            .AddTraceSource("Resume",
                            "Such a job is served again.",
                            MakeTraceSourceAccessor(&Self::m_resumeTrace),
                            JOB_SINK)
            .AddTraceSource("Departure",
                            "A job has been served.",
                            MakeTraceSourceAccessor(&Self::m_departureTrace),
                            JOB_SINK)
            .AddTraceSource("SojournTime",
                            "The time that this job has spent in the station.",
                            MakeTraceSourceAccessor(&Self::m_sojournTrace),
                            "ns3::Time::TracedCallback")
            .AddTraceSource("Exit",
                            "This job leaves the network, or ends its cycle in a closed one.",
                            MakeTraceSourceAccessor(&Self::m_exitTrace),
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
    for (const Watch& watch : m_watches)
    {
        watch.monitor->Forget(this);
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
        const int64_t now = Simulator::Now().GetTimeStep();
        m_discipline->NotifyServers(now);
        UpdateBusy(now);
        UpdateMonitors();
        Dispatch(now);
    }
}

std::string
Mm1QueueApplication::GetDiscipline() const
{
    return m_disciplineName;
}

void
Mm1QueueApplication::SetDiscipline(std::string name)
{
    NS_LOG_FUNCTION(this << name);
    name = SpellDiscipline(name);
    FindDiscipline(name);
    if (m_started && name != m_disciplineName)
    {
        ReportBadInput("Discipline=" + name + ": must be set before the station starts");
    }
    m_disciplineName = name;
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
    return m_delays ? m_discipline->CountBusy(m_inService) : m_inService;
}

double
Mm1QueueApplication::CountBusy(const Watch& watch) const
{
    const uint32_t busy = CountBusy();
    return busy == m_inService ? watch.inService
                               : static_cast<double>(watch.inService) * busy / m_inService;
}

JobRouter&
Mm1QueueApplication::GetRouter()
{
    if (!m_router)
    {
        m_router = std::make_unique<JobRouter>();
    }
    return *m_router;
}

void
Mm1QueueApplication::AddRoute(const Ptr<Mm1QueueApplication>& next, double probability)
{
    NS_LOG_FUNCTION(this << next << probability);
    GetRouter().Add(next, probability);
}

void
Mm1QueueApplication::SetRoutingVariable(const Ptr<RandomVariableStream>& uniform)
{
    GetRouter().SetVariable(uniform);
}

void
Mm1QueueApplication::MarkStartOfCycle()
{
    m_startsCycle = true;
}

int64_t
Mm1QueueApplication::AssignStreams(int64_t stream)
{
    NS_LOG_FUNCTION(this << stream);
    const int64_t taken = m_service ? AssignVariableStreams(m_service, stream) : 0;
    return taken + (m_router ? AssignVariableStreams(m_router->GetVariable(), stream + taken) : 0);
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
    m_router.reset(); // routes can form a ring of references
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
    m_discipline = FindDiscipline(m_disciplineName)(*this);
    m_delays = m_discipline->Delays();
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
    if (std::exchange(m_running, false))
    {
        m_discipline->Halt();
        UpdateMonitors();
    }
}

void
Mm1QueueApplication::UpdateMonitors()
{
    for (const Watch& watch : m_watches)
    {
        watch.monitor->ReadStations();
    }
}

void
Mm1QueueApplication::UpdateBusy(int64_t now)
{
    for (size_t i = 0; m_delays && i < m_watches.size(); ++i)
    {
        Watch& watch = m_watches[i];
        if (const double busy = CountBusy(watch); busy != watch.busy)
        {
            watch.monitor->ChangeBusy(now, std::exchange(watch.busy, busy), busy);
        }
    }
}

inline void
Mm1QueueApplication::Fire(Step step, const Visit& visit, uint32_t jobs)
{
    switch (step)
    {
    case Step::OFFERED:
        Trace(m_arrivalTrace, visit);
        break;
    case Step::DROPPED:
        Trace(m_dropTrace, visit);
        break;
    case Step::ADMITTED:
        m_jobsInSystem = jobs;
        break;
    case Step::STARTED:
        Trace(m_serviceStartTrace, visit);
        break;
    case Step::PREEMPTED:
        Trace(m_preemptTrace, visit);
        break;
    case Step::RESUMED:
        Trace(m_resumeTrace, visit);
        break;
    case Step::HANDED_ON:
    case Step::LEFT:
        m_jobsInSystem = jobs;
        Trace(m_departureTrace, visit);
        if (!m_sojournTrace.IsEmpty())
        {
            m_sojournTrace(TimeStep(visit.departure - visit.arrival));
        }
        if (step == Step::LEFT)
        {
            Trace(m_exitTrace, visit);
        }
        break;
    }
}

inline void
Mm1QueueApplication::Announce(Step step, const Visit& visit)
{
    if (std::exchange(m_inSink, true))
    {
        m_backlog.push_back({step, visit, m_jobs});
        return;
    }
    Fire(step, visit, m_jobs);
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
            Fire(notice.step, notice.visit, notice.jobs);
        }
    }
}

void
Mm1QueueApplication::Arrive()
{
    ArriveInClass(0);
}

void
Mm1QueueApplication::ArriveInClass(uint32_t jobClass)
{
    Admit(Simulator::Now().GetTimeStep(), jobClass);
}

void
Mm1QueueApplication::Admit(int64_t now, uint32_t jobClass, const Visit* previous)
{
    m_times.RequireSame(m_startTime, m_stopTime, TYPE_NAME);
    if (m_onOffer)
    {
        Decide(); // a sink of Arrival is the caller, and its own job came first
    }
    const Visit visit{{m_nextId++, now, previous ? previous->entry : now, jobClass}};
    m_onOffer = &visit;
    m_offerIsNew = !previous;
    Announce(Step::OFFERED, visit);
    if (m_onOffer)
    {
        Decide();
    }
}

void
Mm1QueueApplication::Decide()
{
    const Visit& visit = *std::exchange(m_onOffer, nullptr);
    const bool taken = m_running && (m_capacity == 0 || m_jobs < m_capacity);
    NS_LOG_INFO("job " << visit.id << (taken ? " enters" : " is dropped"));
    for (Watch& watch : m_watches)
    {
        if (m_running && watch.Follows(visit.jobClass))
        {
            watch.jobs += taken ? 1 : 0;
            watch.monitor->CountOffer(*this, visit, taken);
        }
    }
    if (!taken)
    {
        Announce(Step::DROPPED, visit);
        return;
    }
    m_discipline->Add(visit);
    ++m_jobs;
    Announce(Step::ADMITTED, visit);
    Dispatch(visit.arrival);
}

void
Mm1QueueApplication::Dispatch(int64_t now)
{
    using Move = Discipline::Move;
    // Unless a job can delay those in service, only a free server lets anything move.
    while (m_running && m_inService < m_jobs && (m_delays || m_inService < m_serverCount))
    {
        const auto [kind, visit] = m_discipline->MakeMove(now);
        if (kind == Move::NONE)
        {
            return;
        }
        NS_LOG_INFO("job " << visit->id << (kind == Move::PREEMPT ? " gives way" : " is served"));
        const int change = kind == Move::PREEMPT ? -1 : 1;
        m_inService += change;
        for (Watch& watch : m_watches)
        {
            if (watch.Follows(visit->jobClass))
            {
                watch.inService += change;
                if (!m_delays)
                {
                    watch.monitor->CountStart(now, visit->arrival);
                }
            }
        }
        if (m_delays)
        {
            UpdateBusy(now);
        }
        if (kind == Move::PREEMPT && m_inService >= m_serverCount)
        {
            UpdateMonitors(); // Servers was lowered, and this one now goes
        }
        Announce(kind == Move::START     ? Step::STARTED
                 : kind == Move::PREEMPT ? Step::PREEMPTED
                                         : Step::RESUMED,
                 *visit);
    }
}

inline void
Mm1QueueApplication::PrefetchParts() const
{
    constexpr size_t USED_BYTES = 192;
    Prefetch(PeekPointer(m_service), USED_BYTES);
    Prefetch(m_discipline.get(), USED_BYTES);
    for (const Watch& watch : m_watches)
    {
        Prefetch(watch.monitor, USED_BYTES);
    }
}

inline Mm1QueueApplication*
Mm1QueueApplication::ChooseNext()
{
    // In a large network, most of a visit's time goes into waiting for memory.
    PrefetchParts();
    Mm1QueueApplication* next = m_router->Choose();
    if (next)
    {
        Prefetch(next, sizeof *next);
    }
    return next;
}

void
Mm1QueueApplication::Depart(const Visit& visit)
{
    m_times.RequireSame(m_startTime, m_stopTime, TYPE_NAME);
    NS_LOG_INFO("job " << visit.id << " leaves");
    const Ptr<Mm1QueueApplication> next = m_router ? ChooseNext() : nullptr;
    const bool leaves = !next || next->m_startsCycle;
    const bool serverGoes = CountBusy() > m_serverCount; // Servers was lowered
    --m_jobs;
    --m_inService;
    for (Watch& watch : m_watches)
    {
        if (watch.Follows(visit.jobClass))
        {
            --watch.jobs;
            --watch.inService;
            watch.monitor->CountDeparture(visit, leaves, m_delays);
        }
    }
    if (m_delays)
    {
        UpdateBusy(visit.departure);
    }
    if (serverGoes)
    {
        UpdateMonitors();
    }
    if (next)
    {
        next->PrefetchParts();
    }
    Announce(leaves ? Step::LEFT : Step::HANDED_ON, visit);
    Dispatch(visit.departure);
    if (next)
    {
        next->Admit(visit.departure, visit.jobClass, leaves ? nullptr : &visit);
    }
}

} // namespace ns3
