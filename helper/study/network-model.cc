// SPDX-License-Identifier: GPL-2.0-only

#include "network-model.h"

#include "queue-figures.h"
#include "queue-warnings.h"
#include "stochastic-queue-report.h"
#include "study-report.h"

#include "ns3/boolean.h"
#include "ns3/generator-random-variable.h"
#include "ns3/queue-network-helper.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <deque>

namespace ns3::stochastic
{

/// The network on a node for each station, with a monitor for the whole and one for each.
class NetworkModel::Run : public ModelRun
{
  public:
    Run(const NetworkModel& model, const QueuePlan& plan, int64_t stream)
        : m_model(model)
    {
        const auto count = static_cast<uint32_t>(model.m_network.service.size());
        QueueNetworkHelper helper(model.m_network);
        helper.SetStationAttribute("Discipline", StringValue(model.m_discipline));
        helper.SetGenerator(model.m_generator);
        NodeContainer nodes;
        nodes.Create(count);
        const ApplicationContainer applications = helper.Install(nodes);
        helper.AssignStreams(applications, stream);
        for (uint32_t i = 0; i < applications.GetN(); ++i)
        {
            // The means are known here, so Warn() tells of them once, in the report.
            applications.Get(i)->SetAttribute("WarnOfRounding", BooleanValue(false));
        }
        const auto addMonitor = [&]() -> QueueMonitor& {
            return m_monitors.emplace_back(Seconds(*plan.warmup), 1, Seconds(plan.duration));
        };
        addMonitor().ConnectNetwork(applications);
        for (uint32_t i = 0; i < count; ++i)
        {
            addMonitor().Connect(QueueNetworkHelper::GetStation(applications, i));
        }
    }

    ~Run() override
    {
        m_monitors.clear(); // or they would be told of every station's end
        Simulator::Destroy();
    }

    QueueMonitor& GetMonitor(size_t part) override
    {
        return m_monitors.at(part);
    }

    void Draw(const std::string& directory, double warmup) override
    {
        const NetworkTheory& theory = m_model.m_theory;
        const std::string title =
            m_model.GetName() + ", RngRun " + std::to_string(RngSeedManager::GetRun());
        if (m_model.m_network.population == 0)
        {
            DrawJobs({directory, "", title}, GetMonitor(0), warmup, theory.GetJobsInSystem(), {});
        }
        for (size_t i = 0; i < std::min(theory.GetStations().size(), DRAWN_STATIONS); ++i)
        {
            const std::string number = std::to_string(i);
            DrawJobs({directory,
                      "station-" + number + "-",
                      std::string(title).append(": station ").append(number)},
                     GetMonitor(i + 1),
                     warmup,
                     theory.GetStations()[i].metrics[JOBS_IN_SYSTEM],
                     [&](size_t count) {
                         Series series =
                             PlotDistribution("theory", theory.GetDistribution(i, count));
                         series.style = Series::LINE;
                         return series;
                     });
        }
    }

  private:
    const NetworkModel& m_model;
    std::deque<QueueMonitor> m_monitors;
};

NetworkModel::NetworkModel(const QueueNetwork& network,
                           std::string discipline,
                           std::string generator)
    : m_network(network),
      m_theory(network),
      m_discipline(std::move(discipline)),
      m_generator(std::move(generator))
{
    partNoun = "station";
    pilotPart = network.population > 0 ? 1 : 0;
    stable = m_theory.IsStable();
    correlationTime = m_theory.GetCorrelationTime();
    fadeTime = correlationTime;
    AddWhole();
    for (size_t i = 0; i < network.service.size(); ++i)
    {
        const NetworkTheory::Station& station = m_theory.GetStations()[i];
        AddStation(i);
        load = std::max(load, station.stable ? station.load : 0);
        arrivalRate += station.arrivalRate;
        backlogRate += station.arrivalRate - GetThroughput(i);
    }
}

void
NetworkModel::AddWhole()
{
    const bool closed = m_network.population > 0;
    Quantity jobs{0, JOBS_IN_SYSTEM, m_theory.GetJobsInSystem()};
    jobs.certain = closed;
    jobs.startGap = jobs.theory.value_or(0);
    Quantity sojourn{0, SOJOURN_TIME, m_theory.GetSojournTime()};
    Quantity throughput{0, std::nullopt, m_theory.GetThroughput()};
    // The jobs that are inside at the end of a run have not left, and have not counted.
    throughput.startGap = stable ? jobs.startGap / fadeTime : 0;
    quantities =
        closed ? std::vector{throughput, sojourn, jobs} : std::vector{jobs, sojourn, throughput};
    for (Quantity& quantity : quantities)
    {
        quantity.steady = stable;
    }
}

void
NetworkModel::AddStation(size_t index)
{
    const NetworkTheory::Station& station = m_theory.GetStations()[index];
    const uint32_t population = m_network.population;
    const auto add = [&](std::optional<QueueMetric> metric, std::optional<double> theory) {
        Quantity quantity{index + 1, metric, theory};
        const bool waits = quantity.IsAmong({JOBS_IN_QUEUE, WAITING_TIME});
        quantity.certain = metric == LOSS_PROBABILITY || station.arrivalRate == 0 ||
                           (waits && population > 0 && population <= m_network.GetServers(index));
        quantity.steady = station.stable;
        if (metric == JOBS_IN_SYSTEM)
        {
            quantity.startGap = std::abs(theory.value_or(0) - (index == 0 ? population : 0));
        }
        quantities.push_back(quantity);
    };
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        add(static_cast<QueueMetric>(i), station.metrics[i]);
    }
    add(std::nullopt, station.stable ? std::optional(station.arrivalRate) : std::nullopt);
}

