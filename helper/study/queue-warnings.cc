// SPDX-License-Identifier: GPL-2.0-only

#include "queue-warnings.h"

#include "ns3/generator-random-variable.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-lcg-theory.h"
#include "ns3/stochastic-seed-check.h"
#include "ns3/stochastic-words.h"

#include <algorithm>
#include <cmath>

namespace ns3::stochastic
{
namespace
{

Warnings
WarnOfTooFewCorrelationTimes(double seconds, const MmckTheory& theory)
{
    const double needed = LEAST_CORRELATION_TIMES * theory.GetCorrelationTime();
    if (seconds >= needed)
    {
        return {};
    }
    return {"the run is too short for a load of " + FormatNumber(theory.GetLoad(), 4) +
            ": it measured " + FormatNumber(seconds) +
            " s, and intervals can be trusted from about " + FormatNumber(needed, 2) + " s"};
}

Warnings
WarnOfBatches(const PerMetric<BatchEstimate>& estimates)
{
    std::vector<std::string> correlated;
    std::vector<std::string> rare;
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        if (estimates[i].mean != 0.0 && (estimates[i].correlated || estimates[i].rare))
        {
            (estimates[i].rare ? rare : correlated).emplace_back(QUEUE_METRIC_NAMES[i]);
        }
    }
    std::vector<std::string> warnings;
    if (!correlated.empty())
    {
        warnings.push_back("the run is too short for " + JoinWords(correlated) +
                           ": the batches are still correlated");
    }
    if (!rare.empty())
    {
        warnings.push_back("the run is too short for " + JoinWords(rare) +
                           ": most batches saw no such event");
    }
    return warnings;
}

} // namespace

Warnings
WarnOfModel(const QueueScenario& scenario)
{
    Warnings warnings;
    if (const auto theory = scenario.GetTheory(); !theory.IsStable())
    {
        warnings.push_back("the queue is unstable: at a load of " + FormatNumber(theory.GetLoad()) +
                           " it has no steady state, so the figures describe only this duration");
    }
    const double step = 1 / GetStepsPerSecond();
    for (const auto& [name, mean] : {std::pair("interarrival", 1 / scenario.GetArrivalRate()),
                                     std::pair("service", scenario.service)})
    {
        if (mean < DelaySampler::LEAST_MEAN_STEPS * step)
        {
            warnings.push_back(std::string("the mean ") + name + " time of " + FormatNumber(mean) +
                               " s is too small for the time resolution of " + FormatNumber(step) +
                               " s, so rounding distorts it; scale all times up");
        }
    }
    return warnings;
}

Warnings
WarnOfShortRun(const PerMetric<BatchEstimate>& estimates, double seconds, const MmckTheory& theory)
{
    const Warnings tooShort = WarnOfTooFewCorrelationTimes(seconds, theory);
    return tooShort.empty() ? WarnOfBatches(estimates) : tooShort;
}

Warnings
WarnOfValues(const ReplicationResults& results, QueueMetric metric)
{
    const std::string name = QUEUE_METRIC_NAMES[metric];
    if (Warnings warnings = results.GetWarnings(name); !warnings.empty())
    {
        return warnings;
    }
    const auto values = results.GetValues(name);
    if (2 * static_cast<size_t>(std::count(values.begin(), values.end(), 0.0)) > values.size())
    {
        return {name + " is 0 in most replications, so its interval is not to be trusted"};
    }
    if (metric != SOJOURN_TIME && metric != WAITING_TIME && metric != LOSS_PROBABILITY)
    {
        return {};
    }

    // Each replication counts alike, though one with more jobs has the longer times and the more
    // losses. The mean over all jobs together shows that bias.
    const auto jobs = results.GetValues(MEASURED_JOBS);
    double sum = 0;
    double weights = 0;
    for (size_t i = 0; i < values.size(); ++i)
    {
        const bool countsDrops = metric == LOSS_PROBABILITY && values[i] < 1;
        const double weight = countsDrops ? jobs.at(i) / (1 - values[i]) : jobs.at(i);
        sum += weight * values[i];
        weights += weight;
    }
    const Estimate estimate = results.GetEstimate(name);
    const double bias = std::abs(sum / weights - estimate.mean.value_or(0));
    if (bias > estimate.halfWidth.value_or(INFINITY) / 4)
    {
        return {"the replications are too short for " + name +
                ": a mean over so few jobs is off by about " + FormatNumber(bias, 2) +
                "; make them fewer and longer"};
    }
    return {};
}

