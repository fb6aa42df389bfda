// SPDX-License-Identifier: GPL-2.0-only

#include "checked-suite.h"

#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/queue-network-helper.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-network-theory.h"
#include "ns3/stochastic-queue-monitor.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <map>

namespace ns3::stochastic::test
{
namespace
{

QueueNetwork
MakeFeedback()
{
    return {{0.25, 0.4}, {}, {1, 0}, {{0, 1}, {0.25, 0}}};
}

QueueNetwork
MakeCycle(uint32_t population, std::vector<double> service = {1, 2})
{
    return {std::move(service), {}, {}, {{0, 1}, {1, 0}}, population};
}

QueueNetwork
MakeCentralServer(uint32_t population)
{
    return {{0.3, 1, 0.7}, {}, {}, {{0.1, 0.4, 0.5}, {1, 0, 0}, {1, 0, 0}}, population};
}

/// A network on a node for each station, with monitors.
struct Network
{
    explicit Network(const QueueNetwork& network,
                     const std::string& attribute = "Discipline",
                     const std::string& value = "fcfs")
    {
        QueueNetworkHelper helper(network);
        helper.SetStationAttribute(attribute, StringValue(value));
        NodeContainer nodes;
        nodes.Create(network.service.size());
        applications = helper.Install(nodes);
        streams = helper.AssignStreams(applications, 10);
        whole.ConnectNetwork(applications);
        for (uint32_t i = 0; i < nodes.GetN(); ++i)
        {
            stations[i].Connect(Get(i));
        }
    }

    ~Network()
    {
        Simulator::Destroy();
    }

    Ptr<Mm1QueueApplication> Get(uint32_t index) const
    {
        return QueueNetworkHelper::GetStation(applications, index);
    }

