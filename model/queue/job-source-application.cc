// SPDX-License-Identifier: GPL-2.0-only

#include "job-source-application.h"

#include "ns3/boolean.h"
#include "ns3/pointer.h"
#include "ns3/rejection-random-variable.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-attributes.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/string.h"

namespace ns3
{

using namespace stochastic;

NS_OBJECT_ENSURE_REGISTERED(JobSourceApplication);

TypeId
JobSourceApplication::GetTypeId()
{
    using Self = JobSourceApplication;
    static TypeId tid =
        TypeId("ns3::JobSourceApplication")
            .SetParent<Application>()
            .SetGroupName("Stochastic")
            .AddConstructor<Self>()
            .AddAttribute(
                "Interarrival",
                "The time between jobs, in seconds.",
                StringValue("ns3::InverseExponentialRandomVariable[Mean=1]"),
                MakeVariableAccessor("Interarrival", MakePointerAccessor(&Self::m_interarrival)),
                MakeVariableChecker())
            .AddAttribute(
                "WarnOfRounding",
                "Whether to warn of interarrival times too short for the time resolution.",
                BooleanValue(true),
                MakeBooleanAccessor(&Self::m_warnOfRounding),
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
    m_station = station;
}

int64_t
JobSourceApplication::AssignStreams(int64_t stream)
{
    return AssignVariableStreams(m_interarrival, stream);
}

void
JobSourceApplication::DoDispose()
{
    StopApplication();
    m_interarrival = nullptr;
    m_station = nullptr;
    Application::DoDispose();
}

void
JobSourceApplication::StartApplication()
{
    if (!m_station)
    {
        ReportBadInput(
            "ns3::JobSourceApplication has no station; call SetStation or use Mm1QueueHelper");
    }
    m_sampler.Start(m_warnOfRounding);
    m_due = m_sampler.Schedule(*m_interarrival, Simulator::Now(), m_event, true);
}

void
JobSourceApplication::StopApplication()
{
    m_event->Cancel();
}

void
JobSourceApplication::Emit()
{
    m_station->Admit(m_due);
    m_due = m_sampler.Schedule(*m_interarrival, m_due, m_event, true);
}

} // namespace ns3
