// SPDX-License-Identifier: GPL-2.0-only

// What only a process shows in which ns-3 has not yet made a stream or run a simulation.

#include "ns3/core-module.h"
#include "ns3/mm1-queue-helper.h"
#include "ns3/node.h"
#include "ns3/stochastic-measurement-helper.h"
#include "ns3/stochastic-queue-monitor.h"
#include "ns3/stochastic-replication-helper.h"

#include <cstdlib>
#include <iostream>
#include <pthread.h>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

int g_forks = 0;

/// A registered type that must not be constructed unasked.
class NeedsAFile : public UniformRandomVariable
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type =
            TypeId("NeedsAFile").SetParent<UniformRandomVariable>().AddConstructor<NeedsAFile>();
        return type;
    }

    NeedsAFile()
    {
        std::abort();
    }
};

/// Prints the processes that two replications take, whether they differ, and the next stream.
void
Replicate(const std::string& made)
{
    NeedsAFile::GetTypeId();
    Ptr<RandomVariableStream> before;
    if (made == "assigned")
    {
        before = CreateObjectWithAttributes<UniformRandomVariable>("Stream", IntegerValue(3));
    }
    else if (made == "run-0")
    {
        RngSeedManager::SetRun(0);
        before = CreateObject<UniformRandomVariable>();
    }
    pthread_atfork(
        nullptr,
        [] { ++g_forks; },
        nullptr);
    const auto results = ReplicationHelper().Run(2, [&] {
        const Ptr<RandomVariableStream> own = CreateObject<UniformRandomVariable>();
        return Metrics{{"x", (before ? before : own)->GetValue()}};
    });
    std::cout << g_forks << ' ' << results.GetEstimate("x").halfWidth.has_value() << ' '
              << RngSeedManager::GetNextStreamIndex() << '\n';
}

/// Prints what is measured if the resolution becomes @p unit before the set-up, or after it.
void
Measure(Time::Unit unit, bool first)
{
    if (first)
    {
        Time::SetResolution(unit);
    }
    QueueMonitor monitor(Seconds(10), 1, Seconds(100));
    MeasurementHelper helper;
    Measurement& delay = helper.AddObservations("delay");
    Measurement& work = helper.AddRate("work", Seconds(2));
    helper.SetWarmup(Seconds(10));
    helper.StopAtPrecision(0.001, Seconds(100));
    if (!first)
    {
        Time::SetResolution(unit);
    }
    const ApplicationContainer applications = Mm1QueueHelper().Install(CreateObject<Node>());
    const auto station = Mm1QueueHelper::GetStation(applications);
    monitor.Connect(station);
    delay.Connect(station, "SojournTime");
    work.Connect(station, "SojournTime");
    Simulator::Run();
    std::cout << delay.GetStart().GetSeconds() << ' ' << Simulator::Now().GetSeconds() << ' '
              << *delay.GetMean().mean << ' ' << *work.GetPercentile(90).mean << ' '
              << *monitor.GetEstimates()[JOBS_IN_SYSTEM].mean << ' '
              << monitor.GetCellLength().GetSeconds() << '\n';
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    const std::vector<std::string> words(argv + 1, argv + argc);
    words.at(0) == "replicate"
        ? Replicate(words.at(1))
        : Measure(words.at(0) == "ps" ? Time::PS : Time::US, words.at(1) == "first");
    return 0;
}
