// SPDX-License-Identifier: GPL-2.0-only

// The queue as an ns-3 object: attributes at any time, sinks that call back, any order of ending.

#include "checked-suite.h"

#include "ns3/config.h"
#include "ns3/mm1-queue-helper.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-queue-monitor.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <deque>
#include <random>
#include <utility>

namespace ns3::stochastic::test
{
namespace
{

StringValue
Constant(double seconds)
{
    return {"ns3::ConstantRandomVariable[Constant=" + std::to_string(seconds) + "]"};
}

/// A station on node 0 and its source on node 1, with constant times.
struct Queue
{
    Queue(double interarrival, double service)
    {
        nodes.Create(2);
        Mm1QueueHelper helper;
        helper.SetSourceAttribute("Interarrival", Constant(interarrival));
        helper.SetStationAttribute("Service", Constant(service));
        const auto applications = helper.Install(nodes.Get(0), nodes.Get(1));
        source = applications.Get(0);
        station = Mm1QueueHelper::GetStation(applications);
    }

    ~Queue()
    {
        Simulator::Destroy();
    }

    /// ns-3 compares what is bound to a callback, which a std::function does not allow.
    template <typename... Arguments>
    static auto Wrap(std::function<void(Arguments...)> sink)
    {
        using Shared = std::shared_ptr<decltype(sink)>;
        return MakeBoundCallback(
            +[](Shared held, Arguments... arguments) { (*held)(arguments...); },
            std::make_shared<decltype(sink)>(std::move(sink)));
    }

    void On(const std::string& trace, std::function<void(const Job&)> sink) const
    {
        station->TraceConnectWithoutContext(trace, Wrap(std::move(sink)));
    }

    void OnCount(std::function<void(uint32_t, uint32_t)> sink) const
    {
        station->TraceConnectWithoutContext("JobsInSystem", Wrap(std::move(sink)));
    }

    NodeContainer nodes;
    Ptr<Application> source;
    Ptr<Mm1QueueApplication> station;
};

void
ServersChange(Check& check)
{
    {
        const Queue queue(1, 2);
        QueueMonitor monitor(Seconds(10));
        monitor.Connect(queue.station);
        Config::Set("/NodeList/0/ApplicationList/0/$ns3::Mm1QueueApplication/Servers",
                    UintegerValue(4));
        RunUntil(1000);
        check.Near(monitor.GetEstimates()[UTILIZATION].mean, 0.5, 1e-12, "two of four are busy");
    }
    const Queue queue(1e6, 100);
    queue.station->SetAttribute("InitialJobs", UintegerValue(4));
    QueueMonitor monitor;
    monitor.Connect(queue.station);
    Time last;
    queue.On("Departure", [&](const Job& job) { last = job.departure; });
    RunUntil(1);
    queue.station->SetAttribute("Servers", UintegerValue(4));
    RunUntil(50);
    queue.station->SetAttribute("Servers", UintegerValue(1));
    RunUntil(201);
    check.Equal(last, Seconds(101), "new servers start at once, and old ones finish their jobs");
    check.Near(monitor.GetEstimates()[UTILIZATION].mean,
               400.0 / 500,
               1e-12,
               "100 s of one are idle");
}

void
LateAttributes(Check& check)
{
    const Queue queue(1, 0.5);
    RunUntil(2.25);
    check.True(!queue.station->SetAttributeFailSafe("InitialJobs", UintegerValue(3)), "too late");
    check.Refuses([&] { queue.station->SetAttribute("InitialJobs", UintegerValue(3)); },
                  "InitialJobs=3: must be set before");
    queue.station->SetStopTime(Seconds(4));
    check.Refuses([&] { queue.station->Arrive(); }, "StopTime was changed");
}

void
OnlyWhileRunning(Check& check)
{
    const Queue queue(1, 0.5);
    queue.station->SetStartTime(Seconds(100.75));
    queue.station->SetStopTime(Seconds(200.25));
    QueueMonitor early;
    QueueMonitor late;
    early.Connect(queue.station);
    RunUntil(150.75);
    late.Connect(queue.station);
    RunUntil(300);
    check.Near(early.GetEstimates()[UTILIZATION].mean, 49.75 / 99.5, 1e-12, "from start to stop");
    check.Near(late.GetEstimates()[JOBS_IN_SYSTEM].mean, 24.75 / 49.5, 1e-12, "from Connect()");
    check.Near(early.GetEstimates()[LOSS_PROBABILITY].mean, 0, 0, "no drop outside that counts");
    Simulator::Destroy();
    check.Near(early.GetEstimates()[UTILIZATION].mean, 0.5, 1e-12, "after the simulator's end");
}

void
SinksCallBack(Check& check)
{
    {
        const Queue queue(1e6, 1);
        queue.station->SetAttribute("InitialJobs", UintegerValue(1));
        queue.OnCount([&](uint32_t, uint32_t jobs) {
            if (jobs == 0)
            {
                queue.station->Arrive();
            }
        });
        QueueMonitor monitor;
        monitor.Connect(queue.station);
        RunUntil(10.5);
        check.Equal(queue.station->GetJobsInSystem(), 1, "one job");
        check.Equal(monitor.GetJobsServed(), 10, "served again and again");
    }
    const auto offerAgainAtEachDrop = [] {
        const Queue queue(1, 100);
        queue.station->SetAttribute("Capacity", UintegerValue(1));
        queue.On("Drop", [&](const Job&) { queue.station->Arrive(); });
        RunUntil(3);
    };
    check.Refuses(offerAgainAtEachDrop, "offer jobs without end");
}

void
Contexts(Check& check)
{
    const Queue queue(1, 1.5);
    std::vector<uint32_t> contexts;
    const auto record = [&](const Job&) { contexts.push_back(Simulator::GetContext()); };
    queue.On("Arrival", record);
    queue.On("Departure", record);
    RunUntil(3.25);
    check.True(contexts == std::vector<uint32_t>{1, 1, 0, 1}, "the source's, and the station's");
}

/// Makes random calls, from events and from sinks, and keeps its own books from the traces alone.
class RandomUser
{
  public:
    RandomUser(Check& check, unsigned seed)
        : m_check(check),
          m_random(seed),
          m_queue(0.7, 1)
    {
        m_monitor.Connect(m_queue.station);
        m_queue.On("Arrival", [this](const Job& job) {
            m_check.Equal(job.id, m_offered++, "arrivals in order");
            m_line.push_back(job.id);
            Meddle();
        });
        m_queue.On("Drop", [this](const Job& job) {
            m_check.Equal(job.id, m_line.back(), "the job just offered");
            m_line.pop_back();
            Meddle();
        });
        m_queue.On("ServiceStart", [this](const Job& job) {
            m_check.Equal(job.id, m_line.front(), "first come, first served");
            m_line.pop_front();
            Integrate();
            ++m_busy;
            Meddle();
        });
        m_queue.On("Departure", [this](const Job&) {
            m_check.Equal(Simulator::GetContext(), 0, "the station's context");
            Integrate();
            --m_busy;
            Meddle();
        });
        m_queue.OnCount([this](uint32_t before, uint32_t after) {
            m_check.True(before == m_jobs && (after == before + 1 || after + 1 == before),
                         "by one");
            Integrate();
            m_jobs = after;
            Meddle();
        });
    }

