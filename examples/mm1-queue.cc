// SPDX-License-Identifier: GPL-2.0-only

// An M/M/c/K queue beside its theory.

#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-queue-report.h"
#include "ns3/stochastic-words.h"

#include <algorithm>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

constexpr double DEFAULT_JOBS = 1e7;
constexpr double FIRST_LOOK_JOBS = 1e5;
constexpr double CAP_JOBS = 5e8;
constexpr double MAX_BACKLOG = 1e8;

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
    return scenario;
}

QueuePlan
ReadPlan(const Program& program, const QueueScenario& scenario)
{
    QueuePlan plan;
    plan.showProgress = true;
    plan.figuresIn = program.GetOutput();
    plan.replications = program.GetCount("replications", 1, 100000);
    if (plan.replications > 1 && program.Has("seeds"))
    {
        program.Refuse("replications",
                       "must be 1 with --seeds, since all replications would be identical");
    }
    if (program.Has("precision"))
    {
        plan.precision = program.GetReal("precision", 0, 1);
        if (!scenario.GetTheory().IsStable())
        {
            program.Refuse("precision", "needs a steady state, and this queue is unstable");
        }
    }
    plan.warmup = ToLower(program.GetText("warmup")) == "auto"
                      ? std::nullopt
                      : std::optional(program.GetSeconds("warmup", true));

    const auto timeFor = [&](const std::string& option, double jobs) {
        const double seconds = plan.warmup.value_or(0) +
                               std::max(jobs / scenario.GetArrivalRate(), 1 / GetStepsPerSecond());
        return program.Has(option) ? program.GetSeconds(option)
                                   : std::min(seconds, GetLongestSeconds());
    };
    plan.duration = timeFor("duration", plan.precision ? FIRST_LOOK_JOBS : DEFAULT_JOBS);
    plan.maxDuration = timeFor("maxDuration", CAP_JOBS);
    if (program.Has("maxDuration") && !program.Has("duration"))
    {
        plan.duration = std::min(plan.duration, plan.maxDuration);
    }
    if (program.Has("maxDuration") && (!plan.precision || plan.maxDuration < plan.duration))
    {
        program.Refuse("maxDuration", "needs --precision, and must not be below --duration");
    }
    if (Seconds(plan.duration).IsZero())
    {
        program.Refuse("duration", "must be at least one time step");
    }
    if (Seconds(plan.warmup.value_or(0)) >= Seconds(plan.duration))
    {
        program.Refuse("warmup",
                       "must end before the duration of " + FormatNumber(plan.duration) + " s");
    }
    const double backlog =
        (scenario.GetArrivalRate() - scenario.servers / scenario.service) * plan.duration;
    if (backlog > MAX_BACKLOG && (scenario.capacity == 0 || scenario.capacity > MAX_BACKLOG))
    {
        program.Refuse("duration",
                       "the unstable queue would fill the memory; must be at most " +
                           FormatNumber(plan.duration * MAX_BACKLOG / backlog, 2) + " s");
    }
    return plan;
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(__FILE__,
                    "Simulates an M/M/c/K queue, and prints 95% intervals beside the theory.\nA "
                    "time is written 41ms or 0.041.");
    program.Add("interarrival", "mean time between the jobs of one source", "1s");
    program.Add("service", "mean service time", "0.5s");
    program.Add("sources", "number of sources", "1");
    program.Add("servers", "number of servers", "1");
    program.Add("capacity", "most jobs in the system, those in service too; 0 is unlimited", "0");
    program.Add("initialJobs", "jobs in the system at time 0", "0");
    program.Add("duration", "end time; by default, what 10^7 arrivals take");
    program.Add("warmup", "time that is not measured, or auto to find it in pilot runs", "0");
    program.Add("replications", "independent runs, from RngRun on; 1 uses batch means", "1");
    program.Add("precision", "go on until jobs_in_system has this relative half-width");
    program.Add("maxDuration", "where --precision gives up; by default, after 5e8 arrivals");
    program.Add("generator", "such as mrg32k3a, philox or lcg:m=100,a=13,c=1", DEFAULT_GENERATOR);
    program.Add("seeds", "textbook seeds: one for each source, then the station's");
    program.Supersede("ns3::InverseExponentialRandomVariable::Generator", "--generator");
    program.Supersede("ns3::InverseExponentialRandomVariable::Mean", "--interarrival or --service");
    program.Supersede("ns3::JobSourceApplication::Interarrival", "--interarrival");
    program.Supersede("ns3::Mm1QueueApplication::Service", "--service");
    program.Supersede("ns3::Mm1QueueApplication::Servers", "--servers");
    program.Supersede("ns3::Mm1QueueApplication::Capacity", "--capacity");
    program.Supersede("ns3::Mm1QueueApplication::InitialJobs", "--initialJobs");
    program.Supersede("ns3::Application::StartTime", "--warmup");
    program.Supersede("ns3::Application::StopTime", "--duration");
    program.SupersedeQueue();
    Program::PreferRadixScheduler();

    return program.Run(argc, argv, [&program] {
        const QueueScenario scenario = ReadScenario(program);
        program.Print(
            ReportQueueStudy(scenario, RunQueueStudy(scenario, ReadPlan(program, scenario))));
    });
}
