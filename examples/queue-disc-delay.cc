// SPDX-License-Identifier: GPL-2.0-only

// Bursty UDP traffic through a CoDel queue disc, run until its delay is known well enough.
// Copy this to measure a network of your own.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/stochastic-measurement-helper.h"
#include "ns3/traffic-control-module.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    double precision = 0.05;
    Time cap = Hours(1);
    bool json = false;
    std::string output;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("precision",
                         "the greatest half-width, as a share of an estimate",
                         precision);
    commandLine.AddValue("cap", "the simulated time at which to give up", cap);
    commandLine.AddValue("json", "print JSON in place of the table", json);
    commandLine.AddValue("output", "a directory for the figures", output);
    commandLine.Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(2);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("2Mbps"));
    link.SetQueue("ns3::DropTailQueue<Packet>", "MaxSize", StringValue("1p"));
    const NetDeviceContainer devices = link.Install(nodes);
    InternetStackHelper().Install(nodes);
    TrafficControlHelper trafficControl;
    trafficControl.SetRootQueueDisc("ns3::CoDelQueueDisc");
    const Ptr<QueueDisc> queueDisc = trafficControl.Install(devices).Get(0);
    const auto addresses = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);

    const InetSocketAddress receiver(addresses.GetAddress(1), 9);
    PacketSinkHelper("ns3::UdpSocketFactory", receiver).Install(nodes.Get(1));
    OnOffHelper sender("ns3::UdpSocketFactory", receiver);
    sender.SetAttribute("DataRate", StringValue("1Mbps"));
    sender.SetAttribute("OnTime", StringValue("ns3::ExponentialRandomVariable[Mean=0.01]"));
    sender.SetAttribute("OffTime", StringValue("ns3::ExponentialRandomVariable[Mean=0.05]"));
    for (int i = 0; i < 8; ++i)
    {
        sender.Install(nodes.Get(0));
    }

    stochastic::MeasurementHelper measure;
    measure.AddObservations("delay").Connect(queueDisc, "SojournTime").SetPercentiles({95, 99});
    measure.AddTimeAverage("packets_queued").Connect(queueDisc, "PacketsInQueue");
    measure.AddRate("goodput", MilliSeconds(100))
        .Connect("/NodeList/1/ApplicationList/*/$ns3::PacketSink/Rx");
    measure.DetectWarmup();
    measure.StopAtPrecision(precision, cap);

    Simulator::Run();
    json ? measure.PrintJson() : measure.Print();
    if (!output.empty())
    {
        measure.Plot(output);
    }
    Simulator::Destroy();
    return 0;
}
