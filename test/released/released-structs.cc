// SPDX-License-Identifier: GPL-2.0-only

// A released struct keeps its fields, in number and in order. Only add to this file.

#include "released-names.h"

#include <iostream>

using namespace ns3::stochastic;

namespace released
{

void
Bind(const Series& whole)
{
    [[maybe_unused]] const auto& [title, style, points, errors] = whole;
}

void
Bind(const Figure& whole)
{
    [[maybe_unused]] const auto& [name, title, xLabel, yLabel, series, commands] = whole;
}

void
Bind(const NumberFile& whole)
{
    [[maybe_unused]] const auto& [values, warnings] = whole;
}

void
Bind(const Report& whole)
{
    [[maybe_unused]] const auto& [text, json, csv, warnings] = whole;
}

void
Bind(const Table& whole)
{
    [[maybe_unused]] const auto& [columns, rows] = whole;
}

void
Bind(const Replication& whole)
{
    [[maybe_unused]] const auto& [run, metrics, error] = whole;
}

void
Bind(const ReplicationResults& whole)
{
    [[maybe_unused]] const auto& [runs] = whole;
}

void
Bind(const PairedResults& whole)
{
    [[maybe_unused]] const auto& [first, second] = whole;
}

void
Bind(const GeneratorEvidence& whole)
{
    [[maybe_unused]] const auto& [generator, file, seeds, values, verdict] = whole;
}

void
Bind(const GeneratorVerdict& whole)
{
    [[maybe_unused]] const auto& [tests, period, hullDobell, spectral, reasons, warnings] = whole;
}

void
Bind(const QueueScenario& whole)
{
    [[maybe_unused]] const auto& [interarrival,
                                  service,
                                  sources,
                                  servers,
                                  capacity,
                                  initialJobs,
                                  generators,
                                  discipline,
                                  serviceVariable,
                                  interarrivalVariable] = whole;
}

void
Bind(const QueuePlan& whole)
{
    [[maybe_unused]] const auto& [duration,
                                  warmup,
                                  replications,
                                  precision,
                                  maxDuration,
                                  figuresIn,
                                  showProgress,
                                  percentiles] = whole;
}

void
Bind(const QueueFindings& whole)
{
    [[maybe_unused]] const auto& [metrics,
                                  jobs,
                                  duration,
                                  warmup,
                                  replications,
                                  warnings,
                                  estimates,
                                  percentiles] = whole;
}

void
Bind(const Period& whole)
{
    [[maybe_unused]] const auto& [lessOne] = whole;
}

void
Bind(const Distance& whole)
{
    [[maybe_unused]] const auto& [known, steps] = whole;
}

void
Bind(const SeedRelation& whole)
{
    [[maybe_unused]] const auto& [streams, coefficients] = whole;
}

void
Bind(const SeedOverlap& whole)
{
    [[maybe_unused]] const auto& [from, to, draws] = whole;
}

void
Bind(const SeedReport& whole)
{
    [[maybe_unused]] const auto& [seeds, relations, overlaps, overlapsKnown] = whole;
}

void
Bind(const SpectralFigure& whole)
{
    [[maybe_unused]] const auto& [dimension, nuSquared, merit] = whole;
}

void
Bind(const Generator& whole)
{
    [[maybe_unused]] const auto& [family, seed, lcg, period, log2Period, make] = whole;
}

void
Bind(const LcgFields& whole)
{
    [[maybe_unused]] const auto& [m, a, c, seed] = whole;
}

void
Bind(const Lcg& whole)
{
    [[maybe_unused]] const auto& [m, a, c] = whole;
}

void
Bind(const StreamId& whole)
{
    [[maybe_unused]] const auto& [seed, stream, run] = whole;
}

void
Bind(const Job& whole)
{
    [[maybe_unused]] const auto& [id, arrival, serviceStart, departure, service, entry, jobClass] =
        whole;
}

void
Bind(const QueueNetwork& whole)
{
    [[maybe_unused]] const auto& [service, servers, arrivals, routing, population] = whole;
}

void
Bind(const Truncation& whole)
{
    [[maybe_unused]] const auto& [cells, settled] = whole;
}

void
Bind(const Estimate& whole)
{
    [[maybe_unused]] const auto& [mean, halfWidth, count] = whole;
}

void
Bind(const PairedEstimate& whole)
{
    [[maybe_unused]] const auto& [estimate, varianceReduction] = whole;
}

void
Bind(const TestResult& whole)
{
    [[maybe_unused]] const auto& [statistic, pValue, pTooGood, degreesOfFreedom, warning] = whole;
}

} // namespace released

int
main()
{
    const auto [mean, halfWidth, count] = Estimate{1.0, 0.5, 10};
    std::cout << mean.value_or(0) << ' ' << halfWidth.value_or(0) << ' ' << count << '\n';

    // Without inner braces, a new field of Estimate would take the value of the next.
    const BatchEstimate batch{1.0, 0.5, 10, true, false};
    const SeriesEstimate series{1.0, 0.5, 10, "doubt", 0.25};
    const PairedEstimate paired{1.0, 0.5, 10, 4.0};
    std::cout << batch.correlated << ' ' << batch.rare << ' ' << series.doubt << ' '
              << series.resolution << ' ' << paired.varianceReduction << '\n';

    ReplicationResults results{{{1, {{"x", 2}}, ""}}};
    auto [copy] = results;
    auto& [runs] = results;
    runs.push_back({2, {{"x", 4}}, ""});
    const auto [first, second] = PairedResults{{copy}, results};
    std::cout << first.runs.size() << ' ' << second.GetEstimate("x").mean.value_or(0) << '\n';

    const PairedResults bare{copy, runs};
    auto& [run, metrics, error] = runs.back();
    metrics["x"] = 8;
    auto [movedRun, movedMetrics, movedError] = Replication{3, {{"x", 5}}, "failed"};
    std::cout << bare.first.runs.size() << ' ' << bare.second.runs.size() << ' ' << run << ' '
              << runs.back().metrics["x"] << error << ' ' << movedRun << ' ' << movedMetrics["x"]
              << ' ' << movedError << '\n';
    return 0;
}
