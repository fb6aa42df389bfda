// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/core-module.h"
#include "ns3/node.h"
#include "ns3/stochastic-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::stochastic;

Metrics
Simulate()
{
    Mm1QueueHelper helper;
    helper.SetSourceAttribute("Interarrival",
                              StringValue("ns3::InverseExponentialRandomVariable[Mean=1]"));
    helper.SetStationAttribute("Service", StringValue("ns3::UniformRandomVariable[Min=0|Max=1]"));
    const ApplicationContainer applications = helper.Install(CreateObject<Node>());
    Mm1QueueHelper::AssignStreams(applications, 0);

    QueueMonitor monitor(Seconds(100)); // the warm-up
    monitor.Connect(Mm1QueueHelper::GetStation(applications));
    Simulator::Stop(Seconds(100000));
    Simulator::Run();
    return {{"jobs", monitor.GetEstimates()[JOBS_IN_SYSTEM].mean.value()}};
}

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const Estimate jobs = ReplicationHelper().Run(10, Simulate).GetEstimate("jobs");
    std::cout << jobs.mean.value() << " +- " << jobs.halfWidth.value() << " jobs; theory "
              << SolveMg1(1, 0.5, 1.0 / 3)[JOBS_IN_SYSTEM].value() << '\n';
    return 0;
}
