// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-chi-square.h"

#include "sample-checks.h"
#include "stochastic-distributions.h"

#include <numeric>

namespace ns3::stochastic
{
namespace
{

/// A value on an edge, such as 0.29 of 100 bins, belongs above it even where the product rounds.
size_t
BinOf(double u, size_t bins)
{
    const auto count = static_cast<double>(bins);
    auto bin = static_cast<size_t>(u * count);
    bin += u >= static_cast<double>(bin + 1) / count ? 1 : 0;
    return std::min(bin, bins - 1);
}

TestResult
Judge(double statistic, double degreesOfFreedom, double leastExpected)
{
    TestResult result;
    result.statistic = statistic;
    result.degreesOfFreedom = degreesOfFreedom;
    result.pValue = ChiSquareTail(statistic, degreesOfFreedom);
    // Counts are whole, so the statistic moves in steps of 2/E and can well be exactly 0.
    result.pTooGood = ChiSquareCdf(statistic + 2 / leastExpected, degreesOfFreedom);
    if (leastExpected < 5 - 1e-9)
    {
        result.warning = "a cell expects fewer than 5 values, so the p-value is only rough; use "
                         "more values or fewer bins";
    }
    return result;
}

double
PearsonSum(const std::vector<uint64_t>& counts, size_t total)
{
    const double expected = static_cast<double>(total) / static_cast<double>(counts.size());
    double sum = 0;
    for (const uint64_t count : counts)
    {
        sum += std::pow(static_cast<double>(count) - expected, 2);
    }
    return sum / expected;
}

} // namespace

std::vector<uint64_t>
CountInBins(const std::vector<double>& uniforms, size_t bins)
{
    RequireUniforms("counting in bins", uniforms, 1);
    if (bins == 0)
    {
        throw std::invalid_argument("bins=0: must be at least 1");
    }
    std::vector<uint64_t> counts(bins);
    for (const double u : uniforms)
    {
        ++counts[BinOf(u, bins)];
    }
    return counts;
}

TestResult
ChiSquareTest(const std::vector<uint64_t>& observed,
              const std::vector<double>& probabilities,
              size_t fitted)
{
    const double total = std::accumulate(observed.begin(), observed.end(), 0.0);
    if (observed.size() != probabilities.size() || observed.size() < fitted + 2 || total == 0)
    {
        throw std::invalid_argument("the chi-square test needs some counts, one probability for "
                                    "each cell, and two cells more than fitted parameters");
    }
    const double least = *std::min_element(probabilities.begin(), probabilities.end());
    const bool whole =
        std::abs(std::accumulate(probabilities.begin(), probabilities.end(), 0.0) - 1) < 1e-6;
    if (!whole || least <= 0)
    {
        throw std::invalid_argument(
            "the chi-square test needs positive probabilities that sum to 1");
    }
    double statistic = 0;
    for (size_t i = 0; i < observed.size(); ++i)
    {
        const double expected = total * probabilities[i];
        statistic += std::pow(static_cast<double>(observed[i]) - expected, 2) / expected;
    }
    return Judge(statistic, static_cast<double>(observed.size() - 1 - fitted), total * least);
}

TestResult
ChiSquareUniformTest(const std::vector<double>& uniforms, size_t bins)
{
    return ChiSquareTest(CountInBins(uniforms, bins),
                         std::vector<double>(bins, 1 / static_cast<double>(bins)));
}

TestResult
SerialTest(const std::vector<double>& uniforms, unsigned dimension, size_t bins)
{
    RequireUniforms("the serial test", uniforms, dimension);
    if (dimension < 2 || dimension > 3 || bins == 1 || std::pow(bins, dimension) > 0x1p27)
    {
        throw std::invalid_argument(
            "the serial test needs 2 or 3 dimensions, at least 2 bins, and at most 2^27 cells");
    }
    const size_t n = uniforms.size();
    if (bins == 0)
    {
        const double cells = std::min(static_cast<double>(n) / 5, 0x1p18);
        bins = std::max<size_t>(2, static_cast<size_t>(std::pow(cells, 1.0 / dimension) + 1e-9));
    }
    std::vector<uint64_t> shorter(dimension == 2 ? bins : bins * bins);
    std::vector<uint64_t> tuples(shorter.size() * bins);
    size_t prefix =
        BinOf(uniforms[n - 1], bins) + (dimension == 2 ? 0 : bins * BinOf(uniforms[n - 2], bins));
    for (const double u : uniforms)
    {
        const size_t cell = prefix * bins + BinOf(u, bins);
        ++shorter[prefix];
        ++tuples[cell];
        prefix = cell % shorter.size();
    }
    return Judge(std::max(0.0, PearsonSum(tuples, n) - PearsonSum(shorter, n)),
                 static_cast<double>(tuples.size() - shorter.size()),
                 static_cast<double>(n) / static_cast<double>(tuples.size()));
}

} // namespace ns3::stochastic
