// SPDX-License-Identifier: GPL-2.0-only

#include "benchmarks.h"

#include "ns3/core-module.h"
#include "ns3/stochastic-module.h"

#include <benchmark/benchmark.h>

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
TimeJobs(benchmark::State& state, const QueueScenario& scenario)
{
    while (state.KeepRunningBatch(BATCH))
    {
        Simulator::Stop(Seconds(BATCH / scenario.GetArrivalRate()));
        Simulator::Run();
    }
}

void
StockJob(benchmark::State& state)
{
    const auto scenario = QueueScenario::MakeParallelStreamsModel();
    StockQueue queue(scenario);
    TimeJobs(state, scenario);
    benchmark::DoNotOptimize(queue.GetArea());
    Simulator::Destroy();
}

void
ModuleJob(benchmark::State& state, const char* scheduler)
{
    const auto scenario = QueueScenario::MakeParallelStreamsModel();
    Simulator::SetScheduler(ObjectFactory(scheduler));
    QueueSimulation simulation(scenario, 0, 1000);
    TimeJobs(state, scenario);
    benchmark::DoNotOptimize(simulation.GetMonitor().GetJobsServed());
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
