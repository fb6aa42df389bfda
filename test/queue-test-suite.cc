// SPDX-License-Identifier: GPL-2.0-only

#include "checked-suite.h"

#include "ns3/config.h"
#include "ns3/mm1-queue-helper.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-queue-monitor.h"
#include "ns3/stochastic-queue-theory.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3::stochastic::test
{
namespace
{

void
Record(std::vector<Job>* jobs, const Job& job)
{
    jobs->push_back(job);
}

void
RecordPeak(uint32_t* peak, uint32_t /* before */, uint32_t jobs)
{
    *peak = std::max(*peak, jobs);
}

std::string
Constant(const std::string& seconds)
{
    return "ConstantRandomVariable[Constant=" + seconds + "]";
}

/// A queue on one node, with its streams from 0 and its jobs recorded.
struct Queue
{
    Queue(const std::string& interarrival,
          const std::string& service,
          uint32_t servers = 1,
          uint32_t capacity = 0,
          uint32_t sources = 1)
    {
        Mm1QueueHelper helper;
        helper.SetSourceAttribute("Interarrival", StringValue("ns3::" + interarrival));
        helper.SetStationAttribute("Service", StringValue("ns3::" + service));
        helper.SetStationAttribute("Servers", UintegerValue(servers));
        helper.SetStationAttribute("Capacity", UintegerValue(capacity));
        applications = helper.Install(CreateObject<Node>(), sources);
        Mm1QueueHelper::AssignStreams(applications, 0);
        station = Mm1QueueHelper::GetStation(applications);
        station->TraceConnectWithoutContext("Departure", MakeBoundCallback(&Record, &served));
        station->TraceConnectWithoutContext("Drop", MakeBoundCallback(&Record, &dropped));
    }

    ~Queue()
    {
        Simulator::Destroy();
    }

    PerMetric<BatchEstimate> Measure(double from, double to) const
    {
        QueueMonitor monitor(Seconds(from));
        monitor.Connect(station);
        Simulator::Stop(Seconds(to));
        Simulator::Run();
        return monitor.GetEstimates();
    }

    ApplicationContainer applications;
    Ptr<Mm1QueueApplication> station;
    std::vector<Job> served;
    std::vector<Job> dropped;
};

void
Lindley(Check& check)
{
    const std::string gaps = "InverseExponentialRandomVariable[Mean=1]";
    const std::string services = "UniformRandomVariable[Min=0.2|Max=1.6]";
    const Queue queue(gaps, services);
    queue.Measure(0, 5000);
    const auto gap = MakeVariable(gaps, 0);
    const auto service = MakeVariable(services, 1);
    int64_t wait = 0;
    int64_t lastService = 0;
    check.True(queue.served.size() > 4000, "jobs were served");
    for (const Job& job : queue.served)
    {
        wait = std::max<int64_t>(0, wait + lastService - std::llround(gap->GetValue() * 1e9));
        lastService = std::llround(service->GetValue() * 1e9);
        check.Equal((job.serviceStart - job.arrival).GetNanoSeconds(), wait, "the wait");
        check.Equal((job.departure - job.serviceStart).GetNanoSeconds(),
                    lastService,
                    "the service");
    }
}

void
LittlesLaw(Check& check)
{
    // It is exact over a time that starts and ends empty.
    const Queue queue("ExponentialRandomVariable", "ExponentialRandomVariable[Mean=0.6]", 2, 5, 3);
    for (uint32_t i = 0; i < 3; ++i)
    {
        queue.applications.Get(i)->SetStopTime(Seconds(900));
    }
    const auto metrics = queue.Measure(0, 1000);
    const double rate = static_cast<double>(queue.served.size()) / 1000;
    check.Near(metrics[JOBS_IN_SYSTEM].mean,
               rate * *metrics[SOJOURN_TIME].mean,
               1e-12,
               "L = lambda W");
    check.Near(metrics[JOBS_IN_QUEUE].mean,
               rate * *metrics[WAITING_TIME].mean,
               1e-12,
               "Lq = lambda Wq");
    check.Near(metrics[LOSS_PROBABILITY].mean,
               static_cast<double>(queue.dropped.size()) /
                   static_cast<double>(queue.dropped.size() + queue.served.size()),
               1e-15,
               "the loss");
}

void
ExactTimeAverages(Check& check)
{
    const auto measure = [](double from) {
        const Queue queue(Constant("1"), Constant("10"));
        queue.applications.Get(0)->SetStopTime(Seconds(2.5));
        return queue.Measure(from, 15);
    };
    check.Near(measure(5)[JOBS_IN_SYSTEM].mean, 1.6, 1e-15, "across the warm-up");
    check.Near(measure(5)[JOBS_IN_QUEUE].mean, 0.6, 1e-15, "those waiting");
    check.Near(measure(0)[UTILIZATION].mean, 14.0 / 15, 1e-15, "up to the end");
    check.Near(measure(11)[SOJOURN_TIME].mean, 10, 1e-15, "a departure on the boundary counts");
    check.True(!measure(12)[SOJOURN_TIME].mean, "no departure, no sojourn time");
    check.True(!measure(0)[LOSS_PROBABILITY].halfWidth, "no drop, no interval");
}

void
DistributionAfterTheWarmup(Check& check)
{
    const Queue queue(Constant("1"), Constant("10"));
    queue.applications.Get(0)->SetStopTime(Seconds(2.5));
    QueueMonitor monitor(Seconds(5));
    monitor.Connect(queue.station);
    Simulator::Stop(Seconds(15));
    Simulator::Run();
    check.True(monitor.GetDistribution() == std::vector{0.0, 0.4, 0.6},
               "two jobs until 11, then one");
}

void
AgainstTheory(Check& check)
{
    for (const std::string type : {"InverseExponentialRandomVariable", "ExponentialRandomVariable"})
    {
        for (const auto& [servers, capacity] : {std::pair(1U, 0U), std::pair(3U, 6U)})
        {
            const double service = 0.7 * servers;
            const auto metrics = Queue(type + "[Mean=2]",
                                       type + "[Mean=" + std::to_string(service) + "]",
                                       servers,
                                       capacity,
                                       2)
                                     .Measure(100, 200000);
            // Two half-widths are over four standard errors.
            const auto agrees = [&metrics](const MmckTheory& theory, size_t i) {
                return std::abs(*metrics[i].mean - *theory.Get(static_cast<QueueMetric>(i))) <=
                       2 * metrics[i].halfWidth.value_or(0);
            };
            for (size_t i = 0; i < QUEUE_METRICS; ++i)
            {
                check.True(agrees(MmckTheory(1, 1 / service, servers, capacity), i),
                           type + ": " + QUEUE_METRIC_NAMES[i]);
                check.True(!agrees(MmckTheory(1, 0.9 / service, servers, capacity), i) ||
                               (i == LOSS_PROBABILITY && capacity == 0),
                           "a wrong rate shows");
            }
        }
    }
    const std::string bad = "InverseExponentialRandomVariable[Generator=lcg:m=100,a=13,c=1|Mean=";
    const auto jobs = Queue(bad + "1]", bad + "0.7]").Measure(100, 50000)[JOBS_IN_SYSTEM];
    check.True(std::abs(*jobs.mean - 7.0 / 3) > 2 * *jobs.halfWidth, "and so does m=100");
}

void
StartStopAndCapacity(Check& check)
{
    {
        const Queue queue(Constant("1"), Constant("0.75"));
        queue.applications.Get(0)->SetStartTime(Seconds(0.25));
        queue.station->SetStartTime(Seconds(2));
        queue.station->SetStopTime(Seconds(4.5));
        queue.Measure(0, 6);
        check.True(queue.served.size() == 2 && queue.served[0].arrival == Seconds(2.25),
                   "served while running");
        check.True(queue.dropped.size() == 2 && queue.station->GetJobsInSystem() == 1,
                   "dropped before and after; one frozen");
    }
    const Queue queue(Constant("1"), Constant("100"), 2, 3);
    uint32_t peak = 0;
    queue.station->SetAttribute("InitialJobs", UintegerValue(1));
    queue.station->TraceConnectWithoutContext("JobsInSystem",
                                              MakeBoundCallback(&RecordPeak, &peak));
    queue.Measure(0, 5.5);
    check.True(peak == 3 && queue.dropped.size() == 3,
               "capacity counts the initial job and those in service");
}

void
OwnStreams(Check& check)
{
    Config::SetDefault("ns3::JobSourceApplication::Interarrival",
                       StringValue("ns3::ExponentialRandomVariable"));
    NodeContainer nodes;
    nodes.Create(2);
    const auto applications = Mm1QueueHelper().Install(nodes.Get(1), nodes);
    check.Equal(Mm1QueueHelper::AssignStreams(applications, 10), 3, "streams taken");
    for (uint32_t i = 0; i < 3; ++i)
    {
        PointerValue variable;
        applications.Get(i)->GetAttribute(i < 2 ? "Interarrival" : "Service", variable);
        check.Equal(variable.Get<RandomVariableStream>()->GetStream(),
                    10 + i,
                    "a default is not shared");
    }
    check.Equal(Mm1QueueHelper::AssignStreams(nodes, 0), 3, "by nodes");
    check.Equal(
        Config::LookupMatches("/NodeList/1/ApplicationList/*/$ns3::Mm1QueueApplication/Service")
            .GetN(),
        1,
        "a path leads to the variable");
}

void
BadInput(Check& check)
{
    check.Refuses([] { Queue(Constant("1"), Constant("1"), 0); }, "Servers=0: must be");
    check.Refuses([] { Mm1QueueHelper().SetStationAttribute("Capacity", StringValue("-1")); },
                  "Capacity=-1: must be");
    check.Refuses([] { Queue(Constant("1"), Constant("-1")).Measure(0, 2); }, "Service=-1");
    check.Refuses([] { Queue(Constant("1"), "Nonesuch"); },
                  "Service=ns3::Nonesuch: must be a random variable");
    check.Refuses([] { Queue(Constant("1"), "ExponentialRandomVariable[Maen=1]"); },
                  "has no attribute 'Maen'");
    check.Refuses([] { Queue(Constant("0"), Constant("1"), 1, 1).Measure(0, 2); },
                  "never advances");
    check.Equal(*Queue(Constant("1"), Constant("1e300")).Measure(1, 1.5)[UTILIZATION].mean,
                1,
                "a service beyond the clock never ends");
}

const Suite SUITE("stochastic-queue",
                  {{"Lindley", Lindley},
                   {"Little", LittlesLaw},
                   {"exact time averages", ExactTimeAverages},
                   {"distribution after the warm-up", DistributionAfterTheWarmup},
                   {"against theory", AgainstTheory},
                   {"start stop and capacity", StartStopAndCapacity},
                   {"own streams", OwnStreams},
                   {"bad input", BadInput}});

} // namespace
} // namespace ns3::stochastic::test
