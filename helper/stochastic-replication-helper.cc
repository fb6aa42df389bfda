// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-replication-helper.h"

#include "process-pool.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-compatibility.h"
#include "ns3/stochastic-input-error.h"

#include <cmath>
#include <cstring>
#include <iostream>
#include <optional>

namespace ns3::stochastic
{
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
    return estimator(first, second);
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

ReplicationResults
ReplicationHelper::Run(uint64_t count, const Experiment& experiment) const
{
    if (count == 0)
    {
        ReportBadValue("replications", 0, "at least 1");
    }
    const auto replicate = [&](size_t index) {
        const ThrowOnBadInput errorsReachTheCaller;
        Simulator::Destroy();
        RngSeedManager::SetRun(m_firstRun + index);
        ResetAutomaticStreams();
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
    for (const auto& failure : results.GetFailures())
    {
        std::cerr << "warning: " << ToOneLine(failure) << std::endl;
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
    return Compare(count, with(false), with(true));
}

} // namespace ns3::stochastic
