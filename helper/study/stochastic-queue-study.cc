// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-queue-study.h"

#include "queue-warmup.h"
#include "queue-warnings.h"
#include "ns3/stochastic-progress.h"
#include "stochastic-queue-report.h"
#include "ns3/stochastic-replication-helper.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-input-error.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::stochastic
{
namespace
{

/// Such a metric is 0 for certain, and not for want of data.
bool
IsZeroByConstruction(const QueueScenario& scenario, QueueMetric metric)
{
    return scenario.capacity == 0 ? metric == LOSS_PROBABILITY
                                  : scenario.capacity <= scenario.servers &&
                                        (metric == JOBS_IN_QUEUE || metric == WAITING_TIME);
}

/// @return by how much the data must grow, since a half-width shrinks with its square root.
/// Aiming a little beyond keeps the looks few, and with them the bias of stopping at a lucky one.
double
ChooseGrowth(const Estimate& estimate, double precision)
{
    const double excess = estimate.halfWidth && estimate.mean > 0.0
                              ? *estimate.halfWidth / *estimate.mean / precision
                              : 2;
    return std::clamp(1.2 * excess * excess, 1.5, 8.0);
}

void
DrawFigures(QueueMonitor& monitor, const QueueScenario& scenario, const QueuePlan& plan)
{
    const auto theory = scenario.GetTheory();
    const std::string title = scenario.GetName() + ", load " + FormatNumber(theory.GetLoad(), 4) +
                              ", RngRun " + std::to_string(RngSeedManager::GetRun());
    WriteQueueFigures(*plan.figuresIn, title, monitor, *plan.warmup, theory);
}

QueueFindings
RunWithBatches(const QueueScenario& scenario, const QueuePlan& plan)
{
    const auto theory = scenario.GetTheory();
    QueueSimulation simulation(scenario, *plan.warmup, plan.duration);
    QueueFindings findings;
    findings.warmup = *plan.warmup;
    PerMetric<BatchEstimate> estimates;
    for (findings.duration = plan.duration;;)
    {
        simulation.RunUntil(
            findings.duration,
            plan.showProgress ? "simulating up to " + FormatNumber(findings.duration) + " s" : "");
        estimates = simulation.GetMonitor().GetEstimates();
        const BatchEstimate& jobs = estimates[JOBS_IN_SYSTEM];
        const bool sound =
            !jobs.correlated && findings.duration - findings.warmup >=
                                    LEAST_CORRELATION_TIMES * theory.GetCorrelationTime();
        if (!plan.precision || findings.duration >= plan.maxDuration ||
            (sound && jobs.IsWithin(*plan.precision)))
        {
            break;
        }
        findings.duration =
            std::min(plan.maxDuration, findings.duration * ChooseGrowth(jobs, *plan.precision));
    }
    if (plan.figuresIn)
    {
        DrawFigures(simulation.GetMonitor(), scenario, plan);
    }

    findings.jobs = simulation.GetMonitor().GetJobsServed();
    std::copy(estimates.begin(), estimates.end(), findings.metrics.begin());
    if (theory.IsStable())
    {
        findings.warnings = WarnOfShortRun(estimates, findings.duration - findings.warmup, theory);
    }
    else
    {
        for (auto& metric : findings.metrics)
        {
            metric.halfWidth.reset();
        }
    }
    return findings;
}

Metrics
Replicate(const QueueScenario& scenario, const QueuePlan& plan, uint64_t firstRun)
{
    QueueSimulation simulation(scenario, *plan.warmup, plan.duration);
    QueueMonitor& monitor = simulation.GetMonitor();
    uint64_t unmeasured = 0;
    Simulator::Schedule(Seconds(*plan.warmup), [&] { unmeasured = monitor.GetJobsServed(); });
    simulation.RunUntil(plan.duration);
    if (plan.figuresIn && RngSeedManager::GetRun() == firstRun)
    {
        DrawFigures(monitor, scenario, plan);
    }
    const auto estimates = monitor.GetEstimates();
    Metrics metrics{{"jobs", static_cast<double>(monitor.GetJobsServed())},
                    {MEASURED_JOBS, static_cast<double>(monitor.GetJobsServed() - unmeasured)}};
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        metrics[QUEUE_METRIC_NAMES[i]] = estimates[i].mean.value_or(NAN);
    }
    return metrics;
}

QueueFindings
RunWithReplications(const QueueScenario& scenario, const QueuePlan& plan)
{
    const uint64_t firstRun = RngSeedManager::GetRun();
    const double most = std::min(plan.maxDuration / plan.duration, 1e5);
    ReplicationResults all;
    for (uint64_t wanted = plan.replications; all.runs.size() < wanted;)
    {
        Progress progress("running " + std::to_string(wanted) + " replications");
        ReplicationHelper helper;
        helper.SetFirstRun(firstRun + all.runs.size());
        helper.SetWarnOfMetrics(false);
        if (plan.showProgress)
        {
            helper.SetProgress([&](uint64_t done) {
                progress.Update(static_cast<double>(all.runs.size() + done) /
                                static_cast<double>(wanted));
            });
        }
        const auto more = helper.Run(wanted - all.runs.size(),
                                     [&] { return Replicate(scenario, plan, firstRun); });
        all.runs.insert(all.runs.end(), more.runs.begin(), more.runs.end());
        if (more.GetValues("jobs").empty())
        {
            throw std::runtime_error("every replication failed");
        }
        const Estimate jobs = all.GetEstimate(QUEUE_METRIC_NAMES[JOBS_IN_SYSTEM]);
        // With fewer than ten, a narrow interval is often only luck.
        const bool sound = jobs.count >= 10 &&
                           static_cast<double>(jobs.count) * (plan.duration - *plan.warmup) >=
                               LEAST_CORRELATION_TIMES * scenario.GetTheory().GetCorrelationTime();
        if (plan.precision && !(sound && jobs.IsWithin(*plan.precision)))
        {
            wanted = static_cast<uint64_t>(std::min(
                most,
                std::ceil(static_cast<double>(wanted) * ChooseGrowth(jobs, *plan.precision))));
        }
    }

    QueueFindings findings;
    const auto jobs = all.GetValues("jobs");
    findings.jobs = static_cast<uint64_t>(std::accumulate(jobs.begin(), jobs.end(), 0.0));
    findings.duration = plan.duration;
    findings.warmup = *plan.warmup;
    findings.replications = all.runs.size();
    findings.warnings = all.GetFailures();
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        findings.metrics[i] = all.GetEstimate(QUEUE_METRIC_NAMES[i]);
        if (!IsZeroByConstruction(scenario, static_cast<QueueMetric>(i)))
        {
            Append(findings.warnings, WarnOfValues(all, static_cast<QueueMetric>(i)));
        }
    }
    Append(findings.warnings, WarnOfShortReplications(scenario, findings));
    return findings;
}

} // namespace

