// SPDX-License-Identifier: GPL-2.0-only

#include "studied-model.h"

#include "../../model/support/percent.h"

#include <algorithm>

namespace ns3::stochastic
{

std::string
Quantity::GetName() const
{
    const std::string name = metric ? QUEUE_METRIC_NAMES.at(*metric) : "throughput";
    return percent ? NamePercentile(name, *percent) : name;
}

bool
Quantity::IsAmong(std::initializer_list<QueueMetric> metrics) const
{
    return std::find(metrics.begin(), metrics.end(), metric) != metrics.end();
}

SeriesEstimate
ModelRun::GetPercentile(const Quantity& quantity, double /* percent */)
{
    throw std::logic_error("this model does not measure " + quantity.GetName());
}

std::string
StudiedModel::Label(const Quantity& quantity) const
{
    return quantity.GetName() + NamePart(quantity.part);
}

std::string
StudiedModel::NamePart(size_t part) const
{
    return part == 0 ? "" : " of " + partNoun + " " + std::to_string(part - 1);
}

std::vector<BatchEstimate>
StudiedModel::MeasureMeans(ModelRun& run) const
{
    std::vector<BatchEstimate> means;
    std::vector<PerMetric<BatchEstimate>> parts;
    for (const Quantity& quantity : quantities)
    {
        QueueMonitor& monitor = run.GetMonitor(quantity.part);
        if (quantity.part == parts.size())
        {
            parts.push_back(monitor.GetEstimates());
        }
        means.push_back(quantity.percent  ? BatchEstimate()
                        : quantity.metric ? parts.back().at(*quantity.metric)
                                          : monitor.GetThroughput());
    }
    return means;
}

} // namespace ns3::stochastic
