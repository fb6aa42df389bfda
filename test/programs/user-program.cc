// SPDX-License-Identifier: GPL-2.0-only

// A user's own program: it loads or saves its configuration with ConfigStore, and prints a draw
// of each kind.

#include "ns3/config-store.h"
#include "ns3/core-module.h"
#include "ns3/node.h"
#include "ns3/stochastic-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    ConfigStore store;
    store.ConfigureDefaults();
    const auto station = Mm1QueueHelper::GetStation(Mm1QueueHelper().Install(CreateObject<Node>()));
    store.ConfigureAttributes();

    PointerValue service;
    station->GetAttribute("Service", service);
    const double uniform = CreateObject<LcgUniformRandomVariable>()->GetValue();
    const double normal = CreateObject<InverseNormalRandomVariable>()->GetValue();
    std::cout << uniform << ' ' << normal << ' ' << service.Get<RandomVariableStream>()->GetValue()
              << '\n';
    Simulator::Destroy();
    return 0;
}
