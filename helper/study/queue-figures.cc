// SPDX-License-Identifier: GPL-2.0-only

#include "queue-figures.h"

#include "stochastic-queue-report.h"

namespace ns3::stochastic
{

void
DrawJobs(const FigurePlace& place,
         QueueMonitor& monitor,
         double warmup,
         std::optional<double> jobs,
         const std::function<Series(size_t)>& plotTheory)
{
    const auto means = monitor.GetJobsOverTime();
    const double length = monitor.GetCellLength().GetSeconds();
    Series simulated{"mean over each " + FormatNumber(length, 4) + " s", Series::LINE, {}};
    for (size_t i = 0; i < means.size(); ++i)
    {
        simulated.points.emplace_back(warmup + (static_cast<double>(i) + 0.5) * length, means[i]);
    }
    Series expected{"theory", Series::LINE, {}};
    if (jobs)
    {
        expected.points = {{warmup, *jobs},
                           {warmup + static_cast<double>(means.size()) * length, *jobs}};
    }
    const std::string fromZero = "set yrange [0:*]";
    Figure{place.prefix + "jobs-over-time",
           place.title,
           "time (s)",
           "jobs in the system",
           {simulated, expected},
           fromZero}
        .Write(place.directory);
    Figure{place.prefix + "jobs-sample-path",
           place.title,
           "time (s)",
           "jobs in the system",
           {{"the first changes", Series::STEPS, monitor.GetSamplePath()}},
           fromZero}
        .Write(place.directory);

    auto shares = monitor.GetDistribution();
    shares.resize(std::min(shares.size(), QueueMonitor::MAX_COUNTED_JOBS)); // the last is a lump
    Figure{
        place.prefix + "jobs-distribution",
        place.title,
        "jobs in the system",
        "share of the time",
        {PlotDistribution("simulated", shares), plotTheory ? plotTheory(shares.size()) : Series()},
        "set logscale y\nset format y '%g'"}
        .Write(place.directory);
}

} // namespace ns3::stochastic
