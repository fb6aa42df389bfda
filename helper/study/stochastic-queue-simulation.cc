// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-queue-simulation.h"

#include "delay-law.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/global-value.h"
#include "ns3/inverse-exponential-random-variable.h"
#include "ns3/mm1-queue-helper.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-progress.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::stochastic
{
namespace
{

/// @return the variable of a @p text, or without one an exponential variable
Ptr<RandomVariableStream>
MakeVariable(const std::string& text, double mean, const std::string& generator)
{
    if (!text.empty())
    {
        return CreateDelayVariable(text, generator);
    }
    return CreateObjectWithAttributes<InverseExponentialRandomVariable>("Mean",
                                                                        DoubleValue(mean),
                                                                        "Bound",
                                                                        DoubleValue(0),
                                                                        "Generator",
                                                                        StringValue(generator));
}

} // namespace

QueueScenario
QueueScenario::MakeParallelStreamsModel()
{
    QueueScenario scenario;
    scenario.interarrival = 0.041;
    scenario.service = 0.008;
    scenario.sources = 5;
    scenario.capacity = 1001;
    return scenario;
}

double
QueueScenario::GetArrivalRate() const
{
    return sources / interarrival;
}

const std::string&
QueueScenario::GetGenerator(size_t stream) const
{
    if (generators.size() != 1 && generators.size() != sources + size_t{1})
    {
        ReportBadInput(
            std::to_string(generators.size()) +
            " generators: there must be one, or one for each source and one for the station");
    }
    return generators[generators.size() == 1 ? 0 : stream];
}

MmckTheory
QueueScenario::GetTheory() const
{
    return {GetArrivalRate(), 1 / service, servers, capacity};
}

std::string
QueueScenario::GetName() const
{
    return "M/M/" + std::to_string(servers) + (capacity == 0 ? "" : "/" + std::to_string(capacity));
}

QueueSimulation::QueueSimulation(const QueueScenario& scenario,
                                 double warmup,
                                 double plannedEnd,
                                 int64_t firstStream)
    : m_monitor(Seconds(warmup), scenario.servers, Seconds(plannedEnd))
{
    Mm1QueueHelper helper;
    helper.SetStationAttribute("Servers", UintegerValue(scenario.servers));
    helper.SetStationAttribute("Capacity", UintegerValue(scenario.capacity));
    helper.SetStationAttribute("InitialJobs", UintegerValue(scenario.initialJobs));
    helper.SetStationAttribute("Discipline", StringValue(scenario.discipline));
    const auto applications = helper.Install(CreateObject<Node>(), scenario.sources);
    for (uint32_t i = 0; i < applications.GetN(); ++i)
    {
        const bool isSource = i < scenario.sources;
        const auto variable =
            MakeVariable(isSource ? scenario.interarrivalVariable : scenario.serviceVariable,
                         isSource ? scenario.interarrival : scenario.service,
                         scenario.GetGenerator(i));
        if (isSource)
        {
            applications.Get(i)->SetAttribute("Class", UintegerValue(i));
        }
        applications.Get(i)->SetAttribute(isSource ? "Interarrival" : "Service",
                                          PointerValue(variable));
        // The means are known here, so RunQueueStudy() warns of them once, in its report.
        applications.Get(i)->SetAttribute("WarnOfRounding", BooleanValue(false));
    }
    Mm1QueueHelper::AssignStreams(applications, firstStream);
    m_station = Mm1QueueHelper::GetStation(applications);
    m_monitor.Connect(m_station);
}

QueueSimulation::~QueueSimulation()
{
    Simulator::Destroy();
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): the simulator is this object's
void
QueueSimulation::RunUntil(double end, const std::string& label)
{
    RunSimulatorUntil(Seconds(end), label);
}

QueueMonitor&
QueueSimulation::GetMonitor()
{
    return m_monitor;
}

Ptr<Mm1QueueApplication>
QueueSimulation::GetStation() const
{
    return m_station;
}

bool
IsInRealTime()
{
    StringValue type;
    GlobalValue::GetValueByName("SimulatorImplementationType", type);
    return type.Get() == "ns3::RealtimeSimulatorImpl";
}

void
RunSimulatorUntil(const Time& end, const std::string& label)
{
    // The slices are the same with and without progress, since ties with a stop are not neutral.
    constexpr int64_t SLICES = 500;
    const bool inRealTime = IsInRealTime();
    if (inRealTime && Simulator::Now().IsStrictlyPositive())
    {
        ReportBadInput("a run in real time cannot be continued, since ns-3 resets its wall clock");
    }
    Progress progress(label);
    for (int64_t left = inRealTime ? 1 : SLICES; left > 0 && Simulator::Now() < end; --left)
    {
        Simulator::Stop(TimeStep((end - Simulator::Now()).GetTimeStep() / left));
        Simulator::Run();
        if (!label.empty())
        {
            progress.Update(1 - static_cast<double>(left - 1) / SLICES);
        }
    }
}

} // namespace ns3::stochastic
