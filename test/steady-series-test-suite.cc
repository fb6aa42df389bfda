// SPDX-License-Identifier: GPL-2.0-only

#include "../model/statistics/steady-series.h"
#include "checked-suite.h"

#include <algorithm>
#include <cmath>

namespace ns3::stochastic::test
{
namespace
{

std::vector<double>
DrawExponential(size_t count, int64_t stream = 0)
{
    return Draw(MakeVariable("InverseExponentialRandomVariable", stream), count);
}

/// @return the waiting times of M/M/1 with one arrival a second, by Lindley's recursion
std::vector<double>
DrawWaits(double load, size_t count, int64_t stream)
{
    const std::vector<double> values = DrawExponential(2 * count, stream);
    std::vector<double> waits{0};
    for (size_t i = 1; i < count; ++i)
    {
        waits.push_back(std::max(0.0, waits.back() + load * values[2 * i] - values[2 * i + 1]));
    }
    return waits;
}

std::vector<SeriesEstimate>
Judge(const std::vector<double>& values, const std::vector<double>& percents = {})
{
    SteadySeries series;
    for (const double value : values)
    {
        series.Add(value, 1, static_cast<double>(series.GetCount()));
    }
    return series.GetEstimates(percents);
}

bool
Doubts(const SeriesEstimate& estimate, const std::string& words)
{
    return !estimate.halfWidth && estimate.doubt.find(words) != std::string::npos;
}

void
AgainstSorting(Check& check)
{
    const std::vector<double> percents{0.1, 7, 50, 95, 99.9};
    for (const auto& [offset, scale] : {std::pair(0.0, 1.0), {1e6, 1e-3}, {-2, 1}, {0, -1e-100}})
    {
        for (const size_t count : {1000, 300000})
        {
            std::vector<double> values = DrawExponential(count);
            SampleMoments moments;
            for (double& value : values)
            {
                value = offset + scale * value;
                moments.Add(value);
            }
            const auto estimates = Judge(values, percents);
            check.Near(estimates[0].mean, moments.GetMean(), 1e-4 * std::abs(scale), "the mean");
            std::sort(values.begin(), values.end());
            for (size_t i = 0; i < percents.size(); ++i)
            {
                const SeriesEstimate& estimate = estimates[i + 1];
                const double exact = values.at(std::llround(percents[i] * count / 100) - 1);
                check.Near(estimate.mean, exact, estimate.resolution, "within its resolution");
                check.True(count > 1000 ? estimate.halfWidth >= 4 * estimate.resolution
                                        : estimate.resolution == 0,
                           "which is well inside the interval");
            }
        }
    }
}

void
Weights(Check& check)
{
    SteadySeries series;
    series.Add(5, 1e9, 1e9);
    series.Add(1, 3e9, 4e9);
    const auto estimates = series.GetEstimates({75, 76});
    check.Near(estimates[0].mean, 2, 1e-12, "the mean");
    check.Near(estimates[1].mean, 1, 0, "three quarters of the time");
    check.Near(estimates[2].mean, 5, 0, "and more");
    check.True(!estimates[0].halfWidth && !estimates[1].halfWidth, "two values give no interval");
}

void
Ties(Check& check)
{
    std::vector<double> waits = DrawWaits(0.5, 400000, 0);
    const auto estimates = Judge(waits, {25, 50});
    check.True(estimates[1].mean == 0.0 && estimates[1].halfWidth == 0.0, "inside the atom at 0");
    check.True(estimates[2].halfWidth && *estimates[2].mean <= 2 * *estimates[2].halfWidth,
               "at its edge");
    for (double& wait : waits)
    {
        wait += 0.01;
    }
    check.Near(Judge(waits, {25})[1].mean, 0.01, 0, "an atom at a least delay");
    for (double& wait : waits)
    {
        wait = std::floor(wait);
    }
    // P(wait < t) = 1 - exp(-t) / 2 passes 0.95 between 2 and 3.
    check.Near(Judge(waits, {95})[1].mean, 2, 0, "whole numbers");
}

void
Coverage(Check& check)
{
    // A coverage of 95% stays within these bounds but for a chance below 1e-4.
    constexpr int RUNS = 300;
    const std::array<double, 3> truth{0.5, std::log(10), std::log(50)};
    std::array<int, 3> given{};
    std::array<int, 3> missed{};
    int naiveMisses = 0;
    for (int run = 0; run < RUNS; ++run)
    {
        const std::vector<double> waits = DrawWaits(0.5, 60000, run);
        const auto estimates = Judge(waits, {95, 99});
        for (size_t i = 0; i < truth.size(); ++i)
        {
            given[i] += estimates[i].halfWidth ? 1 : 0;
            missed[i] += estimates[i].halfWidth && !estimates[i].Covers(truth[i]) ? 1 : 0;
        }
        naiveMisses += SampleMoments(waits).GetEstimate().Covers(truth[0]) ? 0 : 1;
    }
    for (size_t i = 0; i < truth.size(); ++i)
    {
        check.True(given[i] > 0.8 * RUNS, "most runs give an interval");
        check.True(missed[i] >= 2 && missed[i] <= 32, "it misses about one time in twenty");
    }
    check.True(naiveMisses > 32, "and one that ignores the correlation does not");
}

void
NarrowPeak(Check& check)
{
    // Three quarters of the values lie within 1% of each other, and the rest over many octaves.
    // Their ranks are independent, so the share below the median has a variance of 1 / (4 n).
    constexpr size_t COUNT = 100000;
    SampleMoments widths;
    for (int64_t run = 0; run < 20; ++run)
    {
        std::vector<double> values =
            Draw(MakeVariable("PluggableUniformRandomVariable", run), COUNT);
        for (double& u : values)
        {
            u = u < 0.75 ? 1.01 + u / 100 : std::exp(100 * (u - 0.7));
        }
        widths.Add(Judge(values, {50})[1].halfWidth.value_or(0));
    }
    // Student's quantile at 19 degrees of freedom; the mean of 20 widths varies by 3.6%.
    const double expected = 2.093 * std::sqrt(0.25 / COUNT) / 100;
    check.Near(widths.GetMean() / expected, 1, Z_LIMIT * 0.036, "the half-width of the median");
}

void
Doubt(Check& check)
{
    check.True(Doubts(Judge({})[0], "no values"), "nothing");
    check.True(Doubts(Judge(std::vector(1000, 3.0), {50})[1], "never varied"), "a constant");
    check.True(Doubts(Judge(DrawWaits(0.95, 50000, 0))[0], "longer"), "a short busy queue");
    check.True(Doubts(Judge(DrawWaits(1.05, 50000, 0), {50})[1], "drifts"), "an unstable one");
    check.True(Doubts(Judge({1e200, -1e200})[0], "too large"), "an overflow");

    std::vector<double> values = DrawExponential(10000);
    const auto estimates = Judge(values, {95, 99.9, 99.999});
    check.True(estimates[0].halfWidth && estimates[1].halfWidth, "independent values");
    check.True(Doubts(estimates[2], "beyond it") && estimates[2].mean, "ten values beyond");
    check.True(Doubts(estimates[3], "beyond it") && !estimates[3].mean, "and none");
    for (size_t i = 0; i < values.size(); ++i)
    {
        values[i] += 3e-5 * static_cast<double>(i);
    }
    check.True(Doubts(Judge(values)[0], "drifts"), "a slope of a third of a deviation");

    const auto heavy = Judge(Draw(MakeVariable("ParetoRandomVariable[Shape=1.2]"), 100000), {50});
    check.True(Doubts(heavy[0], "heavy") && heavy[1].halfWidth, "no variance, but a median");
}

const Suite SUITE("stochastic-steady-series",
                  {{"against sorting", AgainstSorting},
                   {"weights", Weights},
                   {"ties", Ties},
                   {"coverage", Coverage},
                   {"narrow peak", NarrowPeak},
                   {"doubt", Doubt}});

} // namespace
} // namespace ns3::stochastic::test
