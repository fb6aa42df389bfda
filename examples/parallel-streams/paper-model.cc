// SPDX-License-Identifier: GPL-2.0-only

#include "paper-model.h"

#include "ns3/integer.h"

#include <cmath>

namespace ns3::stochastic
{

StreamSpecs
WithSeeds(const std::string& family, const std::vector<Uint128>& seeds)
{
    StreamSpecs specs;
    for (const Uint128 seed : seeds)
    {
        specs.push_back(ParseGenerator(family).WithSeed(ToString(seed)).GetSpec());
    }
    return specs;
}

double
GetTrueJobs()
{
    return *QueueScenario::MakeParallelStreamsModel().GetTheory().Get(JOBS_IN_SYSTEM);
}

double
GetRunDeviation(double duration)
{
    // The time average has the variance 2 Var(N) tau / T, and for M/M/1, Var(N) = L (L + 1).
    const double tau = QueueScenario::MakeParallelStreamsModel().GetTheory().GetCorrelationTime();
    return std::sqrt(2 * GetTrueJobs() * (GetTrueJobs() + 1) * tau / duration);
}

Metrics
RunPaperModel(const StreamSpecs& streams, double duration, bool stationary)
{
    QueueScenario scenario = QueueScenario::MakeParallelStreamsModel();
    scenario.generators = streams;
    if (stationary)
    {
        const auto start =
            CreateObjectWithAttributes<PluggableUniformRandomVariable>("Stream",
                                                                       IntegerValue(STREAMS));
        scenario.initialJobs = scenario.GetTheory().GetQuantile(start->GetValue(0, 1));
    }
    const Stopwatch watch;
    QueueSimulation simulation(scenario, 0, duration);
    simulation.RunUntil(duration);
    QueueMonitor& monitor = simulation.GetMonitor();
    Metrics metrics{{"jobs", monitor.GetEstimates()[JOBS_IN_SYSTEM].mean.value()},
                    {"seconds", watch.GetSeconds()},
                    {"served", static_cast<double>(monitor.GetJobsServed())}};
    auto shares = monitor.GetDistribution();
    shares.resize(PLOTTED_JOBS);
    for (size_t n = 0; n < shares.size(); ++n)
    {
        metrics["p" + std::to_string(n)] = shares[n];
    }
    return metrics;
}

} // namespace ns3::stochastic
