// SPDX-License-Identifier: GPL-2.0-only

#include "queue-warmup.h"

#include "ns3/log.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-progress.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::stochastic
{

NS_LOG_COMPONENT_DEFINE("QueueWarmup");

namespace
{

constexpr double FEWEST_PILOTS = 8;
constexpr double MOST_PILOTS = 100;
constexpr double FIRST_LENGTH = 20; //!< in correlation times
constexpr size_t POINTS = 128;      //!< of the averaged curve

/// @return the number of jobs over @p seconds, summed over the pilots
std::vector<double>
RunPilots(const StudiedModel& model, double seconds, int64_t count, bool showProgress)
{
    QueuePlan plan;
    plan.duration = seconds;
    Progress progress("finding the warm-up in pilot runs of " + FormatNumber(seconds, 3) + " s");
    std::vector<double> curve(POINTS);
    for (int64_t pilot = 0; pilot < count; ++pilot)
    {
        const auto run = model.Start(plan, pilot);
        RunSimulatorUntil(Seconds(seconds), "");
        const std::vector<double> jobs = run->GetMonitor(model.pilotPart).GetJobsOverTime();
        for (size_t i = 0; i < POINTS && !jobs.empty(); ++i)
        {
            curve[i] += jobs[i * jobs.size() / POINTS];
        }
        if (showProgress)
        {
            progress.Update(static_cast<double>(pilot + 1) / static_cast<double>(count));
        }
    }
    return curve;
}

/// @return the share of the curve that passes before it first crosses the mean of its second half
double
FindCrossing(const std::vector<double>& curve)
{
    const double level = 2 * std::accumulate(curve.begin() + POINTS / 2, curve.end(), 0.0) / POINTS;
    const auto crossing = std::find_if(curve.begin(), curve.end(), [&](double jobs) {
        return (jobs - level) * (curve.front() - level) <= 0;
    });
    return static_cast<double>(crossing - curve.begin() + 1) / POINTS;
}

} // namespace

WarmupChoice
ChooseWarmup(const StudiedModel& model, const QueuePlan& plan)
{
    const bool mayLengthen = plan.precision && plan.replications == 1;
    const double longest =
        (mayLengthen ? std::max(plan.duration, plan.maxDuration) : plan.duration) / 2;
    if (!model.stable || model.correlationTime > 2 * longest)
    {
        return {plan.duration / 2, false};
    }
    const double effort =
        plan.precision ? plan.maxDuration : plan.duration * static_cast<double>(plan.replications);
    const double clockEnd = 9e18 / GetStepsPerSecond();
    double seconds = std::max(FIRST_LENGTH * model.correlationTime, POINTS / GetStepsPerSecond());
    for (;; seconds *= 2)
    {
        seconds = std::min(seconds, clockEnd);
        const double pilots = std::clamp(effort / seconds, FEWEST_PILOTS, MOST_PILOTS);
        const double share =
            FindCrossing(RunPilots(model, seconds, std::llround(pilots), plan.showProgress));
        NS_LOG_INFO("pilots of " << seconds << " s reach their level at " << share * seconds
                                 << " s");
        // A curve that still rises or falls crosses late, and its level is not the final one.
        if (share <= 0.25 && share * seconds <= longest)
        {
            // Rounded, so that the figure in the report can be given as --warmup.
            return {std::min(std::stod(FormatNumber(2 * share * seconds, 2)), longest), true};
        }
        if (seconds >= 4 * longest || seconds >= clockEnd)
        {
            return {plan.duration / 2, false};
        }
    }
}

} // namespace ns3::stochastic
