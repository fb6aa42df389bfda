// SPDX-License-Identifier: GPL-2.0-only

#include "station-theory.h"

#include <algorithm>
#include <cmath>

namespace ns3::stochastic
{
namespace
{

/// @return the metrics of jobs that are never lost, by Little's law
StationTheory::Values
DeriveFromWait(const StationTheory& station, double rate, double wait)
{
    const double sojourn = wait + station.mean;
    return {rate * sojourn, rate * wait, sojourn, wait, rate * station.mean / station.servers, 0.0};
}

/// @return the mean wait of one class under preemptive priority, where later classes do not matter
std::optional<double>
FindPreemptiveWait(const StationTheory& station, uint32_t jobClass)
{
    const double rate = station.arrivalRate / station.classes;
    if (station.exponential)
    {
        // The first k classes together are an M/M/c queue.
        const auto countWaiting = [&](uint32_t k) {
            return k == 0 ? 0
                          : *MmckTheory(k * rate, 1 / station.mean, station.servers)
                                 .Get(JOBS_IN_QUEUE);
        };
        return (countWaiting(jobClass + 1) - countWaiting(jobClass)) / rate;
    }
    if (station.servers > 1 || std::isinf(station.meanSquare))
    {
        return std::nullopt;
    }
    // The job and the work that it finds are both stretched by the classes above.
    const double above = jobClass * rate * station.mean;
    const double found =
        (jobClass + 1) * rate * station.meanSquare / (2 * (1 - above - rate * station.mean));
    return (above * station.mean + found) / (1 - above);
}

} // namespace

std::optional<MmckTheory>
StationTheory::GetEquivalent() const
{
    // Where no job ever waits for its service to begin, only the mean service time matters.
    const bool insensitive = discipline == "ps" || (capacity != 0 && capacity <= servers);
    if (!exponential && !insensitive)
    {
        return std::nullopt;
    }
    return MmckTheory(arrivalRate, 1 / mean, servers, capacity);
}

StationTheory::Values
StationTheory::Solve() const
{
    Values values;
    if (const auto equivalent = GetEquivalent())
    {
        for (size_t i = 0; i < QUEUE_METRICS; ++i)
        {
            values[i] = equivalent->Get(static_cast<QueueMetric>(i));
        }
        return values;
    }
    if (servers > 1 || capacity != 0 || !MmckTheory(arrivalRate, 1 / mean).IsStable())
    {
        return values;
    }
    if (std::isinf(meanSquare))
    {
        values[UTILIZATION] = arrivalRate * mean;
        values[LOSS_PROBABILITY] = 0;
        return values;
    }
    if (discipline != "preemptive")
    {
        // The mean does not depend on an order that is blind to the service times.
        return SolveMg1(arrivalRate, mean, meanSquare);
    }
    double waits = 0;
    for (uint32_t i = 0; i < classes; ++i)
    {
        waits += *FindPreemptiveWait(*this, i);
    }
    return DeriveFromWait(*this, arrivalRate, waits / classes);
}

StationTheory::Values
StationTheory::SolveClass(uint32_t jobClass) const
{
    Values values = Solve();
    const std::optional<double> overall = values[WAITING_TIME];
    if (overall && capacity == 0)
    {
        // Cobham's formula, as a multiple of the wait in order of arrival.
        const auto loadOf = [this](double k) { return *Solve()[UTILIZATION] * k / classes; };
        const double wait = discipline == "preemptive"
                                ? *FindPreemptiveWait(*this, jobClass)
                                : *overall * (1 - loadOf(classes)) /
                                      ((1 - loadOf(jobClass)) * (1 - loadOf(jobClass + 1)));
        return DeriveFromWait(*this, arrivalRate / classes, wait);
    }
    // Poisson arrivals of every class find the station full equally often.
    for (const QueueMetric metric : {JOBS_IN_SYSTEM, JOBS_IN_QUEUE, UTILIZATION})
    {
        values[metric] = values[metric] ? std::optional(*values[metric] / classes) : std::nullopt;
    }
    if (capacity > servers && classes > 1)
    {
        std::fill(values.begin(), values.begin() + UTILIZATION, std::nullopt);
    }
    return values;
}

std::optional<double>
StationTheory::FindPercentile(QueueMetric metric, double percent) const
{
    const auto queue = GetEquivalent();
    if (!exponential || discipline != "fcfs" || capacity != 0 || !queue->IsStable())
    {
        return std::nullopt;
    }
    // A job waits with Erlang's probability, and then for an exponential time.
    const double beyond = (100 - percent) / 100;
    const double waits = *queue->Get(JOBS_IN_QUEUE) * (1 - queue->GetLoad()) / queue->GetLoad();
    const double drain = servers / mean - arrivalRate;
    if (metric == WAITING_TIME)
    {
        return waits > beyond * (1 + 1e-12) ? std::log(waits / beyond) / drain : 0;
    }
    const double gap = std::abs(drain - 1 / mean);
    const auto findShareAbove = [&](double t) {
        const double spread = gap > 0 ? -std::expm1(-gap * t) / gap : t;
        return std::exp(-t / mean) +
               waits / mean * std::exp(-std::min(drain, 1 / mean) * t) * spread;
    };
    double low = 0;
    double high = mean;
    while (findShareAbove(high) > beyond)
    {
        high *= 2;
    }
    for (int i = 0; i < 100; ++i)
    {
        const double middle = (low + high) / 2;
        (findShareAbove(middle) > beyond ? low : high) = middle;
    }
    return high;
}

} // namespace ns3::stochastic