QueueFindings
RunQueueStudy(const QueueScenario& scenario, const QueuePlan& plan)
{
    if (plan.duration <= plan.warmup.value_or(0))
    {
        ReportBadValue("duration", plan.duration, "longer than the warm-up");
    }
    if (IsInRealTime() && (plan.precision || !plan.warmup))
    {
        ReportBadInput("a run in real time needs a fixed duration and a fixed warm-up");
    }
    const WarmupChoice warmup =
        plan.warmup ? WarmupChoice{*plan.warmup, true} : ChooseWarmup(scenario, plan);
    QueuePlan fixed = plan;
    fixed.warmup = warmup.seconds;
    fixed.duration = plan.warmup ? plan.duration : std::max(plan.duration, 2 * warmup.seconds);
    QueueFindings findings = plan.replications == 1 ? RunWithBatches(scenario, fixed)
                                                    : RunWithReplications(scenario, fixed);
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        if (IsZeroByConstruction(scenario, static_cast<QueueMetric>(i)) && findings.metrics[i].mean)
        {
            findings.metrics[i].halfWidth = 0;
        }
    }

    if (!warmup.settled)
    {
        findings.warnings.emplace_back(
            "the run is too short: the number of jobs has not settled in its first half");
    }
    if (plan.precision && !findings.metrics[JOBS_IN_SYSTEM].IsWithin(*plan.precision))
    {
        findings.warnings.push_back(
            "the precision " + FormatNumber(*plan.precision) +
            " was not reached: the study stopped at its cap, after " +
            FormatNumber(findings.duration * static_cast<double>(findings.replications)) +
            " s of simulated time; raise --maxDuration");
    }
    Append(findings.warnings, WarnOfModel(scenario));
    Append(findings.warnings, WarnOfStreams(scenario, findings));
    return findings;
}

} // namespace ns3::stochastic
