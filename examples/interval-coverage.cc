// SPDX-License-Identifier: GPL-2.0-only

// Measures how often the 95% intervals of mm1-queue, or of a bare QueueMonitor, cover the truth.

#include "ns3/rng-seed-manager.h"
#include "ns3/stochastic-module.h"

#include <algorithm>
#include <cmath>
#include <numeric>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

/// One way to run mm1-queue.
struct Design
{
    double load;
    uint64_t length;                //!< measured in all replications, in correlation times
    std::optional<uint64_t> warmup; //!< in correlation times; nothing for auto
    uint64_t replications;
    std::optional<double> precision;
    bool bareMonitor{false}; //!< as in a user's own program, which has no theory to ask

    QueueScenario GetScenario() const
    {
        QueueScenario scenario;
        scenario.service = load;
        return scenario;
    }

    QueuePlan GetPlan() const
    {
        const double memory = GetScenario().GetTheory().GetCorrelationTime();
        QueuePlan plan;
        plan.warmup = warmup ? std::optional(static_cast<double>(*warmup) * memory) : std::nullopt;
        plan.duration = std::ceil(plan.warmup.value_or(0) + static_cast<double>(length) * memory /
                                                                static_cast<double>(replications));
        plan.replications = replications;
        plan.precision = precision;
        plan.maxDuration = 5e8;
        return plan;
    }
};

/// @return the warm-ups of --warmup
std::vector<std::optional<uint64_t>>
ReadWarmups(const Program& program)
{
    std::vector<std::optional<uint64_t>> warmups;
    for (const auto& word : SplitAtCommas(ToLower(program.GetText("warmup"))))
    {
        warmups.push_back(
            word == "auto" ? std::nullopt
                           : std::optional<uint64_t>(ParseInteger("--warmup", word, 0, 1000000)));
    }
    return warmups;
}

/// @return every combination of the options
std::vector<Design>
ReadDesigns(const Program& program)
{
    std::vector<Design> ways;
    for (const auto& mode : program.GetChoices("mode", {"fixed", "auto", "precision", "monitor"}))
    {
        if (mode == "auto" && program.Has("warmup"))
        {
            program.Refuse("mode", "cannot go with --warmup; write --warmup=auto");
        }
        const double precision = program.GetReal("precision", 0, 1);
        for (const uint64_t replications : program.GetCounts("replications", 1, 100000))
        {
            for (const auto& warmup : ReadWarmups(program))
            {
                if (mode == "monitor" && (replications > 1 || !warmup))
                {
                    program.Refuse("mode", "monitor needs one replication and a fixed warm-up");
                }
                ways.push_back({0,
                                0,
                                mode == "auto" ? std::nullopt : warmup,
                                replications,
                                mode == "precision" ? std::optional(precision) : std::nullopt,
                                mode == "monitor"});
            }
        }
    }
    std::vector<Design> designs;
    for (const uint64_t percent : program.GetCounts("loads", 1, 99))
    {
        for (const uint64_t length : program.GetCounts("lengths", 1, 1000000))
        {
            for (Design design : ways)
            {
                design.load = static_cast<double>(percent) / 100;
                design.length = length;
                designs.push_back(design);
            }
        }
    }
    return designs;
}

/// @return the estimates, each with whether it comes with a flag or a warning
PerMetric<std::pair<Estimate, bool>>
Measure(const Design& design)
{
    PerMetric<std::pair<Estimate, bool>> results;
    const QueuePlan plan = design.GetPlan();
    if (design.bareMonitor)
    {
        QueueSimulation simulation(design.GetScenario(), *plan.warmup, 0);
        simulation.RunUntil(plan.duration);
        const auto estimates = simulation.GetMonitor().GetEstimates();
        std::transform(estimates.begin(), estimates.end(), results.begin(), [](const auto& each) {
            return std::pair<Estimate, bool>(each, !each.halfWidth || each.correlated || each.rare);
        });
        return results;
    }
    const QueueFindings findings = RunQueueStudy(design.GetScenario(), plan);
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        results[i] = {findings.metrics[i], !findings.warnings.empty()};
    }
    return results;
}

