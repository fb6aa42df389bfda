// SPDX-License-Identifier: GPL-2.0-only

#include "plan-options.h"

#include "../../model/queue/discipline.h"
#include "../../model/support/percent.h"

#include <algorithm>
#include <set>

namespace ns3::stochastic
{
namespace
{

constexpr double DEFAULT_JOBS = 1e7;
constexpr double FIRST_LOOK_JOBS = 1e5;
constexpr double CAP_JOBS = 5e8;
constexpr double MAX_BACKLOG = 1e8;

} // namespace

void
AddPlanOptions(Program& program, const std::string& target)
{
    program.Add("duration", "end time; by default, what 10^7 arrivals take");
    program.Add("warmup", "time that is not measured, or auto to find it in pilot runs", "0");
    program.Add("replications", "independent runs, from RngRun on; 1 uses batch means", "1");
    program.Add("precision", "go on until " + target + " has this relative half-width");
    program.Add("maxDuration", "where --precision gives up; by default, after 5e8 arrivals");
    program.Add("generator", "such as mrg32k3a, philox or lcg:m=100,a=13,c=1", DEFAULT_GENERATOR);
    program.Supersede("ns3::InverseExponentialRandomVariable::Generator", "--generator");
    program.Supersede("ns3::Mm1QueueApplication::Service", "--service");
    program.Supersede("ns3::Mm1QueueApplication::Servers", "--servers");
    program.Supersede("ns3::Mm1QueueApplication::Discipline", "--discipline");
    program.Supersede("ns3::Application::StartTime", "--warmup");
    program.Supersede("ns3::Application::StopTime", "--duration");
}

QueuePlan
ReadPlan(const Program& program, const StudiedModel& model, uint32_t capacity)
{
    QueuePlan plan;
    plan.showProgress = true;
    plan.figuresIn = program.GetOutput();
    plan.replications = program.GetCount("replications", 1, 100000);
    if (program.Has("precision"))
    {
        plan.precision = program.GetReal("precision", 0, 1);
        if (!model.stable)
        {
            program.Refuse("precision", "needs a steady state, and this queue is unstable");
        }
        if (!model.quantities.front().hasVariance)
        {
            program.Refuse("precision",
                           "needs an interval, and with so heavy a tail there is none");
        }
    }
    plan.warmup = ToLower(program.GetText("warmup")) == "auto"
                      ? std::nullopt
                      : std::optional(program.GetSeconds("warmup", true));

    const auto timeFor = [&](const std::string& option, double jobs) {
        const double seconds =
            plan.warmup.value_or(0) + std::max(jobs / model.arrivalRate, 1 / GetStepsPerSecond());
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
    const double backlog = model.backlogRate * plan.duration;
    if (backlog > MAX_BACKLOG && (capacity == 0 || capacity > MAX_BACKLOG))
    {
        program.Refuse("duration",
                       "the unstable queue would fill the memory; must be at most " +
                           FormatNumber(plan.duration * MAX_BACKLOG / backlog, 2) + " s");
    }
    return plan;
}

std::vector<double>
ReadPercentiles(const Program& program)
{
    std::vector<double> percents;
    std::set<std::string> names;
    if (!program.Has("percentiles"))
    {
        return percents;
    }
    for (const std::string& text : SplitAtCommas(program.GetText("percentiles")))
    {
        const double percent = ParseDecimal(text).value_or(0);
        if (percent <= 0 || percent >= 100)
        {
            program.Refuse("percentiles",
                           "must be numbers above 0 and below 100, such as 50,95,99");
        }
        if (names.insert(NamePercentile("", percent)).second)
        {
            percents.push_back(percent);
        }
    }
    return percents;
}

std::string
ReadDiscipline(const Program& program, const std::vector<std::string>& allowed)
{
    std::string name = SpellDiscipline(TrimSpaces(program.GetText("discipline")));
    if (std::find(allowed.begin(), allowed.end(), name) == allowed.end())
    {
        program.Refuse("discipline", "must be one of " + JoinWords(allowed));
    }
    return name;
}

} // namespace ns3::stochastic