    void Run()
    {
        for (int step = 1; step <= 200; ++step)
        {
            RunUntil(0.31 * step);
            m_check.Equal(m_queue.station->GetJobsInSystem(), m_jobs, "the sinks know the count");
            m_check.Equal(m_line.size() + m_busy, m_jobs, "no job is lost");
            m_check.True(m_ended || m_line.empty() || m_busy >= m_servers, "no server idles");
            Act();
        }
        Integrate();
        const auto metrics = m_monitor.GetEstimates();
        m_check.Near(metrics[JOBS_IN_SYSTEM].mean, m_jobTime / m_time, 1e-9, "L");
        m_check.Near(metrics[UTILIZATION].mean, m_busyTime / m_serverTime, 1e-9, "utilization");
    }

  private:
    void Integrate()
    {
        const double span = m_ended ? 0 : Simulator::Now().GetSeconds() - m_time;
        m_time += span;
        m_jobTime += span * m_jobs;
        m_busyTime += span * m_busy;
        m_serverTime += span * std::max(m_servers, m_busy);
    }

    void Meddle()
    {
        if (m_random() % 5 == 0)
        {
            Act();
        }
    }

    void Act()
    {
        Integrate();
        const auto& station = m_queue.station;
        const uint32_t small = m_random() % 4;
        const uint32_t choice = m_random() % 400;
        if (choice < 120)
        {
            station->Arrive();
        }
        else if (choice < 200)
        {
            station->SetAttribute("Servers", UintegerValue(m_servers = small + 1));
        }
        else if (choice < 260)
        {
            station->SetAttribute("Capacity", UintegerValue(2 * small));
        }
        else if (choice < 320)
        {
            station->SetAttribute("Service", Constant(0.7 * small));
        }
        else if (choice < 398)
        {
            m_visitor = std::make_unique<QueueMonitor>();
            if (station->GetJobsInSystem() == 0)
            {
                m_visitor->Connect(station);
            }
        }
        else if (choice == 398 && !std::exchange(m_sourceEnded, true))
        {
            m_queue.source->Dispose();
        }
        else if (choice == 399 && !std::exchange(m_ended, true))
        {
            station->Dispose();
        }
    }

    Check& m_check;
    std::mt19937 m_random;
    QueueMonitor m_monitor; // outlives the station
    Queue m_queue;
    std::unique_ptr<QueueMonitor> m_visitor; // and this one does not
    std::deque<uint64_t> m_line;
    uint64_t m_offered{0};
    uint32_t m_jobs{0};
    uint32_t m_busy{0};
    uint32_t m_servers{1};
    bool m_ended{false};
    bool m_sourceEnded{false};
    double m_time{0};
    double m_jobTime{0};
    double m_busyTime{0};
    double m_serverTime{0};
};

void
RandomOperations(Check& check)
{
    for (unsigned seed = 1; seed <= 200; ++seed)
    {
        RandomUser(check, seed).Run();
    }
}

const Suite SUITE("stochastic-queue-object",
                  {{"Servers changes", ServersChange},
                   {"late attributes", LateAttributes},
                   {"only while running", OnlyWhileRunning},
                   {"sinks call back", SinksCallBack},
                   {"contexts", Contexts},
                   {"random operations", RandomOperations}});

} // namespace
} // namespace ns3::stochastic::test
