// SPDX-License-Identifier: GPL-2.0-only

#include "benchmarks.h"

#include "ns3/basic-data-calculators.h"
#include "ns3/core-module.h"
#include "ns3/double-probe.h"
#include "ns3/stochastic-module.h"

#include <benchmark/benchmark.h>
#include <deque>

namespace ns3::stochastic
{
namespace
{

/// The parallel-streams model as a user would write it, with one time average.
class StockQueue
{
  public:
    explicit StockQueue(const QueueScenario& scenario)
        : m_capacity(scenario.capacity),
          m_service(MakeVariable(scenario.service))
    {
        for (uint32_t i = 0; i < scenario.sources; ++i)
        {
            m_sources.push_back(MakeVariable(scenario.interarrival));
            ScheduleArrival(i);
        }
    }

    double GetArea() const
    {
        return m_area;
    }

  private:
    static Ptr<RandomVariableStream> MakeVariable(double mean)
    {
        return CreateObjectWithAttributes<ExponentialRandomVariable>("Mean", DoubleValue(mean));
    }

    void ScheduleArrival(uint32_t source)
    {
        Simulator::Schedule(Seconds(m_sources[source]->GetValue()),
                            &StockQueue::Arrive,
                            this,
                            source);
    }

    void ScheduleDeparture()
    {
        Simulator::Schedule(Seconds(m_service->GetValue()), &StockQueue::Depart, this);
    }

    void Integrate()
    {
        const double now = Simulator::Now().GetSeconds();
        m_area += m_jobs * (now - m_last);
        m_last = now;
    }

    void Arrive(uint32_t source)
    {
        Integrate();
        if (m_jobs < m_capacity && ++m_jobs == 1)
        {
            ScheduleDeparture();
        }
        ScheduleArrival(source);
    }

    void Depart()
    {
        Integrate();
        if (--m_jobs > 0)
        {
            ScheduleDeparture();
        }
    }

