// SPDX-License-Identifier: GPL-2.0-only

#include "queue-warnings.h"

#include "../../model/queue/little-law.h"
#include "../../model/statistics/doubts.h"

#include "ns3/generator-random-variable.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-lcg-theory.h"
#include "ns3/stochastic-seed-check.h"
#include "ns3/stochastic-words.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::stochastic
{
namespace
{

/// The bias of a mean over one replication falls with its length, and the half-width only with the
/// root of the total length. With so many correlation times in each replication, for each
/// replication that there is, the bias stays near a twentieth of the half-width.
constexpr double LEAST_LENGTH_PER_REPLICATION = 4;

Warnings
WarnOfTooFewCorrelationTimes(double seconds, double correlationTime, double load)
{
    const double needed = LEAST_CORRELATION_TIMES * correlationTime;
    if (seconds >= needed)
    {
        return {};
    }
    return {"the run is too short for a load of " + FormatNumber(load, 4) + ": it measured " +
            FormatNumber(seconds) + " s, and intervals can be trusted from about " +
            FormatNumber(needed, 2) + " s"};
}

using LabelledEstimates = std::vector<std::pair<std::string, BatchEstimate>>;

/// @return the doubts of the @p estimates, each once. A run that theory finds @p tooShort has that
/// warning in place of those that it explains.
Warnings
WarnOfBatches(const LabelledEstimates& estimates, const Warnings& tooShort)
{
    std::map<std::string, std::vector<std::string>> labels;
    for (const auto& [label, estimate] : estimates)
    {
        const bool isFlagged = estimate.mean != 0.0 && (estimate.correlated || estimate.rare);
        if (isFlagged && (tooShort.empty() || estimate.doubt == doubts::LITTLE))
        {
            labels[estimate.doubt].push_back(label);
        }
    }
    Warnings warnings = tooShort;
    for (const auto& [doubt, names] : labels)
    {
        const std::string subject = names.size() == 1 ? " (it " : " (each ";
        warnings.push_back("the run is too short for " + JoinWords(names) +
                           (doubt.empty() ? "" : subject + doubt + ")"));
    }
    return warnings;
}

bool
HasIntervals(const StudiedModel& model)
{
    return std::any_of(model.quantities.begin(), model.quantities.end(), [](const Quantity& each) {
        return each.Converges() && !each.certain && !each.percent;
    });
}

} // namespace

Warnings
WarnOfRounding(const std::string& name, double mean)
{
    const double step = 1 / GetStepsPerSecond();
    if (mean >= DelaySampler::LEAST_MEAN_STEPS * step)
    {
        return {};
    }
    return {"the mean " + name + " time of " + FormatNumber(mean) +
            " s is too small for the time resolution of " + FormatNumber(step) +
            " s, so rounding distorts it; scale all times up"};
}

Warnings
WarnOfShortRun(const PerMetric<BatchEstimate>& estimates, double seconds, const MmckTheory& theory)
{
    LabelledEstimates labelled;
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        labelled.emplace_back(QUEUE_METRIC_NAMES[i], estimates[i]);
    }
    const Warnings tooShort =
        WarnOfTooFewCorrelationTimes(seconds, theory.GetCorrelationTime(), theory.GetLoad());
    return WarnOfBatches(labelled, tooShort);
}

Warnings
WarnOfShortRun(const StudiedModel& model,
               const std::vector<BatchEstimate>& estimates,
               double seconds)
{
    if (!HasIntervals(model))
    {
        return {};
    }
    LabelledEstimates labelled;
    for (size_t i = 0; i < estimates.size(); ++i)
    {
        if (const Quantity& quantity = model.quantities[i];
            quantity.Converges() && !quantity.certain)
        {
            labelled.emplace_back(model.Label(quantity), estimates[i]);
        }
    }
    const Warnings tooShort =
        WarnOfTooFewCorrelationTimes(seconds, model.correlationTime, model.load);
    return WarnOfBatches(labelled, tooShort);
}

