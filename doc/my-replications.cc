// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/core-module.h"
#include "ns3/error-model.h"
#include "ns3/packet.h"
#include "ns3/stochastic-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::stochastic;

/// Sends 1000 packets of this @p size over a channel that spoils one byte in 10,000.
Metrics
Simulate(uint32_t size)
{
    const auto channel = CreateObject<RateErrorModel>();
    channel->SetRate(1e-4);
    channel->AssignStreams(0);
    int lost = 0;
    for (int sent = 0; sent < 1000; ++sent)
    {
        lost += channel->IsCorrupt(Create<Packet>(size)) ? 1 : 0;
    }
    return {{"loss", lost / 1000.0}};
}

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const auto large = [] { return Simulate(1100); };
    const auto small = [] { return Simulate(1000); };
    const ReplicationHelper helper;

    const Estimate loss = helper.Run(30, small).GetEstimate("loss");
    std::cout << "loss " << loss.mean.value() << " +- " << loss.halfWidth.value() << '\n';

    const PairedEstimate more = helper.Compare(30, large, small).GetDifference("loss");
    std::cout << "with 100 more bytes, " << more.estimate.mean.value() << " +- "
              << more.estimate.halfWidth.value() << " more; variance reduction "
              << more.varianceReduction << '\n';
    return 0;
}