    uint32_t m_capacity;
    Ptr<RandomVariableStream> m_service;
    std::vector<Ptr<RandomVariableStream>> m_sources;
    uint32_t m_jobs{0};
    double m_last{0};
    double m_area{0};
};

constexpr int64_t BATCH = 10000;

/// Runs the simulator for the time in which BATCH jobs arrive, again and again.
void
TimeJobs(benchmark::State& state, double perSecond)
{
    while (state.KeepRunningBatch(BATCH))
    {
        Simulator::Stop(Seconds(BATCH / perSecond));
        Simulator::Run();
    }
}

void
UseRadixScheduler()
{
    Simulator::SetScheduler(ObjectFactory("ns3::RadixScheduler"));
}

void
StockJob(benchmark::State& state)
{
    const auto scenario = QueueScenario::MakeParallelStreamsModel();
    StockQueue queue(scenario);
    TimeJobs(state, scenario.GetArrivalRate());
    benchmark::DoNotOptimize(queue.GetArea());
    Simulator::Destroy();
}

void
ModuleJob(benchmark::State& state, const char* scheduler)
{
    const auto scenario = QueueScenario::MakeParallelStreamsModel();
    Simulator::SetScheduler(ObjectFactory(scheduler));
    QueueSimulation simulation(scenario, 0, 1000);
    TimeJobs(state, scenario.GetArrivalRate());
    benchmark::DoNotOptimize(simulation.GetMonitor().GetJobsServed());
}

void
DisciplineJob(benchmark::State& state, const std::string& discipline)
{
    auto scenario = QueueScenario::MakeParallelStreamsModel();
    scenario.discipline = discipline;
    UseRadixScheduler();
    QueueSimulation simulation(scenario, 0, 1000);
    TimeJobs(state, scenario.GetArrivalRate());
    benchmark::DoNotOptimize(simulation.GetMonitor().GetJobsServed());
}

/// Stations at load 0.8 with a monitor each, and one for the whole. A job goes on to one of two
/// stations, or one time in ten leaves.
void
NetworkVisit(benchmark::State& state, uint32_t count)
{
    QueueNetwork network{std::vector(count, 0.8), {}, std::vector(count, 0.1)};
    for (uint32_t i = 0; i < count; ++i)
    {
        network.routing.emplace_back(count);
        network.routing[i][(i + 1) % count] += 0.45;
        network.routing[i][(7 * i + 3) % count] += 0.45;
    }
    UseRadixScheduler();
    const QueueNetworkHelper helper(network);
    NodeContainer nodes;
    nodes.Create(count);
    const ApplicationContainer applications = helper.Install(nodes);
    helper.AssignStreams(applications, 0);
    std::deque<QueueMonitor> monitors;
    const Time planned = Seconds(1e8 / count);
    monitors.emplace_back(Time(), 1, planned).ConnectNetwork(applications);
    for (uint32_t i = 0; i < count; ++i)
    {
        monitors.emplace_back(Time(), 1, planned)
            .Connect(QueueNetworkHelper::GetStation(applications, i));
    }
    Simulator::Stop(Seconds(500)); // until the stations are full
    Simulator::Run();
    TimeJobs(state, count);
    monitors.clear();
    Simulator::Destroy();
}

/// A fixed number of jobs share one server, and each returns when it is done.
void
SharedVisit(benchmark::State& state, uint32_t jobs)
{
    UseRadixScheduler();
    Mm1QueueHelper helper;
    helper.SetStationAttribute("Discipline", StringValue("ps"));
    helper.SetStationAttribute("InitialJobs", UintegerValue(jobs));
    const auto station = Mm1QueueHelper::GetStation(helper.Install(CreateObject<Node>(), 0));
    station->AddRoute(station, 1);
    Simulator::Stop(Seconds(1));
    Simulator::Run();
    TimeJobs(state, 2);
    Simulator::Destroy();
}

/// Gives @p take exponential values that were drawn beforehand.
template <typename Take>
void
TimeObservations(benchmark::State& state, Take take)
{
    std::vector<double> values(1 << 20);
    const auto variable = CreateObject<InverseExponentialRandomVariable>();
    std::generate(values.begin(), values.end(), [&] { return variable->GetValue(); });
    const auto measure = [&] {
        while (state.KeepRunningBatch(static_cast<int64_t>(values.size())))
        {
            std::for_each(values.begin(), values.end(), take);
        }
    };
    // In an event, as in a simulation: until it runs, ns-3 registers every Time that is made.
    Simulator::Schedule(Time(), &decltype(measure)::operator(), &measure);
    Simulator::Run();
    Simulator::Destroy();
}

/// ns-3's collector of a mean, which gives no percentile and no sound interval.
void
StockObservation(benchmark::State& state)
{
    const auto calculator = CreateObject<MinMaxAvgTotalCalculator<double>>();
    TimeObservations(state, [&](double value) { calculator->Update(value); });
}

void
CalledObservation(benchmark::State& state)
{
    MeasurementHelper helper;
    Measurement& measurement = helper.AddObservations("x").SetPercentiles({95, 99});
    TimeObservations(state, [&](double value) { measurement.Add(value); });
}

/// Through a TracedValue, that of a probe.
void
TracedObservation(benchmark::State& state)
{
    const auto probe = CreateObject<DoubleProbe>();
    MeasurementHelper helper;
    helper.AddObservations("x").Connect(probe, "Output").SetPercentiles({95, 99});
    TimeObservations(state, [&](double value) { probe->SetValue(value); });
}

void
Hold(benchmark::State& state, const std::string& scheduler, int64_t size)
{
    HoldModel model(scheduler, "exponential");
    model.Add(size);
    model.Run(size);
    while (state.KeepRunningBatch(BATCH))
    {
        model.Run(BATCH);
    }
}

} // namespace

void
RegisterQueueBenchmarks()
{
    benchmark::RegisterBenchmark("job/stock", StockJob);
    benchmark::RegisterBenchmark("job/default-scheduler", ModuleJob, "ns3::MapScheduler");
    benchmark::RegisterBenchmark("job/radix-scheduler", ModuleJob, "ns3::RadixScheduler");
    for (const std::string name : {"lcfs", "ps", "priority", "preemptive"})
    {
        benchmark::RegisterBenchmark(("job/" + name).c_str(), DisciplineJob, name);
    }
    for (const uint32_t count : {2, 1000})
    {
        const std::string name = "job/network-of-" + std::to_string(count);
        benchmark::RegisterBenchmark(name.c_str(), NetworkVisit, count);
    }
    for (const uint32_t jobs : {10, 1000, 100000})
    {
        const std::string name = "job/shared-by-" + std::to_string(jobs);
        benchmark::RegisterBenchmark(name.c_str(), SharedVisit, jobs);
    }
    benchmark::RegisterBenchmark("observation/stock", StockObservation);
    benchmark::RegisterBenchmark("observation/call", CalledObservation);
    benchmark::RegisterBenchmark("observation/trace", TracedObservation);

    const auto schedulers = HoldModel::GetSchedulers();
    for (const int64_t size : {10, 1000, 100000, 1000000})
    {
        for (size_t i = 0; i < schedulers.size(); ++i)
        {
            const std::string name = "hold-" + std::to_string(size) +
                                     (i < HoldModel::STOCK_SCHEDULERS ? "/stock-" : "/") +
                                     schedulers[i];
            // These two would take minutes when large. A fixed count fills the others only once.
            const bool isLinear = schedulers[i] == "List" || schedulers[i] == "Calendar";
            if (!isLinear || size <= (schedulers[i] == "List" ? 1000 : 100000))
            {
                benchmark::RegisterBenchmark(name.c_str(), Hold, schedulers[i], size)
                    ->Iterations(isLinear && size > 10 ? 100000 : 2000000);
            }
        }
    }
}

} // namespace ns3::stochastic
