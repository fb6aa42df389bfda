// SPDX-License-Identifier: GPL-2.0-only

// Small networks under FlowMonitor. Each prints what its sinks received, as an independent count.

#include "wifi-chain.h"

#include "ns3/aodv-helper.h"
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/lte-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/point-to-point-helper.h"

#include <iostream>

using namespace ns3;

namespace
{

const std::string UDP = "ns3::UdpSocketFactory";
const std::string TCP = "ns3::TcpSocketFactory";

ApplicationContainer g_sinks;

void
Listen(const std::string& factory, Ptr<Node> node, uint16_t port)
{
    const InetSocketAddress any(Ipv4Address::GetAny(), port);
    g_sinks.Add(PacketSinkHelper(factory, any).Install(node));
}

void
Stream(Ptr<Node> node, InetSocketAddress to, double rate, double start, double stop)
{
    OnOffHelper source(UDP, to);
    const double chance = CreateObject<UniformRandomVariable>()->GetValue(0.98, 1.02);
    source.SetConstantRate(DataRate(static_cast<uint64_t>(rate * chance)), 500);
    auto application = source.Install(node);
    application.Start(Seconds(start));
    application.Stop(Seconds(stop));
}

void
BuildLink(bool isTcp)
{
    NodeContainer nodes(2);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
    link.SetChannelAttribute("Delay", StringValue("1ms"));
    auto devices = link.Install(nodes);
    InternetStackHelper().Install(nodes);
    auto to = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices).GetAddress(1);
    if (isTcp)
    {
        Listen(TCP, nodes.Get(1), 50000);
        for (int transfer = 0; transfer < 10; ++transfer)
        {
            BulkSendHelper source(TCP, InetSocketAddress(to, 50000));
            const auto size = CreateObject<UniformRandomVariable>()->GetInteger(45000, 55000);
            source.SetAttribute("MaxBytes", UintegerValue(size));
            source.Install(nodes.Get(0)).Start(Seconds(1 + 0.1 * transfer));
        }
    }
    else
    {
        Listen(UDP, nodes.Get(1), 50000);
        Listen(UDP, nodes.Get(1), 50001);
        Stream(nodes.Get(0), InetSocketAddress(to, 50000), 1e6, 1, 1.3);
        Stream(nodes.Get(0), InetSocketAddress(to, 50001), 8e6, 1, 1.3);
    }
    Simulator::Stop(Seconds(3));
}

void
BuildChain(const Ipv4RoutingHelper& routing)
{
    NodeContainer nodes(3);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("DsssRate11Mbps"),
                                 "ControlMode",
                                 StringValue("DsssRate1Mbps"));
    const Ipv4Address to = InstallWifiChain(nodes, wifi, routing);
    Listen(UDP, nodes.Get(2), 9);
    Stream(nodes.Get(0), InetSocketAddress(to, 9), 4e4, 1, 12);
    Simulator::Stop(Seconds(13));
}

Ptr<LteHelper>
BuildCell()
{
    auto lte = CreateObject<LteHelper>();
    auto core = CreateObject<PointToPointEpcHelper>();
    lte->SetEpcHelper(core);
    NodeContainer station(1);
    NodeContainer phone(1);
    MobilityHelper().Install(NodeContainer(station, phone));
    auto stationDevices = lte->InstallEnbDevice(station);
    auto phoneDevices = lte->InstallUeDevice(phone);
    InternetStackHelper().Install(phone);
    auto to = core->AssignUeIpv4Address(phoneDevices).GetAddress(0);
    lte->Attach(phoneDevices, stationDevices.Get(0));
    Listen(UDP, phone.Get(0), 9);
    Stream(core->GetPgwNode(), InetSocketAddress(to, 9), 1e6, 0.1, 0.4);
    Simulator::Stop(Seconds(0.45));
    return lte;
}

} // namespace

int
main(int argc, char* argv[])
{
    std::string model = "udp";
    CommandLine line;
    line.AddValue("model", "udp, tcp, aodv, olsr or lte", model);
    line.Parse(argc, argv);
    Ptr<LteHelper> lte;
    if (model == "aodv")
    {
        BuildChain(AodvHelper());
    }
    else if (model == "olsr")
    {
        BuildChain(OlsrHelper());
    }
    else if (model == "lte")
    {
        lte = BuildCell();
    }
    else
    {
        BuildLink(model == "tcp");
    }
    FlowMonitorHelper monitor;
    monitor.InstallAll();

    uint64_t bytes = 0;
    Time first;
    Time last;
    auto count = [&](Ptr<const Packet> packet, const Address&) {
        first = bytes ? first : Simulator::Now();
        last = Simulator::Now();
        bytes += packet->GetSize();
    };
    for (auto sink = g_sinks.Begin(); sink != g_sinks.End(); ++sink)
    {
        (*sink)->TraceConnectWithoutContext(
            "Rx",
            Callback<void, Ptr<const Packet>, const Address&>(count));
    }
    Simulator::Run();
    std::cout << "bytes=" << bytes << "\nseconds=" << (last - first).GetSeconds() << "\n";
    monitor.SerializeToXmlFile("flows.xml", false, false);
    g_sinks = ApplicationContainer();
    Simulator::Destroy();
}
