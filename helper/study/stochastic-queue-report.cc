// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-queue-report.h"

#include "queue-figures.h"
#include "station-model.h"

namespace ns3::stochastic
{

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
    QueueFindings complete = findings;
    const StationModel model(scenario, findings.percentiles);
    complete.estimates.resize(model.quantities.size());
    std::copy(findings.metrics.begin(), findings.metrics.end(), complete.estimates.begin());
    return model.Describe(complete);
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
    DrawJobs({directory, "", title},
             monitor,
             warmup,
             theory.Get(JOBS_IN_SYSTEM),
             [&](size_t count) { return PlotDistribution(theory, count); });
}

} // namespace ns3::stochastic
