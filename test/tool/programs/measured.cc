// SPDX-License-Identifier: GPL-2.0-only

// M/M/1 with an arrival a second, measured and printed by a MeasurementHelper.

#include "ns3/command-line.h"
#include "ns3/mm1-queue-helper.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-measurement-helper.h"
#include "ns3/string.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string service = "0.5";
    double duration = 50000;
    bool json = false;
    CommandLine commandLine;
    commandLine.AddValue("service", "the mean", service);
    commandLine.AddValue("duration", "in seconds", duration);
    commandLine.AddValue("json", "in place of the table", json);
    commandLine.Parse(argc, argv);

    Mm1QueueHelper queue;
    queue.SetStationAttribute(
        "Service",
        StringValue("ns3::InverseExponentialRandomVariable[Mean=" + service + "]"));
    const auto station = Mm1QueueHelper::GetStation(queue.Install(CreateObject<Node>()));

    stochastic::MeasurementHelper measure;
    measure.AddObservations("delay").Connect(station, "SojournTime").SetPercentiles({95, 99.5});
    measure.AddTimeAverage("jobs").Connect(station, "JobsInSystem");
    measure.SetWarmup(Seconds(20));
    Simulator::Stop(Seconds(duration));
    Simulator::Run();
    json ? measure.PrintJson() : measure.Print();
    Simulator::Destroy();
    return 0;
}
