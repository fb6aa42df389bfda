// SPDX-License-Identifier: GPL-2.0-only

// Times ns-3's schedulers and the module's under the hold model.

#include "ns3/stochastic-module.h"

#include <cmath>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

/// @return ns per hold operation, or nothing if getting to the steady state would outlast @p
/// patience
std::optional<double>
Measure(const std::string& scheduler,
        const std::string& distribution,
        uint64_t size,
        double seconds,
        double patience)
{
    constexpr uint64_t STEP = 1000;
    HoldModel model(scheduler, distribution);
    const Stopwatch setup;
    // The first twentieth of the time is too short to judge the pace by.
    const auto isLate = [&](uint64_t done) {
        const double share = static_cast<double>(done) / static_cast<double>(2 * size);
        return setup.GetSeconds() > patience * std::max(share, 0.05);
    };
    for (uint64_t added = 0; added < size; added += STEP)
    {
        if (isLate(added))
        {
            return std::nullopt;
        }
        model.Add(std::min(STEP, size - added));
    }
    for (uint64_t held = 0; held < size; held += STEP)
    {
        if (isLate(size + held))
        {
            return std::nullopt;
        }
        model.Run(STEP);
    }

    // At least one turnover, so that work which a scheduler does now and then is counted.
    const Stopwatch watch;
    uint64_t held = 0;
    for (; watch.GetSeconds() < seconds || (held < size && watch.GetSeconds() < patience);
         held += STEP)
    {
        model.Run(STEP);
    }
    return std::round(1e10 * watch.GetSeconds() / static_cast<double>(held)) / 10;
}

void
Compare(const Program& program)
{
    auto sizes = program.GetCounts("sizes", 1, 100000000);
    std::sort(sizes.begin(), sizes.end());
    const auto distributions = program.GetChoices("distributions", HoldModel::GetDistributions());
    const double seconds = program.GetSeconds("time");
    const double patience = program.GetSeconds("patience");
    const auto schedulers = HoldModel::GetSchedulers();

    Report report;
    Table& table = report.csv = {{"distribution", "events"}, {}};
    table.columns.insert(table.columns.end(), schedulers.begin(), schedulers.end());
    table.columns.emplace_back("radix_speedup");
    std::vector<std::string> notes;
    Progress progress("holding");
    for (const auto& distribution : distributions)
    {
        Figure figure{"hold-" + distribution,
                      "Hold model, " + distribution + " increments",
                      "pending events",
                      "ns per hold operation",
                      {},
                      "set logscale xy"};
        for (const auto& scheduler : schedulers)
        {
            figure.series.push_back({scheduler, Series::LINE_POINTS, {}});
        }
        std::vector<bool> skipped(schedulers.size());
        for (const uint64_t size : sizes)
        {
            progress.Update(static_cast<double>(table.rows.size()) /
                            static_cast<double>(distributions.size() * sizes.size()));
            std::vector<Json>& row = table.rows.emplace_back(std::vector<Json>{distribution, size});
            double bestStock = INFINITY;
            double cost = NAN;
            for (size_t i = 0; i < schedulers.size(); ++i)
            {
                cost = skipped[i] ? NAN
                                  : Measure(schedulers[i], distribution, size, seconds, patience)
                                        .value_or(NAN);
                if (std::isnan(cost) && !skipped[i])
                {
                    skipped[i] = true;
                    notes.push_back(schedulers[i] + " is skipped from " + std::to_string(size) +
                                    " events with " + distribution +
                                    " increments: it would not settle within --patience");
                }
                bestStock =
                    i < HoldModel::STOCK_SCHEDULERS ? std::fmin(bestStock, cost) : bestStock;
                figure.series[i].points.emplace_back(size, cost);
                row.emplace_back(cost);
            }
            row.emplace_back(std::round(100 * bestStock / cost) / 100);
        }
        if (const auto directory = program.GetOutput())
        {
            figure.Write(*directory);
        }
    }
    report.text =
        "ns per hold operation. radix_speedup is against the fastest of ns-3's five.\n\n" +
        table.ToText() + "\n";
    for (const auto& note : notes)
    {
        report.text += note + "\n";
    }
    report.json = Json::Object(
        {{"rng", DescribeRng(DEFAULT_GENERATOR)}, {"results", table.ToList()}, {"notes", notes}});
    program.Print(report);
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(__FILE__,
                    "Measures each scheduler with a fixed number of pending events, every one of "
                    "which\nschedules another. Use the release profile.");
    program.Add("sizes", "numbers of pending events", "10,100,1000,10^4,10^5,10^6");
    program.Add("distributions",
                "of the increments",
                "exponential,uniform,bimodal,constant,clusters");
    program.Add("time", "wall-clock time of each measurement, at least", "50ms");
    program.Add("patience", "a scheduler that would take longer to settle is skipped", "10s");
    return program.Run(argc, argv, [&program] { Compare(program); });
}
