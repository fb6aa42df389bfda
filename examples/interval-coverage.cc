// SPDX-License-Identifier: GPL-2.0-only

// Measures how often the 95% intervals of mm1-queue cover the truth.

#include "ns3/stochastic-module.h"

#include <cmath>
#include <numeric>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

Metrics
TryOnce(const QueueScenario& scenario, const QueuePlan& plan)
{
    const QueueFindings findings = RunQueueStudy(scenario, plan);
    const bool covered =
        findings.metrics[JOBS_IN_SYSTEM].Covers(*scenario.GetTheory().Get(JOBS_IN_SYSTEM));
    const bool warned = !findings.warnings.empty();
    // A NaN is no value, so the last mean is taken over the runs that did not warn.
    return {{"warned", warned},
            {"covered", covered},
            {"covered_unwarned", warned ? NAN : static_cast<double>(covered)}};
}

void
Study(const Program& program)
{
    const uint64_t runs = program.GetCount("runs", 2, 1000000);
    const auto loads = program.GetCounts("loads", 1, 99);
    const auto lengths = program.GetCounts("lengths", 1, 1000000);
    const std::string mode = program.GetChoices("mode", {"fixed", "auto", "precision"}).front();
    const double precision = program.GetReal("precision", 0, 1);

    Table table{
        {"load", "correlation_times", "duration", "runs", "warned", "covered", "covered_unwarned"},
        {}};
    std::vector<std::string> warnings;
    ReplicationHelper helper;
    for (const uint64_t percent : loads)
    {
        for (const uint64_t length : lengths)
        {
            QueueScenario scenario;
            scenario.service = static_cast<double>(percent) / 100;
            QueuePlan plan;
            plan.duration =
                std::ceil(static_cast<double>(length) * scenario.GetTheory().GetCorrelationTime());
            plan.warmup = mode == "auto" ? std::nullopt : plan.warmup;
            plan.precision = mode == "precision" ? std::optional(precision) : std::nullopt;
            plan.maxDuration = 5e8;

            Progress progress("load " + FormatNumber(scenario.service) + " for " +
                              FormatNumber(plan.duration) + " s");
            helper.SetProgress([&](uint64_t done) {
                progress.Update(static_cast<double>(done) / static_cast<double>(runs));
            });
            const auto results = helper.Run(runs, [&] { return TryOnce(scenario, plan); });
            helper.SetFirstRun(results.runs.back().run + 1);
            const auto failures = results.GetFailures();
            warnings.insert(warnings.end(), failures.begin(), failures.end());
            table.rows.push_back({scenario.service,
                                  length,
                                  plan.duration,
                                  results.GetEstimate("covered").count,
                                  results.GetEstimate("warned").mean,
                                  results.GetEstimate("covered").mean,
                                  results.GetEstimate("covered_unwarned").mean});
        }
    }
    program.Print(
        {table.ToText() +
             "\nEach row has runs of its own. A share near 0.95 has a standard error of " +
             FormatNumber(std::sqrt(0.95 * 0.05 / static_cast<double>(runs)), 2) + ".\n" +
             QuoteRng(DEFAULT_GENERATOR, runs * table.rows.size()) + "\n",
         Json::Object({{"mode", mode}, {"results", table.ToList()}}),
         table,
         warnings});
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(__FILE__,
                    "Counts how often mm1-queue's interval for jobs_in_system covers the truth, "
                    "and how often\nthe run warns. The queue is M/M/1 with one arrival a second.");
    program.Add("loads", "in percent", "50");
    program.Add("lengths",
                "durations, in correlation times; below 3000 a run always warns",
                "100,3100");
    program.Add("runs", "for each load and length", "500");
    program.Add("mode", "fixed, auto (with --warmup=auto) or precision", "fixed");
    program.Add("precision", "the target of that mode", "0.05");
    Program::PreferRadixScheduler();
    return program.Run(argc, argv, [&program] { Study(program); });
}
