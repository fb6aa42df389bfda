// SPDX-License-Identifier: GPL-2.0-only

// Four sources send bursts of Pareto lengths over one link, which carries two of them at a time.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/traffic-control-helper.h"

#include <string>

using namespace ns3;

int
main(int argc, char* argv[])
{
    uint32_t buffer = 100;
    CommandLine cmd;
    cmd.AddValue("buffer", "of the link, in packets", buffer);
    cmd.Parse(argc, argv);

    NodeContainer nodes(2);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("500kbps"));
    link.SetChannelAttribute("Delay", StringValue("5ms"));
    link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue(std::to_string(buffer) + "p"));
    const NetDeviceContainer devices = link.Install(nodes);
    InternetStackHelper().Install(nodes);
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    TrafficControlHelper().Uninstall(devices);

    for (uint16_t port = 9; port < 13; ++port)
    {
        const InetSocketAddress sink(interfaces.GetAddress(1), port);
        PacketSinkHelper("ns3::UdpSocketFactory", sink).Install(nodes.Get(1));
        OnOffHelper source("ns3::UdpSocketFactory", sink);
        source.SetAttribute("DataRate", StringValue("240kbps"));
        source.SetAttribute("PacketSize", UintegerValue(1000));
        source.SetAttribute("OnTime",
                            StringValue("ns3::ParetoRandomVariable[Scale=0.3|Shape=1.4]"));
        source.SetAttribute("OffTime", StringValue("ns3::ExponentialRandomVariable[Mean=1]"));
        source.Install(nodes.Get(0)).Stop(Seconds(20));
    }

    FlowMonitorHelper monitor;
    monitor.InstallAll();
    Simulator::Stop(Seconds(31));
    Simulator::Run();
    monitor.SerializeToXmlFile("flows.xml", false, false);
    Simulator::Destroy();
}