double
NetworkModel::GetThroughput(size_t index) const
{
    const NetworkTheory::Station& station = m_theory.GetStations()[index];
    return station.arrivalRate / std::max(1.0, station.load);
}

std::unique_ptr<ModelRun>
NetworkModel::Start(const QueuePlan& plan, std::optional<int64_t> pilot) const
{
    const auto streams = static_cast<int64_t>(3 * m_network.service.size());
    return std::make_unique<Run>(*this, plan, pilot ? FIRST_PILOT_STREAM + *pilot * streams : 0);
}

Warnings
NetworkModel::Warn(const QueueFindings& findings) const
{
    Warnings warnings;
    const size_t count = m_network.service.size();
    std::vector<double> draws(3 * count);
    for (size_t i = 0; i < count; ++i)
    {
        const NetworkTheory::Station& station = m_theory.GetStations()[i];
        const std::string name = "station " + std::to_string(i);
        if (!station.stable)
        {
            warnings.push_back(name + " is unstable: at a load of " + FormatNumber(station.load) +
                               " it has no steady state, so its figures and those of the whole "
                               "describe only this duration");
        }
        if (station.arrivalRate == 0)
        {
            warnings.push_back("no job can reach " + name);
        }
        draws[2 * i] = draws[2 * i + 1] = GetThroughput(i) * findings.duration;
        draws[2 * count + i] = m_network.GetArrivals(i) * findings.duration;
    }
    const auto& service = m_network.service;
    const auto& arrivals = m_network.arrivals;
    Append(warnings, WarnOfRounding("service", *std::min_element(service.begin(), service.end())));
    if (m_network.population == 0)
    {
        const double greatest = *std::max_element(arrivals.begin(), arrivals.end());
        Append(warnings, WarnOfRounding("interarrival", 1 / greatest));
    }
    Append(warnings, WarnOfStreams({m_generator}, draws, findings.replications));
    return warnings;
}

std::string
NetworkModel::GetName() const
{
    const uint32_t population = m_network.population;
    return (population > 0 ? "Closed network of " : "Open network of ") +
           CountOf(m_network.service.size(), "station") +
           (population > 0 ? " and " + CountOf(population, "job") : "") +
           (m_discipline == "fcfs" ? "" : ", " + m_discipline);
}

Report
NetworkModel::Describe(const QueueFindings& findings) const
{
    std::vector<uint32_t> servers;
    std::vector<double> arrivals;
    std::vector<double> loads;
    for (size_t i = 0; i < m_network.service.size(); ++i)
    {
        servers.push_back(m_network.GetServers(i));
        arrivals.push_back(m_network.GetArrivals(i));
        loads.push_back(m_theory.GetStations()[i].load);
    }
    const bool closed = m_network.population > 0;
    const auto busiest = std::max_element(loads.begin(), loads.end());
    return ReportStudy(*this,
                       {GetName() + "; the busiest is station " +
                            std::to_string(busiest - loads.begin()) + ", at load " +
                            FormatNumber(*busiest),
                        Json::Object({{"service", m_network.service},
                                      {"servers", servers},
                                      {"arrivals", arrivals},
                                      {"routing", m_network.routing},
                                      {"population", closed ? Json(m_network.population) : Json()},
                                      {"discipline", m_discipline},
                                      {"loads", loads}}),
                        "stations",
                        GetEffectiveSpec(ParseGenerator(m_generator))},
                       findings);
}

} // namespace ns3::stochastic
