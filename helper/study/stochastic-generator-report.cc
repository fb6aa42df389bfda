// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-generator-report.h"

#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-seed-check.h"
#include "ns3/stochastic-words.h"

#include <algorithm>
#include <cmath>

namespace ns3::stochastic
{
namespace
{

std::string
NameOf(const GeneratorEvidence& evidence)
{
    return evidence.generator ? evidence.generator->GetSpec() : evidence.file.value();
}

void
AddStructure(Report& report, const GeneratorEvidence& evidence)
{
    const GeneratorVerdict& verdict = evidence.verdict;
    Table spectral{{"dimension", "nu_squared", "merit"}, {}};
    for (const auto& figure : verdict.spectral)
    {
        spectral.rows.push_back({figure.dimension, figure.nuSquared, figure.merit});
    }
    const bool isLcg = !verdict.spectral.empty();
    report.json.Add("period", verdict.period.empty() ? Json() : Json(verdict.period))
        .Add("hull_dobell_failures", isLcg ? Json(verdict.hullDobell) : Json())
        .Add("spectral", isLcg ? spectral.ToObject() : Json());
    report.text += "\nPeriod: " + (verdict.period.empty() ? "unknown" : verdict.period) + "\n";
    if (isLcg)
    {
        report.text +=
            "Hull-Dobell conditions for the full period m: " +
            (verdict.hullDobell.empty() ? "met" : "not met: " + JoinWords(verdict.hullDobell)) +
            "\n\nSpectral test (a merit of 1 is the best possible):\n" + spectral.ToText();
    }
}

void
AddOverlaps(Report& report, const GeneratorEvidence& evidence)
{
    Table table{{"seed", "runs_into", "after_draws"}, {}};
    const SeedReport seeds = CheckSeeds(*evidence.generator, evidence.seeds);
    for (const auto& overlap : seeds.overlaps)
    {
        table.rows.push_back({ToString(seeds.seeds[overlap.from]),
                              ToString(seeds.seeds[overlap.to]),
                              ToString(overlap.draws)});
    }
    report.json.Add("overlaps", table.ToList());
    report.text +=
        table.rows.empty() ? "" : "\nWhere each stream meets the next:\n" + table.ToText();
}

} // namespace

Report
ReportGenerator(const GeneratorEvidence& evidence)
{
    const GeneratorVerdict& verdict = evidence.verdict;
    Report report;
    report.warnings = verdict.warnings;
    report.csv.columns = {"test", "statistic", "degrees_of_freedom", "p_value"};
    for (const auto& [name, result] : verdict.tests)
    {
        report.csv.rows.push_back({name, result.statistic, result.degreesOfFreedom, result.pValue});
    }
    report.text =
        std::to_string(evidence.values.size()) + " values of " + ToOneLine(NameOf(evidence)) +
        "\n" +
        (evidence.generator && !evidence.generator->seed ? QuoteRng(NameOf(evidence)) + "\n" : "") +
        "\n" + report.csv.ToText();
    report.json =
        Json::Object({{"rng", evidence.generator ? DescribeRng(NameOf(evidence)) : Json()},
                      {"file", evidence.file},
                      {"count", evidence.values.size()},
                      {"tests", report.csv.ToObject()}});
    AddStructure(report, evidence);
    if (!evidence.seeds.empty())
    {
        AddOverlaps(report, evidence);
    }

    const std::string word = verdict.reasons.empty() ? "pass" : "fail";
    report.json.Add("verdict", word)
        .Add("reasons", verdict.reasons)
        .Add("false_alarm_rate", GeneratorVerdict::FALSE_ALARM_RATE);
    report.text += "\nVerdict: " + word +
                   (verdict.reasons.empty() ? ", since nothing above speaks against it" : "") +
                   "\n";
    for (const auto& reason : verdict.reasons)
    {
        report.text += "  - " + reason + "\n";
    }
    report.text += "The false-alarm rate of all the tests together is at most " +
                   FormatNumber(GeneratorVerdict::FALSE_ALARM_RATE) + ".\n";
    report.csv.columns.emplace_back("verdict");
    for (auto& row : report.csv.rows)
    {
        row.emplace_back(word);
    }
    return report;
}

void
WriteGeneratorFigures(const std::string& directory,
                      const GeneratorEvidence& evidence,
                      const std::vector<double>& stockValues,
                      size_t bins)
{
    const auto& u = evidence.values;
    const std::string name = NameOf(evidence);
    bins = std::min<size_t>(bins, 1000);
    Figure{"histogram",
           "Histogram of " + std::to_string(u.size()) + " values",
           "u",
           "density",
           {MakeHistogram(name, u, 0, 1, bins),
            MakeHistogram("ns-3's MRG32k3a", stockValues, 0, 1, bins)},
           "set yrange [0:*]"}
        .Write(directory);

    // RANDU's triples satisfy 9x - 6y + z = 0 mod 1, so its planes are seen edge-on along the
    // direction (2, 3, 0). The axes are the planes' normal, and what is square to both.
    Series pairs{"", Series::DOTS, {}};
    Series triples{"", Series::DOTS, {}};
    for (size_t i = 0; i + 2 < u.size() && i < 10000; ++i)
    {
        pairs.points.emplace_back(u[i], u[i + 1]);
        triples.points.emplace_back((9 * u[i] - 6 * u[i + 1] + u[i + 2]) / std::sqrt(118),
                                    (-3 * u[i] + 2 * u[i + 1] + 39 * u[i + 2]) / std::sqrt(1534));
    }
    Figure{"pairs",
           "Successive pairs of " + name,
           "u[i]",
           "u[i+1]",
           {pairs},
           "set size square\nset xrange [0:1]\nset yrange [0:1]"}
        .Write(directory);
    Figure{"triples",
           "Successive triples of " + name + ", seen along (2, 3, 0)",
           "along (9, -6, 1)",
           "along (-3, 2, 39)",
           {triples},
           "set size ratio -1\nunset grid"}
        .Write(directory);
}

} // namespace ns3::stochastic
