// SPDX-License-Identifier: GPL-2.0-only

#include "measurement-report.h"

#include "ns3/stochastic-number-text.h"
#include "ns3/stochastic-table.h"

namespace ns3::stochastic
{
namespace
{

std::string
Label(const Measurement& measurement)
{
    const std::string unit = measurement.GetUnit();
    return measurement.GetName() + (unit.empty() ? "" : " (" + unit + ")");
}

} // namespace

std::string
DescribeInText(const Measurements& measurements, const Time& end)
{
    Table table{{"metric", "mean", "half_width", "unit"}, {}};
    std::string notes;
    for (const auto& measurement : measurements)
    {
        const std::string unit = measurement->GetUnit();
        for (const auto& [name, estimate] : measurement->GetEstimates())
        {
            table.rows.push_back(
                {name, estimate.mean, estimate.halfWidth, unit.empty() ? Json() : Json(unit)});
        }
        if (const Time start = measurement->GetStart(); start <= end)
        {
            notes += measurement->GetName() + " was measured from " +
                     FormatNumber(start.GetSeconds()) + " s to " + FormatNumber(end.GetSeconds()) +
                     " s.\n";
        }
    }
    return table.ToText() + "\n" + notes + "The 95% interval is mean +- half_width.\n";
}

Json
DescribeInJson(const Measurements& measurements, const Time& end)
{
    Json metrics = Json::Object();
    Json series = Json::Object();
    for (const auto& measurement : measurements)
    {
        for (const auto& [name, estimate] : measurement->GetEstimates())
        {
            Json entry = Json::Object({{"mean", estimate.mean},
                                       {"half_width", estimate.halfWidth},
                                       {"unit", measurement->GetUnit()}});
            if (name != measurement->GetName())
            {
                entry.Add("resolution", estimate.mean ? Json(estimate.resolution) : Json());
            }
            metrics.Add(name, entry);
        }
        series.Add(measurement->GetName(),
                   Json::Object({{"warmup", measurement->GetStart().GetSeconds()}}));
    }
    return Json::Object(
        {{"duration", end.GetSeconds()}, {"measurements", series}, {"metrics", metrics}});
}

Figure
DrawDistribution(Measurement& measurement)
{
    const Measurement::Curve tail = measurement.GetTail();
    Figure figure{measurement.GetName() + "-distribution",
                  "The distribution of " + measurement.GetName(),
                  Label(measurement),
                  "share above",
                  {{"measured", Series::STEPS, tail}}};
    if (tail.empty() || tail.front().second == 0)
    {
        return figure; // a logarithmic axis would have nothing to show
    }
    figure.commands = "set logscale y\nset format y '%g'\nset yrange [*:1]";
    for (const auto& [name, estimate] : measurement.GetEstimates())
    {
        if (estimate.mean)
        {
            figure.series.push_back({name == measurement.GetName() ? "mean" : name,
                                     Series::LINE,
                                     {{*estimate.mean, tail.back().second}, {*estimate.mean, 1}}});
        }
    }
    return figure;
}

Figure
DrawCourse(Measurement& measurement)
{
    const Measurement::Curve course = measurement.GetCourse();
    const double start = measurement.GetStart().GetSeconds();
    Series measured{"measured", Series::LINE, {}};
    Series warmup{"warm-up", Series::LINE, {}};
    for (const auto& point : course)
    {
        (point.first <= start && start > 0 ? warmup : measured).points.push_back(point);
    }
    Series level{"mean", Series::LINE, {}};
    if (const auto mean = measurement.GetMean().mean; mean && !course.empty())
    {
        level.points = {{start, *mean}, {course.back().first, *mean}};
    }
    return {measurement.GetName() + "-over-time",
            "The mean of " + measurement.GetName() + " in consecutive stretches",
            "time (s)",
            Label(measurement),
            {measured, level, warmup}};
}

} // namespace ns3::stochastic
