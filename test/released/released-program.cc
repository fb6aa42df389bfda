// SPDX-License-Identifier: GPL-2.0-only

// A program written against the releases da301fd and 00ad6e7. released-program.txt is what it
// printed there. Automatic streams count on, so add new draws only at the end.

#include "released-names.h"

#include "ns3/core-module.h"
#include "ns3/node.h"

#include <iomanip>
#include <iostream>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

/// Prints the attributes and trace sources of one of the module's types.
void
PrintType(const TypeId& type)
{
    const std::string name = type.GetName();
    std::cout << name << '\n';
    for (TypeId own = type; own.GetGroupName() == type.GetGroupName(); own = own.GetParent())
    {
        std::cout << name << " is a " << own.GetParent().GetName() << '\n';
        for (size_t i = 0; i < own.GetAttributeN(); ++i)
        {
            std::cout << name << "::" << own.GetAttribute(i).name << '\n';
        }
        for (size_t i = 0; i < own.GetTraceSourceN(); ++i)
        {
            std::cout << name << " traces " << own.GetTraceSource(i).name << '\n';
        }
    }
}

/// Prints the first and the thousandth values of a variable, which is given as in an attribute.
void
PrintSequence(const std::string& variable)
{
    ObjectFactory factory;
    std::istringstream(variable) >> factory;
    const auto values = factory.Create<RandomVariableStream>();
    std::cout << variable << ' ' << values->GetValue() << ' ' << values->GetInteger();
    for (int i = 3; i < 1000; ++i)
    {
        values->GetValue();
    }
    std::cout << ' ' << values->GetValue() << '\n';
}

/// Prints a sequence on every generator, for each of the @p types.
void
PrintSequences(std::initializer_list<const char*> types, const std::string& attributes = "")
{
    for (const char* type : types)
    {
        for (const char* setting : {"Generator=lcg128",
                                    "Generator=lcg:m=2^64,a=6364136223846793005,c=1",
                                    "Generator=minstd",
                                    "Generator=minstd:seed=1",
                                    "Generator=mrg32k3a",
                                    "Generator=mt19937",
                                    "Generator=pcg64",
                                    "Generator=philox",
                                    "Generator=randu",
                                    "Antithetic=true",
                                    "Stream=-1"})
        {
            const bool isAutomatic = std::string(setting) == "Stream=-1";
            PrintSequence(std::string("ns3::") + type + "RandomVariable[" + attributes +
                          (isAutomatic ? "" : "Stream=7|") + setting + "]");
        }
    }
}

/// Prints the last of many values that are drawn at once.
void
PrintBulk(const std::string& type)
{
    ObjectFactory factory("ns3::" + type + "RandomVariable");
    factory.Set("Stream", IntegerValue(7));
    std::vector<double> values(1000);
    factory.Create<GeneratorRandomVariable>()->GetValues(values.data(), values.size());
    std::cout << type << " in bulk " << values.back() << '\n';
}

void
PrintEstimate(const std::string& name, const Estimate& estimate)
{
    std::cout << name << ' ' << estimate.mean.value() << " +- " << estimate.halfWidth.value()
              << '\n';
}

Metrics
Simulate()
{
    Mm1QueueHelper helper;
    helper.SetStationAttribute("Servers", UintegerValue(2));
    helper.SetStationAttribute("Capacity", UintegerValue(3));
    const ApplicationContainer applications = helper.Install(CreateObject<Node>());
    Mm1QueueHelper::AssignStreams(applications, 0);
    QueueMonitor monitor(Seconds(10), 2);
    monitor.Connect(Mm1QueueHelper::GetStation(applications));
    Simulator::Stop(Seconds(1000));
    Simulator::Run();
    return {{"jobs", monitor.GetEstimates()[JOBS_IN_SYSTEM].mean.value()}};
}