Warnings
WarnOfValues(const StudiedModel& model, const Quantity& quantity, const ReplicationResults& results)
{
    const std::string name = model.Label(quantity);
    if (Warnings warnings = results.GetWarnings(name); !warnings.empty())
    {
        return warnings;
    }
    const auto values = results.GetValues(name);
    if (2 * static_cast<size_t>(std::count(values.begin(), values.end(), 0.0)) > values.size())
    {
        return {name + " is 0 in most replications, so its interval is not to be trusted"};
    }
    if (!quantity.IsAmong({SOJOURN_TIME, WAITING_TIME, LOSS_PROBABILITY}))
    {
        return {};
    }

    // Each replication counts alike, though one with more jobs has the longer times and the more
    // losses. The mean over all jobs together shows that bias.
    const auto jobs = results.GetValues(MEASURED_JOBS + model.NamePart(quantity.part));
    double sum = 0;
    double weights = 0;
    for (size_t i = 0; i < values.size(); ++i)
    {
        const bool countsDrops = quantity.metric == LOSS_PROBABILITY && values[i] < 1;
        const double weight = countsDrops ? jobs.at(i) / (1 - values[i]) : jobs.at(i);
        sum += weight * values[i];
        weights += weight;
    }
    const Estimate estimate = results.GetEstimate(name);
    const double bias = std::abs(sum / weights - estimate.mean.value_or(0));
    if (bias > TOLERABLE_BIAS * estimate.halfWidth.value_or(INFINITY))
    {
        return {"the replications are too short for " + name +
                ": a mean over so few jobs is off by about " + FormatNumber(bias, 2) +
                "; make them fewer and longer"};
    }
    return {};
}

Warnings
WarnOfShortReplications(const StudiedModel& model, const QueueFindings& findings)
{
    if (!HasIntervals(model))
    {
        return {};
    }
    const double measured = findings.duration - findings.warmup;
    const double left =
        std::exp(-findings.warmup / model.fadeTime) * std::min(1.0, model.fadeTime / measured);
    for (size_t i = 0; i < model.quantities.size(); ++i)
    {
        const Quantity& quantity = model.quantities[i];
        const double bias = quantity.startGap * left;
        if (quantity.Converges() && !quantity.certain &&
            bias > TOLERABLE_BIAS * findings.estimates[i].halfWidth.value_or(0))
        {
            return {"the replications are too short for their start to fade: it shifts " +
                    model.Label(quantity) + " by up to " + FormatNumber(bias, 2) +
                    "; use a warm-up of " + FormatNumber(5 * model.fadeTime, 2) + " s or more"};
        }
    }
    const auto count = static_cast<double>(findings.replications);
    Warnings warnings =
        WarnOfTooFewCorrelationTimes(measured * count, model.correlationTime, model.load);
    const double needed = LEAST_LENGTH_PER_REPLICATION * count * model.correlationTime;
    if (warnings.empty() && measured < needed)
    {
        warnings.push_back("the replications are too short for their number: what each mean is off "
                           "by does not average out; make them fewer, or measure " +
                           FormatNumber(needed, 2) + " s in each");
    }
    return warnings;
}

Warnings
WarnOfStreams(const std::vector<std::string>& generators,
              const std::vector<double>& drawsInRun,
              uint64_t replications)
{
    const Generator first = ParseGenerator(GetEffectiveSpec(ParseGenerator(generators.front())));
    // Derived streams of the large generators meet with a chance far below any other risk.
    const bool isSmall = first.lcg && first.lcg->m.GetMax() <= UINT64_MAX;
    if (!first.seed && !isSmall)
    {
        return {};
    }

    std::vector<Uint128> seeds;
    std::vector<double> draws;
    const uint64_t streams = drawsInRun.size();
    for (uint64_t i = 0; i < streams * replications && i < MAX_CHECKED_SEEDS; ++i)
    {
        const uint64_t stream = i % streams;
        const Generator generator =
            first.seed ? ParseGenerator(generators[stream % generators.size()]) : first;
        if (generator.family != first.family ||
            generator.seed.has_value() != first.seed.has_value())
        {
            return {};
        }
        seeds.push_back(generator.GetLcgSeed({RngSeedManager::GetSeed(),
                                              StreamId::FIRST_ASSIGNED + stream,
                                              RngSeedManager::GetRun() + i / streams}));
        draws.push_back(drawsInRun[stream]);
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
    if (seeds.size() < streams * replications)
    {
        warnings.push_back("only the first " + std::to_string(seeds.size()) +
                           " streams were checked for related or overlapping seeds");
    }
    return warnings;
}

} // namespace ns3::stochastic
