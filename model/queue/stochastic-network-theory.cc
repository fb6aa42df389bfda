// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-network-theory.h"

#include "product-form.h"

#include <algorithm>
#include <numeric>

namespace ns3::stochastic
{
namespace
{

using Matrix = std::vector<std::vector<double>>;

/**
 * Inverts I - routing in place, by Gauss and Jordan. Since every job leaves in the end, no pivot is
 * zero, and no rows need to be swapped.
 * @return at [i][j], how often a job that is at station i visits j before it leaves
 */
Matrix
CountVisits(Matrix routing)
{
    Matrix& a = routing;
    for (size_t i = 0; i < a.size(); ++i)
    {
        std::transform(a[i].begin(), a[i].end(), a[i].begin(), [](double p) { return 0 - p; });
        a[i][i] += 1;
    }
    for (size_t k = 0; k < a.size(); ++k)
    {
        const double pivot = a[k][k];
        a[k][k] = 1;
        for (double& entry : a[k])
        {
            entry /= pivot;
        }
        for (size_t i = 0; i < a.size(); ++i)
        {
            if (const double factor = a[i][k]; i != k && factor != 0)
            {
                a[i][k] = 0;
                for (size_t j = 0; j < a.size(); ++j)
                {
                    a[i][j] -= factor * a[k][j];
                }
            }
        }
    }
    return routing;
}

/// @return the @p routing, where a job that would go to @p station leaves instead
Matrix
CutBefore(Matrix routing, size_t station)
{
    for (auto& row : routing)
    {
        row[station] = 0;
    }
    return routing;
}

} // namespace

NetworkTheory::NetworkTheory(QueueNetwork network)
    : m_network(std::move(network))
{
    m_network.Check();
    m_stations.resize(m_network.service.size());
    m_network.population == 0 ? SolveOpen() : SolveClosed();
    for (Station& station : m_stations)
    {
        if (station.arrivalRate == 0)
        {
            station.metrics = {0.0, 0.0, std::nullopt, std::nullopt, 0.0, std::nullopt};
        }
    }
}

MmckTheory
NetworkTheory::Isolate(size_t station) const
{
    return {m_stations[station].arrivalRate,
            1 / m_network.service[station],
            m_network.GetServers(station),
            m_network.population};
}

void
NetworkTheory::SolveOpen()
{
    // The first round finds every station that may be unstable. Taking those as sources of what
    // they can serve lowers the flows, which may clear some of them; and so on.
    const size_t count = m_stations.size();
    Matrix visits;
    for (bool first = true, changed = true; changed; first = false)
    {
        Matrix routing = m_network.routing;
        std::vector<double> inflow = m_network.arrivals;
        for (size_t i = 0; i < count; ++i)
        {
            for (size_t j = 0; j < count && !m_stations[i].stable; ++j)
            {
                inflow[j] += routing[i][j] * m_network.GetServers(i) / m_network.service[i];
                routing[i][j] = 0;
            }
        }
        visits = CountVisits(std::move(routing));
        changed = false;
        for (size_t j = 0; j < count; ++j)
        {
            Station& station = m_stations[j];
            station.arrivalRate = 0;
            for (size_t i = 0; i < count; ++i)
            {
                station.arrivalRate += inflow[i] * visits[i][j];
            }
            station.load = station.arrivalRate * m_network.service[j] / m_network.GetServers(j);
            const bool stable =
                (station.stable && !first) || station.arrivalRate == 0 || Isolate(j).IsStable();
            changed = changed || stable != station.stable;
            station.stable = stable;
        }
    }

    m_throughput = std::accumulate(m_network.arrivals.begin(), m_network.arrivals.end(), 0.0);
    for (size_t i = 0; i < count; ++i)
    {
        if (m_stations[i].stable && m_stations[i].arrivalRate > 0)
        {
            const MmckTheory alone = Isolate(i);
            for (size_t metric = 0; metric < QUEUE_METRICS; ++metric)
            {
                m_stations[i].metrics[metric] = alone.Get(static_cast<QueueMetric>(metric));
            }
            // Jobs that come back slow a station's drift by the number of their visits.
            m_correlationTime =
                std::max(m_correlationTime, alone.GetCorrelationTime() * visits[i][i]);
        }
    }
}

void
NetworkTheory::SolveClosed()
{
    const size_t count = m_stations.size();
    const std::vector<double> perCycle = CountVisits(CutBefore(m_network.routing, 0)).front();
    std::vector<ProductForm::Station> demands;
    for (size_t i = 0; i < count; ++i)
    {
        demands.push_back({perCycle[i] * m_network.service[i], m_network.GetServers(i)});
    }
    m_closed = std::make_shared<ProductForm>(demands, m_network.population);
    m_throughput = m_closed->GetThroughput();
    size_t busiest = 0;
    for (size_t i = 0; i < count; ++i)
    {
        const double rate = m_throughput * perCycle[i];
        const double busy = m_throughput * demands[i].demand;
        const double waiting = m_closed->GetWaiting(i);
        const double load = busy / demands[i].servers;
        m_stations[i] = {
            rate,
            load,
            true,
            {busy + waiting, waiting, (busy + waiting) / rate, waiting / rate, load, 0.0}};
        busiest = load > m_stations[busiest].load ? i : busiest;
    }

    // The busiest station holds what the others leave, so they see it as the outside.
    const Matrix visits = CountVisits(CutBefore(m_network.routing, busiest));
    for (size_t i = 0; i < count; ++i)
    {
        if (i != busiest && m_stations[i].arrivalRate > 0)
        {
            m_correlationTime =
                std::max(m_correlationTime, Isolate(i).GetCorrelationTime() * visits[i][i]);
        }
    }
}

const std::vector<NetworkTheory::Station>&
NetworkTheory::GetStations() const
{
    return m_stations;
}

bool
NetworkTheory::IsStable() const
{
    return std::all_of(m_stations.begin(), m_stations.end(), [](const Station& station) {
        return station.stable;
    });
}

std::optional<double>
NetworkTheory::GetThroughput() const
{
    return IsStable() ? std::optional(m_throughput) : std::nullopt;
}

std::optional<double>
NetworkTheory::GetJobsInSystem() const
{
    if (m_closed)
    {
        return m_network.population;
    }
    double jobs = 0;
    for (const Station& station : m_stations)
    {
        jobs += station.metrics[JOBS_IN_SYSTEM].value_or(0);
    }
    return IsStable() ? std::optional(jobs) : std::nullopt;
}

std::optional<double>
NetworkTheory::GetSojournTime() const
{
    return IsStable() ? std::optional(*GetJobsInSystem() / m_throughput) : std::nullopt;
}

std::vector<double>
NetworkTheory::GetDistribution(size_t station, size_t count) const
{
    if (!m_stations.at(station).stable)
    {
        return {};
    }
    std::vector<double> probabilities{1};
    if (m_closed)
    {
        probabilities = m_closed->GetDistribution(station);
    }
    else if (m_stations[station].arrivalRate > 0)
    {
        const MmckTheory alone = Isolate(station);
        for (probabilities.clear(); probabilities.size() < count;)
        {
            probabilities.push_back(alone.GetProbability(probabilities.size()));
        }
    }
    probabilities.resize(count);
    return probabilities;
}

double
NetworkTheory::GetCorrelationTime() const
{
    return std::max(m_correlationTime, GetSojournTime().value_or(0));
}

} // namespace ns3::stochastic
