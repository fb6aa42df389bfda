// SPDX-License-Identifier: GPL-2.0-only

#include "study-report.h"

#include "ns3/stochastic-words.h"

namespace ns3::stochastic
{
namespace
{

std::vector<Table>
TabulateParts(const StudiedModel& model, const QueueFindings& findings)
{
    std::vector<Table> tables(model.quantities.back().part + 1,
                              {{"metric", "mean", "half_width", "theory"}, {}});
    for (size_t i = 0; i < model.quantities.size(); ++i)
    {
        const Quantity& quantity = model.quantities[i];
        const Estimate& estimate = findings.estimates.at(i);
        tables[quantity.part].rows.push_back(
            {quantity.GetName(), estimate.mean, estimate.halfWidth, quantity.theory});
    }
    return tables;
}

/// @return the @p tables as one, with a first column that tells their parts apart
Table
Stack(const std::vector<Table>& tables, const std::string& partNoun)
{
    Table all{tables.front().columns, {}};
    all.columns.insert(all.columns.begin(), partNoun);
    for (size_t part = 0; part < tables.size(); ++part)
    {
        for (auto row : tables[part].rows)
        {
            row.insert(row.begin(), part == 0 ? Json("all") : Json(part - 1));
            all.rows.push_back(row);
        }
    }
    return all;
}

} // namespace

std::string
CountOf(uint64_t count, const std::string& noun)
{
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

Report
ReportStudy(const StudiedModel& model,
            const ModelDescription& description,
            const QueueFindings& findings)
{
    const std::vector<Table> tables = TabulateParts(model, findings);
    const auto& seeds = description.seeds;
    const bool batched = findings.replications == 1;

    Report report;
    report.warnings = findings.warnings;
    report.csv = tables.size() == 1 ? tables.front() : Stack(tables, model.partNoun);
    report.json = Json::Object({{"model", description.model},
                                {"rng",
                                 DescribeRng(description.generator, findings.replications)
                                     .Add("seeds", seeds.empty() ? Json() : Json(seeds))},
                                {"duration", findings.duration},
                                {"warmup", findings.warmup},
                                {"jobs", findings.jobs},
                                {"metrics", tables.front().ToObject()}});
    report.text = description.heading + "\n" + CountOf(findings.jobs, "job") + " served in " +
                  (batched ? "" : CountOf(findings.replications, "replication") + " of ") +
                  FormatNumber(findings.duration, 10) + " s, with a warm-up of " +
                  FormatNumber(findings.warmup) + " s\n\n" + tables.front().ToText();
    std::vector<Json> parts;
    for (size_t part = 1; part < tables.size(); ++part)
    {
        parts.push_back(Json::Object({{"metrics", tables[part].ToObject()}}));
        report.text += "\nMetrics" + model.NamePart(part) + ":\n" + tables[part].ToText();
    }
    if (!parts.empty())
    {
        report.json.Add(description.partsKey, parts);
    }
    report.text +=
        std::string(
            "\nTimes are in seconds. The 95% interval is mean +- half_width (Student's t on ") +
        (batched ? "batch means" : "the replications") + ").\n" +
        (seeds.empty() ? QuoteRng(description.generator, findings.replications)
                       : "Random numbers: generator " + description.generator + " with the seeds " +
                             JoinWords(seeds) + " (the station's last).") +
        "\n";
    return report;
}

} // namespace ns3::stochastic
