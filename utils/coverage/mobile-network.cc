// SPDX-License-Identifier: GPL-2.0-only

// A small mobile ad hoc network. Now and then a packet waits seconds for a route, which makes the
// mean delay of a run very skewed.

#include "ns3/aodv-helper.h"
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/wifi-mac-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <string>

using namespace ns3;

namespace
{

NetDeviceContainer
InstallRadios(const NodeContainer& nodes, double range)
{
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(range));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("DsssRate11Mbps"),
                                 "ControlMode",
                                 StringValue("DsssRate1Mbps"));
    return wifi.Install(phy, mac, nodes);
}

void
InstallWaypoints(const NodeContainer& nodes, double speed)
{
    const StringValue side("ns3::UniformRandomVariable[Max=300]");
    const Ptr<PositionAllocator> places =
        CreateObjectWithAttributes<RandomRectanglePositionAllocator>("X", side, "Y", side);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(places);
    mobility.SetMobilityModel(
        "ns3::RandomWaypointMobilityModel",
        "Speed",
        StringValue("ns3::ConstantRandomVariable[Constant=" + std::to_string(speed) + "]"),
        "PositionAllocator",
        PointerValue(places));
    mobility.Install(nodes);
}

} // namespace

int
main(int argc, char* argv[])
{
    double speed = 2;
    double range = 140;
    CommandLine cmd;
    cmd.AddValue("speed", "of the nodes, in m/s", speed);
    cmd.AddValue("range", "of the radios, in m", range);
    cmd.Parse(argc, argv);

    NodeContainer nodes(10);
    const NetDeviceContainer devices = InstallRadios(nodes, range);
    InstallWaypoints(nodes, speed);
    InternetStackHelper stack;
    stack.SetRoutingHelper(AodvHelper());
    stack.Install(nodes);
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);

    for (uint32_t flow = 0; flow < 3; ++flow)
    {
        UdpServerHelper(9).Install(nodes.Get(flow));
        UdpClientHelper client(interfaces.GetAddress(flow), 9);
        client.SetAttribute("Interval", TimeValue(Seconds(0.5)));
        client.SetAttribute("MaxPackets", UintegerValue(36));
        client.SetAttribute("PacketSize", UintegerValue(256));
        client.Install(nodes.Get(9 - flow)).Start(Seconds(1 + 0.13 * flow));
    }

    FlowMonitorHelper monitor;
    monitor.InstallAll();
    Simulator::Stop(Seconds(20));
    Simulator::Run();
    monitor.SerializeToXmlFile("flows.xml", false, false);
    Simulator::Destroy();
}
