// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-replication-helper.h"

#include "../model/statistics/sample-judgement.h"
#include "inherited-variables.h"
#include "process-pool.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/log.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-input-error.h"

#include <cmath>
#include <cstring>
#include <iostream>
#include <memory>
#include <optional>
#include <set>

namespace ns3::stochastic
{

NS_LOG_COMPONENT_DEFINE("ReplicationHelper");

namespace
{

std::string
Encode(const Metrics& metrics)
{
    std::string bytes;
    for (const auto& [name, value] : metrics)
    {
        const size_t length = name.size();
        bytes.append(reinterpret_cast<const char*>(&length), sizeof length).append(name);
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
    return bytes;
}

Metrics
Decode(const std::string& bytes)
{
    Metrics metrics;
    for (size_t at = 0, length = 0; at < bytes.size();
         at += sizeof length + length + sizeof(double))
    {
        std::memcpy(&length, &bytes[at], sizeof length);
        std::memcpy(&metrics[bytes.substr(at + sizeof length, length)],
                    &bytes[at + sizeof length + length],
                    sizeof(double));
    }
    return metrics;
}

std::optional<double>
Find(const Replication& replication, const std::string& metric)
{
    const auto entry = replication.metrics.find(metric);
    return entry != replication.metrics.end() && std::isfinite(entry->second)
               ? std::optional(entry->second)
               : std::nullopt;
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

void
WriteWarnings(const std::vector<std::string>& warnings)
{
    for (const auto& warning : warnings)
    {
        std::cerr << "warning: " << ToOneLine(warning) << std::endl;
    }
}

template <typename Estimator>
PairedEstimate
EstimatePairs(const PairedResults& results, const std::string& metric, Estimator estimator)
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
        ReportBadInput("metric=" + metric + ": " + std::to_string(first.size()) +
                       " pairs gave it, and at least 2 must");
    }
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
    for (const auto& replication : runs)
    {
        if (replication.error.empty())
        {
            finished.push_back(replication.run);
            values.push_back(Find(replication, metric).value_or(NAN));
        }
    }
    const SampleJudgement judgement(values);
    std::vector<std::string> warnings;
    if (!judgement.missing.empty())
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
    if (judgement.constant)
    {
        warnings.push_back(metric + " never varied from " + FormatNumber(judgement.usual) +
                           ", so it has no interval");
    }
    if (judgement.rare)
    {
        warnings.push_back(metric + " is " + FormatNumber(judgement.usual) +
                           " in most replications, so its interval is not to be trusted");
    }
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
    return Run(count, experiment, false);
}

ReplicationResults
ReplicationHelper::Run(uint64_t count, const Experiment& experiment, bool antithetic) const
{
    NS_LOG_FUNCTION(this << m_firstRun << count << antithetic);
    if (count == 0)
    {
        ReportBadValue("replications", 0, "at least 1");
    }
    // ns-3's first stream computes a table, for some ms. Made here, it serves every replication.
    std::make_unique<RngStream>(1, 0, 1).reset();
    const InheritedVariables inherited;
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
        const Metrics metrics = experiment();
        Simulator::Destroy(); // closes the model's trace files
        return Encode(metrics);
    };
    ReplicationResults results;
    for (const auto& outcome : RunInProcesses(count, m_workers, replicate, m_progress))
    {
        results.runs.push_back(
            {m_firstRun + results.runs.size(), Decode(outcome.output), outcome.error});
    }
    WriteWarnings(results.GetFailures());
    std::set<std::string> names;
    for (size_t i = 0; m_warnOfMetrics && i < results.runs.size(); ++i)
    {
        for (const auto& metric : results.runs[i].metrics)
        {
            if (names.insert(metric.first).second)
            {
                WriteWarnings(results.GetWarnings(metric.first));
            }
        }
    }
    return results;
}

PairedResults
ReplicationHelper::Compare(uint64_t count, const Experiment& first, const Experiment& second) const
{
    return {Run(count, first), Run(count, second)};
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
    return {Run(count, with(false), false), Run(count, with(true), true)};
}

} // namespace ns3::stochastic
