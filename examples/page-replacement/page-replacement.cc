// SPDX-License-Identifier: GPL-2.0-only

// Compares page-replacement algorithms on a trace of memory accesses.

#include "replacement-policy.h"

#include "ns3/stochastic-module.h"

using namespace ns3;
using namespace ns3::stochastic;
using namespace ns3::stochastic::paging;

namespace
{

struct Trial
{
    std::string algorithm;
    uint64_t frames;
    std::optional<uint64_t> refresh;
    bool listed;                  // otherwise it only serves the figures against the refresh period
    std::unique_ptr<Pager> pager; // null for opt
    PagingCounts counts{};
};

std::vector<Trial>
PlanTrials(const Program& program)
{
    const auto frameCounts = program.GetCounts("frames", 1, UINT32_MAX);
    const auto listed = program.GetCounts("refresh", 1, UINT64_MAX);
    auto periods = listed;
    if (program.GetOutput() && !program.Has("refresh"))
    {
        periods = {1, 3, 10, 30, 100, 300, 1000, 3000, 10000};
    }
    std::vector<Trial> trials;
    for (const auto& algorithm :
         program.GetChoices("algorithm", {"opt", "clock", "clock-flush", "aging", "lru"}))
    {
        for (const uint64_t frames : frameCounts)
        {
            for (const uint64_t period : algorithm == "aging" ? periods : std::vector<uint64_t>{0})
            {
                trials.push_back(
                    {algorithm,
                     frames,
                     period == 0 ? std::nullopt : std::optional(period),
                     period == 0 || std::count(listed.begin(), listed.end(), period) > 0,
                     algorithm == "opt" ? nullptr : MakePager(algorithm, frames, period)});
            }
        }
    }
    return trials;
}

/// Adds a point to the curve with this title, in the order of x.
void
Plot(Figure& figure, const std::string& title, uint64_t x, uint64_t y)
{
    auto curve = std::find_if(figure.series.begin(),
                              figure.series.end(),
                              [&](const Series& series) { return series.title == title; });
    if (curve == figure.series.end())
    {
        curve = figure.series.insert(curve, {title, Series::LINE_POINTS, {}});
    }
    curve->points.emplace_back(x, y);
    std::sort(curve->points.begin(), curve->points.end());
}

void
WriteFigures(const std::string& directory,
             const std::string& source,
             const std::vector<Trial>& trials)
{
    for (const bool faults : {true, false})
    {
        const std::string name = faults ? "faults" : "writes";
        const std::string label = faults ? "page faults" : "disk writes";
        Figure byFrames{name + "-by-frames",
                        source,
                        "frames",
                        label,
                        {},
                        "set logscale x 2\nset yrange [0:*]"};
        Figure byRefresh{name + "-by-refresh",
                         "Aging on " + source,
                         "accesses between refreshes",
                         label,
                         {},
                         "set logscale x\nset yrange [0:*]"};
        for (const auto& trial : trials)
        {
            const uint64_t count = faults ? trial.counts.pageFaults : trial.counts.diskWrites;
            if (trial.listed)
            {
                Plot(byFrames,
                     trial.algorithm +
                         (trial.refresh ? ", refresh " + std::to_string(*trial.refresh) : ""),
                     trial.frames,
                     count);
            }
            if (trial.refresh)
            {
                Plot(byRefresh, std::to_string(trial.frames) + " frames", *trial.refresh, count);
            }
        }
        byFrames.Write(directory);
        if (!byRefresh.series.empty())
        {
            byRefresh.Write(directory);
        }
    }
}

void
Compare(const Program& program)
{
    auto trials = PlanTrials(program);
    const bool synthetic = !program.Has("trace");
    if (!synthetic && program.Has("accesses"))
    {
        program.Refuse("accesses", "cannot go with --trace");
    }
    const uint64_t length = program.GetCount("accesses", 1, OptimalPaging::MAX_ACCESSES);
    const bool needsOpt =
        std::any_of(trials.begin(), trials.end(), [](const Trial& trial) { return !trial.pager; });

    OptimalPaging optimal;
    Progress progress("playing the trace");
    uint64_t played = 0;
    const auto play = [&](const Accesses& block) {
        for (const auto& trial : trials)
        {
            if (trial.pager)
            {
                trial.pager->Play(block);
            }
        }
        if (needsOpt)
        {
            optimal.Append(block);
        }
        played += block.size();
        progress.Update(synthetic ? static_cast<double>(played) / static_cast<double>(length) : 0);
    };
    Report report;
    if (synthetic)
    {
        SynthesizeTrace(length, play);
    }
    else
    {
        LineReader reader(program.GetText("trace"));
        report.warnings = ReadTrace(reader, play);
    }

    report.csv
        .columns = {"algorithm", "frames", "refresh", "accesses", "page_faults", "disk_writes"};
    for (auto& trial : trials)
    {
        trial.counts = trial.pager ? trial.pager->GetCounts() : optimal.Play(trial.frames);
        if (trial.listed)
        {
            report.csv.rows.push_back({trial.algorithm,
                                       trial.frames,
                                       trial.refresh,
                                       trial.counts.accesses,
                                       trial.counts.pageFaults,
                                       trial.counts.diskWrites});
        }
    }
    const std::string source = synthetic ? "a synthetic trace" : program.GetText("trace");
    if (const auto directory = program.GetOutput())
    {
        WriteFigures(*directory, source, trials);
    }
    const std::string generator =
        CreateObject<InverseExponentialRandomVariable>()->GetEffectiveGenerator();
    report.text =
        "Page replacement on " + ToOneLine(source) + "\n\n" + report.csv.ToText() +
        (synthetic ? "\nThe trace is synthetic, so these figures describe no real program.\n" +
                         QuoteRng(generator) + "\n"
                   : "");
    report.json = Json::Object({{"trace", synthetic ? Json() : Json(source)},
                                {"synthetic", synthetic},
                                {"rng", synthetic ? DescribeRng(generator) : Json()},
                                {"results", report.csv.ToList()}});
    program.Print(report);
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(
        __FILE__,
        "Counts the page faults and disk writes of page-replacement algorithms, with 4 KiB pages.");
    program.Add("trace", "a file of lines such as '0041f7a0 R'; by default, a synthetic trace");
    program.Add("accesses", "the length of the synthetic trace", "1000000");
    program.Add("frames", "a list of memory sizes", "8,16,32,64");
    program.Add("algorithm", "a list of algorithms", "opt,clock,clock-flush,aging,lru");
    program.Add("refresh", "a list of aging's periods, in accesses", "30");
    return program.Run(argc, argv, [&program] { Compare(program); });
}
