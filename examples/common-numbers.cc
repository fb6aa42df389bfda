// SPDX-License-Identifier: GPL-2.0-only

// How much sooner does a job leave a queue if its service time varies less? Two designs are run in
// pairs, on common random numbers. The pairing only helps while both take the same u for each job.

#include "ns3/core-module.h"
#include "ns3/node.h"
#include "ns3/stochastic-module.h"

#include <cstdio>

using namespace ns3;
using namespace ns3::stochastic;

/// @return an experiment with one arrival a second, and this variable as the service time
Experiment
Queue(const std::string& service)
{
    return [service] {
        Mm1QueueHelper helper;
        helper.SetSourceAttribute("Interarrival",
                                  StringValue("ns3::InverseExponentialRandomVariable[Mean=1]"));
        helper.SetStationAttribute("Service", StringValue(service));
        const ApplicationContainer applications = helper.Install(CreateObject<Node>());
        Mm1QueueHelper::AssignStreams(applications, 0);

        QueueMonitor monitor(Seconds(500)); // the warm-up
        monitor.Connect(Mm1QueueHelper::GetStation(applications));
        Simulator::Stop(Seconds(10000));
        Simulator::Run();
        return Metrics{{"sojourn", monitor.GetEstimates()[SOJOURN_TIME].mean.value()}};
    };
}

int
main(int argc, char* argv[])
{
    uint32_t runs = 400;
    CommandLine cmd(__FILE__);
    cmd.AddValue("runs", "pairs of runs", runs);
    cmd.Parse(argc, argv);
    NS_ABORT_MSG_IF(runs < 2, "--runs must be at least 2");

    std::printf("%-22s %10s %10s %19s\n", "", "difference", "+- (95%)", "variance reduction");
    const auto compare = [runs](const char* name, const char* first, const char* second) {
        const PairedEstimate paired =
            ReplicationHelper().Compare(runs, Queue(first), Queue(second)).GetDifference("sojourn");
        std::printf("%-22s %10.4f %10.4f %19.1f\n",
                    name,
                    paired.estimate.mean.value_or(NAN),
                    paired.estimate.halfWidth.value_or(NAN),
                    paired.varianceReduction);
    };
    // Both designs have a mean of 0.8 s, and their shapes are 2 and 2.5.
    compare("GammaRandomVariable",
            "ns3::GammaRandomVariable[Alpha=2|Beta=0.4]",
            "ns3::GammaRandomVariable[Alpha=2.5|Beta=0.32]");
    compare("InverseRandomVariable",
            "ns3::InverseRandomVariable[Distribution=gamma:shape=2,scale=0.4]",
            "ns3::InverseRandomVariable[Distribution=gamma:shape=2.5,scale=0.32]");

    const auto theory = [](double shape) {
        return SolveMg1(1, 0.8, 0.8 * 0.8 * (1 + 1 / shape))[SOJOURN_TIME].value();
    };
    std::printf("%-22s %10.4f\n", "theory", theory(2) - theory(2.5));
    return 0;
}
