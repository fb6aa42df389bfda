// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-queue-monitor.h"

#include "visit.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-input-error.h"

#include <algorithm>
#include <numeric>

namespace ns3::stochastic
{

NS_LOG_COMPONENT_DEFINE("QueueMonitor");

namespace
{

constexpr size_t SAMPLE_PATH_LENGTH = 400;
constexpr const char* ONLY_THE_NETWORK = "a QueueMonitor of a network can follow nothing else";

/// @return the estimate of a series with an @p open cell, divided by @p unit
BatchEstimate
Conclude(BatchMeans series, std::pair<double, double> open, size_t skippedCells, double unit)
{
    series.AddRemainder(open.first, open.second);
    BatchEstimate estimate = series.GetEstimate(skippedCells);
    if (estimate.mean == 0.0)
    {
        estimate.halfWidth.reset();
    }
    for (auto* value : {&estimate.mean, &estimate.halfWidth})
    {
        if (*value)
        {
            **value /= unit;
        }
    }
    return estimate;
}

} // namespace

QueueMonitor::QueueMonitor(const Time& warmup, uint32_t servers, const Time& plannedEnd)
    : m_cellEnd(warmup.GetTimeStep()),
      m_servers(servers),
      m_slot(std::max<int64_t>(1,
                               (plannedEnd - warmup).GetTimeStep() /
                                   static_cast<int64_t>(BatchMeans::MAX_CELLS)))
{
    if (warmup.IsStrictlyNegative())
    {
        ReportBadValue("warmup", warmup.GetSeconds(), "0 or more seconds");
    }
    if (servers == 0)
    {
        ReportBadValue("servers", 0, "at least 1");
    }
}

QueueMonitor::~QueueMonitor()
{
    for (Mm1QueueApplication* station : m_stations)
    {
        station->m_watches.erase(FindWatch(*station));
    }
}

std::vector<Mm1QueueApplication::Watch>::iterator
QueueMonitor::FindWatch(Mm1QueueApplication& station) const
{
    return std::find_if(station.m_watches.begin(),
                        station.m_watches.end(),
                        [this](const auto& watch) { return watch.monitor == this; });
}

void
QueueMonitor::Connect(const Ptr<Mm1QueueApplication>& station)
{
    Follow(station, std::nullopt);
}

void
QueueMonitor::ConnectClass(const Ptr<Mm1QueueApplication>& station, uint32_t jobClass)
{
    Follow(station, jobClass);
}

void
QueueMonitor::ConnectNetwork(const ApplicationContainer& applications)
{
    if (!m_stations.empty())
    {
        ReportBadInput(ONLY_THE_NETWORK);
    }
    for (auto application = applications.Begin(); application != applications.End(); ++application)
    {
        if (const auto station = DynamicCast<Mm1QueueApplication>(*application))
        {
            Connect(station);
        }
    }
    if (m_stations.empty())
    {
        ReportBadInput("ConnectNetwork() found no station among its applications");
    }
    m_isNetwork = true;
}

void
QueueMonitor::Follow(const Ptr<Mm1QueueApplication>& station, std::optional<uint32_t> jobClass)
{
    NS_LOG_FUNCTION(this << station);
    if (!station || station->GetJobsInSystem() != 0)
    {
        ReportBadInput("a QueueMonitor must be connected to a station, and while that is empty");
    }
    if (m_isNetwork)
    {
        ReportBadInput(ONLY_THE_NETWORK);
    }
    if (const auto watch = FindWatch(*station); watch == station->m_watches.end())
    {
        m_paused = m_paused || m_stations.empty();
        m_stations.push_back(PeekPointer(station));
        station->m_watches.push_back({this, jobClass});
        ReadStations();
    }
    else if (watch->jobClass != jobClass)
    {
        ReportBadInput("a QueueMonitor follows one class of a station, or all; use one for each");
    }
}

void
QueueMonitor::Forget(const Mm1QueueApplication* station)
{
    m_stations.erase(std::find(m_stations.begin(), m_stations.end(), station));
}

inline void
QueueMonitor::Integrate(int64_t now)
{
    const auto span = static_cast<double>(now - m_now);
    const auto jobs = static_cast<double>(static_cast<int64_t>(m_jobs));
    if (m_measuring && m_samplePath.size() < SAMPLE_PATH_LENGTH && span > 0 &&
        (m_samplePath.empty() || m_samplePath.back().second != jobs))
    {
        m_samplePath.emplace_back(TimeStep(m_now).GetSeconds(), jobs);
    }
    m_now = now;
    m_open.time += span;
    m_open.jobTime += span * jobs;
    m_open.busyTime += span * m_busy;
    const size_t index = std::min<uint64_t>(m_jobs, MAX_COUNTED_JOBS);
    if (index >= m_timeWithJobs.size())
    {
        m_timeWithJobs.resize(index + 1);
    }
    m_timeWithJobs[index] += span;
}

inline void
QueueMonitor::AdvanceTo(int64_t now)
{
    while (now >= m_cellEnd && m_cellEnd != INT64_MAX)
    {
        CloseCell();
    }
    if (now != m_now)
    {
        Integrate(now);
    }
}

void
QueueMonitor::ReadStations()
{
    const int64_t now = std::max(m_now, Simulator::Now().GetTimeStep());
    if (m_paused)
    {
        // The open cell goes on where it was interrupted, and the warm-up ends at its time.
        m_cellEnd = m_measuring ? m_cellEnd + std::min(now - m_now, INT64_MAX - m_cellEnd)
                                : std::max(m_cellEnd, now);
        m_now = now;
    }
    else
    {
        AdvanceTo(now);
    }
    double servers = 0;
    m_jobs = 0;
    m_busy = 0;
    for (Mm1QueueApplication* station : m_stations)
    {
        if (station->m_running)
        {
            const auto watch = FindWatch(*station);
            m_jobs += watch->jobs;
            m_busy += station->CountBusy(*watch);
            servers += std::max(station->m_serverCount, station->CountBusy());
        }
    }
    m_paused = servers == 0;
    if (!m_paused)
    {
        m_open.extraServerTime += m_open.time * (m_servers - servers);
        m_servers = servers;
    }
    NS_LOG_INFO("measuring " << m_jobs << " jobs and " << servers << " servers");
}

void
QueueMonitor::CloseCell()
{
    Integrate(m_cellEnd);
    if (m_measuring)
    {
        const auto ratios = GetRatios();
        for (size_t i = 0; i < QUEUE_METRICS; ++i)
        {
            m_series[i].AddCell(ratios[i].first, ratios[i].second);
        }
        m_throughput.AddCell(m_open.departures, m_open.time);
    }
    else
    {
        m_timeWithJobs.clear();
        m_measuring = true;
    }
    m_open = {};
    m_cellEnd += std::min(m_slot * static_cast<int64_t>(m_series.front().GetCellSize()),
                          INT64_MAX - m_cellEnd);
}

PerMetric<std::pair<double, double>>
QueueMonitor::GetRatios() const
{
    return {{{m_open.jobTime, m_open.time},
             {m_open.jobTime - m_open.busyTime, m_open.time},
             {m_open.sojourn, m_open.departures},
             {m_open.waiting, m_open.starts},
             {m_open.busyTime, m_open.time * m_servers + m_open.extraServerTime},
             {m_open.drops, m_open.arrivals}}};
}

void
QueueMonitor::NotifyArrival(const Job& job)
{
    AdvanceTo(job.arrival.GetTimeStep());
    ++m_jobs;
    ++m_open.arrivals;
}

void
QueueMonitor::NotifyDrop(const Job& /* job */)
{
    --m_jobs;
    ++m_open.drops;
}

void
QueueMonitor::NotifyServiceStart(const Job& job)
{
    CountStart(job.serviceStart.GetTimeStep(), job.arrival.GetTimeStep());
}

void
QueueMonitor::NotifyDeparture(const Job& job)
{
    const int64_t arrival = job.arrival.GetTimeStep();
    Visit visit{{job.id, arrival, arrival, job.jobClass}};
    visit.departure = job.departure.GetTimeStep();
    CountDeparture(visit, true, false);
}

void
QueueMonitor::CountOffer(const Visit& visit, bool isNew, bool taken)
{
    AdvanceTo(visit.arrival);
    if (isNew || !m_isNetwork)
    {
        ++m_open.arrivals;
    }
    if (taken)
    {
        ++m_jobs;
    }
    else
    {
        ++m_open.drops;
    }
}

void
QueueMonitor::CountStart(int64_t now, int64_t arrival)
{
    AdvanceTo(now);
    ++m_busy;
    ++m_open.starts;
    m_open.waiting += static_cast<double>(now - arrival);
}

void
QueueMonitor::CountDeparture(const Visit& visit, bool leavesNetwork, bool delayed)
{
    AdvanceTo(visit.departure);
    --m_jobs;
    if (delayed)
    {
        ++m_open.starts;
        m_open.waiting += static_cast<double>(m_now - visit.arrival - visit.service);
    }
    else
    {
        --m_busy;
    }
    if (leavesNetwork || !m_isNetwork)
    {
        ++m_served;
        ++m_open.departures;
        m_open.sojourn += static_cast<double>(m_now - (m_isNetwork ? visit.entry : visit.arrival));
    }
}

void
QueueMonitor::ChangeBusy(int64_t now, double before, double after)
{
    AdvanceTo(now);
    m_busy = (m_busy - before) + after; // exact in this order, for one station
}

void
QueueMonitor::CatchUp()
{
    if (!m_paused)
    {
        AdvanceTo(std::max(m_now, Simulator::Now().GetTimeStep()));
    }
}

PerMetric<BatchEstimate>
QueueMonitor::GetEstimates(size_t skippedCells)
{
    CatchUp();
    PerMetric<BatchEstimate> estimates;
    const auto ratios = GetRatios();
    const double stepsPerSecond = GetStepsPerSecond();
    for (size_t i = 0; i < QUEUE_METRICS && m_measuring; ++i)
    {
        const bool isTime = i == SOJOURN_TIME || i == WAITING_TIME;
        estimates[i] = Conclude(m_series[i], ratios[i], skippedCells, isTime ? stepsPerSecond : 1);
    }
    return estimates;
}

BatchEstimate
QueueMonitor::GetThroughput(size_t skippedCells)
{
    CatchUp();
    const double step = 1 / GetStepsPerSecond();
    return m_measuring
               ? Conclude(m_throughput, {m_open.departures, m_open.time}, skippedCells, step)
               : BatchEstimate();
}

Truncation
QueueMonitor::FindWarmup()
{
    CatchUp();
    return m_series[JOBS_IN_SYSTEM].FindWarmup();
}

Time
QueueMonitor::GetCellLength() const
{
    return TimeStep(m_slot * m_series.front().GetCellSize());
}

std::vector<double>
QueueMonitor::GetJobsOverTime()
{
    CatchUp();
    return m_series[JOBS_IN_SYSTEM].GetCellMeans();
}

std::vector<double>
QueueMonitor::GetDistribution()
{
    CatchUp();
    const double total = std::accumulate(m_timeWithJobs.begin(), m_timeWithJobs.end(), 0.0);
    std::vector<double> shares;
    for (size_t i = 0; m_measuring && total > 0 && i < m_timeWithJobs.size(); ++i)
    {
        shares.push_back(m_timeWithJobs[i] / total);
    }
    return shares;
}

const std::vector<std::pair<double, double>>&
QueueMonitor::GetSamplePath() const
{
    return m_samplePath;
}

uint64_t
QueueMonitor::GetJobsServed() const
{
    return m_served;
}

} // namespace ns3::stochastic
