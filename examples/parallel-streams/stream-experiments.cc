// SPDX-License-Identifier: GPL-2.0-only

#include "stream-experiments.h"

#include "ns3/rng-seed-manager.h"

#include <cmath>

namespace ns3::stochastic
{
namespace
{

constexpr unsigned PAPER_EXPONENT = 18;
constexpr unsigned FIRST_EXPONENT = 11;

struct SeedSet
{
    std::string name;
    std::string family;
    std::vector<Uint128> seeds;
    double published; // L after 2^18 s
};

std::vector<SeedSet>
ListSeedSets()
{
    return {{"minstd, seeds 1 to 6", "minstd", {1, 2, 3, 4, 5, 6}, 43.375},
            {"minstd, cycle in sixths",
             "minstd",
             {1, 634005912, 634005911, 2147483646, 1513477735, 1513477736},
             38.910},
            {"mrg32k3a, states {j,...,j}", "mrg32k3a", {1, 2, 3, 4, 5, 6}, 45.76}};
}

/// @return the replications; the study makes no sense with some of them missing
ReplicationResults
Replicate(const std::string& label, uint64_t count, const Experiment& experiment)
{
    Progress progress(label);
    ReplicationHelper helper;
    helper.SetWarnOfMetrics(false); // most of them are the shares of rare states
    helper.SetProgress([&](uint64_t done) {
        progress.Update(static_cast<double>(done) / static_cast<double>(count));
    });
    auto results = helper.Run(count, experiment);
    if (!results.GetFailures().empty())
    {
        throw std::runtime_error(label + ": " + results.GetFailures().front());
    }
    return results;
}

const char*
JudgeDistance(double z)
{
    return std::abs(z) > 3 ? "biased" : std::abs(z) > 2 ? "suspect" : "within noise";
}

Series
PlotShares(const std::string& title, const Metrics& metrics)
{
    std::vector<double> shares;
    for (size_t n = 0; n < PLOTTED_JOBS; ++n)
    {
        shares.push_back(metrics.at("p" + std::to_string(n)));
    }
    Series series = PlotDistribution(title, shares);
    series.style = Series::LINE;
    return series;
}

void
WriteDistribution(const StudyScale& scale,
                  const std::string& name,
                  unsigned exponent,
                  std::vector<Series> curves)
{
    if (!scale.output)
    {
        return;
    }
    curves.push_back(
        PlotDistribution(QueueScenario::MakeParallelStreamsModel().GetTheory(), PLOTTED_JOBS));
    curves.back().title = "geometric";
    Figure{name,
           "Jobs in the system over one run of 2^" + std::to_string(exponent) + " s",
           "jobs",
           "share of the time",
           curves,
           "set logscale y\nset format y '%g'"}
        .Write(*scale.output);
}

/// Seeds 10^6 draws apart on minstd from 1, six new ones for each run, as OMNeT++ 2.2 dealt them.
StreamSpecs
ChooseBlocks()
{
    std::vector<Uint128> seeds;
    for (size_t i = 0; i < STREAMS; ++i)
    {
        seeds.push_back(
            MINSTD.Jump(1, (Uint128{RngSeedManager::GetRun()} * STREAMS + i) * 1000000));
    }
    return WithSeeds("minstd", seeds);
}

/// Sound streams, of which all but the first are the same in every replication.
StreamSpecs
ChooseFirstOnly(uint64_t frozenRun)
{
    const Generator generator = ParseGenerator(DEFAULT_GENERATOR);
    std::vector<Uint128> seeds;
    for (size_t i = 0; i < STREAMS; ++i)
    {
        seeds.push_back(generator.GetLcgSeed({RngSeedManager::GetSeed(),
                                              StreamId::FIRST_ASSIGNED + i,
                                              i == 0 ? RngSeedManager::GetRun() : frozenRun}));
    }
    return WithSeeds(DEFAULT_GENERATOR, seeds);
}

} // namespace

Table
RunBadSeeds(const StudyScale& scale)
{
    const auto sets = ListSeedSets();
    const double duration = std::ldexp(1, static_cast<int>(scale.seedExponent));
    const uint64_t firstRun = RngSeedManager::GetRun();
    const auto results = Replicate("bad seeds", sets.size(), [&] {
        const SeedSet& set = sets[RngSeedManager::GetRun() - firstRun];
        return RunPaperModel(WithSeeds(set.family, set.seeds), duration, false);
    });

    Table table{{"streams", "jobs", "published", "theory", "z", "verdict", "relations"}, {}};
    std::vector<Series> curves;
    for (size_t i = 0; i < sets.size(); ++i)
    {
        const double jobs = results.runs[i].metrics.at("jobs");
        const double z = (jobs - GetTrueJobs()) / GetRunDeviation(duration);
        table.rows.push_back(
            {sets[i].name,
             jobs,
             scale.seedExponent == PAPER_EXPONENT ? Json(sets[i].published) : Json(),
             GetTrueJobs(),
             z,
             JudgeDistance(z),
             CheckSeeds(ParseGenerator(sets[i].family), sets[i].seeds).relations.size()});
        curves.push_back(PlotShares(sets[i].name, results.runs[i].metrics));
    }
    WriteDistribution(scale, "distribution-bad-seeds", scale.seedExponent, curves);
    return table;
}

Table
RunMisusedReplications(const StudyScale& scale)
{
    const double duration = std::ldexp(1, static_cast<int>(scale.misuseExponent));
    const std::vector<std::pair<std::string, StreamChoice>> choices{
        {"minstd, blocks of 10^6", ChooseBlocks},
        {"only the first stream changes",
         [run = RngSeedManager::GetRun()] { return ChooseFirstOnly(run); }},
        {"mixed generators", [] {
             return StreamSpecs{"minstd", "mrg32k3a", "mt19937", "minstd", "mrg32k3a", "mt19937"};
         }}};

    Table table{{"streams", "jobs", "half_width", "covers", "z", "verdict", "spread"}, {}};
    for (const auto& choice : choices)
    {
        const auto results = Replicate(choice.first, scale.replications, [&] {
            return RunPaperModel(choice.second(), duration, true);
        });
        const SampleMoments moments(results.GetValues("jobs"));
        const Estimate jobs = moments.GetEstimate();
        const double z =
            (*jobs.mean - GetTrueJobs()) * std::sqrt(jobs.count) / GetRunDeviation(duration);
        table.rows.push_back({choice.first,
                              jobs.mean,
                              jobs.halfWidth,
                              jobs.Covers(GetTrueJobs()),
                              z,
                              JudgeDistance(z),
                              std::sqrt(moments.GetVariance()) / GetRunDeviation(duration)});
    }
    return table;
}

Table
RunCorrectUse(const StudyScale& scale)
{
    Table table{
        {"generator", "duration", "jobs", "half_width", "covers", "seconds_per_run", "ns_per_job"},
        {}};
    Figure intervals{"intervals",
                     "95% intervals from " + std::to_string(scale.replications) + " replications",
                     "log2 of the duration in seconds",
                     "jobs in the system",
                     {},
                     "set xtics 1"};
    Figure times{"run-time",
                 "Wall-clock time of one run",
                 "log2 of the duration in seconds",
                 "seconds",
                 {},
                 "set logscale y\nset xtics 1"};
    std::vector<Series> curves;
    for (const std::string generator : {DEFAULT_GENERATOR, "mrg32k3a", "mt19937"})
    {
        const double nudge = 0.15 * (static_cast<double>(intervals.series.size()) - 1);
        Series& bars = intervals.series.emplace_back(Series{generator, Series::ERROR_BARS, {}});
        Series& line = times.series.emplace_back(Series{generator, Series::LINE_POINTS, {}});
        for (unsigned exponent = FIRST_EXPONENT; exponent <= scale.lastExponent; ++exponent)
        {
            const double duration = std::ldexp(1, static_cast<int>(exponent));
            const auto results =
                Replicate(generator + " for 2^" + std::to_string(exponent) + " s",
                          scale.replications,
                          [&] { return RunPaperModel({generator}, duration, true); });
            const Estimate jobs = results.GetEstimate("jobs");
            const double seconds = *results.GetEstimate("seconds").mean;
            table.rows.push_back({generator,
                                  static_cast<uint64_t>(duration),
                                  jobs.mean,
                                  jobs.halfWidth,
                                  jobs.Covers(GetTrueJobs()),
                                  std::round(1e3 * seconds) / 1e3,
                                  std::round(1e9 * seconds / *results.GetEstimate("served").mean)});
            bars.points.emplace_back(exponent + nudge, *jobs.mean);
            bars.errors.push_back(*jobs.halfWidth);
            line.points.emplace_back(exponent, seconds);
            if (exponent == scale.lastExponent)
            {
                curves.push_back(PlotShares(generator, results.runs.front().metrics));
            }
        }
    }
    intervals.series.push_back(
        {"theory",
         Series::LINE,
         {{FIRST_EXPONENT - 0.5, GetTrueJobs()}, {scale.lastExponent + 0.5, GetTrueJobs()}}});
    WriteDistribution(scale, "distribution-correct-use", scale.lastExponent, curves);
    if (scale.output)
    {
        intervals.Write(*scale.output);
        times.Write(*scale.output);
    }
    return table;
}

void
WriteLattices(const std::string& directory)
{
    const auto sets = ListSeedSets();
    for (size_t set = 0; set < 2; ++set)
    {
        std::vector<std::unique_ptr<Engine>> engines;
        for (const auto& spec : WithSeeds(sets[set].family, sets[set].seeds))
        {
            engines.push_back(ParseGenerator(spec).MakeEngine({}));
        }
        const size_t partner = set == 0 ? 1 : 3;
        Series two{"", Series::DOTS, {}};
        Series three{"", Series::DOTS, {}};
        for (int i = 0; i < 5000; ++i)
        {
            std::array<double, STREAMS> u{};
            std::transform(engines.begin(), engines.end(), u.begin(), [](const auto& engine) {
                return engine->Next();
            });
            two.points.emplace_back(u[0], u[partner]);
            // The cube seen along (1, 1, 0): there the second set's planes u1 - u2 + u3 = k are
            // lines.
            three.points.emplace_back(u[0] - u[1], u[2]);
        }
        const std::string number = std::to_string(set + 1);
        Figure{"lattice-2d-set" + number,
               sets[set].name + ": two streams",
               "stream 1",
               "stream " + std::to_string(partner + 1),
               {two},
               "set size square"}
            .Write(directory);
        Figure{"lattice-3d-set" + number,
               sets[set].name + ": three streams, seen along (1, 1, 0)",
               "stream 1 - stream 2",
               "stream 3",
               {three},
               ""}
            .Write(directory);
    }
}

} // namespace ns3::stochastic