Metrics
TryOnce(const Design& design, uint64_t firstRun)
{
    // A study takes the runs after its own, so the next one must start beyond them.
    constexpr uint64_t RUNS_APART = 1 << 20;
    if (design.replications > 1)
    {
        RngSeedManager::SetRun((RngSeedManager::GetRun() - firstRun + 1) * RUNS_APART + firstRun);
    }
    const auto results = Measure(design);
    const auto covers = [&](QueueMetric metric) {
        return results[metric].first.Covers(*design.GetScenario().GetTheory().Get(metric));
    };
    const bool warned = results[JOBS_IN_SYSTEM].second;
    const bool sojournWarned = results[SOJOURN_TIME].second;
    // A NaN is no value, so those two means are taken over the runs that did not warn.
    return {{"warned", warned},
            {"covered", covers(JOBS_IN_SYSTEM)},
            {"sojourn_covered", covers(SOJOURN_TIME)},
            {"covered_unwarned", warned ? NAN : static_cast<double>(covers(JOBS_IN_SYSTEM))},
            {"sojourn_unwarned", sojournWarned ? NAN : static_cast<double>(covers(SOJOURN_TIME))},
            {"misled", !warned && !covers(JOBS_IN_SYSTEM)},
            {"sojourn_misled", !sojournWarned && !covers(SOJOURN_TIME)}};
}

void
Study(const Program& program)
{
    const uint64_t runs = program.GetCount("runs", 2, 1000000);
    const uint64_t firstRun = RngSeedManager::GetRun();
    Table table{{"load",
                 "correlation_times",
                 "duration",
                 "runs",
                 "warned",
                 "covered",
                 "covered_unwarned",
                 "sojourn_unwarned",
                 "warmup",
                 "replications",
                 "precision",
                 "misled",
                 "sojourn_misled",
                 "sojourn_covered"},
                {}};
    std::vector<std::string> warnings;
    ReplicationHelper helper;
    helper.SetWarnOfMetrics(false);
    for (const Design& design : ReadDesigns(program))
    {
        const double duration = design.GetPlan().duration;
        Progress progress("row " + std::to_string(table.rows.size() + 1) + ", load " +
                          FormatNumber(design.load) + " for " + FormatNumber(duration) + " s");
        helper.SetProgress([&](uint64_t done) {
            progress.Update(static_cast<double>(done) / static_cast<double>(runs));
        });
        const auto results = helper.Run(runs, [&] { return TryOnce(design, firstRun); });
        helper.SetFirstRun(results.runs.back().run + 1);
        const auto failures = results.GetFailures();
        warnings.insert(warnings.end(), failures.begin(), failures.end());
        table.rows.push_back({design.load,
                              design.length,
                              duration,
                              results.GetEstimate("covered").count,
                              results.GetEstimate("warned").mean,
                              results.GetEstimate("covered").mean,
                              results.GetEstimate("covered_unwarned").mean,
                              results.GetEstimate("sojourn_unwarned").mean,
                              design.warmup ? std::to_string(*design.warmup) : "auto",
                              design.replications,
                              design.precision,
                              results.GetEstimate("misled").mean,
                              results.GetEstimate("sojourn_misled").mean,
                              results.GetEstimate("sojourn_covered").mean});
    }
    program.Print(
        {table.ToText() +
             "\nA run has misled if it gave no warning, and an interval that misses.\nEach row has "
             "runs of its own. A share near 0.95 has a standard error of " +
             FormatNumber(std::sqrt(0.95 * 0.05 / static_cast<double>(runs)), 2) + ".\n" +
             QuoteRng(DEFAULT_GENERATOR, runs * table.rows.size()) +
             (program.Has("replications")
                  ? " The k-th study has its replications from k 2^20 runs further on.\n"
                  : "\n"),
         Json::Object({{"mode", ToLower(program.GetText("mode"))}, {"results", table.ToList()}}),
         table,
         warnings});
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(__FILE__,
                    "Counts how often mm1-queue's intervals for jobs_in_system and sojourn_time "
                    "cover the truth,\nand how often it warns. The queue is M/M/1 with one arrival "
                    "a second. Lists give every combination.");
    program.Add("loads", "in percent", "50");
    program.Add("lengths",
                "in correlation times, over all replications; below 3000 a study always warns",
                "100,3100");
    program.Add("warmup", "in correlation times, on top of the length; or auto, within it", "0");
    program.Add("replications", "of each study", "1");
    program.Add(
        "mode",
        "fixed, precision, auto (fixed with --warmup=auto), or monitor (a bare QueueMonitor)",
        "fixed");
    program.Add("precision", "the target of that mode", "0.05");
    program.Add("runs", "studies for each row", "500");
    program.SupersedeQueue();
    Program::PreferRadixScheduler();
    return program.Run(argc, argv, [&program] { Study(program); });
}
