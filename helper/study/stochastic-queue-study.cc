// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-queue-study.h"

#include "../../model/queue/little-law.h"
#include "../../model/statistics/doubts.h"
#include "queue-warmup.h"
#include "queue-warnings.h"
#include "replicated-percentile.h"
#include "station-model.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-progress.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::stochastic
{
namespace
{

/// Follows a time's label, in the name under which a replication gives its GetLittleGap().
constexpr const char* LITTLE_GAP = ", its gap by Little's law";

bool
IsMeanTime(const Quantity& quantity)
{
    return !quantity.percent && quantity.IsAmong({SOJOURN_TIME, WAITING_TIME});
}

/// Takes the interval from a @p time that Little's law refutes, and from its percentiles, which
/// miss the same jobs.
void
WithholdTime(const StudiedModel& model, const Quantity& time, QueueFindings& findings)
{
    for (size_t i = 0; i < model.quantities.size(); ++i)
    {
        if (model.quantities[i].part == time.part && model.quantities[i].metric == time.metric)
        {
            findings.estimates[i].halfWidth.reset();
        }
    }
}

/// Checks the mean times of @p all replications together, since more of them do not close a gap.
void
CheckByLittle(const StudiedModel& model, const ReplicationResults& all, QueueFindings& findings)
{
    for (size_t i = 0; i < model.quantities.size(); ++i)
    {
        const Quantity& time = model.quantities[i];
        if (!IsMeanTime(time) || time.certain)
        {
            continue;
        }
        const std::string label = model.Label(time);
        const double gap = all.GetEstimate(label + LITTLE_GAP).mean.value_or(0);
        if (GapMatters(gap, findings.estimates[i]))
        {
            findings.warnings.push_back(label + ", by " + FormatNumber(std::abs(gap), 2) + " s, " +
                                        doubts::LITTLE);
            if (std::abs(gap) > *findings.estimates[i].halfWidth || !time.steady)
            {
                WithholdTime(model, time, findings);
            }
        }
    }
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

QueueFindings
RunWithBatches(const StudiedModel& model, const QueuePlan& plan)
{
    const auto run = model.Start(plan, std::nullopt);
    QueueFindings findings;
    findings.warmup = *plan.warmup;
    std::vector<BatchEstimate> means;
    for (findings.duration = plan.duration;;)
    {
        RunSimulatorUntil(
            Seconds(findings.duration),
            plan.showProgress ? "simulating up to " + FormatNumber(findings.duration) + " s" : "");
        means = model.MeasureMeans(*run);
        const BatchEstimate& target = means.front();
        const bool sound =
            !target.correlated &&
            findings.duration - findings.warmup >= LEAST_CORRELATION_TIMES * model.correlationTime;
        if (!plan.precision || findings.duration >= plan.maxDuration ||
            (sound && target.IsWithin(*plan.precision)))
        {
            break;
        }
        findings.duration =
            std::min(plan.maxDuration, findings.duration * ChooseGrowth(target, *plan.precision));
    }
    if (plan.figuresIn)
    {
        run->Draw(*plan.figuresIn, *plan.warmup);
    }

    findings.jobs = run->GetMonitor(0).GetJobsServed();
    findings.warnings = WarnOfShortRun(model, means, findings.duration - findings.warmup);
    for (const Quantity& quantity : model.quantities)
    {
        Estimate estimate = means[findings.estimates.size()];
        if (quantity.percent)
        {
            const SeriesEstimate percentile = run->GetPercentile(quantity, *quantity.percent);
            estimate = percentile;
            if (!percentile.doubt.empty() && quantity.Converges() && !quantity.certain)
            {
                findings.warnings.push_back(model.Label(quantity) + " " + percentile.doubt);
            }
        }
        if (!quantity.steady)
        {
            estimate.halfWidth.reset();
        }
        findings.estimates.push_back(estimate);
    }
    for (size_t i = 0; i < means.size(); ++i)
    {
        if (means[i].doubt == doubts::LITTLE && !means[i].halfWidth)
        {
            WithholdTime(model, model.quantities[i], findings);
        }
    }
    return findings;
}

void
CountJobsServed(ModelRun* run, std::vector<uint64_t>* byPart)
{
    for (size_t part = 0; part < byPart->size(); ++part)
    {
        (*byPart)[part] = run->GetMonitor(part).GetJobsServed();
    }
}

Metrics
Replicate(const StudiedModel& model, const QueuePlan& plan, uint64_t firstRun)
{
    const auto run = model.Start(plan, std::nullopt);
    std::vector<uint64_t> unmeasured(model.quantities.back().part + 1);
    Simulator::Schedule(Seconds(*plan.warmup), &CountJobsServed, run.get(), &unmeasured);
    RunSimulatorUntil(Seconds(plan.duration), "");
    if (plan.figuresIn && RngSeedManager::GetRun() == firstRun)
    {
        run->Draw(*plan.figuresIn, *plan.warmup);
    }
    Metrics metrics{{"jobs", static_cast<double>(run->GetMonitor(0).GetJobsServed())}};
    for (size_t part = 0; part < unmeasured.size(); ++part)
    {
        metrics[MEASURED_JOBS + model.NamePart(part)] =
            static_cast<double>(run->GetMonitor(part).GetJobsServed() - unmeasured[part]);
    }
    const auto means = model.MeasureMeans(*run);
    for (size_t i = 0; i < means.size(); ++i)
    {
        const Quantity& quantity = model.quantities[i];
        metrics[model.Label(quantity)] = means[i].mean.value_or(NAN);
        if (quantity.percent)
        {
            RecordPercentile(*run, quantity, model.Label(quantity), metrics);
        }
        else if (IsMeanTime(quantity))
        {
            metrics[model.Label(quantity) + LITTLE_GAP] =
                run->GetMonitor(quantity.part).GetLittleGap(*quantity.metric);
        }
    }
    return metrics;
}

/// Adds the estimate of a @p quantity over @p all replications to @p findings, with its warnings.
void
Conclude(const StudiedModel& model,
         const Quantity& quantity,
         const ReplicationResults& all,
         QueueFindings& findings)
{
    const std::string label = model.Label(quantity);
    if (!quantity.percent)
    {
        findings.estimates.push_back(all.GetEstimate(label));
        if (!quantity.certain && quantity.hasVariance)
        {
            Append(findings.warnings, WarnOfValues(model, quantity, all));
        }
        return;
    }
    SeriesEstimate percentile = CombinePercentiles(all, label);
    if (!quantity.steady)
    {
        percentile.halfWidth.reset();
    }
    else if (!percentile.doubt.empty() && quantity.hasVariance && !quantity.certain)
    {
        findings.warnings.push_back(label + " " + percentile.doubt);
    }
    findings.estimates.push_back(percentile);
}

QueueFindings
RunWithReplications(const StudiedModel& model, const QueuePlan& plan)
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
        const auto more =
            helper.Run(wanted - all.runs.size(), [&] { return Replicate(model, plan, firstRun); });
        for (const auto& [run, metrics, error] : more.runs)
        {
            // Without their doubts, since CheckByLittle() judges all runs together.
            all.runs.push_back({run, metrics, error});
        }
        if (more.GetValues("jobs").empty())
        {
            throw std::runtime_error("every replication failed");
        }
        const Estimate target = all.GetEstimate(model.Label(model.quantities.front()));
        // With fewer than ten, a narrow interval is often only luck.
        const bool sound = target.count >= 10 &&
                           static_cast<double>(target.count) * (plan.duration - *plan.warmup) >=
                               LEAST_CORRELATION_TIMES * model.correlationTime;
        if (plan.precision && !(sound && target.IsWithin(*plan.precision)))
        {
            wanted = static_cast<uint64_t>(std::min(
                most,
                std::ceil(static_cast<double>(wanted) * ChooseGrowth(target, *plan.precision))));
        }
    }

    QueueFindings findings;
    const auto jobs = all.GetValues("jobs");
    findings.jobs = static_cast<uint64_t>(std::accumulate(jobs.begin(), jobs.end(), 0.0));
    findings.duration = plan.duration;
    findings.warmup = *plan.warmup;
    findings.replications = all.runs.size();
    findings.warnings = all.GetFailures();
    for (const Quantity& quantity : model.quantities)
    {
        Conclude(model, quantity, all, findings);
    }
    Append(findings.warnings, WarnOfShortReplications(model, findings));
    CheckByLittle(model, all, findings);
    return findings;
}

} // namespace

