// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-queue-report.h"

#include "ns3/generator-random-variable.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-words.h"

namespace ns3::stochastic
{
namespace
{

std::string
CountOf(uint64_t count, const std::string& noun)
{
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

} // namespace

Table
TabulateQueue(const PerMetric<Estimate>& estimates, const PerMetric<std::optional<double>>& theory)
{
    Table table{{"metric", "mean", "half_width", "theory"}, {}};
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        table.rows.push_back(
            {QUEUE_METRIC_NAMES[i], estimates[i].mean, estimates[i].halfWidth, theory[i]});
    }
    return table;
}

Report
ReportQueueStudy(const QueueScenario& scenario, const QueueFindings& findings)
{
    const auto theory = scenario.GetTheory();
    PerMetric<std::optional<double>> expected;
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        expected[i] = theory.Get(static_cast<QueueMetric>(i));
    }

    Generator generator = ParseGenerator(scenario.GetGenerator(0));
    std::vector<std::string> seeds;
    for (size_t i = 0; generator.seed && i <= scenario.sources; ++i)
    {
        seeds.push_back(ToString(ParseGenerator(scenario.GetGenerator(i)).seed.value()));
    }
    const std::string name = generator.seed ? generator.family : GetEffectiveSpec(generator);
    const bool batched = findings.replications == 1;

    Report report;
    report.warnings = findings.warnings;
    report.csv = TabulateQueue(findings.metrics, expected);
    report.text =
        scenario.GetName() + " queue at load " + FormatNumber(theory.GetLoad()) + ": " +
        CountOf(scenario.sources, "source") + " with mean interarrival " +
        FormatNumber(scenario.interarrival) + " s, mean service " + FormatNumber(scenario.service) +
        " s\n" + CountOf(findings.jobs, "job") + " served in " +
        (batched ? "" : CountOf(findings.replications, "replication") + " of ") +
        FormatNumber(findings.duration, 10) + " s, with a warm-up of " +
        FormatNumber(findings.warmup) + " s\n\n" + report.csv.ToText() +
        "\nTimes are in seconds. The 95% interval is mean +- half_width (Student's t on " +
        (batched ? "batch means" : "the replications") + ").\n" +
        (seeds.empty() ? QuoteRng(name, findings.replications)
                       : "Random numbers: generator " + name + " with the seeds " +
                             JoinWords(seeds) + " (the station's last).") +
        "\n";
    report.json = Json::Object({{"model",
                                 Json::Object({{"interarrival", scenario.interarrival},
                                               {"service", scenario.service},
                                               {"sources", scenario.sources},
                                               {"servers", scenario.servers},
                                               {"capacity", scenario.capacity},
                                               {"initial_jobs", scenario.initialJobs},
                                               {"load", theory.GetLoad()}})},
                                {"rng",
                                 DescribeRng(name, findings.replications)
                                     .Add("seeds", seeds.empty() ? Json() : Json(seeds))},
                                {"duration", findings.duration},
                                {"warmup", findings.warmup},
                                {"jobs", findings.jobs},
                                {"metrics", report.csv.ToObject()}});
    return report;
}

Series
PlotDistribution(const std::string& title, const std::vector<double>& shares)
{
    Series series{title, Series::POINTS, {}};
    for (size_t n = 0; n < shares.size(); ++n)
    {
        series.points.emplace_back(n, shares[n]);
    }
    return series;
}

Series
PlotDistribution(const MmckTheory& theory, size_t count)
{
    Series series{"theory", Series::LINE, {}};
    for (size_t n = 0; n < count && theory.IsStable(); ++n)
    {
        series.points.emplace_back(n, theory.GetProbability(n));
    }
    return series;
}

void
WriteQueueFigures(const std::string& directory,
                  const std::string& title,
                  QueueMonitor& monitor,
                  double warmup,
                  const MmckTheory& theory)
{
    const auto means = monitor.GetJobsOverTime();
    const double length = monitor.GetCellLength().GetSeconds();
    Series simulated{"mean over each " + FormatNumber(length, 4) + " s", Series::LINE, {}};
    for (size_t i = 0; i < means.size(); ++i)
    {
        simulated.points.emplace_back(warmup + (static_cast<double>(i) + 0.5) * length, means[i]);
    }
    Series expected{"theory", Series::LINE, {}};
    if (const auto jobs = theory.Get(JOBS_IN_SYSTEM))
    {
        expected.points = {{warmup, *jobs},
                           {warmup + static_cast<double>(means.size()) * length, *jobs}};
    }
    const std::string fromZero = "set yrange [0:*]";
    Figure{"jobs-over-time",
           title,
           "time (s)",
           "jobs in the system",
           {simulated, expected},
           fromZero}
        .Write(directory);
    Figure{"jobs-sample-path",
           title,
           "time (s)",
           "jobs in the system",
           {{"the first changes", Series::STEPS, monitor.GetSamplePath()}},
           fromZero}
        .Write(directory);

    auto shares = monitor.GetDistribution();
    shares.resize(std::min(shares.size(), QueueMonitor::MAX_COUNTED_JOBS)); // the last is a lump
    Figure{"jobs-distribution",
           title,
           "jobs in the system",
           "share of the time",
           {PlotDistribution("simulated", shares), PlotDistribution(theory, shares.size())},
           "set logscale y\nset format y '%g'"}
        .Write(directory);
}

} // namespace ns3::stochastic
