// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-queue-network.h"

#include "job-router.h"

#include "ns3/stochastic-input-error.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::stochastic
{
namespace
{

using Fault = QueueNetwork::Fault;

std::string
Name(size_t station)
{
    return "station " + std::to_string(station);
}

std::string
CompareLength(size_t length, const std::string& items, size_t stations)
{
    return "must have as many " + items + " as there are service times, " +
           std::to_string(stations) + ", and has " + std::to_string(length);
}

std::optional<Fault>
FindFaultOfSize(const QueueNetwork& network)
{
    const size_t count = network.service.size();
    if (count == 0 || count > QueueNetwork::MAX_STATIONS)
    {
        return Fault{"service",
                     "must have 1 to " + std::to_string(QueueNetwork::MAX_STATIONS) + " stations"};
    }
    if (network.population > QueueNetwork::MAX_POPULATION)
    {
        return Fault{"population",
                     "must be at most " + std::to_string(QueueNetwork::MAX_POPULATION)};
    }
    for (const auto& [field, length] : {std::pair("servers", network.servers.size()),
                                        std::pair("arrivals", network.arrivals.size())})
    {
        if (length != 0 && length != count)
        {
            return Fault{field, CompareLength(length, "entries", count)};
        }
    }
    if (network.routing.size() != count)
    {
        return Fault{"routing", CompareLength(network.routing.size(), "rows", count)};
    }
    for (size_t i = 0; i < count; ++i)
    {
        if (const size_t length = network.routing[i].size(); length != count)
        {
            return Fault{"routing",
                         "the row of " + Name(i) + " " + CompareLength(length, "entries", count)};
        }
    }
    return std::nullopt;
}

double
SumRow(const QueueNetwork& network, size_t station)
{
    return std::accumulate(network.routing[station].begin(), network.routing[station].end(), 0.0);
}

std::optional<Fault>
FindFaultOfStation(const QueueNetwork& network, size_t i)
{
    const bool closed = network.population > 0;
    if (!std::isnormal(network.service[i]) || network.service[i] < 0)
    {
        return Fault{"service", "must be a time above 0 for " + Name(i)};
    }
    if (network.GetServers(i) == 0)
    {
        return Fault{"servers", "must be at least 1 for " + Name(i)};
    }
    if (const double rate = network.GetArrivals(i); rate != 0 && (!std::isnormal(rate) || rate < 0))
    {
        return Fault{"arrivals", "must be 0 or more jobs a second for " + Name(i)};
    }
    if (closed && network.GetArrivals(i) > 0)
    {
        return Fault{"arrivals", "a network with a population is closed, so no job can come in"};
    }
    for (const double probability : network.routing[i])
    {
        if (std::isnan(probability) || probability < 0 || probability > 1)
        {
            return Fault{"routing",
                         "the row of " + Name(i) + " has " + FormatNumber(probability, 12) +
                             ", and a probability must be from 0 to 1"};
        }
    }
    const double sum = SumRow(network, i);
    if (sum > 1 + ROUTING_TOLERANCE || (closed && sum < 1 - ROUTING_TOLERANCE))
    {
        return Fault{"routing",
                     "the row of " + Name(i) + " sums to " + FormatNumber(sum, 12) +
                         (sum > 1 ? ", and must not exceed 1"
                                  : ", so jobs would leak from the closed network; it must be 1")};
    }
    return std::nullopt;
}

/// @return a station from which no route leads out of the network, or back to station 0 if closed
std::optional<size_t>
FindTrap(const QueueNetwork& network)
{
    const size_t count = network.service.size();
    std::vector<bool> free(count);
    std::vector<size_t> found;
    for (size_t i = 0; i < count; ++i)
    {
        free[i] = network.population > 0 ? i == 0 : SumRow(network, i) < 1 - ROUTING_TOLERANCE;
        if (free[i])
        {
            found.push_back(i);
        }
    }
    for (size_t done = 0; done < found.size(); ++done)
    {
        for (size_t i = 0; i < count; ++i)
        {
            if (!free[i] && network.routing[i][found[done]] > 0)
            {
                free[i] = true;
                found.push_back(i);
            }
        }
    }
    const size_t trap = std::find(free.begin(), free.end(), false) - free.begin();
    return trap < count ? std::optional(trap) : std::nullopt;
}

} // namespace

std::optional<Fault>
QueueNetwork::FindFault() const
{
    std::optional<Fault> fault = FindFaultOfSize(*this);
    for (size_t i = 0; i < service.size() && !fault; ++i)
    {
        fault = FindFaultOfStation(*this, i);
    }
    if (fault)
    {
        return fault;
    }
    if (population == 0 && std::accumulate(arrivals.begin(), arrivals.end(), 0.0) == 0)
    {
        return Fault{"arrivals", "must be above 0 somewhere, unless the network has a population"};
    }
    if (const auto trap = FindTrap(*this))
    {
        return Fault{"routing",
                     "jobs at " + Name(*trap) + " can never " +
                         (population > 0 ? "return to station 0" : "leave the open network")};
    }
    return std::nullopt;
}

void
QueueNetwork::Check() const
{
    if (const auto fault = FindFault())
    {
        ReportBadInput("QueueNetwork::" + fault->field + ": " + fault->reason);
    }
}

uint32_t
QueueNetwork::GetServers(size_t station) const
{
    return servers.empty() ? 1 : servers.at(station);
}

double
QueueNetwork::GetArrivals(size_t station) const
{
    return arrivals.empty() ? 0 : arrivals.at(station);
}

} // namespace ns3::stochastic
