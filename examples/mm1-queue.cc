// SPDX-License-Identifier: GPL-2.0-only

// One station beside its theory: M/M/1 by default.

#include "../helper/study/plan-options.h"
#include "../helper/study/station-model.h"
#include "../model/queue/discipline.h"

#include "ns3/stochastic-words.h"

#include <algorithm>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

constexpr uint32_t MAX_CLASSES = 100;
constexpr uint32_t MAX_CLASSES_WITH_PERCENTILES = 20;

std::vector<std::string>
ReadGenerators(const Program& program, uint32_t sources)
{
    const Generator generator = program.GetGenerator();
    if (generator.seed)
    {
        program.Refuse("generator",
                       "one seed would make all streams the same; leave it out, or give each "
                       "stream its own with --seeds");
    }
    if (!program.Has("seeds"))
    {
        return {generator.GetSpec()};
    }
    std::vector<std::string> specs = program.GetSeededSpecs("seeds", generator);
    if (specs.size() != sources + 1)
    {
        program.Refuse("seeds",
                       "must be " + std::to_string(sources + 1) +
                           " seeds: one for each source, then the station's");
    }
    return specs;
}

/// @return the variable of the option --NAMEVariable, or "" for the exponential one of --NAME
std::string
ReadVariable(const Program& program, const std::string& name, bool& usesGenerator)
{
    const std::string option = name + "Variable";
    if (!program.Has(option))
    {
        usesGenerator = true;
        return "";
    }
    for (const std::string& other : {name, std::string("seeds")})
    {
        if (program.Has(other))
        {
            program.Refuse(option, "cannot go with --" + other);
        }
    }
    try
    {
        const std::string generator = program.GetGenerator().GetSpec();
        usesGenerator |=
            DelayLaw::Examine(program.GetText(option), generator).generator == generator;
    }
    catch (const std::invalid_argument& error)
    {
        program.Refuse(option, error.what());
    }
    return program.GetText(option);
}

QueueScenario
ReadScenario(const Program& program)
{
    QueueScenario scenario;
    scenario.interarrival = program.GetSeconds("interarrival");
    scenario.service = program.GetSeconds("service");
    scenario.sources = program.GetCount("sources", 1, 100000);
    scenario.servers = program.GetCount("servers", 1);
    scenario.capacity = program.GetCount("capacity", 0);
    scenario.initialJobs = program.GetCount(
        "initialJobs",
        0,
        scenario.capacity == 0 ? 100000000 : std::min(scenario.capacity, 100000000U));
    scenario.generators = ReadGenerators(program, scenario.sources);
    scenario.discipline = ReadDiscipline(program, ListDisciplines());
    bool usesGenerator = false;
    scenario.interarrivalVariable = ReadVariable(program, "interarrival", usesGenerator);
    scenario.serviceVariable = ReadVariable(program, "service", usesGenerator);
    if (program.Has("generator") && !usesGenerator)
    {
        program.Refuse("generator", "neither variable draws from it; ns-3's own use mrg32k3a");
    }
    return scenario;
}

void
Study(const Program& program)
{
    const std::vector<double> percents = ReadPercentiles(program);
    const QueueScenario scenario = ReadScenario(program);
    const uint32_t mostClasses = percents.empty() ? MAX_CLASSES : MAX_CLASSES_WITH_PERCENTILES;
    if (StationModel::CountClasses(scenario) > mostClasses)
    {
        program.Refuse("sources",
                       "must be at most " + std::to_string(mostClasses) +
                           " here, since each is a class that is measured by itself");
    }
    const StationModel model(scenario, percents);
    QueuePlan plan = ReadPlan(program, model, scenario.capacity);
    plan.percentiles = percents;
    if (plan.replications > 1 && program.Has("seeds"))
    {
        program.Refuse("replications",
                       "must be 1 with --seeds, since all replications would be identical");
    }
    program.Print(model.Describe(RunStudy(model, plan)));
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(__FILE__,
                    "Simulates a queue, M/M/1 by default, and prints 95% intervals beside the "
                    "theory.\nA time is written 41ms or 0.041.");
    program.Add("interarrival", "mean time between the jobs of one source", "1s");
    program.Add("service", "mean service time", "0.5s");
    program.Add("interarrivalVariable", "any variable, in seconds, in place of --interarrival");
    program.Add("serviceVariable", "likewise, such as ns3::ConstantRandomVariable[Constant=0.5]");
    program.Add("discipline", JoinWords(ListDisciplines()) + "; source 0 has priority", "fcfs");
    program.Add("percentiles", "of the sojourn and the waiting time, such as 50,95,99");
    program.Add("sources", "number of sources", "1");
    program.Add("servers", "number of servers", "1");
    program.Add("capacity", "most jobs in the system, those in service too; 0 is unlimited", "0");
    program.Add("initialJobs", "jobs in the system at time 0", "0");
    AddPlanOptions(program, "jobs_in_system");
    program.Add("seeds", "textbook seeds: one for each source, then the station's");
    program.Supersede("ns3::InverseExponentialRandomVariable::Mean", "--interarrival or --service");
    program.Supersede("ns3::JobSourceApplication::Interarrival", "--interarrival");
    program.Supersede("ns3::Mm1QueueApplication::Capacity", "--capacity");
    program.Supersede("ns3::Mm1QueueApplication::InitialJobs", "--initialJobs");
    program.SupersedeQueue();
    Program::PreferRadixScheduler();

    return program.Run(argc, argv, [&program] { Study(program); });
}