/// Measures a station with two classes.
void
MeasureStation(const std::string& discipline)
{
    Mm1QueueHelper helper;
    helper.SetStationAttribute("Discipline", StringValue(discipline));
    helper.SetStationAttribute("Service",
                               StringValue("ns3::InverseExponentialRandomVariable[Mean=0.2]"));
    const ApplicationContainer applications = helper.Install(CreateObject<Node>(), 2);
    applications.Get(1)->SetAttribute("Class", UintegerValue(1));
    Mm1QueueHelper::AssignStreams(applications, 0);
    const auto station = Mm1QueueHelper::GetStation(applications);
    QueueMonitor monitor;
    monitor.ConnectClass(station, 1);
    MeasurementHelper measure;
    measure.SetWarmup(Seconds(10));
    measure.AddObservations("delay").Connect(station, "SojournTime").SetPercentiles({90});
    measure.AddTimeAverage("jobs").Connect(station, "JobsInSystem").SetInitialValue(0);
    Measurement& work = measure.AddRate("work", Seconds(1)).Connect(station, "SojournTime");
    Simulator::Stop(Seconds(20000));
    Simulator::Run();
    PrintEstimate(discipline + " class 1", monitor.GetEstimates()[SOJOURN_TIME]);
    PrintEstimate(discipline + " throughput", monitor.GetThroughput());
    Simulator::Destroy();
    PrintEstimate(discipline + " work in " + work.GetUnit(), work.GetMean());
    for (const auto& [name, value] : measure.GetMetrics())
    {
        std::cout << discipline << ' ' << name << ' ' << value << '\n';
    }
}

void
MeasureNetwork()
{
    const QueueNetwork network{{0.25, 0.4}, {1, 1}, {1, 0}, {{0, 1}, {0.25, 0}}};
    const QueueNetworkHelper helper(network);
    const ApplicationContainer applications = helper.Install(NodeContainer(CreateObject<Node>()));
    helper.AssignStreams(applications, 0);
    QueueMonitor monitor;
    monitor.ConnectNetwork(applications);
    Simulator::Stop(Seconds(5000));
    Simulator::Run();
    PrintEstimate("network", monitor.GetEstimates()[SOJOURN_TIME]);
    std::cout << "network in theory " << NetworkTheory(network).GetSojournTime().value() << '\n';
    Simulator::Destroy();
}

/// Replicates variables that were made before, on assigned and on automatic streams.
void
ReplicateCapturedVariables()
{
    const auto assigned = CreateObject<NormalRandomVariable>();
    assigned->SetStream(9);
    assigned->GetValue();
    const auto stock = CreateObject<UniformRandomVariable>();
    const auto ours = CreateObject<InverseExponentialRandomVariable>();
    const auto pairs = ReplicationHelper().RunAntitheticPairs(3, [&] {
        return Metrics{{"assigned", assigned->GetValue()},
                       {"stock", stock->GetValue()},
                       {"ours", ours->GetValue()},
                       {"own", CreateObject<UniformRandomVariable>()->GetValue()}};
    });
    for (const char* name : {"assigned", "stock", "ours", "own"})
    {
        PrintEstimate(std::string("captured ") + name, pairs.second.GetEstimate(name));
    }
}

} // namespace

int
main()
{
    RngSeedManager::SetSeed(3);
    RngSeedManager::SetRun(5);
    std::cout << std::setprecision(12); // the last bits depend on the C library
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        if (TypeId::GetRegistered(i).GetGroupName() == "Stochastic")
        {
            PrintType(TypeId::GetRegistered(i));
        }
    }
    const Estimate jobs = ReplicationHelper().Run(4, Simulate).GetEstimate("jobs");
    std::cout << "jobs " << jobs.mean.value() << " +- " << jobs.halfWidth.value() << '\n';
    PrintSequences({"BoxMullerNormal",
                    "InverseExponential",
                    "InverseNormal",
                    "PluggableUniform",
                    "PolarNormal",
                    "RejectionNormal"});
    PrintSequence("ns3::LcgUniformRandomVariable[Stream=7|Max=1000]");
    PrintSequences({"ZigguratExponential", "ZigguratNormal"});
    PrintSequences({"InverseZipf"}, "N=1000|Alpha=0.8|");
    for (const char* type :
         {"InverseExponential", "PluggableUniform", "ZigguratExponential", "ZigguratNormal"})
    {
        PrintBulk(type);
    }
    for (const char* discipline : {"fcfs", "lcfs", "ps", "priority", "preemptive"})
    {
        MeasureStation(discipline);
    }
    MeasureNetwork();
    ReplicateCapturedVariables();
    return 0;
}
