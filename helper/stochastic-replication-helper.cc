// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-replication-helper.h"

#include "../model/statistics/sample-judgement.h"
#include "inherited-variables.h"
#include "process-pool.h"
#include "replication-message.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/log.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-input-error.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <optional>
#include <set>

namespace ns3::stochastic
{

NS_LOG_COMPONENT_DEFINE("ReplicationHelper");

namespace
{

std::optional<double>
Find(const Replication& replication, const std::string& metric)
{
    const auto entry = replication.metrics.find(metric);
    return entry != replication.metrics.end() && std::isfinite(entry->second)
               ? std::optional(entry->second)
               : std::nullopt;
}

/// @return the names of the metrics that any of the @p runs gave, finite or not
std::set<std::string>
ListNames(const std::vector<Replication>& runs)
{
    std::set<std::string> names;
    for (const Replication& replication : runs)
    {
        for (const auto& metric : replication.metrics)
        {
            names.insert(metric.first);
        }
    }
    return names;
}

/// @return a sentence if some of the @p runs finished, and none knows the name @p metric
std::optional<std::string>
DescribeUnknown(const std::vector<Replication>& runs, const std::string& metric)
{
    const auto knows = [&metric](const Replication& each) {
        return each.metrics.count(metric) > 0;
    };
    const auto finished = [](const Replication& each) { return each.error.empty(); };
    if (std::any_of(runs.begin(), runs.end(), knows) ||
        std::none_of(runs.begin(), runs.end(), finished))
    {
        return std::nullopt;
    }
    const std::set<std::string> names = ListNames(runs);
    return "no replication gave a metric '" + metric + "'; they gave " +
           (names.empty() ? "none" : JoinWords({names.begin(), names.end()}));
}

/// @return such as "runs 2, 5, 6"
std::string
NameRuns(const std::vector<uint64_t>& runs)
{
    constexpr size_t MOST_NAMED = 10;
    std::string text = runs.size() == 1 ? "run " : "runs ";
    for (size_t i = 0; i < runs.size() && i < MOST_NAMED; ++i)
    {
        text += (i > 0 ? ", " : "") + std::to_string(runs[i]);
    }
    return text + (runs.size() > MOST_NAMED ? " and more" : "");
}

/// @return a sentence for each kind among the @p doubts, by run, of a @p metric in @p count runs
std::vector<std::string>
WarnOfDoubts(const std::string& metric, const std::map<uint64_t, std::string>& doubts, size_t count)
{
    // Sound runs now and then fail a test, so that is told only if a quarter of them do. One of a
    // few is no more than chance.
    const bool areMany = 4 * doubts.size() >= count && (doubts.size() > 1 || count == 1);
    std::map<std::string, std::vector<uint64_t>> runsByKind;
    for (const auto& [run, doubt] : doubts)
    {
        if (areMany || !CanBeChance(doubt))
        {
            runsByKind[doubt.substr(0, doubt.find_first_of("0123456789"))].push_back(run);
        }
    }
    std::vector<std::string> warnings;
    for (const auto& [kind, runs] : runsByKind)
    {
        warnings.push_back("in " + std::to_string(runs.size()) + " of " + std::to_string(count) +
                           " replications (" + NameRuns(runs) + "), " + metric + " " +
                           doubts.at(runs.front()));
    }
    return warnings;
}

void
WriteWarnings(const std::vector<std::string>& warnings)
{
    for (const auto& warning : warnings)
    {
        std::cerr << "warning: " << ToOneLine(warning) << std::endl;
    }
}

/// @return the first and the second values of a @p metric, from the runs that gave both
std::pair<std::vector<double>, std::vector<double>>
ListPairs(const PairedResults& results, const std::string& metric)
{
    std::vector<double> first;
    std::vector<double> second;
    for (size_t i = 0; i < results.first.runs.size(); ++i)
    {
        const auto x = Find(results.first.runs[i], metric);
        const auto y = Find(results.second.runs.at(i), metric);
        if (x && y)
        {
            first.push_back(*x);
            second.push_back(*y);
        }
    }
    if (first.size() < 2)
    {
        std::string message = "metric=" + metric + ": " + std::to_string(first.size()) +
                              " pairs gave it, and at least 2 must";
        if (const auto unknown = DescribeUnknown(results.first.runs, metric))
        {
            message += ". In the first set, " + *unknown;
        }
        else if (const auto unknownInSecond = DescribeUnknown(results.second.runs, metric))
        {
            message += ". In the second set, " + *unknownInSecond;
        }
        ReportBadInput(message);
    }
    return {first, second};
}

template <typename Combine>
WidenedInterval
WidenPairs(const PairedResults& results, const std::string& metric, Combine combine)
{
    auto [values, second] = ListPairs(results, metric);
    std::transform(values.begin(), values.end(), second.begin(), values.begin(), combine);
    return GetWidenedInterval(values);
}

template <typename Estimator>
PairedEstimate
EstimatePairs(const PairedResults& results, const std::string& metric, Estimator estimator)
{
    const auto [first, second] = ListPairs(results, metric);
    PairedEstimate paired = estimator(first, second);
    if (!paired.estimate.halfWidth)
    {
        WriteWarnings(
            {"every pair gave the same result for " + metric + ", so it has no interval"});
    }
    return paired;
}

} // namespace

std::vector<double>
ReplicationResults::GetValues(const std::string& metric) const
{
    // No error, since an experiment may leave out a metric that has no value.
    if (const auto unknown = DescribeUnknown(runs, metric))
    {
        WriteWarnings({*unknown});
    }
    std::vector<double> values;
    for (const auto& replication : runs)
    {
        if (const auto value = Find(replication, metric))
        {
            values.push_back(*value);
        }
    }
    return values;
}

Estimate
ReplicationResults::GetEstimate(const std::string& metric, double confidence) const
{
    return SampleMoments(GetValues(metric)).GetEstimate(confidence);
}

WidenedInterval
ReplicationResults::GetInterval(const std::string& metric, double confidence) const
{
    return GetWidenedInterval(GetValues(metric), confidence);
}

std::vector<std::string>
ReplicationResults::GetFailures() const
{
    std::vector<std::string> failures;
    for (const auto& replication : runs)
    {
        if (!replication.error.empty())
        {
            failures.push_back("run " + std::to_string(replication.run) +
                               " failed and is left out: " + replication.error);
        }
    }
    return failures;
}

std::vector<std::string>
ReplicationResults::GetWarnings(const std::string& metric) const
{
    std::vector<uint64_t> finished;
    std::vector<double> values;
    std::map<uint64_t, std::string> doubts;
    for (const auto& replication : runs)
    {
        if (const auto own = replication.doubts.find(metric); own != replication.doubts.end())
        {
            doubts[replication.run] = own->second;
        }
        if (replication.error.empty())
        {
            finished.push_back(replication.run);
            values.push_back(Find(replication, metric).value_or(NAN));
        }
    }
    const SampleJudgement judgement(values);
    const auto unknown = DescribeUnknown(runs, metric);
    std::vector<std::string> warnings;
    // With doubts, the name is that of an estimate from which the experiment computed its metrics.
    if (unknown && doubts.empty())
    {
        warnings.push_back(*unknown);
    }
    if (!unknown && !judgement.missing.empty())
    {
        std::vector<uint64_t> lacking;
        for (const size_t place : judgement.missing)
        {
            lacking.push_back(finished[place]);
        }
        warnings.push_back(metric + " is missing or not finite in " +
                           std::to_string(lacking.size()) + " of " + std::to_string(values.size()) +
                           " replications (" + NameRuns(lacking) +
                           "), so the mean of the rest may be biased");
    }
    const bool isCertain = std::all_of(runs.begin(), runs.end(), [&](const Replication& each) {
        return !each.error.empty() || each.certain.count(metric) > 0;
    });
    if (judgement.constant && !isCertain)
    {
        warnings.push_back(metric + " never varied from " + FormatNumber(judgement.usual) +
                           ", so it has no interval");
    }
    if (judgement.rare)
    {
        warnings.push_back(metric + " is " + FormatNumber(judgement.usual) +
                           " in most replications, so its interval is not to be trusted");
    }
    const auto more = WarnOfDoubts(metric, doubts, finished.size());
    warnings.insert(warnings.end(), more.begin(), more.end());
    return warnings;
}

PairedEstimate
PairedResults::GetDifference(const std::string& metric) const
{
    return EstimatePairs(*this, metric, EstimatePairedDifference);
}

PairedEstimate
PairedResults::GetMean(const std::string& metric) const
{
    return EstimatePairs(*this, metric, EstimatePairedMean);
}

WidenedInterval
PairedResults::GetDifferenceInterval(const std::string& metric) const
{
    return WidenPairs(*this, metric, std::minus<>());
}

WidenedInterval
PairedResults::GetMeanInterval(const std::string& metric) const
{
    return WidenPairs(*this, metric, [](double x, double y) { return x / 2 + y / 2; });
}

ReplicationHelper::ReplicationHelper()
    : m_firstRun(RngSeedManager::GetRun()),
      m_workers(CountCores())
{
}

void
ReplicationHelper::SetFirstRun(uint64_t run)
{
    m_firstRun = run;
}

void
ReplicationHelper::SetWorkers(unsigned workers)
{
    if (workers == 0)
    {
        ReportBadValue("workers", 0, "at least 1");
    }
    m_workers = workers;
}

void
ReplicationHelper::SetProgress(std::function<void(uint64_t)> progress)
{
    m_progress = std::move(progress);
}

void
ReplicationHelper::SetWarnOfMetrics(bool warn)
{
    m_warnOfMetrics = warn;
}

ReplicationResults
ReplicationHelper::Run(uint64_t count, const Experiment& experiment) const
{
    return Run(count, experiment, InheritedVariables(), false);
}

ReplicationResults
ReplicationHelper::Run(uint64_t count,
                       const Experiment& experiment,
                       const InheritedVariables& inherited,
                       bool antithetic) const
{
    NS_LOG_FUNCTION(this << m_firstRun << count << antithetic);
    if (count == 0)
    {
        ReportBadValue("replications", 0, "at least 1");
    }
    const auto replicate = [&](size_t index) {
        const ThrowOnBadInput errorsReachTheCaller;
        Simulator::Destroy();
        RngSeedManager::SetRun(m_firstRun + index);
        inherited.FollowRun();
        if (antithetic)
        {
            inherited.Reflect();
        }
        NS_LOG_INFO("run " << RngSeedManager::GetRun() << " starts");
        const DoubtLog log;
        ReplicationMessage message{experiment(), {}, {}};
        message.certain = log.ListCertain();
        message.AddDoubts(log);
        Simulator::Destroy(); // closes the model's trace files
        return message.Encode();
    };
    ReplicationResults results;
    for (const auto& outcome : RunInProcesses(count, m_workers, replicate, m_progress))
    {
        const uint64_t run = m_firstRun + results.runs.size();
        const ReplicationMessage message = ReplicationMessage::Decode(outcome.output);
        results.runs.push_back(
            {run, message.metrics, outcome.error, message.doubts, message.certain});
    }
    std::set<std::string> names = ListNames(results.runs);
    for (const Replication& replication : results.runs)
    {
        for (const auto& doubt : replication.doubts)
        {
            names.insert(doubt.first);
        }
    }
    WriteWarnings(results.GetFailures());
    for (auto name = names.begin(); m_warnOfMetrics && name != names.end(); ++name)
    {
        WriteWarnings(results.GetWarnings(*name));
    }
    return results;
}

PairedResults
ReplicationHelper::Compare(uint64_t count, const Experiment& first, const Experiment& second) const
{
    const InheritedVariables inherited;
    return {Run(count, first, inherited, false), Run(count, second, inherited, false)};
}

PairedResults
ReplicationHelper::RunAntitheticPairs(uint64_t count, const Experiment& experiment) const
{
    const auto with = [&experiment](bool antithetic) {
        return [&experiment, antithetic] {
            Config::SetDefault("ns3::RandomVariableStream::Antithetic", BooleanValue(antithetic));
            return experiment();
        };
    };
    const InheritedVariables inherited;
    return {Run(count, with(false), inherited, false), Run(count, with(true), inherited, true)};
}

} // namespace ns3::stochastic
