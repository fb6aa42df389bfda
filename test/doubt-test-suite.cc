// SPDX-License-Identifier: GPL-2.0-only

// One rule judges every steady-state estimate, and its doubt reaches whoever uses the number.

#include "checked-suite.h"

#include "ns3/mm1-queue-helper.h"
#include "ns3/node.h"
#include "ns3/queue-network-helper.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-measurement-helper.h"
#include "ns3/stochastic-queue-monitor.h"
#include "ns3/stochastic-replication-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::stochastic::test
{
namespace
{

/// @return a station with an arrival a second from each source, whose class is its number
Ptr<Mm1QueueApplication>
MakeQueue(double service,
          const std::string& discipline = "fcfs",
          uint32_t capacity = 0,
          uint32_t sources = 1,
          int64_t stream = 0)
{
    Mm1QueueHelper helper;
    helper.SetStationAttribute(
        "Service",
        StringValue("ns3::InverseExponentialRandomVariable[Mean=" + std::to_string(service) + "]"));
    helper.SetStationAttribute("Discipline", StringValue(discipline));
    helper.SetStationAttribute("Capacity", UintegerValue(capacity));
    const auto applications = helper.Install(CreateObject<Node>(), sources);
    applications.Get(sources - 1)->SetAttribute("Class", UintegerValue(sources - 1));
    Mm1QueueHelper::AssignStreams(applications, stream);
    return Mm1QueueHelper::GetStation(applications);
}

bool
Says(const std::string& text, const std::string& words)
{
    return text.find(words) != std::string::npos;
}

bool
FailsLittle(const BatchEstimate& time)
{
    return time.mean && !time.halfWidth && time.correlated && Says(time.doubt, "Little's law");
}

void
OneRule(Check& check)
{
    // At load 0.8 a correlation time is 36 s, and the rule asks for about 3000 of them.
    for (int64_t run = 0; run < 20; ++run)
    {
        const bool isLong = run == 0;
        const auto station = MakeQueue(0.8, "fcfs", 0, 1, 2 * run);
        QueueMonitor monitor;
        monitor.Connect(station);
        MeasurementHelper helper;
        Measurement& jobs = helper.AddTimeAverage("jobs").Connect(station, "JobsInSystem");
        Measurement& delay = helper.AddObservations("delay").Connect(station, "SojournTime");
        RunUntil(isLong ? 1e6 : 5000);
        const auto estimates = monitor.GetEstimates();
        for (const auto& [estimate, measured] :
             {std::pair(estimates[JOBS_IN_SYSTEM], jobs.GetMean()),
              std::pair(estimates[SOJOURN_TIME], delay.GetMean())})
        {
            check.Equal(measured.doubt.empty(), isLong, "the helper trusts only the long run");
            check.Equal(estimate.doubt.empty(), isLong, "and so does the monitor");
            check.Equal(estimate.correlated, !isLong, "its flag shows the doubt");
            check.True(estimate.halfWidth.has_value(), "beside the interval");
        }
        Simulator::Destroy();
    }
}

void
SeriesFarFromZero(Check& check)
{
    BatchMeans near;
    BatchMeans far;
    for (const double u : Draw("lcg128", 20000))
    {
        near.Add(u);
        far.Add(1e9 + u);
    }
    check.Equal(near.GetEstimate().doubt + far.GetEstimate().doubt, "", "independent values");
    check.True(!BatchMeans().GetEstimate().doubt.empty(), "no values");
}

void
LittleAtAStation(Check& check)
{
    QueueMonitor stack;
    QueueMonitor line;
    QueueMonitor overloaded;
    QueueMonitor urgent;
    QueueMonitor starved;
    stack.Connect(MakeQueue(2, "LIFO", 30));
    line.Connect(MakeQueue(2, "FIFO", 30, 1, 2));
    overloaded.Connect(MakeQueue(1.1, "fcfs", 0, 1, 4));
    const auto classes = MakeQueue(0.6, "preemptive", 0, 2, 6);
    urgent.ConnectClass(classes, 0);
    starved.ConnectClass(classes, 1);
    RunUntil(100000);
    for (const QueueMetric time : {SOJOURN_TIME, WAITING_TIME})
    {
        check.True(FailsLittle(stack.GetEstimates()[time]), "the bottom of a stack never leaves");
        check.True(FailsLittle(stack.GetEstimates(500)[time]), "whatever the warm-up");
        check.True(FailsLittle(overloaded.GetEstimates()[time]), "overload");
        check.True(FailsLittle(starved.GetEstimates()[time]), "a class that falls behind");
        check.Equal(line.GetEstimates()[time].doubt, "", "a full line is sound");
        check.Equal(urgent.GetEstimates()[time].doubt, "", "and so is the urgent class");
    }
    const auto metrics = stack.GetMetrics();
    check.Near(metrics.at("sojourn_time") + stack.GetLittleGap(SOJOURN_TIME),
               metrics.at("jobs_in_system") / metrics.at("throughput"),
               1e-9,
               "the gap");
}

void
LittleInANetwork(Check& check)
{
    const auto measure = [](const QueueNetwork& network, const char* name, const char* value) {
        const QueueNetworkHelper helper(network);
        const auto applications = helper.Install(NodeContainer(CreateObject<Node>()));
        QueueNetworkHelper::GetStation(applications, network.service.size() - 1)
            ->SetAttribute(name, StringValue(value));
        helper.AssignStreams(applications, 0);
        QueueMonitor monitor;
        monitor.ConnectNetwork(applications);
        RunUntil(100000);
        BatchEstimate sojourn = monitor.GetEstimates()[SOJOURN_TIME];
        Simulator::Destroy();
        return sojourn;
    };
    const QueueNetwork ring{{2}, {}, {}, {{1}}, 6};
    check.True(FailsLittle(measure(ring, "Discipline", "lcfs")), "four of six jobs never move");
    check.Equal(measure(ring, "Discipline", "fcfs").doubt, "", "all of them take turns");
    const QueueNetwork tandem{{0.5, 2}, {}, {1, 0}, {{0, 1}, {0, 0}}};
    check.Equal(measure(tandem, "Capacity", "1").doubt, "", "dropped jobs are not missing");
}

std::string
Replicate(const std::string& metric, const Experiment& experiment)
{
    ReplicationHelper helper;
    helper.SetWarnOfMetrics(false);
    const std::vector<Replication> runs = helper.Run(4, experiment).runs; // they hold all there is
    return JoinWords(ReplicationResults{runs}.GetWarnings(metric));
}

void
DoubtsReachTheReplications(Check& check)
{
    const auto measure = [](bool spoilt, int count) {
        MeasurementHelper helper;
        Measurement& values = helper.AddObservations("x");
        const auto uniform = CreateObject<UniformRandomVariable>();
        for (int i = 0; i < count; ++i)
        {
            values.Add(spoilt && i == 0 && RngSeedManager::GetRun() == 2 ? HUGE_VAL
                                                                         : uniform->GetValue());
        }
        return helper.GetMetrics();
    };
    const std::string infinite =
        "in 1 of 4 replications (run 2), x leaves out 1 values that are not "
        "finite, so the rest may be biased";
    check.Equal(Replicate("x", [&] { return measure(false, 5000); }), "", "sound runs");
    check.Equal(Replicate("x", [&] { return measure(true, 5000); }), infinite, "an infinite value");
    check.True(Says(Replicate("x", [&] { return measure(false, 10); }), "x needs a longer run"),
               "short runs");
    for (const uint64_t shortRuns : {1, 2})
    {
        const auto some = [&] {
            return measure(false, RngSeedManager::GetRun() <= shortRuns ? 10 : 5000);
        };
        check.Equal(Replicate("x", some).empty(), shortRuns == 1, "one of four may be chance");
    }
    check.True(Says(Replicate("y",
                              [&] {
                                  return Metrics{{"y", measure(true, 5000)["x"]}};
                              }),
                    "y leaves out"),
               "under another name");
    check.Equal(Replicate("x",
                          [&] {
                              return Metrics{{"y", 2 * measure(true, 5000)["x"]}};
                          }),
                infinite,
                "in another unit");

    const auto justSettled = [] {
        MeasurementHelper helper;
        helper.DetectWarmup();
        Measurement& values = helper.AddObservations("x");
        const auto uniform = CreateObject<UniformRandomVariable>();
        do
        {
            values.Add(uniform->GetValue());
        } while (values.GetMean().mean);
        values.Add(uniform->GetValue());
        return helper.GetMetrics();
    };
    check.True(Says(Replicate("x", justSettled), "its warm-up has left it only 1"),
               "one value left");

    const auto stack = [] {
        QueueMonitor monitor;
        monitor.Connect(MakeQueue(2, "lcfs", 30));
        RunUntil(5000);
        return Metrics{{"w", *monitor.GetEstimates()[SOJOURN_TIME].mean}};
    };
    check.True(Says(Replicate("w", stack), "w disagrees with Little's law"), "from a monitor");
}

void
DoubtsOutliveTheirMeasurement(Check& check)
{
    // The second helper or monitor lies where the first did, as in a function that is called twice.
    const auto measureTwice = [] {
        Metrics metrics;
        std::optional<MeasurementHelper> helper;
        std::optional<QueueMonitor> monitor;
        for (const std::string discipline : {"lcfs", "fcfs"})
        {
            const auto station = MakeQueue(2, discipline, 30, 1, discipline == "lcfs" ? 0 : 2);
            monitor.emplace().Connect(station);
            Measurement& x = helper.emplace().AddObservations("x");
            const auto uniform = CreateObject<UniformRandomVariable>();
            for (int i = 0; i < (discipline == "lcfs" ? 10 : 5000); ++i)
            {
                x.Add(uniform->GetValue());
            }
            RunUntil(5000);
            metrics["w_" + discipline] = monitor->GetEstimates()[SOJOURN_TIME].mean.value();
            metrics["l_" + discipline] = monitor->GetMetrics().at("jobs_in_system");
            metrics["x_" + discipline] = helper->GetMetrics().at("x");
            Simulator::Destroy();
        }
        return metrics;
    };
    check.True(Says(Replicate("w_lcfs", measureTwice), "Little's law"), "of a monitor's estimates");
    check.True(!Replicate("l_lcfs", measureTwice).empty(), "of its metrics");
    check.True(Says(Replicate("x_lcfs", measureTwice), "needs a longer run"), "of a helper");
    check.Equal(Replicate("x_fcfs", measureTwice), "", "the second is sound");
}

void
WhatCannotHappen(Check& check)
{
    // With several capacities, the last is returned. Each holds for its own queue.
    const auto warn = [](const char* metric, const std::vector<uint32_t>& capacities) {
        return Replicate(metric, [&] {
            Metrics metrics;
            for (const uint32_t capacity : capacities)
            {
                QueueMonitor monitor;
                monitor.Connect(MakeQueue(0.1, "fcfs", capacity));
                RunUntil(100);
                metrics = monitor.GetMetrics();
                Simulator::Destroy();
            }
            return metrics;
        });
    };
    check.Equal(warn("loss_probability", {0}), "", "unlimited room");
    check.True(Says(warn("loss_probability", {50}), "never varied"), "a drop that is only rare");
    check.True(Says(warn("loss_probability", {0, 50}), "never varied"), "after another queue");
    check.Equal(warn("waiting_time", {1}) + warn("jobs_in_queue", {1}), "", "no room to wait");

    const auto station = MakeQueue(0.1);
    QueueMonitor monitor;
    monitor.Connect(station);
    RunUntil(100);
    check.Equal(monitor.GetEstimates()[LOSS_PROBABILITY].doubt, "", "in one run");
    station->SetAttribute("Capacity", UintegerValue(50));
    RunUntil(200);
    station->SetAttribute("Capacity", UintegerValue(0));
    RunUntil(300);
    check.True(Says(monitor.GetEstimates()[LOSS_PROBABILITY].doubt, "never varied"),
               "room that was limited for a while");
}

void
OneSimulationEach(Check& check)
{
    MeasurementHelper helper;
    QueueMonitor monitor;
    Measurement& delay = helper.AddObservations("delay");
    Measurement& level = helper.AddTimeAverage("level");
    const auto first = MakeQueue(0.5);
    delay.Connect(first, "SojournTime");
    monitor.Connect(first);
    RunUntil(100);
    Simulator::Destroy();
    const auto second = MakeQueue(0.5);
    check.Refuses([&] { delay.Connect(second, "SojournTime"); }, "for each simulation");
    check.Refuses([&] { monitor.Connect(second); }, "for each simulation");
    RunUntil(1);
    check.Refuses([&] { delay.Add(1); }, "for each simulation");
    check.Refuses([&] { level.Add(1); }, "for each simulation");
}

const Suite SUITE("stochastic-doubt",
                  {{"one rule", OneRule},
                   {"a series far from zero", SeriesFarFromZero},
                   {"Little's law at a station", LittleAtAStation},
                   {"Little's law in a network", LittleInANetwork},
                   {"doubts reach the replications", DoubtsReachTheReplications},
                   {"doubts outlive their measurement", DoubtsOutliveTheirMeasurement},
                   {"what cannot happen", WhatCannotHappen},
                   {"one simulation each", OneSimulationEach}});

} // namespace
} // namespace ns3::stochastic::test
