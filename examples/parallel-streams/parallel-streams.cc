// SPDX-License-Identifier: GPL-2.0-only

// The experiment of Hechenleitner and Entacher, "Pitfalls when using parallel streams in OMNeT++
// simulations" (IPS 2003).

#include "stream-experiments.h"

#include <cmath>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

void
AddToCsv(Table& csv, const std::string& experiment, const Table& table)
{
    for (const auto& row : table.rows)
    {
        std::vector<Json> line(csv.columns.size());
        line.front() = experiment;
        for (size_t i = 0; i < row.size(); ++i)
        {
            const auto column =
                std::find(csv.columns.begin(),
                          csv.columns.end(),
                          table.columns[i] == "generator" ? "streams" : table.columns[i]);
            line.at(column - csv.columns.begin()) = row[i];
        }
        csv.rows.push_back(line);
    }
}

void
Study(const Program& program)
{
    const bool full = program.GetFlag("full");
    const auto exponent = [&](const std::string& option, unsigned brief, unsigned paper) {
        return program.Has(option) ? static_cast<unsigned>(program.GetCount(option, 11, 30))
               : full              ? paper
                                   : brief;
    };
    const StudyScale scale{exponent("seedExponent", 18, 18),
                           exponent("misuseExponent", 14, 18),
                           exponent("lastExponent", 13, 20),
                           program.GetCount("replications", 2, 10000),
                           program.GetOutput()};

    const Table seeds = RunBadSeeds(scale);
    const Table misuse = RunMisusedReplications(scale);
    const Table correct = RunCorrectUse(scale);
    if (scale.output)
    {
        WriteLattices(*scale.output);
    }

    const std::string replications = std::to_string(scale.replications) + " replications";
    Report report;
    report.text = "M/M/1/1001 with 5 sources at 41 ms and service in 8 ms. In theory it holds " +
                  FormatNumber(GetTrueJobs()) +
                  " jobs.\n"
                  "z is the distance from that, in standard deviations of a sound "
                  "simulation.\n\nBad seeds: one run of 2^" +
                  std::to_string(scale.seedExponent) + " s from an empty queue\n" + seeds.ToText() +
                  "A mean within noise does not clear the seeds: see the relations between "
                  "them.\n\nMisuse: " +
                  replications + " of 2^" + std::to_string(scale.misuseExponent) + " s\n" +
                  misuse.ToText() +
                  "spread is the scatter of the runs over that of sound ones; well below 1, the "
                  "interval is too narrow.\n\nCorrect use: " +
                  replications + ", each from the stationary number of jobs\n" + correct.ToText() +
                  "One interval in twenty should miss. The durations share their runs, so they "
                  "miss together.\n\n" +
                  QuoteRng("as listed", scale.replications) + "\n";
    report.json = Json::Object({{"rng", DescribeRng("as listed", scale.replications)},
                                {"theory", GetTrueJobs()},
                                {"bad_seeds_duration", std::pow(2, scale.seedExponent)},
                                {"bad_seeds", seeds.ToList()},
                                {"misuse_duration", std::pow(2, scale.misuseExponent)},
                                {"misuse", misuse.ToList()},
                                {"correct_use", correct.ToList()}});
    report.csv.columns = {"experiment",
                          "streams",
                          "duration",
                          "jobs",
                          "half_width",
                          "covers",
                          "published",
                          "theory",
                          "z",
                          "verdict",
                          "relations",
                          "spread",
                          "seconds_per_run",
                          "ns_per_job"};
    AddToCsv(report.csv, "bad_seeds", seeds);
    AddToCsv(report.csv, "misuse", misuse);
    AddToCsv(report.csv, "correct_use", correct);
    program.Print(report);
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(__FILE__,
                    "Repeats a published study of what badly chosen parallel streams do to an "
                    "M/M/1 queue.\nDurations are 2^exponent seconds.");
    program.Add("full", "the paper's durations throughout; it takes several minutes");
    program.Add("seedExponent", "of the runs on bad seeds; 18, as in the paper");
    program.Add("misuseExponent", "of the misused replications; 14, or 18 with --full");
    program.Add("lastExponent", "correct use goes from 11 to this; 13, or 20 with --full");
    program.Add("replications", "at each point", "10");
    program.SupersedeQueue();
    Program::PreferRadixScheduler();
    return program.Run(argc, argv, [&program] { Study(program); });
}