Warnings
WarnOfShortReplications(const QueueScenario& scenario, const QueueFindings& findings)
{
    const auto theory = scenario.GetTheory();
    if (!theory.IsStable())
    {
        return {};
    }
    // The mean closes its gap to L in about one correlation time, or in the time that it takes
    // to fill or to drain, if that is longer.
    const double jobs = *theory.Get(JOBS_IN_SYSTEM);
    // Even from a start at L, the mean first sinks by about a quarter of those waiting.
    const double gap =
        std::max(std::abs(jobs - scenario.initialJobs), *theory.Get(JOBS_IN_QUEUE) / 4);
    const double drift = std::abs(scenario.GetArrivalRate() - scenario.servers / scenario.service);
    const double memory = std::max(theory.GetCorrelationTime(),
                                   gap * gap / (gap * drift + 2 * scenario.GetArrivalRate()));
    const double measured = findings.duration - findings.warmup;
    const double bias =
        gap * std::exp(-findings.warmup / memory) * std::min(1.0, memory / measured);
    if (bias > findings.metrics[JOBS_IN_SYSTEM].halfWidth.value_or(0) / 4)
    {
        return {"the replications are too short for their start to fade: it shifts jobs_in_system "
                "by up to " +
                FormatNumber(bias, 2) + "; use a warm-up of " + FormatNumber(5 * memory, 2) +
                " s or more"};
    }
    return WarnOfTooFewCorrelationTimes(measured * static_cast<double>(findings.replications),
                                        theory);
}

Warnings
WarnOfStreams(const QueueScenario& scenario, const QueueFindings& findings)
{
    const Generator first =
        ParseGenerator(GetEffectiveSpec(ParseGenerator(scenario.GetGenerator(0))));
    // Derived streams of the large generators meet with a chance far below any other risk.
    const bool isSmall = first.lcg && first.lcg->m.GetMax() <= UINT64_MAX;
    if (!first.seed && !isSmall)
    {
        return {};
    }

    std::vector<Uint128> seeds;
    std::vector<double> draws;
    const uint64_t streams = scenario.sources + uint64_t{1};
    for (uint64_t i = 0; i < streams * findings.replications && i < MAX_CHECKED_SEEDS; ++i)
    {
        const uint64_t stream = i % streams;
        const Generator generator =
            first.seed ? ParseGenerator(scenario.GetGenerator(stream)) : first;
        if (generator.family != first.family ||
            generator.seed.has_value() != first.seed.has_value())
        {
            return {};
        }
        seeds.push_back(generator.GetLcgSeed({RngSeedManager::GetSeed(),
                                              StreamId::FIRST_ASSIGNED + stream,
                                              RngSeedManager::GetRun() + i / streams}));
        draws.push_back(stream < scenario.sources ? findings.duration / scenario.interarrival
                                                  : static_cast<double>(findings.jobs) /
                                                        static_cast<double>(findings.replications));
    }
    Warnings warnings = CheckSeeds(first, seeds).Describe(draws);
    if (!first.seed && !warnings.empty())
    {
        warnings = {first.family +
                    " is too small for this study; among the streams derived for it, " +
                    warnings.front()};
    }
    for (size_t i = 0; first.lcg && i < seeds.size(); ++i)
    {
        if (const Period period = FindPeriod(*first.lcg, seeds[i]); period.ToDouble() < draws[i])
        {
            warnings.push_back("stream " + std::to_string(i + 1) + " of " + first.family +
                               " cycles: its period is " + period.ToString() +
                               ", and it draws about " + FormatNumber(draws[i], 2) + " values");
            break;
        }
    }
    if (seeds.size() < streams * findings.replications)
    {
        warnings.push_back("only the first " + std::to_string(seeds.size()) +
                           " streams were checked for related or overlapping seeds");
    }
    return warnings;
}

} // namespace ns3::stochastic
