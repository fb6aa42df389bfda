// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/core-module.h"
#include "ns3/node.h"
#include "ns3/stochastic-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::stochastic;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    auto uniform = CreateObject<LcgUniformRandomVariable>();
    auto exponential = CreateObject<InverseExponentialRandomVariable>();
    auto normal = CreateObject<PolarNormalRandomVariable>();
    std::cout << uniform->GetValue() << ' ' << exponential->GetValue() << ' ' << normal->GetValue();

    auto queue = Mm1QueueHelper().Install(CreateObject<Node>()); // a job a second, served in 0.5 s
    QueueMonitor monitor;
    monitor.Connect(Mm1QueueHelper::GetStation(queue));
    Simulator::Stop(Seconds(100000));
    Simulator::Run();
    std::cout << '\n' << *monitor.GetEstimates()[SOJOURN_TIME].mean << " s; theory says 1 s\n";

    Simulator::Destroy();
    return 0;
}
