// SPDX-License-Identifier: GPL-2.0-only

#include "checked-suite.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-batch-means.h"
#include "ns3/stochastic-queue-study.h"
#include "ns3/stochastic-replication-helper.h"

#include <cmath>
#include <csignal>
#include <unistd.h>

namespace ns3::stochastic::test
{
namespace
{

void
StudentIntervals(Check& check)
{
    check.Near(SampleMoments({1, 2, 3}).GetEstimate().halfWidth, 2.4841377, 1e-7, "of 1, 2, 3");
    check.Near(SampleMoments({1e12 + 1, 1e12 + 2, 1e12 + 3}).GetVariance(),
               1,
               1e-9,
               "without cancellation");
    check.True(!SampleMoments({1}).GetEstimate().halfWidth && !SampleMoments().GetEstimate().mean,
               "too few values");
    const auto paired = EstimatePairedDifference({1, 2, 3}, {1, 3, 5});
    check.Near(paired.estimate.mean, -1, 1e-15, "a paired difference");
    check.Near(paired.varianceReduction, 5, 1e-14, "(1 + 4) over 1");
}

/// x[n] = phi x[n-1] + noise, whose mean is 0
BatchMeans
Autoregress(double phi, double start, int count, int64_t stream)
{
    const auto noise = MakeVariable("PolarNormalRandomVariable", stream);
    BatchMeans series;
    for (double x = start; count-- > 0; x = phi * x + noise->GetValue())
    {
        series.Add(x);
    }
    return series;
}

void
Batches(Check& check)
{
    constexpr int RUNS = 400;
    int covered = 0;
    SampleMoments halfWidths;
    for (int run = 0; run < RUNS; ++run)
    {
        const auto estimate = Autoregress(0.95, 0, 20000, run).GetEstimate();
        covered += estimate.Covers(0) ? 1 : 0;
        halfWidths.Add(*estimate.halfWidth);
    }
    check.Near(covered,
               0.95 * RUNS,
               Z_LIMIT * std::sqrt(0.95 * 0.05 * RUNS),
               "coverage of a correlated series");
    // The standard error is 1 / ((1 - phi) sqrt(n)); t on 10 or more batches is 1.96 to 2.26.
    check.Near(halfWidths.GetMean() * 0.05 * std::sqrt(20000), 2.11, 0.15, "the width");
    check.True(Autoregress(0.9999, 0, 5000, 0).GetEstimate().correlated, "a run that is too short");
    check.True(!Autoregress(0, 0, 5, 0).GetEstimate().halfWidth, "too few values");

    BatchMeans ramp;
    for (int i = 1; i <= 100001; ++i)
    {
        ramp.Add(i);
    }
    check.Near(ramp.GetEstimate().mean, 50001, 1e-9, "every value counts");
    check.True(ramp.GetCellMeans().size() < BatchMeans::MAX_CELLS, "bounded memory");
    check.True(!ramp.FindWarmup().settled, "a trend never settles");
}

void
Mser(Check& check)
{
    BatchMeans step;
    for (int i = 0; i < 1000; ++i)
    {
        step.Add(i < 100 ? 50 : i % 2);
    }
    check.Equal(step.FindWarmup().cells, 100, "cut at the step");
    check.Near(step.GetEstimate(100).mean, 0.5, 1e-15, "and the rest is averaged");
    const auto decay = Autoregress(0.9, 1000, 2000, 0);
    check.True(decay.FindWarmup().settled && decay.FindWarmup().cells >= 45,
               "1000 * 0.9^n is above the noise for 45 steps");
}

Metrics
DrawAutomatically()
{
    const double first = CreateObject<UniformRandomVariable>()->GetValue();
    return {{"first", first},
            {"second", CreateObject<UniformRandomVariable>()->GetValue()},
            {"now", Simulator::Now().GetSeconds()}};
}

void
Replications(Check& check)
{
    DrawAutomatically();
    Simulator::Stop(Seconds(5));
    Simulator::Run();
    const uint64_t counter = RngSeedManager::GetNextStreamIndex();
    for (const unsigned workers : {1, 3})
    {
        ReplicationHelper helper;
        helper.SetFirstRun(4);
        helper.SetWorkers(workers);
        const auto results = helper.Run(5, DrawAutomatically);
        for (uint64_t run = 4; run < 9; ++run)
        {
            const Metrics fresh{{"first", Draw("mrg32k3a", 1, {1, 0, run})[0]},
                                {"second", Draw("mrg32k3a", 1, {1, 1, run})[0]},
                                {"now", 0}};
            check.True(results.runs.at(run - 4).metrics == fresh, "as in a new process");
        }
    }
    check.True(RngSeedManager::GetNextStreamIndex() == counter + 1 && RngSeedManager::GetRun() == 1,
               "the caller is undisturbed");
}

void
Failures(Check& check)
{
    const auto results = ReplicationHelper().Run(6, []() -> Metrics {
        const uint64_t run = RngSeedManager::GetRun();
        if (run == 2)
        {
            std::raise(SIGKILL);
        }
        else if (run == 3)
        {
            _exit(0);
        }
        else if (run == 4)
        {
            MakeVariable("PolarNormalRandomVariable[Variance=-1]");
        }
        return {{"run", static_cast<double>(run)}};
    });
    check.Equal(results.GetFailures().size(), 3, "reported");
    check.True(results.runs[3].error.find("Variance=-1") != std::string::npos, "with the cause");
    check.True(results.GetValues("run") == std::vector{1.0, 5.0, 6.0}, "and never averaged in");
    check.Refuses([] { ReplicationHelper().Run(0, DrawAutomatically); }, "replications=0");
}

void
Pairs(Check& check)
{
    const auto exponential = [](const std::string& mean, int64_t stream) {
        return [=] {
            return Metrics{
                {"x",
                 SampleMoments(
                     Draw(MakeVariable("InverseExponentialRandomVariable[Mean=" + mean + "]",
                                       stream),
                          100))
                     .GetMean()}};
        };
    };
    const ReplicationHelper helper;
    check.Near(helper.Compare(20, exponential("3", 0), exponential("2", 0))
                   .GetDifference("x")
                   .varianceReduction,
               13,
               1e-9,
               "(9 + 4) over 1");
    // The reduction is 1/(1 + r), and Fisher's atanh(r) has the standard error 1/sqrt(n - 3).
    const auto fisher = [](const PairedEstimate& pair) {
        return std::atanh(1 / pair.varianceReduction - 1);
    };
    const double tolerance = Z_LIMIT / std::sqrt(197);
    check.Near(fisher(helper.RunAntitheticPairs(200, exponential("1", 0)).GetMean("x")),
               std::atanh(1 - M_PI * M_PI / 6),
               tolerance,
               "antithetic exponentials");
    check.Near(fisher(helper.Compare(200, exponential("1", 0), exponential("1", 1)).GetMean("x")),
               0,
               tolerance,
               "independent streams gain nothing");
}

void
Studies(Check& check)
{
    const auto warns = [](const QueueFindings& findings, const std::string& words) {
        return std::any_of(
            findings.warnings.begin(),
            findings.warnings.end(),
            [&](const auto& warning) { return warning.find(words) != std::string::npos; });
    };
    QueueScenario scenario;
    QueuePlan plan;
    plan.duration = 2000;
    plan.precision = 0.02;
    plan.maxDuration = 1e7;
    const auto precise = RunQueueStudy(scenario, plan);
    check.True(precise.metrics[JOBS_IN_SYSTEM].IsWithin(0.02) && precise.warnings.empty() &&
                   precise.duration < 1e7,
               "a precision is reached");
    plan.maxDuration = 5000;
    check.True(warns(RunQueueStudy(scenario, plan), "not reached"), "or the cap is");

    plan.precision.reset();
    plan.duration = 50000;
    plan.warmup.reset();
    scenario.initialJobs = 1000;
    const auto drained = RunQueueStudy(scenario, plan);
    check.True(drained.warmup > 800, "the warm-up waits for 1000 jobs to drain at one a second");
    check.Near(drained.metrics[JOBS_IN_SYSTEM].mean,
               1,
               2 * *drained.metrics[JOBS_IN_SYSTEM].halfWidth,
               "and finds L");

    scenario = {};
    scenario.service = 0.99;
    plan.duration = 2000;
    check.True(warns(RunQueueStudy(scenario, plan), "too short for a load of 0.99"), "a short run");
    scenario.service = 0.9;
    plan.warmup = 0;
    plan.replications = 200;
    check.True(warns(RunQueueStudy(scenario, plan), "start to fade"), "many short replications");
    plan.warmup.reset();
    plan.duration = 200;
    check.True(warns(RunQueueStudy(scenario, plan), "has not settled"), "a run within its warm-up");
    scenario.service = 0.5;
    plan.warmup = 30;
    plan.duration = 60;
    plan.replications = 1000;
    check.True(warns(RunQueueStudy(scenario, plan), "too short for sojourn_time"),
               "a biased ratio");
}

const Suite SUITE("stochastic-output-analysis",
                  {{"Student intervals", StudentIntervals},
                   {"batches", Batches},
                   {"MSER-5", Mser},
                   {"replications", Replications},
                   {"failures", Failures},
                   {"pairs", Pairs},
                   {"studies", Studies}});

} // namespace
} // namespace ns3::stochastic::test
