// SPDX-License-Identifier: GPL-2.0-only

#include "replicated-percentile.h"

#include <algorithm>
#include <cmath>

namespace ns3::stochastic
{
namespace
{

constexpr const char* HALF_WIDTH = ", its half-width";
constexpr const char* RESOLUTION = ", its resolution";
constexpr const char* TAIL_LENGTH = ", the length of its tail";

} // namespace

void
RecordPercentile(ModelRun& run,
                 const Quantity& quantity,
                 const std::string& label,
                 Metrics& metrics)
{
    const double percent = *quantity.percent;
    const SeriesEstimate estimate = run.GetPercentile(quantity, percent);
    // The distance over which the share beyond a value falls by a factor of e.
    const auto further = run.GetPercentile(quantity, percent < 50 ? percent / 2 : 50 + percent / 2);
    metrics[label] = estimate.mean.value_or(NAN);
    metrics[label + TAIL_LENGTH] = std::abs(further.mean.value_or(NAN) - metrics[label]) / M_LN2;
    metrics[label + HALF_WIDTH] = estimate.halfWidth.value_or(NAN);
    metrics[label + RESOLUTION] = estimate.resolution;
}

SeriesEstimate
CombinePercentiles(const ReplicationResults& results, const std::string& label)
{
    SeriesEstimate estimate{results.GetEstimate(label), ""};
    const auto doubt = [&estimate](const char* reason) {
        estimate.halfWidth.reset();
        estimate.doubt = reason;
        return estimate;
    };
    const size_t runs = results.GetValues(label + RESOLUTION).size();
    if (runs < 2 || results.GetValues(label + TAIL_LENGTH).size() < runs)
    {
        estimate.mean = estimate.count < runs ? std::nullopt : estimate.mean;
        return doubt("needs longer replications: too few values lie beyond it");
    }
    estimate.resolution = *results.GetEstimate(label + RESOLUTION).mean;
    if (!estimate.halfWidth)
    {
        // All runs hit one tie. Each of them may be sure of it, or they are many.
        const auto own = results.GetValues(label + HALF_WIDTH);
        if (runs < 10 && static_cast<size_t>(std::count(own.begin(), own.end(), 0.0)) < runs)
        {
            return doubt("never varied, and needs more or longer replications");
        }
        estimate.halfWidth = 0;
    }

    // At the edge of a tie, such as a wait of 0, the runs err to one side only.
    std::vector<double> values = results.GetValues(label);
    std::sort(values.begin(), values.end());
    const auto tie = std::adjacent_find(values.begin(), values.end());
    const double toTie = tie == values.end() ? 0 : std::abs(*tie - *estimate.mean);
    estimate.halfWidth = std::max({*estimate.halfWidth, toTie, 4 * estimate.resolution});

    // In an exponential tail, a percentile moves with the logarithm of the share beyond it. The
    // second term of that logarithm's series is the bias.
    const double variance = SampleMoments(values).GetVariance();
    const double tailLength = *results.GetEstimate(label + TAIL_LENGTH).mean;
    if (variance / 2 > tailLength * *estimate.halfWidth / 4)
    {
        return doubt("is biased in replications this short; make them fewer and longer");
    }
    return estimate;
}

} // namespace ns3::stochastic
