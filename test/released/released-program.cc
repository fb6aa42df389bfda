// SPDX-License-Identifier: GPL-2.0-only

// A program written against release da301fd. released-program.txt is what it printed there.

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

void
PrintSequences()
{
    for (const char* type : {"BoxMullerNormal",
                             "InverseExponential",
                             "InverseNormal",
                             "PluggableUniform",
                             "PolarNormal",
                             "RejectionNormal"})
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
            PrintSequence(std::string("ns3::") + type + "RandomVariable[" +
                          (isAutomatic ? "" : "Stream=7|") + setting + "]");
        }
    }
    PrintSequence("ns3::LcgUniformRandomVariable[Stream=7|Max=1000]");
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
    PrintSequences();
    return 0;
}
