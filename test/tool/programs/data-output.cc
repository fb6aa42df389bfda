// SPDX-License-Identifier: GPL-2.0-only

// Writes the same results through each of ns-3's own outputs. They follow from RngRun.

#include "ns3/basic-data-calculators.h"
#include "ns3/data-collector.h"
#include "ns3/omnet-data-output.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/sqlite-data-output.h"

using namespace ns3;

int
main(int /* argc */, char* argv[])
{
    const auto run = static_cast<uint32_t>(RngSeedManager::GetRun());
    DataCollector collector;
    collector.DescribeRun("test", "plain", "50", "run-" + std::to_string(run));
    collector.AddMetadata("nodes", uint32_t{2});
    for (uint32_t node = 0; node < 2; ++node)
    {
        auto frames = CreateObject<CounterCalculator<uint32_t>>();
        frames->SetKey("frames");
        frames->SetContext("node[" + std::to_string(node) + "]");
        frames->Update((10 * node) + run);
        collector.AddDataCalculator(frames);
    }
    auto size = CreateObject<MinMaxAvgTotalCalculator<double>>();
    size->SetKey("size");
    size->Update(100);
    size->Update(run);
    collector.AddDataCalculator(size);
    if (std::string(argv[1]) == "sqlite")
    {
        CreateObject<SqliteDataOutput>()->Output(collector);
    }
    else
    {
        CreateObject<OmnetDataOutput>()->Output(collector);
    }
}