QueueFindings
RunStudy(const StudiedModel& model, const QueuePlan& plan)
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
        plan.warmup ? WarmupChoice{*plan.warmup, true} : ChooseWarmup(model, plan);
    QueuePlan fixed = plan;
    fixed.warmup = warmup.seconds;
    fixed.duration = plan.warmup ? plan.duration : std::max(plan.duration, 2 * warmup.seconds);
    QueueFindings findings =
        plan.replications == 1 ? RunWithBatches(model, fixed) : RunWithReplications(model, fixed);
    for (size_t i = 0; i < model.quantities.size(); ++i)
    {
        Estimate& estimate = findings.estimates[i];
        if (model.quantities[i].certain && estimate.mean)
        {
            estimate.mean = std::round(*estimate.mean); // long sums lose their last digit
            estimate.halfWidth = 0;
        }
        else if (!model.quantities[i].hasVariance)
        {
            estimate.halfWidth.reset();
        }
    }

    if (!warmup.settled)
    {
        findings.warnings.emplace_back(
            "the run is too short: the number of jobs has not settled in its first half");
    }
    if (plan.precision && !findings.estimates.front().IsWithin(*plan.precision))
    {
        findings.warnings.push_back(
            "the precision " + FormatNumber(*plan.precision) +
            " was not reached: the study stopped at its cap, after " +
            FormatNumber(findings.duration * static_cast<double>(findings.replications)) +
            " s of simulated time; raise --maxDuration");
    }
    Append(findings.warnings, model.Warn(findings));
    return findings;
}

QueueFindings
RunQueueStudy(const QueueScenario& scenario, const QueuePlan& plan)
{
    QueueFindings findings = RunStudy(StationModel(scenario, plan.percentiles), plan);
    findings.percentiles = plan.percentiles;
    std::copy_n(findings.estimates.begin(), QUEUE_METRICS, findings.metrics.begin());
    return findings;
}

} // namespace ns3::stochastic
