// SPDX-License-Identifier: GPL-2.0-only

// An ordinary ns-3 program with options, inputs and outputs, for replicate and sweep.

#include "ns3/command-line.h"
#include "ns3/double.h"
#include "ns3/random-variable-stream.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <fstream>
#include <iomanip>
#include <iostream>

using namespace ns3;

namespace
{

/// Two places in the code, each of which draws once for each node.
void
DrawForNode(uint32_t node, Ptr<UniformRandomVariable> first, Ptr<UniformRandomVariable> second)
{
    std::cout << "node=" << node << " first=" << first->GetValue();
    std::cout << " second=" << second->GetValue() << '\n';
}

/// All first variables are made before the second ones, which one more node therefore shifts.
void
SimulateNodes(uint32_t count)
{
    std::vector<Ptr<UniformRandomVariable>> variables;
    for (uint32_t i = 0; i < 2 * count; ++i)
    {
        variables.push_back(CreateObject<UniformRandomVariable>());
    }
    for (uint32_t node = 0; node < count; ++node)
    {
        Simulator::ScheduleWithContext(node,
                                       Seconds(count - node),
                                       &DrawForNode,
                                       node,
                                       variables[node],
                                       variables[count + node]);
    }
    Simulator::Run();
    Simulator::Destroy();
}

double
DrawAssigned(double mean)
{
    auto variable = CreateObject<ExponentialRandomVariable>();
    variable->SetAttribute("Mean", DoubleValue(mean));
    variable->SetStream(1);
    return variable->GetValue();
}

} // namespace

int
main(int argc, char* argv[])
{
    double mean = 1;
    uint32_t nodes = 0;
    uint32_t run = 0;
    uint32_t seed = 0;
    uint32_t steps = 0;
    bool setsRun = false;
    std::string unused;
    std::string output;
    std::string log;
    CommandLine cmd;
    cmd.AddValue("mean", "of x, unless the file mean.txt gives it", mean);
    cmd.AddValue("nodes", "that draw from automatic streams", nodes);
    cmd.AddValue("setsRun", "whether to call SetRun", setsRun);
    cmd.AddValue("run", "for SetRun", run);
    cmd.AddValue("seed", "for SetSeed, unless 0", seed);
    cmd.AddValue("steps", "further simulations, each in the next run", steps);
    cmd.AddValue("unused", "has no effect", unused);
    cmd.AddValue("output", "a file to write", output);
    cmd.AddValue("log", "a file to add to", log);
    cmd.Parse(argc, argv);
    std::ifstream("mean.txt") >> mean;
    if (setsRun)
    {
        RngSeedManager::SetRun(run);
    }
    if (seed)
    {
        RngSeedManager::SetSeed(seed);
    }

    std::cout << std::setprecision(17);
    for (uint32_t step = 0; step < steps; ++step)
    {
        RngSeedManager::SetRun(RngSeedManager::GetRun() + 1);
        std::cout << "step" << step << "=" << DrawAssigned(mean) << '\n';
    }
    const double x = DrawAssigned(mean);
    std::cout << "x=" << x << '\n';
    std::ofstream(output) << std::setprecision(17) << "y\n" << x << '\n';
    std::ofstream(log, std::ios::app) << std::setprecision(17) << x << '\n';
    SimulateNodes(nodes);
}
