// SPDX-License-Identifier: GPL-2.0-only

// Simulates an M/M/1 queue: jobs arrive at random, and one server takes them in turn. It prints
// what it measured beside the theory. Copy this file to scratch/, and then:
//
//   ./ns3 run "scratch/simple-mm1-queue --arrivalRate=1.5 --RngRun=2"

#include "ns3/core-module.h"
#include "ns3/node.h"
#include "ns3/stochastic-module.h"

#include <cstdio>

using namespace ns3;
using namespace ns3::stochastic;

/// @return a variable for the times between events that come at this rate
PointerValue
Exponential(double rate)
{
    auto variable = CreateObject<InverseExponentialRandomVariable>();
    variable->SetAttribute("Mean", DoubleValue(1 / rate));
    return PointerValue(variable);
}

int
main(int argc, char* argv[])
{
    double arrivalRate = 1;
    double serviceRate = 2;
    double duration = 200000;
    CommandLine cmd(__FILE__);
    cmd.AddValue("arrivalRate", "jobs that arrive in a second", arrivalRate);
    cmd.AddValue("serviceRate", "jobs that a busy server finishes in a second", serviceRate);
    cmd.AddValue("duration", "simulated seconds", duration);
    cmd.Parse(argc, argv);
    NS_ABORT_MSG_UNLESS(0 < arrivalRate && arrivalRate < serviceRate,
                        "--arrivalRate must be above 0 and below --serviceRate");
    NS_ABORT_MSG_UNLESS(duration > 0, "--duration must be above 0");

    // One source of jobs and one station, on one node.
    Mm1QueueHelper helper;
    helper.SetSourceAttribute("Interarrival", Exponential(arrivalRate));
    helper.SetStationAttribute("Service", Exponential(serviceRate));
    const ApplicationContainer applications = helper.Install(CreateObject<Node>());
    Mm1QueueHelper::AssignStreams(applications, 0);

    // The queue starts empty, so the start of the run is left out as a warm-up.
    QueueMonitor monitor(Seconds(duration / 20));
    monitor.Connect(Mm1QueueHelper::GetStation(applications));

    Simulator::Stop(Seconds(duration));
    Simulator::Run();

    // This holds only for exponential times. For another law of service, see SolveMg1.
    const MmckTheory theory(arrivalRate, serviceRate);
    const auto estimates = monitor.GetEstimates();
    std::printf("%-16s %10s %10s %10s\n", "", "measured", "+- (95%)", "theory");
    for (const auto metric :
         {JOBS_IN_SYSTEM, JOBS_IN_QUEUE, SOJOURN_TIME, WAITING_TIME, UTILIZATION})
    {
        const auto& estimate = estimates[metric];
        const bool isSound = estimate.halfWidth && !estimate.correlated && !estimate.rare;
        std::printf("%-16s %10.4f %10.4f %10.4f%s\n",
                    QUEUE_METRIC_NAMES[metric],
                    estimate.mean.value_or(NAN),
                    estimate.halfWidth.value_or(NAN),
                    theory.Get(metric).value_or(NAN),
                    isSound ? "" : "  in doubt: raise --duration");
    }
    Simulator::Destroy();
    return 0;
}