    ApplicationContainer applications;
    int64_t streams;
    QueueMonitor whole;
    std::map<uint32_t, QueueMonitor> stations;
};

void
RunFor(double seconds)
{
    Simulator::Stop(Seconds(seconds));
    Simulator::Run();
}

std::optional<double>
GetJobs(const NetworkTheory& theory, size_t station)
{
    return theory.GetStations().at(station).metrics[JOBS_IN_SYSTEM];
}

void
Jackson(Check& check)
{
    const NetworkTheory theory(MakeFeedback());
    check.Near(GetJobs(theory, 0), 0.5, 1e-12, "the first station");
    check.Near(GetJobs(theory, 1), 8.0 / 7, 1e-12, "the second");
    check.Near(theory.GetSojournTime(), 23.0 / 14, 1e-12, "the whole");

    // The first station passes on one job a second, which the second can bear. None reaches the
    // last.
    const NetworkTheory jammed({{1, 0.8, 1}, {}, {2, 0, 0}, {{0, 1, 0}, {0, 0, 0}, {1, 0, 0}}});
    check.True(!jammed.IsStable() && !GetJobs(jammed, 0) && !jammed.GetThroughput(), "unstable");
    check.Near(GetJobs(jammed, 1), 4, 1e-12, "behind an unstable station");
    check.Near(GetJobs(jammed, 2), 0, 0, "out of reach");
    check.True(!jammed.GetStations()[2].metrics[SOJOURN_TIME], "and so without times");
}

void
MeanValueAnalysis(Check& check)
{
    const NetworkTheory cycle(MakeCycle(3));
    check.Near(cycle.GetThroughput(), 7.0 / 15, 1e-12, "the throughput");
    check.Near(GetJobs(cycle, 0), 11.0 / 15, 1e-12, "the first station");
    check.Near(GetJobs(cycle, 1), 34.0 / 15, 1e-12, "the second");

    // The recursion of Reiser and Lavenberg.
    const std::array<double, 3> demands{0.3, 0.4, 0.35};
    std::array<double, 3> jobs{};
    double throughput = 0;
    for (uint32_t population = 1; population <= QueueNetwork::MAX_POPULATION; ++population)
    {
        for (size_t i = 0; i < 3; ++i)
        {
            jobs[i] = demands[i] * (1 + jobs[i]);
        }
        throughput = population / (jobs[0] + jobs[1] + jobs[2]);
        for (double& each : jobs)
        {
            each *= throughput;
        }
        if (population <= 20 || population == QueueNetwork::MAX_POPULATION)
        {
            const NetworkTheory theory(MakeCentralServer(population));
            check.Near(theory.GetThroughput(), throughput, 1e-9, "the throughput");
            for (size_t i = 0; i < 3; ++i)
            {
                check.Near(GetJobs(theory, i), jobs[i], 1e-9 * jobs[i], "a station");
            }
        }
    }
}

void
SeveralServers(Check& check)
{
    // In a cycle of two, one station is the Poisson source of the other, until that holds all jobs.
    for (const uint32_t population : {3, 60, 5000})
    {
        QueueNetwork network = MakeCycle(population, {1, 49});
        network.servers = {1, 50};
        const NetworkTheory theory(network);
        const MmckTheory alone(1, 1.0 / 49, 50, population);
        check.Near(GetJobs(theory, 1), *alone.Get(JOBS_IN_SYSTEM), 1e-7, "M/M/50/K");
        check.Near(theory.GetDistribution(1, 3)[2] / alone.GetProbability(2), 1, 1e-9, "P(2)");
    }
}

void
AgainstTheory(Check& check)
{
    QueueNetwork closed = MakeCentralServer(6);
    closed.servers = {1, 2, 1};
    for (const auto& [network, discipline] : {std::pair(MakeFeedback(), "fcfs"),
                                              {MakeFeedback(), "ps"},
                                              {MakeCycle(3), "fcfs"},
                                              {closed, "lcfs"}})
    {
        Network built(network, "Discipline", discipline);
        RunFor(200000);
        const auto fits = [&built](const NetworkTheory& theory) {
            // Two half-widths are over four standard errors.
            const auto near = [](const Estimate& estimate, std::optional<double> value) {
                return std::abs(*estimate.mean - *value) <=
                       2 * estimate.halfWidth.value_or(0) + 1e-9;
            };
            const auto whole = built.whole.GetEstimates();
            bool all = near(built.whole.GetThroughput(), theory.GetThroughput()) &&
                       near(whole[SOJOURN_TIME], theory.GetSojournTime()) &&
                       near(whole[JOBS_IN_SYSTEM], theory.GetJobsInSystem());
            for (auto& [index, monitor] : built.stations)
            {
                const auto metrics = monitor.GetEstimates();
                for (size_t i = 0; i < QUEUE_METRICS; ++i)
                {
                    all = all && near(metrics[i], theory.GetStations()[index].metrics[i]);
                }
            }
            return all;
        };
        QueueNetwork twin = network;
        twin.routing[0][1] -= 0.05;
        twin.routing[0][0] += 0.05;
        check.True(fits(NetworkTheory(network)), "the network fits its theory");
        check.True(!fits(NetworkTheory(twin)), "and not that of other routes");
    }
}

void
Record(std::vector<std::pair<Job, uint32_t>>* jobs, const Job& job)
{
    jobs->emplace_back(job, Simulator::GetContext());
}

void
ScriptedRoutes(Check& check)
{
    const Network network({{1, 1}, {}, {1e-9, 0}, {{0, 1}, {0.25, 0}}});
    for (const uint32_t i : {0, 1})
    {
        network.Get(i)->SetAttribute(
            "Service",
            PointerValue(MakeVariable("ConstantRandomVariable[Constant=2]")));
    }
    network.Get(0)->SetRoutingVariable(MakeVariable("ConstantRandomVariable[Constant=1]"));
    network.Get(1)->SetRoutingVariable(
        MakeVariable("PluggableUniformRandomVariable[Generator=" + Script({0.2, 0.25}) + "]"));
    std::vector<std::pair<Job, uint32_t>> exits;
    network.Get(0)->TraceConnectWithoutContext("Exit", MakeBoundCallback(&Record, &exits));
    network.Get(1)->TraceConnectWithoutContext("Exit", MakeBoundCallback(&Record, &exits));
    Simulator::Schedule(Seconds(1), &Mm1QueueApplication::ArriveInClass, network.Get(0), 7);
    RunFor(20);
    check.Equal(exits.size(), 1, "the job leaves once");
    const auto& [job, context] = exits.at(0);
    check.Equal(job.entry, Seconds(1), "its entry");
    check.Equal(job.arrival, Seconds(7), "its last arrival");
    check.Equal(job.departure, Seconds(9), "after two rounds");
    check.Equal(job.jobClass, 7, "in its class");
    check.Equal(context, 1, "on the second node");
}

void
LittleWithLosses(Check& check)
{
    Network network(MakeFeedback(), "Capacity", "2");
    std::vector<std::pair<Job, uint32_t>> drops;
    network.Get(0)->TraceConnectWithoutContext("Drop", MakeBoundCallback(&Record, &drops));
    network.Get(1)->TraceConnectWithoutContext("Drop", MakeBoundCallback(&Record, &drops));
    network.applications.Get(2)->SetStopTime(Seconds(900));
    RunFor(1000);
    const auto whole = network.whole.GetEstimates();
    const auto left = static_cast<double>(network.whole.GetJobsServed());
    const auto lost = static_cast<double>(drops.size());
    double jobTime = left * *whole[SOJOURN_TIME].mean;
    for (const auto& drop : drops)
    {
        jobTime += (drop.first.arrival - drop.first.entry).GetSeconds();
    }
    check.True(lost > 50, "jobs were lost");
    check.Near(whole[JOBS_IN_SYSTEM].mean, jobTime / 1000, 1e-9, "Little's law");
    check.Near(whole[LOSS_PROBABILITY].mean, lost / (lost + left), 1e-12, "the loss");
}

void
Streams(Check& check)
{
    // Other routes leave the service times and the arrivals as they were.
    std::vector<std::vector<std::pair<Job, uint32_t>>> jobs;
    for (const double back : {0.0, 0.5})
    {
        QueueNetwork varied = MakeFeedback();
        varied.routing[1][0] = back;
        const Network network(varied);
        check.Equal(network.streams, 6, "three for each station");
        network.Get(1)->TraceConnectWithoutContext(
            "Departure",
            MakeBoundCallback(&Record, &jobs.emplace_back()));
        RunFor(100);
    }
    const auto service = MakeVariable("InverseExponentialRandomVariable[Mean=0.4]", 12);
    for (size_t i = 0; i < 50; ++i)
    {
        const double seconds = service->GetValue();
        check.Near(jobs[0].at(i).first.service.GetSeconds(), seconds, 1e-9, "without feedback");
        check.Near(jobs[1].at(i).first.service.GetSeconds(), seconds, 1e-9, "with it");
    }
    check.Equal(jobs[0][0].first.entry, jobs[1][0].first.entry, "the first arrival");
}

void
BadInput(Check& check)
{
    const auto refuses = [&check](const QueueNetwork& network, const std::string& words) {
        check.Refuses([&] { QueueNetworkHelper{network}; }, words);
        check.Refuses([&] { NetworkTheory{network}; }, words);
    };
    refuses({{1, 1}, {1}, {1, 0}, {{0, 0}, {0, 0}}}, "servers: must have as many entries");
    refuses({{1, 1}, {}, {1, 0}, {{0, 0}, {0}}}, "row of station 1 must have as many");
    refuses({{1}, {}, {1}, {{NAN}}}, "from 0 to 1");
    refuses({{1, 1}, {}, {1, 0}, {{0.6, 0.6}, {0, 0}}}, "sums to 1.2");
    refuses({{1, 1}, {}, {1, 0}, {{0, 0.5}, {0, 1}}}, "station 1 can never leave");
    refuses({{1}, {}, {}, {{0.999}}, 1}, "would leak");
    refuses({{1, 1}, {}, {}, {{0, 1}, {0, 1}}, 1}, "station 1 can never return");
    refuses({std::vector(1001, 1.0)}, "1 to 1000 stations");
    check.Refuses([] { Network(MakeCycle(3), "Capacity", "2"); }, "would leak");
    check.Refuses([] { Network(MakeCycle(3), "Servers", "2"); }, "comes from the QueueNetwork");
    Simulator::Destroy();

    Network network({{1}, {}, {}, {{1}}, 1});
    check.Refuses([&] { network.Get(0)->AddRoute(network.Get(0), 0.1); }, "must be from 0 to 0");
    check.Refuses([&] { network.whole.Connect(network.Get(0)); }, "nothing else");
    network.Get(0)->SetAttribute("Service", StringValue("ns3::ConstantRandomVariable"));
    check.Refuses([] { RunFor(1); }, "never advances");
}

const Suite SUITE("stochastic-queue-network",
                  {{"Jackson", Jackson},
                   {"mean value analysis", MeanValueAnalysis},
                   {"several servers", SeveralServers},
                   {"against theory", AgainstTheory},
                   {"scripted routes", ScriptedRoutes},
                   {"Little with losses", LittleWithLosses},
                   {"streams", Streams},
                   {"bad input", BadInput}});

} // namespace
} // namespace ns3::stochastic::test
