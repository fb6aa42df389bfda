// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-queue-study.h"

#include "queue-warnings.h"
#include "stochastic-progress.h"
#include "stochastic-queue-report.h"
#include "stochastic-replication-helper.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/stochastic-input-error.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::stochastic
{
namespace
{

/// A single run, measured up to now.
struct Measurement
{
    PerMetric<BatchEstimate> estimates;
    double warmup;
    bool settled;
};

Measurement
Measure(QueueMonitor& monitor, const QueuePlan& plan)
{
    const Truncation cut = plan.warmup ? Truncation{} : monitor.FindWarmup();
    return {
        monitor.GetEstimates(cut.cells),
        plan.warmup.value_or(static_cast<double>(cut.cells) * monitor.GetCellLength().GetSeconds()),
        cut.settled};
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
    WriteQueueFigures(*plan.figuresIn,
                      title + (plan.warmup ? "" : ", warm-up included"),
                      monitor,
                      plan.warmup.value_or(0),
                      theory);
}

QueueFindings
RunWithBatches(const QueueScenario& scenario, const QueuePlan& plan)
{
    const auto theory = scenario.GetTheory();
    QueueSimulation simulation(scenario, plan.warmup.value_or(0), plan.duration);
    QueueFindings findings;
    Measurement result;
    for (findings.duration = plan.duration;;)
    {
        simulation.RunUntil(
            findings.duration,
            plan.showProgress ? "simulating up to " + FormatNumber(findings.duration) + " s" : "");
        result = Measure(simulation.GetMonitor(), plan);
        const BatchEstimate& jobs = result.estimates[JOBS_IN_SYSTEM];
        const bool sound = result.settled && !jobs.correlated &&
                           findings.duration - result.warmup >=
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
    findings.warmup = result.warmup;
    std::copy(result.estimates.begin(), result.estimates.end(), findings.metrics.begin());
    if (theory.IsStable())
    {
        findings.warnings =
            WarnOfShortRun(result.estimates, findings.duration - findings.warmup, theory);
    }
    else
    {
        for (auto& metric : findings.metrics)
        {
            metric.halfWidth.reset();
        }
    }
    if (!result.settled)
    {
        findings.warnings.emplace_back(
            "the run is too short: MSER-5 found no end of the warm-up in its first half");
    }
    return findings;
}

Metrics
Replicate(const QueueScenario& scenario, const QueuePlan& plan, uint64_t firstRun)
{
    QueueSimulation simulation(scenario, plan.warmup.value_or(0), plan.duration);
    simulation.RunUntil(plan.duration);
    const Measurement result = Measure(simulation.GetMonitor(), plan);
    if (plan.figuresIn && RngSeedManager::GetRun() == firstRun)
    {
        DrawFigures(simulation.GetMonitor(), scenario, plan);
    }
    Metrics metrics{{"jobs", static_cast<double>(simulation.GetMonitor().GetJobsServed())},
                    {"warmup", result.warmup}};
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        metrics[QUEUE_METRIC_NAMES[i]] = result.estimates[i].mean.value_or(NAN);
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
        if (plan.precision && (jobs.count < 10 || !jobs.IsWithin(*plan.precision)))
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
    findings.warmup = all.GetEstimate("warmup").mean.value();
    findings.replications = all.runs.size();
    findings.warnings = all.GetFailures();
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        findings.metrics[i] = all.GetEstimate(QUEUE_METRIC_NAMES[i]);
        if (findings.metrics[i].mean == 0.0)
        {
            findings.metrics[i].halfWidth.reset();
        }
        Append(findings.warnings,
               WarnOfSparseValues(QUEUE_METRIC_NAMES[i],
                                  all.GetValues(QUEUE_METRIC_NAMES[i]),
                                  jobs.size()));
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
    QueueFindings findings = plan.replications == 1 ? RunWithBatches(scenario, plan)
                                                    : RunWithReplications(scenario, plan);

    // These two are 0 by the queue's construction, not for want of data.
    const auto isCertain = [&findings](QueueMetric metric) {
        if (findings.metrics[metric].mean)
        {
            findings.metrics[metric].halfWidth = 0;
        }
    };
    if (scenario.capacity == 0)
    {
        isCertain(LOSS_PROBABILITY);
    }
    else if (scenario.capacity <= scenario.servers)
    {
        isCertain(JOBS_IN_QUEUE);
        isCertain(WAITING_TIME);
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
