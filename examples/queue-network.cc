// SPDX-License-Identifier: GPL-2.0-only

// An open or a closed network of queues beside its theory.

#include "../helper/study/network-model.h"
#include "../helper/study/plan-options.h"

#include "ns3/stochastic-words.h"

#include <cmath>
#include <sstream>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

/// @return a list of numbers from @p option, each a decimal or a fraction such as 1/3
std::vector<double>
ReadNumbers(const Program& program, const std::string& option, const std::string& list)
{
    std::vector<double> numbers;
    for (const std::string& text : SplitAtCommas(list))
    {
        const size_t slash = text.find('/');
        const auto above = ParseDecimal(text.substr(0, slash));
        const auto below = slash == std::string::npos ? 1.0 : ParseDecimal(text.substr(slash + 1));
        numbers.push_back(above.value_or(NAN) / below.value_or(NAN));
        if (!std::isfinite(numbers.back()))
        {
            program.Refuse(option, "'" + text + "' must be a number, such as 0.25 or 1/3");
        }
    }
    return numbers;
}

QueueNetwork
ReadNetwork(const Program& program)
{
    QueueNetwork network;
    for (const std::string& text : SplitAtCommas(program.GetText("service")))
    {
        network.service.push_back(ParseSeconds("--service", text));
    }
    if (program.Has("servers"))
    {
        for (const std::string& text : SplitAtCommas(program.GetText("servers")))
        {
            network.servers.push_back(ParseInteger("--servers", text, 1, UINT32_MAX));
        }
    }
    if (program.Has("population"))
    {
        network.population = program.GetCount("population", 1, QueueNetwork::MAX_POPULATION);
    }
    if (program.Has("arrivals"))
    {
        network.arrivals = ReadNumbers(program, "arrivals", program.GetText("arrivals"));
    }
    else if (network.population == 0)
    {
        network.arrivals.resize(network.service.size());
        network.arrivals.front() = 1;
    }
    std::istringstream rows(program.GetText("routing"));
    for (std::string row; std::getline(rows, row, ';');)
    {
        network.routing.push_back(ReadNumbers(program, "routing", row));
    }
    if (const auto fault = network.FindFault())
    {
        program.Refuse(fault->field, fault->reason);
    }
    return network;
}

void
Study(const Program& program)
{
    const Generator generator = program.GetGenerator();
    if (generator.seed)
    {
        program.Refuse("generator", "one seed would make all streams the same; leave it out");
    }
    const NetworkModel model(ReadNetwork(program),
                             ReadDiscipline(program, {"fcfs", "lcfs", "ps"}),
                             generator.GetSpec());
    program.Print(model.Describe(RunStudy(model, ReadPlan(program, model))));
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(__FILE__,
                    "Simulates a network of queues, and prints 95% intervals beside the theory.\n"
                    "A list has an entry for each station, from station 0 on.");
    program.Add("service", "list of mean service times", "0.25,0.4");
    program.Add("servers", "list of the numbers of servers; by default 1 each");
    program.Add("arrivals", "list of jobs a second from outside; by default 1 at station 0");
    program.Add("routing",
                "for each station, a list of the chances to go on to each; the rest leaves. Put it "
                "in quotes",
                "0,1;0.25,0");
    program.Add("population", "closes the network, with so many jobs inside");
    program.Add("discipline", "of all stations: fcfs, lcfs or ps", "fcfs");
    AddPlanOptions(program, "jobs_in_system, or a closed network's throughput,");
    program.Supersede("ns3::PluggableUniformRandomVariable::Generator", "--generator");
    program.Supersede("ns3::JobSourceApplication::Interarrival", "--arrivals");
    program.Supersede("ns3::Mm1QueueApplication::InitialJobs", "--population");
    program.SupersedeType("ns3::PluggableUniformRandomVariable", "--routing");
    program.SupersedeQueue();
    Program::PreferRadixScheduler();
    return program.Run(argc, argv, [&program] { Study(program); });
}
