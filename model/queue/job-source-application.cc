// SPDX-License-Identifier: GPL-2.0-only

#include "job-source-application.h"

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

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("JobSourceApplication");

namespace
{

constexpr const char* TYPE_NAME = "ns3::JobSourceApplication";

}

NS_OBJECT_ENSURE_REGISTERED(JobSourceApplication);

TypeId
JobSourceApplication::GetTypeId()
{
    using Self = JobSourceApplication;
    static TypeId tid =
        TypeId(TYPE_NAME)
            .SetParent<Application>()
            .SetGroupName("Stochastic")
            .AddConstructor<Self>()
            .AddAttribute(
                "Interarrival",
                "The time between jobs, in seconds.",
                StringValue("ns3::InverseExponentialRandomVariable[Mean=1]"),
                MakeVariableAccessor("Interarrival", MakePointerAccessor(&Self::m_interarrival)),
                MakeVariableChecker())
            .AddAttribute("Class",
                          "The class of its jobs; 0 has the highest priority.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_class),
                          MakeCountChecker("Class", 0))
            .AddAttribute(
                "WarnOfRounding",
                "Whether to warn of interarrival times too short for the time resolution.",
                BooleanValue(true),
                MakeBooleanAccessor(&Self::SetWarnOfRounding, &Self::GetWarnOfRounding),
                MakeBooleanChecker());
    return tid;
}

JobSourceApplication::JobSourceApplication()
    : m_event(MakeEvent(&JobSourceApplication::Emit, this), false)
{
}

JobSourceApplication::~JobSourceApplication()
{
    m_event->Cancel();
}

void
JobSourceApplication::SetStation(Ptr<Mm1QueueApplication> station)
{
    NS_LOG_FUNCTION(this << station);
    m_station = station;
}

bool
JobSourceApplication::GetWarnOfRounding() const
{
    return m_warnOfRounding;
}

void
JobSourceApplication::SetWarnOfRounding(bool warn)
{
    m_warnOfRounding = warn;
    if (m_started)
    {
        m_sampler.Start(warn);
    }
}

int64_t
JobSourceApplication::AssignStreams(int64_t stream)
{
    NS_LOG_FUNCTION(this << stream);
    return m_interarrival ? AssignVariableStreams(m_interarrival, stream) : 0;
}

void
JobSourceApplication::DoInitialize()
{
    m_times.Fix(m_startTime, m_stopTime);
    Application::DoInitialize();
}

void
JobSourceApplication::DoDispose()
{
    m_event->Cancel();
    m_interarrival = nullptr;
    m_station = nullptr;
    Application::DoDispose();
}

void
JobSourceApplication::RequireStation() const
{
    if (!m_station)
    {
        ReportBadInput(std::string(TYPE_NAME) +
                       " has no station; call SetStation or use Mm1QueueHelper");
    }
}

void
JobSourceApplication::StartApplication()
{
    NS_LOG_FUNCTION(this);
    m_times.RequireSame(m_startTime, m_stopTime, TYPE_NAME);
    if (m_event->IsCancelled())
    {
        return; // stopped, or disposed of, before its start
    }
    RequireStation();
    m_started = true;
    m_sampler.Start(m_warnOfRounding);
    m_sampler.SetContext(GetNode() ? GetNode()->GetId() : Simulator::GetContext());
    m_due = m_sampler.Schedule(*m_interarrival, Simulator::Now(), m_event, true);
}

void
JobSourceApplication::StopApplication()
{
    NS_LOG_FUNCTION(this);
    m_times.RequireSame(m_startTime, m_stopTime, TYPE_NAME);
    m_event->Cancel();
}

void
JobSourceApplication::Emit()
{
    m_times.RequireSame(m_startTime, m_stopTime, TYPE_NAME);
    RequireStation();
    // A sink may dispose of this source, and so of its reference to the station.
    const Ptr<Mm1QueueApplication> station = m_station;
    station->Admit(m_due.GetTimeStep(), m_class);
    if (m_interarrival)
    {
        m_due = m_sampler.Schedule(*m_interarrival, m_due, m_event, true);
    }
}

} // namespace ns3
