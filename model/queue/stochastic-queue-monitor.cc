// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-queue-monitor.h"

#include "../statistics/doubts.h"
#include "little-law.h"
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

/// @return an @p estimate that was made in time steps, divided by @p unit
BatchEstimate
Scale(BatchEstimate estimate, double unit)
{
    if (estimate.mean == 0.0)
    {
        estimate.halfWidth.reset();
        estimate.doubt = doubts::CONSTANT;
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

/// @return whether Conclude() has found that an @p estimate can only be 0
bool
IsCertain(const BatchEstimate& estimate)
{
    return estimate.mean == 0.0 && estimate.doubt.empty();
}

} // namespace

QueueMonitor::QueueMonitor(const Time& warmup, uint32_t servers, const Time& plannedEnd)
    : m_servers(servers),
      m_warmup(warmup),
      m_plannedEnd(plannedEnd)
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
    DoubtLog::Release(this);
    DoubtLog::Release(&m_series);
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
    RequireSameSimulation(Simulator::Now().GetTimeStep());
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
QueueMonitor::RequireSameSimulation(int64_t now) const
{
    if (now < m_now)
    {
        ReportBadInput("the clock of a QueueMonitor has gone back; make one for each simulation");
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
    m_open.jobSquares += span * jobs * jobs;
    m_open.queueSquares += span * (jobs - m_busy) * (jobs - m_busy);
    m_open.busySquares += span * m_busy * m_busy;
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
    if (!m_measuring && m_cellEnd < m_warmup.GetTimeStep())
    {
        m_cellEnd = m_warmup.GetTimeStep(); // read this late, when the resolution is final
        return;
    }
    Integrate(m_cellEnd);
    if (m_measuring)
    {
        for (size_t i = 0; i < QUEUE_METRICS; ++i)
        {
            AddOpenCell(m_series[i], i);
            m_series[i].Close();
        }
        m_throughput.AddCell(m_open.departures, m_open.time);
        if (m_isNetwork)
        {
            m_lostTime.AddCell(m_open.lostTime, m_open.time);
        }
    }
    else
    {
        m_timeWithJobs.clear();
        m_measuring = true;
    }
    m_open = {};
    m_cellEnd += std::min(GetSlot() * static_cast<int64_t>(m_series.front().GetCellSize()),
                          INT64_MAX - m_cellEnd);
}

int64_t
QueueMonitor::GetSlot() const
{
    const int64_t planned = m_plannedEnd.GetTimeStep() - m_warmup.GetTimeStep();
    return std::max<int64_t>(1, planned / static_cast<int64_t>(BatchMeans::MAX_CELLS));
}

void
QueueMonitor::AddOpenCell(BatchMeans& series, size_t metric) const
{
    const Sums& open = m_open;
    const double changes = open.arrivals + open.departures;
    switch (metric)
    {
    case JOBS_IN_SYSTEM:
        series.Gather({open.jobTime, open.time, open.jobSquares}, changes);
        break;
    case JOBS_IN_QUEUE:
        series.Gather({open.jobTime - open.busyTime, open.time, open.queueSquares}, changes);
        break;
    case SOJOURN_TIME:
        series.Gather({open.sojourn, open.departures, open.sojournSquares}, open.departures);
        break;
    case WAITING_TIME:
        series.Gather({open.waiting, open.starts, open.waitingSquares}, open.starts);
        break;
    case UTILIZATION:
        series.Gather({open.busyTime,
                       open.time * m_servers + open.extraServerTime,
                       open.busySquares / m_servers},
                      changes);
        break;
    default:
        series.Gather({open.drops, open.arrivals, open.drops}, open.arrivals);
    }
}

void
QueueMonitor::NotifyArrival(const Job& job)
{
    RequireSameSimulation(job.arrival.GetTimeStep());
    AdvanceTo(job.arrival.GetTimeStep());
    ++m_jobs;
    ++m_open.arrivals;
    m_mayDrop = true; // the caller's queue may be of any kind
    m_mayWait = true;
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
QueueMonitor::CountOffer(const Mm1QueueApplication& station, const Visit& visit, bool taken)
{
    AdvanceTo(visit.arrival);
    m_mayDrop |= station.m_capacity != 0;
    m_mayWait |= station.m_capacity == 0 || station.m_capacity > station.m_serverCount;
    if (station.m_offerIsNew || !m_isNetwork)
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
        m_open.lostTime += m_isNetwork ? static_cast<double>(visit.arrival - visit.entry) : 0;
    }
}

void
QueueMonitor::CountStart(int64_t now, int64_t arrival)
{
    AdvanceTo(now);
    ++m_busy;
    ++m_open.starts;
    const auto waiting = static_cast<double>(now - arrival);
    m_open.waiting += waiting;
    m_open.waitingSquares += waiting * waiting;
}

void
QueueMonitor::CountDeparture(const Visit& visit, bool leavesNetwork, bool delayed)
{
    AdvanceTo(visit.departure);
    --m_jobs;
    if (delayed)
    {
        ++m_open.starts;
        const auto waiting = static_cast<double>(m_now - visit.arrival - visit.service);
        m_open.waiting += waiting;
        m_open.waitingSquares += waiting * waiting;
    }
    else
    {
        --m_busy;
    }
    if (leavesNetwork || !m_isNetwork)
    {
        ++m_served;
        ++m_open.departures;
        const auto sojourn =
            static_cast<double>(m_now - (m_isNetwork ? visit.entry : visit.arrival));
        m_open.sojourn += sojourn;
        m_open.sojournSquares += sojourn * sojourn;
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

bool
QueueMonitor::IsRuledOut(size_t metric) const
{
    const bool waits = metric == JOBS_IN_QUEUE || metric == WAITING_TIME;
    // Any offer sets one of the two.
    return (metric == LOSS_PROBABILITY && m_mayWait && !m_mayDrop) ||
           (waits && m_mayDrop && !m_mayWait);
}

BatchEstimate
QueueMonitor::Conclude(size_t metric, size_t skippedCells) const
{
    BatchMeans series = m_series.at(metric);
    if (m_measuring)
    {
        AddOpenCell(series, metric);
    }
    const bool isTime = metric == SOJOURN_TIME || metric == WAITING_TIME;
    BatchEstimate estimate =
        Scale(series.GetEstimate(skippedCells), isTime ? GetStepsPerSecond() : 1);
    if (estimate.mean == 0.0 && IsRuledOut(metric))
    {
        return {{0.0, std::nullopt, estimate.count}};
    }
    return estimate;
}

std::vector<double>
QueueMonitor::ListLittleGaps(QueueMetric time, size_t skippedCells) const
{
    const auto listCells = [this](QueueMetric metric) {
        BatchMeans series = m_series[metric];
        AddOpenCell(series, metric);
        series.m_cells.push_back(series.m_open);
        return series.m_cells;
    };
    const auto jobs = listCells(time == SOJOURN_TIME ? JOBS_IN_SYSTEM : JOBS_IN_QUEUE);
    const auto times = listCells(time);
    const auto& lost = m_lostTime.m_cells;
    std::vector<double> gaps;
    double count = 0;
    for (size_t i = std::min(skippedCells, times.size() - 1); m_measuring && i < times.size(); ++i)
    {
        gaps.push_back(jobs[i].sum - times[i].sum);
        if (time == SOJOURN_TIME && m_isNetwork)
        {
            gaps.back() -= i < lost.size() ? lost[i].sum : m_open.lostTime;
        }
        count += times[i].weight;
    }
    const double divisor = std::max(count, 1.0) * GetStepsPerSecond();
    for (double& gap : gaps)
    {
        gap /= divisor;
    }
    return gaps;
}

PerMetric<BatchEstimate>
QueueMonitor::GetEstimates(size_t skippedCells)
{
    CatchUp();
    PerMetric<BatchEstimate> estimates;
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        estimates[i] = Conclude(i, skippedCells);
    }
    for (const QueueMetric time : {SOJOURN_TIME, WAITING_TIME})
    {
        CheckByLittle(estimates[time], ListLittleGaps(time, skippedCells));
    }
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        const BatchEstimate& estimate = estimates[i];
        // More replications cure a short run, but not this.
        const bool isBiased = estimate.doubt == doubts::LITTLE;
        DoubtLog::Note({&m_series,
                        QUEUE_METRIC_NAMES[i],
                        estimate.mean,
                        isBiased ? estimate.doubt : "",
                        IsCertain(estimate)});
    }
    return estimates;
}

std::map<std::string, double>
QueueMonitor::GetMetrics()
{
    std::map<std::string, double> metrics;
    const auto add = [&](const char* name, const BatchEstimate& estimate) {
        DoubtLog::Note({this, name, estimate.mean, estimate.doubt, IsCertain(estimate)});
        if (estimate.mean)
        {
            metrics[name] = *estimate.mean;
        }
    };
    const PerMetric<BatchEstimate> estimates = GetEstimates();
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        add(QUEUE_METRIC_NAMES[i], estimates[i]);
    }
    add("throughput", GetThroughput());
    return metrics;
}

double
QueueMonitor::GetLittleGap(QueueMetric time)
{
    if (time != SOJOURN_TIME && time != WAITING_TIME)
    {
        ReportBadInput("GetLittleGap() takes SOJOURN_TIME or WAITING_TIME");
    }
    CatchUp();
    const std::vector<double> gaps = ListLittleGaps(time, 0);
    return std::accumulate(gaps.begin(), gaps.end(), 0.0);
}

BatchEstimate
QueueMonitor::GetThroughput(size_t skippedCells)
{
    CatchUp();
    BatchMeans series = m_throughput;
    if (m_measuring)
    {
        series.AddRemainder(m_open.departures, m_open.time);
    }
    // Its values are the rates in the cells, but those tell no more than their departures.
    series.m_values = std::min(series.m_values, m_series[SOJOURN_TIME].m_values);
    return Scale(series.GetEstimate(skippedCells), 1 / GetStepsPerSecond());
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
    return TimeStep(GetSlot() * m_series.front().GetCellSize());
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
